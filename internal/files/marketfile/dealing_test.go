package marketfile_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/dealing"
	"github.com/luma-fx/luma/internal/files/marketfile"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/tests/assert"
)

const (
	dealersMarket = "instrument = [{ symbol = 'USD/AMD', tick = '0.01' }]\nmember = [{ id = 'D', kind = 'dealer' }]\n"
	dealersGroup  = "[[dealing_group]]\ndealer = 'D'\nid = 'g'\n"
	dealersTerms  = "[[dealing_group.instrument]]\nsymbol = 'USD/AMD'\n"
)

func TestDefaultsOfADealingGroup(t *testing.T) {
	file, err := marketfile.Parse("market.toml", []byte(dealersMarket+dealersGroup+dealersTerms))
	assert.OK(t, err)
	want := dealing.Group{
		Dealer: "D", ID: "g", Accounting: dealing.Netting, Execution: dealing.AtMarket, MaxLeverage: 50, MarginCall: money.Whole,
		StopOut: money.Whole / 2, Carry: dealing.GTC, NegativeBalance: dealing.Forgive, QuoteSeconds: 5, MaxOrders: 200,
		Instruments: []dealing.Terms{{
			Symbol: "USD/AMD", Margin: dealing.Forex, BuyMargin: money.Whole, SellMargin: money.Whole, MaxSpread: 2 * money.OnePercent,
			Swap: dealing.SwapTerms{Mode: dealing.InPoints, TripleDay: time.Wednesday},
		}},
	}
	assert.Equal(t, "the group", fmt.Sprintf("%+v", file.Market.DealingGroups[0]), fmt.Sprintf("%+v", want))
}

func TestMistakesInADealingGroup(t *testing.T) {
	group := func(keys string) string { return dealersGroup + keys + "\n" + dealersTerms }
	terms := func(keys string) string { return dealersGroup + dealersTerms + keys }
	for _, c := range []struct{ text, want string }{
		{dealersGroup, `dealing_group "g": it has no instrument`},
		{group("") + group(""), `dealing_group "g": id is listed twice`},
		{"[[dealing_group]]\nid = 'g'\n" + dealersTerms, "dealer"},
		{"[[dealing_group]]\ndealer = 'D'\nid = 'a b'\n" + dealersTerms, "id must be"},
		{"[[dealing_group]]\ndealer = 'X'\nid = 'g'\n" + dealersTerms, `dealer: there is no member "X"`},
		{group("leverage = 5"), "unknown key"},
		{group("accounting = 'gross'"), `accounting: "gross" is not one of netting, hedging`},
		{group("execution = 'fast'"), "is not one of market, instant, request, exchange"},
		{group("carry = 'week'"), "is not one of gtc, day, day-keep-levels"},
		{group("negative_balance = 'sue'"), "is not one of forgive, keep"},
		{group("pending_margin = 'perhaps'"), "pending_margin"},
		{group("max_leverage = 0"), "max_leverage"},
		{group("max_leverage = 1001"), "max_leverage must be from 1 to 1000"},
		{group("max_orders = 1001"), "max_orders must be from 1 to 1000"},
		{group("quote_seconds = 601"), "quote_seconds must be from 1 to 600"},
		{group("margin_call_percent = 1001"), "margin_call_percent must be from 0 to 1000"},
		{group("stop_out_percent = 101"), "stop_out_percent must be from 0 to margin_call_percent"},
		{terms(dealersTerms), `instrument "USD/AMD": symbol is listed twice`},
		{terms("[[dealing_group.instrument]]\nsymbol = 'EUR/AMD'"), `instrument "EUR/AMD": it is not traded here`},
		{terms("[[dealing_group.instrument]]\nmarkup = 1"), "symbol"},
		{terms("markup = '0.005'"), "markup 0.005 is not a multiple of the tick"},
		{terms("markup = '-0.01'"), "markup"},
		{terms("stops_level = 'near'"), "stops_level"},
		{terms("margin = 'fixed'"), `initial_margin and margin = "fixed" go together`},
		{terms("initial_margin = 8"), `initial_margin and margin = "fixed" go together`},
		{terms("buy_margin_percent = 0"), "buy_margin_percent and sell_margin_percent must be above 0"},
		{terms("hedged_percent = 201"), "hedged_percent must be from 0 to 200"},
		{terms("commission_percent = 11"), "commission_percent must be from 0 to 10"},
		{terms("max_spread_percent = 0"), "max_spread_percent must be above 0"},
		{terms("swap = 'pips'"), "is not one of points, money, percent"},
		{terms("swap_long = '-1001'"), "in points, swap_long and swap_short must be from -1000 to 1000"},
		{terms("triple_day = 'sunday'"), "triple_day must be from monday to friday"},
	} {
		if _, err := marketfile.Parse("market.toml", []byte(dealersMarket+c.text)); !strings.Contains(fmt.Sprint(err), c.want) {
			t.Errorf("%s\ngives %v", c.text, err)
		}
	}
}
