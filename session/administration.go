package session

import (
	"cmp"
	"slices"
	"strings"
)

// Admit adds a member, with its traders.
type Admit struct{ Member Member }

// ChangeMember changes a member's name, kind or bank details. What is empty stays as it is, other accounts too.
type ChangeMember struct {
	ID         MemberID
	Name, Kind string
	Bank       BankDetails
}

// Retire ends a membership for good, and cancels the member's orders. Its money is paid out when the day settles.
type Retire struct{ Member MemberID }

// AddTrader gives a member another trader.
type AddTrader struct {
	Member MemberID
	Trader TraderID
}

// RemoveTrader bars a trader for good, and cancels its orders. Its id is never used again.
type RemoveTrader struct{ Trader TraderID }

// AddInstrument lists an instrument.
type AddInstrument struct{ Instrument Instrument }

// ChangeInstrument changes the parameters that are not zero or nil. The spread guard and a higher MaxQty hold at once.
// The others would upset resting orders, so they wait for the next day.
type ChangeInstrument struct {
	Symbol              Symbol
	Tick                Price
	LotMultiple, MaxQty Qty
	Spread              Percent
	Fee                 *Percent
}

// Note records something that was done outside the rules, such as a change of password.
type Note struct{ Text string }

// Noted repeats a [Note].
type Noted struct{ Text string }

// MarketChanged gives the standing data after a change.
type MarketChanged struct {
	Change  Change
	Subject string // the id of what changed, if it has one
	Market  Market
}

// A Change names a kind of change to the standing data.
type Change string

// The changes.
const (
	MemberAdmitted    Change = "member-admitted"
	MemberEdited      Change = "member-changed"
	MemberRetired     Change = "member-retired"
	TraderRemoved     Change = "trader-removed"
	InstrumentAdded   Change = "instrument-added"
	InstrumentEdited  Change = "instrument-changed"
	ParametersInForce Change = "parameters-in-force" // those that waited for this day
	ScheduleSet       Change = "schedule-set"
	ProgrammeSet      Change = "programme-set"
	ProgrammeEnded    Change = "programme-ended"
	MarginSet         Change = "margin-set"
)

// changeMarket edits a copy of the standing data, and adopts it if it is valid.
func (x *Exchange) changeMarket(change Change, subject string, edit func(*Market)) *Rejected {
	next := x.market.clone()
	edit(&next)
	if err := next.Check(); err != nil {
		x.out.rejected = Rejected{Reason: ReasonNotAllowed, Text: err.Error()}
		return &x.out.rejected
	}
	x.adopt(next.clone())
	x.enrolTraders()
	x.out.emit(&MarketChanged{change, strings.Clone(subject), next})
	return nil
}

func (c *Admit) apply(x *Exchange) *Rejected {
	if x.register.Member(c.Member.ID) != nil {
		return x.refuse(ReasonDuplicateID, "there is already a member {}", word(c.Member.ID))
	}
	return x.changeMarket(MemberAdmitted, string(c.Member.ID), func(m *Market) {
		member := c.Member
		member.Retired, member.Removed = false, nil
		m.Members = append(m.Members, member)
	})
}

func (c *ChangeMember) apply(x *Exchange) *Rejected {
	found, refusal := x.findMember(c.ID)
	if refusal != nil {
		return refusal
	}
	return x.changeMarket(MemberEdited, string(c.ID), func(market *Market) {
		m := &market.Members[found.Index]
		m.Name, m.Kind, m.Bank.BIC = cmp.Or(c.Name, m.Name), cmp.Or(c.Kind, m.Kind), cmp.Or(c.Bank.BIC, m.Bank.BIC)
		for _, a := range c.Bank.Accounts {
			m.Bank.Accounts = put(m.Bank.Accounts, a, func(old BankAccount) bool { return old.Currency == a.Currency })
		}
	})
}

// put replaces the element that is the same as v, or else appends v.
func put[T any](list []T, v T, same func(T) bool) []T {
	i := slices.IndexFunc(list, same)
	if i < 0 {
		return append(list, v)
	}
	list[i] = v
	return list
}

func (c *Retire) apply(x *Exchange) *Rejected {
	m, refusal := x.findCurrentMember(c.Member)
	if refusal != nil {
		return refusal
	}
	refusal = x.changeMarket(MemberRetired, string(m.ID), func(market *Market) {
		market.Members[m.Index].Retired = true
		for i := range market.Programmes {
			p := &market.Programmes[i]
			p.Makers = slices.DeleteFunc(p.Makers, func(id MemberID) bool { return id == m.ID })
		}
		market.Programmes = slices.DeleteFunc(market.Programmes, func(p Programme) bool { return len(p.Makers) == 0 })
	})
	if refusal == nil {
		m.Suspended = true
		x.cancelWhere(m, ReasonSuspended, func(*order) bool { return true })
	}
	return refusal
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

func (c *AddInstrument) apply(x *Exchange) *Rejected {
	if x.instrument(c.Instrument.Symbol) != nil {
		return x.refuse(ReasonDuplicateID, "{} is traded here already", word(c.Instrument.Symbol))
	}
	return x.changeMarket(InstrumentAdded, string(c.Instrument.Symbol), func(m *Market) {
		m.Instruments = append(m.Instruments, c.Instrument)
	})
}

func (c *ChangeInstrument) apply(x *Exchange) *Rejected {
	found, refusal := x.findInstrument(c.Symbol)
	if refusal != nil {
		return refusal
	}
	return x.changeMarket(InstrumentEdited, string(c.Symbol), func(m *Market) {
		i := &m.Instruments[found.index]
		i.Spread, i.MaxQty = cmp.Or(c.Spread, i.Spread), max(c.MaxQty, i.MaxQty)
		next := *cmp.Or(i.NextDay, new(found.parameters()))
		next.Tick, next.LotMultiple = cmp.Or(c.Tick, next.Tick), cmp.Or(c.LotMultiple, next.LotMultiple)
		next.MaxQty, next.Fee = cmp.Or(c.MaxQty, next.MaxQty), *cmp.Or(c.Fee, &next.Fee)
		i.NextDay = &next
		if x.phase == Idle || next == i.parameters() {
			i.renew()
		}
	})
}

// renewInstruments brings in the parameters that waited for a new day. They were checked when they were set.
func (x *Exchange) renewInstruments() {
	for _, i := range x.instruments {
		if i.NextDay != nil {
			_ = x.changeMarket(ParametersInForce, string(i.Symbol), func(m *Market) { m.Instruments[i.index].renew() })
		}
	}
}

const longestNote = 500

func (c *Note) apply(x *Exchange) *Rejected {
	if c.Text == "" || len(c.Text) > longestNote {
		return x.refuse(ReasonNotAllowed, "a note has 1 to {} bytes", number(longestNote))
	}
	x.out.emit(&Noted{strings.Clone(c.Text)})
	return nil
}
