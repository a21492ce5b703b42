package execution

import (
	"github.com/luma-fx/luma/internal/records/link"
	"github.com/luma-fx/luma/internal/wire"
	"github.com/luma-fx/luma/session"
)

// A trader's messages are stored and delivered as records, one after another. The first byte tells which kind each is.
const (
	headRecord    = 1   // and a frame. It is no message, and comes before the first brief.
	briefRecord   = 2   // and a frame. It has the number after that of the brief before it.
	messageRecord = '8' // of a whole FIX message
)

// A Head is what the briefs that follow it have in common.
type Head struct {
	Exchange string
	Trader   session.TraderID
	Next     link.SeqNum // of the first
	Moment
}

func (h *Head) code(c *wire.Coder) {
	f := c.Begin()
	wire.View(c, &h.Exchange)
	wire.View(c, &h.Trader)
	wire.Uint(c, &h.Next)
	wire.Int(c, &h.Time)
	wire.Int(c, &h.Date)
	wire.Edition(c, &h.Edition)
	c.End(f)
}

// Append appends the head as a record.
func (h *Head) Append(records []byte) []byte {
	c := wire.Writer(append(records, headRecord))
	h.code(&c)
	return c.Buffer()
}

// Append appends the report as a brief.
func (r *Report) Append(records []byte) []byte {
	c := wire.Writer(append(records, briefRecord))
	r.code(&c)
	return c.Buffer()
}

// A brief has those of these parts that it needs.
type parts uint8

const (
	filledPart parts = 1 << iota
	changePart
	tradePart
	rarePart
)

func (r *Report) parts() (p parts) {
	o := r.Order
	if o.Filled != 0 || o.AvgPrice != 0 {
		p |= filledPart
	}
	if r.PreviousID != "" || r.Text != "" {
		p |= changePart
	}
	if r.Trade != nil {
		p |= tradePart
	}
	if o.Stop != 0 || o.Visible != 0 || o.To != "" || o.Account != "" || !r.Echo.Empty() || r.Copy || r.Cancels != 0 || r.Because != 0 {
		p |= rarePart
	}
	return p
}

// code reads into an empty report that has an empty order, and a trade to fill in if the brief has one.
func (r *Report) code(c *wire.Coder) {
	f, o, has := c.Begin(), r.Order, r.parts()
	wire.Enum(c, &has, 2*rarePart-1)
	wire.Uint(c, &r.Kind)
	wire.Uint(c, &r.ID)
	wire.Uint(c, &o.Number)
	wire.View(c, &o.LatestID)
	wire.View(c, &o.Instrument)
	wire.Enum(c, &o.Side, session.Sell)
	wire.Enum(c, &o.TimeInForce, session.FOK)
	wire.Enum(c, &o.Status, session.StatusExpired)
	wire.Int(c, &o.Qty)
	wire.Int(c, &o.Price)
	if has&filledPart != 0 {
		wire.Int(c, &o.Filled)
		wire.Int(c, &o.AvgPrice)
	}
	if has&changePart != 0 {
		wire.View(c, &r.PreviousID)
		wire.View(c, &r.Text)
	}
	if t := r.Trade; has&tradePart != 0 {
		wire.Uint(c, &t.Number)
		wire.Int(c, &t.Qty)
		wire.Int(c, &t.Price)
		wire.Int(c, &t.Amount)
		wire.Int(c, &t.Fee)
		wire.Enum(c, &t.Incoming, session.Sell)
	} else {
		r.Trade = nil
	}
	if has&rarePart != 0 {
		wire.Int(c, &o.Stop)
		wire.Int(c, &o.Visible)
		wire.View(c, &o.To)
		wire.View(c, &o.Account)
		wire.View(c, &o.Trader)
		r.Echo.Code(c)
		wire.Bool(c, &r.Copy)
		wire.Uint(c, &r.Cancels)
		wire.Uint(c, &r.Because)
	}
	c.End(f)
}
