package gateway

import (
	"fmt"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/internal/fix/codes"
	"github.com/luma-fx/luma/internal/records/link"
	"github.com/luma-fx/luma/session"
)

// laterTypes are the requests that edition 1 lacks.
var laterTypes = map[fix.MsgType]edition.Change{
	fix.TradeCaptureReportRequest: edition.Recall,
	fix.SecurityStatusRequest:     edition.InstrumentStatus,
	fix.UserRequest:               edition.LogonOptions,
}

// lacks reports whether a type of request is of a later edition than the exchange's.
func (c *Conn) lacks(t fix.MsgType) bool {
	change, later := laterTypes[t]
	return later && !c.has(change)
}

// request acts on an application message.
func (c *Conn) request(m *fix.Message, repeated bool) {
	if !repeated && !c.withinRate(m) {
		c.gateway.rateRefusals.Add(1)
		c.refuse(m, refusal{codes.OtherReason, overRate(c.rate())})
		return
	}
	switch tag := overlong(m); {
	case tag != 0 && c.knows(tag):
		c.reject(m, fix.Fault{Reason: fix.ValueOutOfRange, Tag: tag}, fmt.Sprintf("it has more than %d bytes", maxValue))
	case c.route.feed:
		c.requestFeed(m)
	case c.lacks(m.Type()):
		c.refuse(m, refusal{codes.UnsupportedType, "Unsupported Message Type"})
	case m.Type() == fix.TradeCaptureReportRequest:
		c.capture(m)
	case m.Type() == fix.UserRequest:
		c.askToChangePassword(m)
	default:
		c.forward(m)
	}
}

func overRate(rate int) string {
	return fmt.Sprintf("limit: more than %d messages a second; slow down", rate)
}

// withinRate counts a new message against the rate limit. Cancels and repeats are only paced, like all input: neither
// haste nor an outage may leave orders in the book that their trader wants out of it.
func (c *Conn) withinRate(m *fix.Message) bool {
	if c.quota.requests.take(c.now, c.cost) {
		return true
	}
	return (m.Type() == fix.OrderCancelRequest || m.Type() == fix.OrderMassCancelRequest) && c.has(edition.UnrefusedCancels)
}

// forward gives a request to the venue.
func (c *Conn) forward(m *fix.Message) {
	command, at := c.draft(link.Trade), c.gateway.config.Directory.Edition()
	if r := c.requests.translate(m, command, at); r.text != "" {
		c.refuse(m, r)
		return
	}
	if err := c.codec.Fits(at, command); err != nil {
		c.refuse(m, refusal{codes.OtherReason, fmt.Sprint(session.ReasonEdition, ": ", err)})
		return
	}
	if command.Kind == link.MassStatus {
		c.quota.input.spend(c.now, longAnswerCost, 1)
	}
	if command.Kind != link.OrderStatus {
		c.propose(command)
	} else if !c.askStatus(command) {
		c.refuse(m, refusal{codes.OtherReason, tooManyLookups})
	}
}
