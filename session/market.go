package session

import (
	"errors"
	"fmt"
	"regexp"
	"slices"

	"github.com/luma-fx/luma/internal/core/letters"
	"github.com/luma-fx/luma/internal/money"
)

// A Market is the exchange's standing data.
type Market struct {
	Name          string
	Timezone      string      // an IANA name, for showing times
	Zone          Zone        // that time zone's offsets, by which the exchange itself keeps local time
	Bank          BankDetails // the exchange's own, from which it pays
	MaxOpenOrders int         // per member
	Instruments   []Instrument
	Members       []Member
	Schedule      *Schedule    // nil where only the operator moves the day
	Programmes    []Programme  // for market makers; a change holds from the next day that opens
	Margin        *MarginRules // nil where brokers have no portfolios
	Surveillance  Thresholds
	DealingGroups []DealingGroup // as their dealers have set them; some of a change may hold only from the next opening
}

// An Instrument is a currency against the dram, with its parameters.
type Instrument struct {
	Symbol      Symbol
	Tick        Price
	LotMultiple Qty
	MaxQty      Qty
	Spread      Percent
	Band        Percent // zero for none
	Reference   Price   // the middle of the band; zero for none
	Fee         Percent
	NextDay     *Parameters // what waits for the next day, if anything
	MarkQty     Qty         // how large a trade takes the mark all the way to its price; zero for any
	GuardQty    Qty         // how much must be shown for the spread guard to measure from it; zero for any
}

// DefaultInstrument returns an instrument with the rulebook's usual parameters, and no symbol or tick.
func DefaultInstrument() Instrument {
	return Instrument{LotMultiple: 1000, MaxQty: 100_000_000, Spread: money.OnePercent}
}

// Parameters are those of an instrument that cannot change under resting orders.
type Parameters struct {
	Tick                Price
	LotMultiple, MaxQty Qty
	Fee                 Percent
}

func (i *Instrument) parameters() Parameters {
	return Parameters{i.Tick, i.LotMultiple, i.MaxQty, i.Fee}
}

// renew brings in the parameters that were waiting.
func (i *Instrument) renew() {
	next := i.NextDay
	i.Tick, i.LotMultiple, i.MaxQty, i.Fee, i.NextDay = next.Tick, next.LotMultiple, next.MaxQty, next.Fee, nil
}

// Decimals returns how many decimals the instrument's prices are shown with.
func (i *Instrument) Decimals() int { return max(2, i.Tick.Decimals()) }

// Decimals returns how many decimals an instrument's prices are shown with.
func (m *Market) Decimals(symbol Symbol) int {
	for i := range m.Instruments {
		if m.Instruments[i].Symbol == symbol {
			return m.Instruments[i].Decimals()
		}
	}
	return 2
}

// A Member is an institution that trades.
type Member struct {
	ID      MemberID
	Name    string
	Kind    string
	Bank    BankDetails
	Traders []TraderID // all that it has had; the first that is not removed acts where a command names none
	Removed []TraderID
	Retired bool
}

// Current returns the member's traders that have not been removed.
func (m *Member) Current() []TraderID {
	return slices.DeleteFunc(slices.Clone(m.Traders), func(t TraderID) bool { return slices.Contains(m.Removed, t) })
}

