package session

import (
	"fmt"
	"slices"

	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/dealing"
	"github.com/luma-fx/luma/internal/wire"
)

// SetDealingGroup makes one of a dealer's groups, or changes it.
type SetDealingGroup struct {
	Member MemberID
	DealingGroupEdit
}

var setDealingGroupCommand = declareCommand[SetDealingGroup](catalog.Command{
	Entry:   catalog.Entry{Number: 110, Name: "dealing-group", Since: edition.Second},
	GivenBy: catalog.Operator | catalog.Owner,
	Verbs: []*catalog.Verb{{
		Does: "Make a group of dealing accounts, or change it",
		Notes: "While a client of the group has a position or an order, a change that is worse for clients may wait for the " +
			"next opening.",
		Consequence: "Its clients are shown the change. What worsens open positions holds from the next opening.",
		CLI: catalog.Usage{"dealing group": {
			"DELTA standard --instrument USD/AMD --markup 0.10", "DELTA standard --stop-out-percent 30",
		}},
		Console: catalog.Button{Page: catalog.Dealing, Card: "Make or change a group", Label: "Save"},
	}},
})

func (*SetDealingGroup) declared() *catalog.Entry { return setDealingGroupCommand }

func (c *SetDealingGroup) owner() MemberID { return c.Member }

func (c *SetDealingGroup) code(w *wire.Coder) {
	wire.String(w, &c.Member)
	c.Code(w)
}

func (c *SetDealingGroup) keys(f *form.Form) {
	percent, distance := form.Optional(percentKey), form.Optional(distanceKey)
	swap := form.Optional(form.Numeric(form.Shown("RATE", dealing.ParseSwapRate)))
	form.Need(f, "member", &c.Member, dealerKey)
	form.Need(f, "id", &c.Group, groupKey)
	form.May(f, "accounting", &c.Accounting,
		form.Optional(choiceKey(dealing.Hedging)).Explained("keep one position for each instrument with netting, or for each order with hedging (at first netting)"))
	form.May(f, "execution", &c.Execution,
		form.Optional(choiceKey(dealing.OnExchange)).Explained("deals are covered in the book under market and exchange, and not under instant and request (at first market)"))
	form.May(f, "max-leverage", &c.MaxLeverage,
		form.Optional(wholeKey[dealing.Leverage]()).Explained("the highest leverage of an account, up to 1,000 (at first 50)"))
	form.May(f, "margin-call-percent", &c.MarginCall, percent.Explained("the margin level that brings a margin call (at first 100)"))
	form.May(f, "stop-out-percent", &c.StopOut, percent.Explained("the margin level that brings a stop-out (at first 50)"))
	form.May(f, "carry", &c.Carry,
		form.Optional(choiceKey(dealing.DayKeepLevels)).Explained("when trading ends, day removes pending orders and levels, and day-keep-levels only the orders (at first gtc)"))
	form.May(f, "pending-margin", &c.PendingMargin, switchKey.Explained("whether pending orders hold margin (at first no)"))
	form.May(f, "negative-balance", &c.NegativeBalance,
		form.Optional(choiceKey(dealing.Keep)).Explained("what becomes of a balance below zero (at first forgive)"))
	form.May(f, "quote-seconds", &c.QuoteSeconds,
		form.Optional(wholeKey[int]()).Explained("how long a requested quote holds, up to 600 (at first 5)"))
	form.May(f, "max-orders", &c.MaxOrders,
		form.Optional(wholeKey[int]()).Explained("how many positions and pending orders an account may have, up to 1,000 (at first 200)"))
	form.May(f, "instrument", &c.Instrument,
		symbolKey.Explained("an instrument to offer, for which the markup, margins, levels, commission, swaps, spread and close-only are set"))
	form.May(f, "markup", &c.Markup, distance.Explained("how much worse than the exchange's price a client's price is (at first 0)"))
	form.May(f, "margin", &c.Margin, form.Optional(choiceKey(dealing.Fixed)).Explained("how margin is worked out (at first forex)"))
	form.May(f, "initial-margin", &c.InitialMargin, distance.Explained("the margin of one lot, if margin is fixed"))
	form.May(f, "buy-margin-percent", &c.BuyMargin,
		percent.Explained("the part of the margin that a long position needs (at first 100)"))
	form.May(f, "sell-margin-percent", &c.SellMargin,
		percent.Explained("the part of the margin that a short position needs (at first 100)"))
	form.May(f, "hedged-percent", &c.Hedged,
		percent.Explained("the part of the margin that lots held on both sides need (at first 0)"))
	form.May(f, "stops-level", &c.StopsLevel,
		distance.Explained("how near to the price an order or a level may be set (at first 0)"))
	form.May(f, "freeze-level", &c.FreezeLevel,
		distance.Explained("how near to its trigger an order or a level can no longer be changed (at first 0)"))
	form.May(f, "commission-percent", &c.Commission,
		percent.Explained("the commission on each deal's amount, up to 10 (at first 0)"))
	form.May(f, "swap", &c.Swap,
		form.Optional(choiceKey(dealing.InPercent)).Explained("the swaps' unit: drams a lot with points, drams a lot multiple with money, or percent a year (at first points)"))
	form.May(f, "swap-long", &c.SwapLong,
		swap.Explained("a long position's swap for one night, which pays the client if it is positive"))
	form.May(f, "swap-short", &c.SwapShort,
		swap.Explained("a short position's swap for one night, which pays the client if it is positive"))
	form.May(f, "triple-day", &c.TripleDay,
		form.Optional(weekdayKey).Explained("the weekday whose night counts three times (at first wednesday)"))
	form.May(f, "max-spread-percent", &c.MaxSpread,
		percent.Explained("the widest spread in the book at which there is still a quote (at first 2)"))
	form.May(f, "close-only", &c.CloseOnly, switchKey.Labelled("Close-only").Explained("take only orders that reduce a position"))
}

