package admin

import (
	"bytes"
	"net/http"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/reports/auditkey"
)

var _ = declare(Route{
	Method: "GET", Path: "audit.pub", Roles: anyone, Answer: MediaTypes{"application/octet-stream"},
	Does: "Download the public key that verifies reports and statements",
	answer: func(c *call) (any, error) {
		c.attach("audit.pub", bytes.NewReader(c.AuditKey().Public().File()))
		return nil, nil
	},
})

// CanChangeKey returns why an exchange at an edition must keep its first audit key, or nil.
func CanChangeKey(e edition.Edition) error {
	if edition.KeyChanges.In(e) {
		return nil
	}
	return failure(http.StatusConflict, "at edition 1 the exchange signs with its first audit key alone: run 'luma upgrade' first")
}

// signingKey returns the key for reports. A node of the first release would leave a change out of its manifests.
func (s *Server) signingKey() (auditkey.Private, error) {
	key := s.AuditKey()
	if len(key.Changes) == 0 {
		return key, nil
	}
	now, _ := s.Venue.Editions()
	return key, CanChangeKey(now)
}
