package session_test

import (
	"flag"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/dealing"
	"github.com/luma-fx/luma/matching"
	s "github.com/luma-fx/luma/session"
)

var seeds = flag.Uint64("seeds", 16, "how many seeds each property test tries; replay one with -run NAME/seed=N$")

const commandsPerSeed = 1500

// eachSeed runs a test once per seed. When all have run it checks that they met each of the wanted outcomes, so that
// a generator that has gone stale cannot leave the test empty.
func eachSeed(t *testing.T, wanted string, run func(*testing.T, *generator, tally)) {
	met, ran, n := tally{}, 0, *seeds
	if testing.Short() {
		n = 2
	}
	for seed := range n {
		t.Run(fmt.Sprint("seed=", seed), func(t *testing.T) {
			run(t, newGenerator(seed), met)
			ran++
		})
	}
	t.Log(met)
	for outcome := range strings.FieldsSeq(wanted) {
		if ran >= 16 && met[outcome] == 0 {
			t.Errorf("no seed led to %s", outcome)
		}
	}
}

var accountNames = map[s.PortfolioAccount]string{
	s.AccountBalance: "balance", s.AccountFees: "fees", s.AccountLoans: "loans", s.AccountTax: "tax",
	s.AccountContracts: "contracts", s.AccountSale: "sale",
}

// A tally counts the commands that were carried out, and their outcomes.
type tally map[string]int

func (t tally) add(c s.Command, events []s.Event) {
	command := reflect.TypeOf(c).Elem().Name()
	for _, event := range events {
		switch e := event.(type) {
		case *s.Rejected:
			t[command+":"+string(e.Reason)]++
			return
		case *s.Cancelled:
			t["cancelled:"+string(e.Reason)]++
		case *s.Busted:
			t["busted:"+e.Trade.Phase.String()]++
			if e.Trade.Buy.Status.Open() {
				t["busted:open"]++
			} else if e.Trade.Addressed {
				t["busted:addressed"]++
			}
		case *s.Activated:
			t["activated"]++
		case *s.Repriced:
			t["repriced:"+e.Order.Side.String()]++
		case *s.Accepted:
			if e.Order.CloseOut {
				t["close-out"]++
			}
		case *s.MarginAlert:
			t["alert:"+e.Kind.String()]++
		case *s.CloseOutUnfunded:
			t["unfunded"]++
		case *s.ClientBooked:
			t["booked:"+accountNames[e.Account]]++
		case *s.AccountEntry:
			t["entry:"+e.Kind.String()]++
			if e.Kind == dealing.Deal {
				t["deal:"+e.Cause.String()]++
			}
		case *s.AccountAlert:
			t[e.Kind.String()]++
		case *s.Presence:
			if e.Present > 0 {
				t["presence"]++
			}
		case *s.Trade:
			t["trade:"+e.Phase.String()]++
			if e.Addressed {
				t["trade:addressed"]++
			}
		}
	}
	t[command]++
}

func TestTheEngineAgreesWithTheModel(t *testing.T) {
	const wanted = `Order Amend Cancel CancelAll Open Advance Settle Deposit Import Withdraw Transfer ShowBalance Halt
		Suspend AllowAddressed SetBand MarkPayment Together Admit ChangeMember Retire AddTrader RemoveTrader AddInstrument
		ChangeInstrument Note
		trade:trading trade:post-trading trade:addressed activated repriced:buy repriced:sell
		Order:unknown_member Order:duplicate_id Order:unknown_instrument Order:phase Order:retired Order:suspended
		Order:halted Order:not_allowed Order:no_vwap Order:lot_size Order:max_qty Order:iceberg Order:tick Order:band
		Order:stop_passed Order:spread Order:self_match Order:funds Order:limit
		Cancel:unknown_member Cancel:unknown_order Cancel:too_late
		Amend:duplicate_id Amend:halted Amend:not_allowed Amend:lot_size Amend:max_qty Amend:below_filled Amend:iceberg
		Amend:tick Amend:band Amend:spread Amend:self_match Amend:funds
		Deposit:amount Deposit:phase Deposit:unknown_currency Withdraw:funds Transfer:funds Open:date
		ReverseDeposit ReverseDeposit:unknown_deposit ReverseDeposit:funds Void Void:payment_state Void:amount ExportPayments
		ReduceClaim ReduceClaim:funds ReduceClaim:amount
		Bust Bust:funds Bust:too_late Bust:unknown_trade Bust:phase busted:open busted:addressed busted:post-trading
		Redate Redate:date Redate:too_late Reopen Reopen:too_late Reopen:phase cancelled:correction
		cancelled:ioc cancelled:fok cancelled:expired cancelled:suspended cancelled:removed cancelled:disconnected
		cancelled:spread cancelled:self_match`
	eachSeed(t, wanted, func(t *testing.T, g *generator, met tally) {
		market := g.newMarket()
		x, m := newChecked(t, market), newModel(market)
		g.x = x.Exchange
		for range commandsPerSeed {
			c := g.next()
			got, want := withoutSentences(x.apply(c)), m.apply(c)
			if !equalEvents(got, want) {
				x.failf("the engine gave\n%sand the model\n%s", list(got), list(want))
			}
			met.add(c, got)
			compareFigures(x, m)
			if g.oneIn(10) {
				compareAnswers(x, m)
				x.restoreTwin()
			}
		}
	})
}

