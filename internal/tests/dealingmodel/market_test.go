package dealingmodel

import (
	"cmp"
	"strings"

	"github.com/pelletier/go-toml/v2"
)

// A market is the market file, as the model reads it.
type market struct {
	Instruments []*instrument `toml:"instrument"`
	Members     []*member     `toml:"member"`
	Groups      []*group      `toml:"dealing_group"`
}

type instrument struct {
	Symbol    string
	Tick      number
	Lot       int    `toml:"lot_multiple"`
	MaxQty    int    `toml:"max_qty"`
	Spread    number `toml:"spread_percent"`
	Band      number `toml:"band_percent"`
	Reference number `toml:"reference_price"`
	MarkQty   int    `toml:"mark_qty"`
	GuardQty  int    `toml:"guard_qty"`

	halted bool
	mark   number
	last   number       // today's last trade
	book   []*bookOrder // in order of time
}

func (in *instrument) currency() string { return strings.TrimSuffix(in.Symbol, "/AMD") }

type member struct {
	ID string

	suspended bool
	money     map[string]number     // free and held together
	orders    map[string]*bookOrder // today's
	covers    int
}

type group struct {
	Dealer, ID            string
	Accounting, Execution string
	Carry                 string
	MaxLeverage           int      `toml:"max_leverage"`
	MarginCall            number   `toml:"margin_call_percent"`
	StopOut               number   `toml:"stop_out_percent"`
	PendingMargin         bool     `toml:"pending_margin"`
	NegativeBalance       string   `toml:"negative_balance"`
	QuoteSeconds          int      `toml:"quote_seconds"`
	MaxOrders             int      `toml:"max_orders"`
	Terms                 []*terms `toml:"instrument"`
}

func (g *group) hedging() bool { return g.Accounting == "hedging" }
func (g *group) covered() bool { return g.Execution == "market" || g.Execution == "exchange" }

func (g *group) terms(symbol string) *terms {
	return find(g.Terms, func(t *terms) bool { return t.Symbol == symbol })
}

// terms are a group's for one instrument.
type terms struct {
	Symbol        string
	Markup        number
	Margin        string
	InitialMargin number `toml:"initial_margin"`
	BuyMargin     number `toml:"buy_margin_percent"`
	SellMargin    number `toml:"sell_margin_percent"`
	Hedged        number `toml:"hedged_percent"`
	StopsLevel    number `toml:"stops_level"`
	FreezeLevel   number `toml:"freeze_level"`
	Commission    number `toml:"commission_percent"`
	Swap          string
	SwapLong      number `toml:"swap_long"`
	SwapShort     number `toml:"swap_short"`
	TripleDay     string `toml:"triple_day"`
	MaxSpread     number `toml:"max_spread_percent"`
	CloseOnly     bool   `toml:"close_only"`

	in        *instrument
	group     *group
	dealer    *member
	quoted    bool
	lastQuote quote
}

func readMarket(text string) (*market, error) {
	k := new(market)
	if err := toml.Unmarshal([]byte(text), k); err != nil {
		return nil, err
	}
	for _, in := range k.Instruments {
		in.Lot, in.MaxQty = cmp.Or(in.Lot, 1000), cmp.Or(in.MaxQty, 100_000_000)
		in.Spread, in.mark = in.Spread.or(whole(1)), in.Reference
	}
	for _, g := range k.Groups {
		g.Carry, g.NegativeBalance = cmp.Or(g.Carry, "gtc"), cmp.Or(g.NegativeBalance, "forgive")
		g.QuoteSeconds, g.MaxOrders = cmp.Or(g.QuoteSeconds, 5), cmp.Or(g.MaxOrders, 200)
		for _, t := range g.Terms {
			t.in, t.group, t.dealer = k.instrument(t.Symbol), g, k.member(g.Dealer)
			t.Margin, t.Swap, t.TripleDay = cmp.Or(t.Margin, "forex"), cmp.Or(t.Swap, "points"), cmp.Or(t.TripleDay, "wednesday")
			t.BuyMargin, t.SellMargin, t.MaxSpread = t.BuyMargin.or(hundred), t.SellMargin.or(hundred), t.MaxSpread.or(whole(2))
		}
	}
	return k, nil
}

func (k *market) instrument(symbol string) *instrument {
	return find(k.Instruments, func(in *instrument) bool { return in.Symbol == symbol })
}

func (k *market) member(id string) *member {
	return find(k.Members, func(who *member) bool { return who.ID == id })
}

func find[T any](list []*T, wanted func(*T) bool) *T {
	for _, item := range list {
		if wanted(item) {
			return item
		}
	}
	return nil
}

func without[T any](list []*T, gone *T) (rest []*T) {
	for _, item := range list {
		if item != gone {
			rest = append(rest, item)
		}
	}
	return rest
}