func (c *SetDealingGroup) apply(x *Exchange) *Rejected {
	return (&ImportDealingGroups{Member: c.Member, Edits: []DealingGroupEdit{c.DealingGroupEdit}}).apply(x)
}

// ImportDealingGroups makes all of its edits, or none.
type ImportDealingGroups struct {
	Member MemberID
	Edits  []DealingGroupEdit
}

var importDealingGroupsCommand = declareCommand[ImportDealingGroups](catalog.Command{
	Entry:   catalog.Entry{Number: 111, Name: "import-dealing-groups", Since: edition.Second},
	GivenBy: catalog.Operator | catalog.Owner,
})

func (*ImportDealingGroups) declared() *catalog.Entry { return importDealingGroupsCommand }

func (c *ImportDealingGroups) owner() MemberID { return c.Member }

func (c *ImportDealingGroups) code(w *wire.Coder) {
	wire.String(w, &c.Member)
	wire.Slice(w, &c.Edits, wire.Framed)
}

func (c *ImportDealingGroups) summary() string {
	return fmt.Sprintf("import-dealing-groups member=%s rows=%d", form.Quote(string(c.Member)), len(c.Edits))
}

func (c *ImportDealingGroups) apply(x *Exchange) *Rejected {
	m, refusal := x.findCurrentMember(c.Member)
	if refusal != nil {
		return refusal
	}
	groups := x.market.clone().DealingGroups
	for _, e := range c.Edits {
		at := indexOfGroup(groups, m.ID, e.Group)
		if at < 0 {
			at, groups = len(groups), append(groups, dealing.DefaultGroup())
			groups[at].Dealer, groups[at].ID = m.ID, e.Group
		}
		if err := e.Apply(&groups[at]); err != nil {
			return x.refuse(ReasonNotAllowed, err.Error())
		}
		if len(groups) > len(x.market.DealingGroups)+dealing.MaxGroups {
			break // The market's check says so.
		}
	}
	return x.setDealingGroups(m.ID, groups)
}

func indexOfGroup(groups []DealingGroup, dealer MemberID, id DealingGroupID) int {
	return slices.IndexFunc(groups, func(g DealingGroup) bool { return g.Dealer == dealer && g.ID == id })
}

