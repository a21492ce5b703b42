package client

import (
	"crypto/rand"
	"fmt"
	"regexp"
	"strings"
	"unicode"

	"github.com/luma-fx/luma/session"
)

// NewID returns an id that no other request has.
func NewID() string { return strings.ToLower(rand.Text()[:10]) }

// followingID returns an id for an amendment or a cancel. FIX renames the order to it, so it begins with the first id.
func followingID(order session.OrderID) string {
	if id := string(FirstID(order)) + "~" + NewID(); checkID(id) == nil {
		return id
	}
	return NewID()
}

var followingSuffix = regexp.MustCompile(`~[a-z2-7]{10}$`)

// FirstID returns the id that an order was entered with, if this package has renamed it since, and otherwise id.
func FirstID(id session.OrderID) session.OrderID {
	return session.OrderID(followingSuffix.ReplaceAllString(string(id), ""))
}

// checkID refuses an id that would not come back as it is, so that no answer could be matched to it.
func checkID(id string) error {
	if len(id) > session.MaxIDLength || strings.ContainsFunc(id, unicode.IsControl) {
		return &Refusal{Text: fmt.Sprintf("an id has at most %d bytes, and no control characters", session.MaxIDLength)}
	}
	return nil
}
