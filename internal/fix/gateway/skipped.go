package gateway

import (
	"errors"

	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/internal/fix/codes"
	"github.com/luma-fx/luma/internal/records/link"
)

// skipped is what [link.Outlet.Skipped] said.
type skipped struct {
	span   link.Span
	unread link.SeqNum
}

// repeatSkipped sends reports again as new messages. Where the trader may have had one, only a fill or its
// cancellation is worth that.
func (c *Conn) repeatSkipped(s skipped) {
	var m fix.Message
	var damaged error
	err := c.gateway.config.Directory.Sent(s.span, func(n link.SeqNum, frame []byte) bool {
		if damaged = m.Parse(frame); damaged != nil {
			return false
		}
		fill := m.Type() == fix.ExecutionReport && codes.IsTrade(m.Char(fix.ExecType))
		if fill || s.unread != 0 && n >= s.unread && m.Type().Resendable() {
			b := c.compose()
			if !m.Has(fix.PossResend) {
				b.Bool(fix.PossResend, true)
			}
			b.Raw(fix.AfterHeader(frame))
			c.send(m.Type())
			c.correct(&m)
		}
		return true
	})
	if err = errors.Join(err, damaged); err != nil {
		c.unreadable(err)
		return
	}
	c.propose(c.draft(link.Repeated))
}

// correct follows the repeat of a report on an open order with the order's status, since later reports have gone before.
func (c *Conn) correct(m *fix.Message) {
	if leaves, _ := m.Uint(fix.LeavesQty); leaves > 0 {
		request := c.draft(link.OrderStatus)
		request.Terms.Order, request.Terms.Symbol = orderID(m, fix.ClOrdID), symbol(m)
		request.Terms.Side = m.Char(fix.Side)
		c.askStatus(request)
	}
}
