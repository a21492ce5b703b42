package session

import (
	"strings"

	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/wire"
)

// AddTrader gives a member another trader.
type AddTrader struct {
	Member MemberID
	Trader TraderID
}

var addTraderCommand = declareCommand[AddTrader](catalog.Command{
	Entry:   catalog.Entry{Number: 17, Name: "add-trader", Since: edition.First},
	GivenBy: catalog.Operator,
	Guarded: true,
	Verbs: []*catalog.Verb{{
		Does: "Give a member another trader",
	}},
})

func (*AddTrader) declared() *catalog.Entry { return addTraderCommand }

func (c *AddTrader) code(w *wire.Coder) {
	wire.String(w, &c.Member)
	wire.String(w, &c.Trader)
}

func (c *AddTrader) keys(f *form.Form) {
	form.Need(f, "member", &c.Member, memberKey)
	form.Need(f, "trader", &c.Trader, newTraderKey)
}

func (c *AddTrader) apply(x *Exchange) *Rejected {
	m, refusal := x.findCurrentMember(c.Member)
	switch {
	case refusal != nil:
		return refusal
	case x.register.Trader(c.Trader) != nil:
		return x.refuse(ReasonDuplicateID, "there is already a trader {}", word(c.Trader))
	case !plainID.MatchString(string(c.Trader)):
		return x.refuse(ReasonNotAllowed, "a trader's id is "+plainIDRule)
	}
	id := TraderID(strings.Clone(string(c.Trader)))
	x.market.Members[m.Index].Traders = append(x.market.Members[m.Index].Traders, id)
	x.enrolTraders()
	x.out.emit(&TraderAdded{Member: m.ID, Trader: id})
	return nil
}

// TraderAdded says that a member has another trader.
type TraderAdded struct {
	Member MemberID
	Trader TraderID
}

var traderAddedEvent = declareEvent[TraderAdded](catalog.Event{
	Entry:     catalog.Entry{Number: 19, Name: "trader-added", Since: edition.First},
	SeenBy:    catalog.Overseers | catalog.Owner,
	IgnoredBy: catalog.SecondCheck,
})

func (*TraderAdded) declared() *catalog.Entry { return traderAddedEvent }

func (e *TraderAdded) owner() MemberID { return e.Member }

func (e *TraderAdded) code(w *wire.Coder) {
	wire.String(w, &e.Member)
	wire.String(w, &e.Trader)
}

func (e *TraderAdded) describe(*Market) form.Description {
	return form.Describe("trader-added", form.Text("member", e.Member), form.Text("trader", e.Trader))
}

// RemoveTrader bars a trader for good, and cancels its orders. Its id is never used again.
type RemoveTrader struct{ Trader TraderID }

var removeTraderCommand = declareCommand[RemoveTrader](catalog.Command{
	Entry:   catalog.Entry{Number: 22, Name: "remove-trader", Since: edition.First},
	GivenBy: catalog.Operator,
	Verbs: []*catalog.Verb{{
		Does:         "Bar a trader for good, and cancel its orders",
		Irreversible: true,
		CLI:          catalog.Usage{"traders remove": {"ALPHA2"}},
	}},
})

func (*RemoveTrader) declared() *catalog.Entry { return removeTraderCommand }

func (c *RemoveTrader) code(w *wire.Coder) { wire.String(w, &c.Trader) }

func (c *RemoveTrader) keys(f *form.Form) { form.Need(f, "trader", &c.Trader, traderKey) }

func (c *RemoveTrader) apply(x *Exchange) *Rejected {
	t := x.register.Trader(c.Trader)
	if t == nil || t.Removed {
		return x.refuse(ReasonUnknownMember, `there is no trader "{}"`, word(c.Trader))
	}
	if len(x.market.Members[t.Member.Index].Current()) == 1 {
		return x.refuse(ReasonNotAllowed, "{} is the last trader of {}: add another first, or retire the member",
			word(t.ID), word(t.Member.ID))
	}
	refusal := x.changeMarket(TraderRemoved, string(t.ID), func(market *Market) {
		m := &market.Members[t.Member.Index]
		m.Removed = append(m.Removed, t.ID)
	})
	if refusal == nil {
		x.cancelWhere(t.Member, ReasonRemoved, func(o *order) bool { return o.trader == t })
	}
	return refusal
}