func (x *Exchange) setDealingGroups(dealer MemberID, groups []DealingGroup) *Rejected {
	for i := range groups {
		if g := &groups[i]; g.Dealer == dealer {
			if why := x.services.dealing.CheckChange(g); why != nil {
				return x.rejection(why)
			}
		}
	}
	return x.changeMarket(DealingGroupsSet, string(dealer), func(m *Market) { m.DealingGroups = groups })
}

// RemoveDealingGroup removes a group that has no account or, if it names an instrument, only that from a group.
type RemoveDealingGroup struct {
	Member     MemberID
	Group      DealingGroupID
	Instrument Symbol
}

var removeDealingGroupCommand = declareCommand[RemoveDealingGroup](catalog.Command{
	Entry:   catalog.Entry{Number: 112, Name: "dealing-group-remove", Since: edition.Second},
	GivenBy: catalog.Operator | catalog.Owner,
	Verbs: []*catalog.Verb{{
		Does:        "Remove a group that has no account, or an instrument that nobody in it holds",
		Consequence: "Its conditions are forgotten.",
		CLI:         catalog.Usage{"dealing remove": {"DELTA trial", "DELTA standard --instrument EUR/AMD"}},
		Console:     catalog.Button{Page: catalog.Dealing, Card: "Remove a group, or one of its instruments", Label: "Remove"},
	}},
})

func (*RemoveDealingGroup) declared() *catalog.Entry { return removeDealingGroupCommand }

func (c *RemoveDealingGroup) owner() MemberID { return c.Member }

func (c *RemoveDealingGroup) code(w *wire.Coder) {
	wire.String(w, &c.Member)
	wire.String(w, &c.Group)
	wire.String(w, &c.Instrument)
}

func (c *RemoveDealingGroup) keys(f *form.Form) {
	form.Need(f, "member", &c.Member, dealerKey)
	form.Need(f, "id", &c.Group, groupKey)
	form.May(f, "instrument", &c.Instrument, symbolKey.Explained("remove only this instrument from the group"))
}

func (c *RemoveDealingGroup) apply(x *Exchange) *Rejected {
	m, refusal := x.findMember(c.Member)
	if refusal != nil {
		return refusal
	}
	groups := x.market.clone().DealingGroups
	at := indexOfGroup(groups, m.ID, c.Group)
	if at < 0 || c.Instrument == "" {
		if why := x.services.dealing.CheckRemoval(m.ID, c.Group); why != nil {
			return x.rejection(why)
		}
		return x.setDealingGroups(m.ID, slices.Delete(groups, at, at+1))
	}
	g := &groups[at]
	if g.Terms(c.Instrument) == nil {
		return x.refuse(ReasonUnknownInstrument, `{} does not offer "{}"`, word(g.ID), word(c.Instrument))
	}
	g.Instruments = slices.DeleteFunc(g.Instruments, func(t dealing.Terms) bool { return t.Symbol == c.Instrument })
	return x.setDealingGroups(m.ID, groups)
}

// DealingGroupSet says that a currency dealer has changed a group's conditions, or that a change that waited now holds.
// "from" is "next-day" if a change waits.
type DealingGroupSet struct{ dealing.Conditions }

var dealingGroupSetEvent = declareEvent[DealingGroupSet](catalog.Event{
	Entry:     catalog.Entry{Number: 110, Name: "dealing-group", Since: edition.Second},
	SeenBy:    catalog.Overseers | catalog.Owner,
	IgnoredBy: catalog.Reports | catalog.SecondCheck,
})

func (*DealingGroupSet) declared() *catalog.Entry { return dealingGroupSetEvent }

func (e *DealingGroupSet) owner() MemberID { return e.Dealer }

func (e *DealingGroupSet) code(w *wire.Coder) { e.Code(w) }

func (e *DealingGroupSet) describe(*Market) form.Description {
	return form.Describe("dealing-group", form.Text("member", e.Dealer), form.Text("id", e.ID),
		form.When(e.Next != nil, form.Text("from", "next-day")))
}
