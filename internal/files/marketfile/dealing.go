package marketfile

import (
	"fmt"
	"strings"

	"github.com/luma-fx/luma/internal/calendar"
	"github.com/luma-fx/luma/internal/dealing"
	"github.com/luma-fx/luma/session"
)

type dealingGroup struct {
	Dealer, ID                   text
	Accounting, Execution, Carry text
	MaxLeverage                  text `toml:"max_leverage"`
	MarginCall                   text `toml:"margin_call_percent"`
	StopOut                      text `toml:"stop_out_percent"`
	PendingMargin                text `toml:"pending_margin"`
	NegativeBalance              text `toml:"negative_balance"`
	QuoteSeconds                 text `toml:"quote_seconds"`
	MaxOrders                    text `toml:"max_orders"`
	Instrument                   []dealingTerms
}

type dealingTerms struct {
	Symbol, Markup, Margin, Swap text
	InitialMargin                text `toml:"initial_margin"`
	BuyMargin                    text `toml:"buy_margin_percent"`
	SellMargin                   text `toml:"sell_margin_percent"`
	Hedged                       text `toml:"hedged_percent"`
	StopsLevel                   text `toml:"stops_level"`
	FreezeLevel                  text `toml:"freeze_level"`
	Commission                   text `toml:"commission_percent"`
	SwapLong                     text `toml:"swap_long"`
	SwapShort                    text `toml:"swap_short"`
	TripleDay                    text `toml:"triple_day"`
	MaxSpread                    text `toml:"max_spread_percent"`
	CloseOnly                    text `toml:"close_only"`
}

// choice reads one of a kind's values by its name. The first is the default.
func choice[T interface {
	~uint8
	fmt.Stringer
}](r *reader, key string, t text, last T) T {
	return convert(r, key, t, func(written string) (T, error) {
		var names []string
		for _, v := range dealing.Choices(last) {
			if names = append(names, v.String()); strings.EqualFold(written, v.String()) {
				return v, nil
			}
		}
		return 0, fmt.Errorf("%.80q is not one of %s", written, strings.Join(names, ", "))
	})
}

// given replaces a default with a value, if one is written.
func given[T any](v *T, read func(string, text) T, key string, t text) {
	if t != "" {
		*v = read(key, t)
	}
}

func (d *dealingGroup) read(r *reader) session.DealingGroup {
	r.within = fmt.Sprintf("dealing_group %q", d.ID)
	r.need("id", d.ID)
	r.need("dealer", d.Dealer)
	g := dealing.DefaultGroup()
	g.Dealer, g.ID = session.MemberID(d.Dealer), dealing.GroupID(d.ID)
	g.Accounting = choice(r, "accounting", d.Accounting, dealing.Hedging)
	g.Execution = choice(r, "execution", d.Execution, dealing.OnExchange)
	g.Carry = choice(r, "carry", d.Carry, dealing.DayKeepLevels)
	g.NegativeBalance = choice(r, "negative_balance", d.NegativeBalance, dealing.Keep)
	g.PendingMargin = r.yes("pending_margin", d.PendingMargin)
	given((*int)(&g.MaxLeverage), r.count, "max_leverage", d.MaxLeverage)
	given(&g.MarginCall, r.percent, "margin_call_percent", d.MarginCall)
	given(&g.StopOut, r.percent, "stop_out_percent", d.StopOut)
	given(&g.QuoteSeconds, r.count, "quote_seconds", d.QuoteSeconds)
	given(&g.MaxOrders, r.count, "max_orders", d.MaxOrders)
	for _, t := range d.Instrument {
		r.within = fmt.Sprintf("dealing_group %q: instrument %q", d.ID, t.Symbol)
		g.Instruments = append(g.Instruments, t.read(r))
	}
	return g
}

func (d *dealingTerms) read(r *reader) dealing.Terms {
	r.need("symbol", d.Symbol)
	t := dealing.DefaultTerms(session.Symbol(d.Symbol.upper()))
	t.Markup, t.InitialMargin = r.price("markup", d.Markup), r.price("initial_margin", d.InitialMargin)
	t.StopsLevel, t.FreezeLevel = r.price("stops_level", d.StopsLevel), r.price("freeze_level", d.FreezeLevel)
	t.Hedged, t.Commission = r.percent("hedged_percent", d.Hedged), r.percent("commission_percent", d.Commission)
	t.Margin, t.Swap.Mode = choice(r, "margin", d.Margin, dealing.Fixed), choice(r, "swap", d.Swap, dealing.InPercent)
	t.Swap.Long = number(r, "swap_long", d.SwapLong, dealing.ParseSwapRate)
	t.Swap.Short = number(r, "swap_short", d.SwapShort, dealing.ParseSwapRate)
	t.CloseOnly = r.yes("close_only", d.CloseOnly)
	given(&t.BuyMargin, r.percent, "buy_margin_percent", d.BuyMargin)
	given(&t.SellMargin, r.percent, "sell_margin_percent", d.SellMargin)
	given(&t.MaxSpread, r.percent, "max_spread_percent", d.MaxSpread)
	if d.TripleDay != "" {
		t.Swap.TripleDay = convert(r, "triple_day", d.TripleDay, calendar.ParseWeekday)
	}
	return t
}