// Ids end up in file names and FIX fields, so they are kept plain.
var plainID = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9_.-]{0,31}$`)

// PlainID reports whether id may name a member, a trader or the exchange.
func PlainID(id string) bool { return plainID.MatchString(id) }

const plainIDRule = "1 to 32 Latin letters, digits, dots, hyphens or underscores, starting with a letter or digit"

// Check returns what is wrong with the market, if anything, naming the market file's key.
func (m *Market) Check() error {
	if len(m.Instruments) == 0 {
		return errors.New("the market has no instrument")
	}
	if m.MaxOpenOrders <= 0 {
		return errors.New("max_open_orders must be positive")
	}
	if err := m.Bank.check(); err != nil {
		return fmt.Errorf("exchange: %w", err)
	}
	symbols := map[Symbol]bool{}
	for _, i := range m.Instruments {
		if err := i.check(); err != nil {
			return letters.Errorf("instrument %q: %w", i.Symbol, err)
		}
		if symbols[i.Symbol] {
			return letters.Errorf("instrument %q: symbol is listed twice", i.Symbol)
		}
		symbols[i.Symbol] = true
	}
	members, traders := map[MemberID]bool{}, map[TraderID]bool{}
	for _, member := range m.Members {
		if err := member.check(members, traders); err != nil {
			return letters.Errorf("member %q: %w", member.ID, err)
		}
	}
	return m.checkServices()
}

func (i *Instrument) check() error {
	currency := i.Symbol.Currency()
	switch {
	case !currency.Valid() || currency == money.AMD || i.Symbol[3:] != "/AMD":
		return errors.New("symbol must be a currency against the dram, such as USD/AMD")
	case i.Tick <= 0 || i.Tick > money.MaxPrice:
		return errors.New("tick must be positive and at most 100,000")
	case i.LotMultiple <= 0:
		return errors.New("lot_multiple must be positive")
	case i.MaxQty < i.LotMultiple || i.MaxQty > money.MaxQty:
		return errors.New("max_qty must be from lot_multiple to 10^14")
	case !money.WholeLuma(i.LotMultiple, i.Tick.Step()):
		// The step, not the tick: the VWAP is rounded to the tick's decimals, and need not be on a tick.
		return fmt.Errorf("with lot_multiple %s and tick %s, an order could cost a fraction of a luma",
			i.LotMultiple, i.Tick)
	case i.Spread <= 0 || i.Spread > money.Whole:
		return errors.New("spread_percent must be above 0 and at most 100")
	case i.Band < 0 || i.Band > money.Whole:
		return errors.New("band_percent must be from 0 to 100")
	case i.Reference < 0 || i.Reference > money.MaxPrice:
		return errors.New("reference_price must be positive and at most 100,000")
	case i.Fee < 0 || i.Fee > money.Whole:
		return errors.New("fee_percent must be from 0 to 100")
	case i.MarkQty < 0 || i.MarkQty > money.MaxQty:
		return errors.New("mark_qty must be from 0 (none) to 10^14")
	case i.GuardQty < 0 || i.GuardQty > money.MaxQty:
		return errors.New("guard_qty must be from 0 (none) to 10^14")
	case i.NextDay != nil:
		next := *i
		next.renew()
		return next.check()
	}
	return nil
}

func (m *Member) check(members map[MemberID]bool, traders map[TraderID]bool) error {
	switch {
	case !plainID.MatchString(string(m.ID)):
		return errors.New("id must be " + plainIDRule)
	case members[m.ID]:
		return errors.New("id is listed twice")
	case len(m.Bank.Clearing) > 0:
		return errors.New("clearing is for the exchange alone")
	case len(m.Current()) == 0:
		return errors.New("it has no trader")
	case len(m.Current())+len(m.Removed) != len(m.Traders):
		return errors.New("a removed trader is not one of its own")
	}
	members[m.ID] = true
	for _, t := range m.Traders {
		if !plainID.MatchString(string(t)) {
			return letters.Errorf("trader %q: id must be %s", t, plainIDRule)
		}
		if traders[t] {
			return letters.Errorf("trader %q: id is listed twice", t)
		}
		traders[t] = true
	}
	return m.Bank.check()
}

func (m Market) clone() Market {
	m.Bank = m.Bank.clone()
	m.Instruments, m.Members = slices.Clone(m.Instruments), slices.Clone(m.Members)
	for i := range m.Members {
		member := &m.Members[i]
		member.Bank, member.Traders = member.Bank.clone(), slices.Clone(member.Traders)
		member.Removed = slices.Clone(member.Removed)
	}
	for i := range m.Instruments {
		if next := m.Instruments[i].NextDay; next != nil {
			m.Instruments[i].NextDay = new(*next)
		}
	}
	m.Zone, m.Schedule, m.Margin, m.Programmes = slices.Clone(m.Zone), m.Schedule.Clone(), m.Margin.Clone(), slices.Clone(m.Programmes)
	for i := range m.Programmes {
		m.Programmes[i] = m.Programmes[i].Clone()
	}
	m.DealingGroups = slices.Clone(m.DealingGroups)
	for i := range m.DealingGroups {
		m.DealingGroups[i] = m.DealingGroups[i].Clone()
	}
	return m
}
