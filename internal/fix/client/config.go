// Package client is a member's side of the exchange: a small FIX 4.4 initiator.
//
// A [Client] trades. It keeps its sequence numbers while it moves from a dead node to a live one, so that each request
// takes effect once and each report arrives once. A [Watcher] follows the public market.
//
// The numbers live in memory: a new Client starts both from 1, and takes the session from whoever had it.
package client

import (
	"cmp"
	"crypto/tls"
	"errors"
	"strings"
	"time"

	"github.com/luma-fx/luma/session"
)

// Config says where the exchange is, and who logs on.
type Config struct {
	Addresses []string // of the nodes, tried in turn
	Exchange  string   // its CompID
	Trader    session.TraderID
	Password  string
	TLS       *tls.Config // nil for plain text

	// Terminal asks for the trader's second session, which leaves that of its engine alone.
	// An exchange at edition 1 has none, and resets the engine's.
	Terminal bool

	// Heartbeat is rounded up to whole seconds. A node that is silent for three is left. The default is 5 s.
	Heartbeat time.Duration
	// Patience is how long to go on trying the addresses without a logon. The default is 30 s.
	Patience time.Duration
}

func (c Config) withDefaults() Config {
	c.Heartbeat = (cmp.Or(c.Heartbeat, 5*time.Second) + time.Second - 1).Truncate(time.Second)
	c.Patience = cmp.Or(c.Patience, 30*time.Second)
	return c
}

// The ways in which a session or a request fails, besides a [Refusal].
var (
	ErrUnavailable = errors.New("no node can be reached")
	ErrDenied      = errors.New("the logon was refused")
	ErrClosed      = errors.New("the session is closed")
	// ErrUnknown is a request that was sent and not answered. It may have taken effect.
	ErrUnknown = errors.New("the outcome is unknown")
)

// A Refusal is the exchange's answer to a request that changed nothing.
type Refusal struct {
	Reason session.Reason // the rulebook's word; empty where the message itself was at fault
	Text   string
}

func (r *Refusal) Error() string {
	if r.Reason == "" {
		return r.Text
	}
	return string(r.Reason) + ": " + r.Text
}

// refusal reads a Text (58), which begins with the reason if it has one.
func refusal(text string) *Refusal {
	reason, sentence, found := strings.Cut(text, ": ")
	if !found || strings.Trim(reason, "abcdefghijklmnopqrstuvwxyz_") != "" {
		return &Refusal{Text: cmp.Or(text, "the exchange gave no reason")}
	}
	return &Refusal{Reason: session.Reason(reason), Text: sentence}
}
