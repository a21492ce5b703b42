package gateway

import (
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/internal/records/link"
)

// A refusal is what a BusinessMessageReject says. The zero value refuses nothing.
type refusal struct {
	reason int64 // BusinessRejectReason
	text   string
}

// requestIDs lists the tags in which requests carry their own ids. A ClOrdID may be another request's subject.
var requestIDs = [...]fix.Tag{
	fix.CollAsgnID, fix.CollInquiryID, fix.MassStatusReqID, fix.SecurityReqID, fix.TradSesReqID, fix.MDReqID,
	fix.TradeRequestID, fix.SecurityStatusReqID, fix.UserRequestID, fix.ClOrdID,
}

// knows reports whether a tag means anything at the exchange's edition.
func (c *Conn) knows(tag fix.Tag) bool {
	return c.has(edition.Recall) || tag != fix.TradeRequestID && tag != fix.SecurityStatusReqID && tag != fix.UserRequestID
}

// clip bounds a value that is to be repeated.
func clip(value string) string { return value[:min(len(value), maxValue)] }

// answer composes what both kinds of reject begin with.
func (c *Conn) answer(m *fix.Message) *fix.Builder {
	b := c.compose()
	addRouting(b, m)
	seq, _ := m.Uint(fix.MsgSeqNum)
	b.Uint(fix.RefSeqNum, seq)
	b.String(fix.RefMsgType, clip(string(m.Type())))
	return b
}

// reject sends a session-level Reject.
func (c *Conn) reject(m *fix.Message, fault fix.Fault, detail string) {
	b := c.answer(m)
	if fault.HasTag() {
		b.Int(fix.RefTagID, int64(fault.Tag))
	}
	b.Int(fix.SessionRejectReason, int64(fault.Reason))
	if detail != "" {
		detail = ": " + detail
	}
	b.String(fix.Text, fault.Reason.String()+detail)
	c.send(fix.Reject)
}

// rejectAndLogout answers a fault that the session cannot go on from.
func (c *Conn) rejectAndLogout(m *fix.Message, seq link.SeqNum, reason fix.RejectReason) {
	c.consume(seq)
	c.reject(m, fix.Fault{Reason: reason}, "")
	c.logout(reason.String())
}

// refuse sends a BusinessMessageReject.
func (c *Conn) refuse(m *fix.Message, r refusal) {
	b := c.answer(m)
	for _, tag := range requestIDs {
		if m.Has(tag) && c.knows(tag) {
			b.String(fix.BusinessRejectRefID, clip(m.Get(tag)))
			break
		}
	}
	b.Int(fix.BusinessRejectReason, r.reason)
	b.String(fix.Text, r.text)
	c.send(fix.BusinessMessageReject)
}

// noteRejection tells the operator that the trader turned a message down, at most once a second.
func (c *Conn) noteRejection(m *fix.Message) {
	if c.now-c.pulse.lastNoted >= second {
		c.pulse.lastNoted = c.now
		c.log.Warn("FIX message rejected by the trader", "number", clip(m.Get(fix.RefSeqNum)), "text", clip(m.Get(fix.Text)))
	}
}