// The services have models of their own. Here they run together with everything else, and must upset nothing.
func TestTheServicesKeepTheInvariants(t *testing.T) {
	const wanted = `SetSchedule Extend HoldSchedule Tick SetProgramme EndProgramme SetMargin SetPortfolio BookClient
		PriceCollateral ImportClients RaiseRates ShowRisk StartCloseOut Bust Redate Reopen
		Order:unknown_client Order:close_only Order:margin close-out cancelled:close_out presence
		SetFuture ClearFuture SetDaysTraded SetBrokerTerms booked:tax booked:contracts booked:sale BookClient:collar
		SetMargin:not_allowed cancelled:margin alert:notice alert:due alert:blocked alert:closed unfunded`
	eachSeed(t, wanted, func(t *testing.T, g *generator, met tally) {
		x := newChecked(t, g.newMarket())
		g.x, g.services, x.at = x.Exchange, true, morning
		for range commandsPerSeed {
			x.at += rarely(g, s.Time(g.Int64N(int64(60*second))), -600*second, 7200*second)
			c := g.next()
			met.add(c, x.apply(c))
			if g.oneIn(20) {
				x.restoreTwin()
			}
		}
	})
}

// Dealing has a model too, which knows nothing of corrections, changes of terms and the other services.
func TestDealingKeepsTheInvariants(t *testing.T) {
	const wanted = `SetDealingGroup ImportDealingGroups RemoveDealingGroup SetAccount ImportAccounts FundAccount ShowAccount
		PlaceDeal SetDealLevels CancelDeal RequestQuote CorrectAccount Pause Bust Redate Reopen ChangeInstrument close-out
		deal:client deal:pending deal:stop_loss deal:take_profit deal:stop_out deal:dealer
		entry:swap entry:compensation entry:adjustment entry:annulment entry:repricing
		margin-call margin-call-over no-cover no-cover-over`
	eachSeed(t, wanted, func(t *testing.T, g *generator, met tally) {
		x := newChecked(t, g.newMarket())
		g.x, g.services, g.dealing, x.at = x.Exchange, true, true, morning
		for range commandsPerSeed {
			x.at += s.Time(g.Int64N(int64(5 * second)))
			c := g.next()
			met.add(c, x.apply(c))
			for ticks := 0; x.TickDue(x.at); ticks++ {
				met.add(&s.Tick{}, x.apply(&s.Tick{}))
				if ticks > 100 {
					x.failf("the ticks do not end")
				}
			}
			if g.oneIn(5) { // A restored exchange looks at every account, and so finds one that has overslept.
				x.restoreTwin()
			}
		}
	})
}

func withoutSentences(events []s.Event) []s.Event {
	for _, event := range events {
		switch e := event.(type) {
		case *s.Rejected:
			e.Text = ""
		case *s.Cancelled:
			e.Text = ""
		}
	}
	return events
}

func compareAnswers(x *checked, m *model) {
	for _, in := range m.instruments {
		for _, side := range []s.Side{s.Buy, s.Sell} {
			if got, want := slices.Collect(x.Depth(in.Symbol, side)), m.depth(in.Symbol, side); !slices.Equal(got, want) {
				x.failf("the %s side of %s is %v, and the model has %v", side, in.Symbol, got, want)
			}
		}
	}
	for name, o := range m.named {
		want := o.OrderState
		if want.Status >= s.StatusFilled {
			want.TimeInForce, want.Stop, want.Visible, want.To, want.Account = s.Day, 0, 0, "", ""
		}
		if got, _ := x.Order(name.trader, name.id); got != want {
			x.failf("the order is %+v, and the model has %+v", got, want)
		}
	}
	if got := x.Payments(); !slices.Equal(got, m.owed) {
		x.failf("the payments owed are %v, and the model has %v", got, m.owed)
	}
}

func (m *model) depth(symbol s.Symbol, side s.Side) (levels []matching.Level) {
	for _, o := range m.queue(symbol, side) {
		if len(levels) == 0 || levels[len(levels)-1].Price != o.Price {
			levels = append(levels, matching.Level{Price: o.Price})
		}
		levels[len(levels)-1].Shown += o.shown
		levels[len(levels)-1].Orders++
	}
	return levels
}
