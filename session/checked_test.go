package session_test

import (
	"bytes"
	"fmt"
	"math/big"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/dealing"
	s "github.com/luma-fx/luma/session"
	"github.com/luma-fx/luma/settlement"
)

// A checked exchange is held, after every command, to all that must always be true.
type checked struct {
	*s.Exchange
	t    testing.TB
	at   s.Time
	twin *s.Exchange // restored from some earlier snapshot, and given each command through the codec

	before    s.Snapshot
	onDeposit map[s.Currency]s.Amount // by the events alone
	atBank    holdings                // likewise
	histories map[dealing.Owner]s.DealingBalance
	recent    []s.Command
	codec     s.Codec
}

func newChecked(t testing.TB, market s.Market) *checked {
	t.Helper()
	x, err := s.NewAt(market, s.NewestEdition())
	if err != nil {
		t.Fatal(err)
	}
	return check(t, x)
}

func check(t testing.TB, x *s.Exchange) *checked {
	c := &checked{Exchange: x, t: t, at: x.Now(), before: x.Snapshot(), onDeposit: map[s.Currency]s.Amount{}}
	for _, m := range x.Market().Members {
		for _, b := range x.Balances(m.ID) {
			c.onDeposit[b.Currency] += b.Free + b.Held
		}
	}
	c.atBank, c.histories = holdingsOf(x), historiesOf(x)
	c.restoreTwin()
	return c
}

func (x *checked) failf(format string, args ...any) {
	x.t.Helper()
	x.t.Fatalf("%s\nthe last commands were:\n%s", fmt.Sprintf(format, args...), list(x.recent))
}

func list[T any](values []T) string {
	var b strings.Builder
	for _, v := range values {
		fmt.Fprintf(&b, "  %T %+v\n", v, reflect.ValueOf(v).Elem())
	}
	return b.String()
}

func equalSnapshots(a, b s.Snapshot) bool {
	return bytes.Equal(a.State, b.State) && slices.Equal(a.Pages, b.Pages)
}

func equalEvents(a, b []s.Event) bool {
	for _, event := range slices.Concat(a, b) {
		if e, ok := event.(*s.MarketChanged); ok && len(e.Market.Programmes) == 0 {
			e.Market.Programmes = nil // an empty list is read back as none
		}
		if e, ok := event.(*s.MarketChanged); ok && len(e.Market.DealingGroups) == 0 {
			e.Market.DealingGroups = nil // likewise
		}
		if e, ok := event.(*s.BrokerTermsSet); ok && len(*e.Excluded) == 0 {
			e.Excluded = new([]s.Asset) // likewise
		}
	}
	return slices.EqualFunc(a, b, func(a, b s.Event) bool { return reflect.DeepEqual(a, b) })
}

func (x *checked) restoreTwin() {
	var err error
	if x.twin, err = s.Restore(x.before); err != nil {
		x.failf("restoring: %v", err)
	}
}

// apply returns a command's events, which are valid until the next.
func (x *checked) apply(c s.Command) []s.Event {
	x.t.Helper()
	x.recent = append(x.recent[max(len(x.recent)-9, 0):], c)
	events := x.Apply(x.at, c)
	after := x.Snapshot()
	if slices.ContainsFunc(events, isRefusal) && (len(events) > 1 || !equalSnapshots(x.before, after)) {
		x.failf("a refused command changed something:\n%s", list(events))
	}
	x.before = after
	x.checkTwin(c, events)
	x.checkEvents(events)
	x.followMoney(events)
	x.checkMoney()
	x.checkBank(events)
	x.checkBooks()
	x.checkHistories(events)
	return events
}

func isRefusal(e s.Event) bool {
	_, refused := e.(*s.Rejected)
	return refused
}

// must applies commands of which none may be refused, and returns the events of the last.
func (x *checked) must(commands ...s.Command) (events []s.Event) {
	x.t.Helper()
	for _, c := range commands {
		if events = x.apply(c); slices.ContainsFunc(events, isRefusal) {
			x.failf("refused: %v", events[0])
		}
	}
	return events
}

func (x *checked) checkTwin(c s.Command, events []s.Event) {
	data := x.codec.AppendCommand(nil, c)
	read, rest, err := x.codec.Command(data)
	if err != nil || len(rest) > 0 || !reflect.DeepEqual(read, c) {
		x.failf("the command was read back as %+v, with %d bytes over: %v", read, len(rest), err)
	}
	twins := x.twin.Apply(x.at, read)
	if !equalEvents(twins, events) {
		x.failf("a restored exchange gave\n%sand the original\n%s", list(twins), list(events))
	}
	clear(data) // which shows if the exchange has kept any of it
	if !equalSnapshots(x.twin.Snapshot(), x.before) {
		x.failf("a restored exchange is in another state than the original")
	}
	if read, err := x.codec.Events(x.codec.AppendEvents(nil, events)); err != nil || !equalEvents(read, events) {
		x.failf("the events\n%swere read back as\n%s%v", list(events), list(read), err)
	}
}

func (x *checked) followMoney(events []s.Event) {
	for _, event := range events {
		switch e := event.(type) {
		case *s.Deposited:
			x.onDeposit[e.Currency] += e.Amount
		case *s.DepositReversed:
			if e.Settled == 0 {
				x.onDeposit[e.Currency] -= e.Amount
			}
		case *s.PaymentReturned:
			x.onDeposit[e.Payment.Currency] += e.Payment.Amount
		case *s.ClaimChanged:
			if e.Step == s.ClaimRepaid {
				x.onDeposit[e.Claim.Currency] -= e.Amount
			}
		case *s.Transferred:
			x.onDeposit["AMD"] += e.Amount
		case *s.Payment:
			if e.State == settlement.Issued && e.Replaces == "" {
				x.onDeposit[e.Currency] -= e.Amount
			}
		}
	}
}

func (x *checked) checkEvents(events []s.Event) {
	for _, event := range events {
		switch e := event.(type) {
		case *s.Trade:
			if e.Buy.Member == e.Sell.Member || e.Price > e.Buy.Price || e.Price < e.Sell.Price || e.Qty <= 0 {
				x.failf("a member traded with itself, beyond its limit, or for nothing: %+v", *e)
			}
		case *s.Discrepancy:
			x.failf("clearing disagrees with a balance: %+v", *e)
		case *s.Rejected:
			if e.Reason == "" || e.Text == "" {
				x.failf("a refusal lacks its reason or its sentence: %v", e)
			}
		}
	}
}

func (x *checked) checkMoney() {
	totals := map[s.Currency]s.Amount{}
	for _, m := range x.Market().Members {
		holds := map[s.Currency]s.Amount{}
		for o := range x.OpenOrders(m.ID) {
			currency, hold := needs(&o, o.Qty-o.Filled, o.Price)
			holds[currency] += s.Amount(hold.Int64())
		}
		for _, b := range x.Balances(m.ID) {
			if b.Free < 0 || b.Held < 0 || b.Held != holds[b.Currency] {
				x.failf("the balance is %+v, and open orders need %d", b, holds[b.Currency])
			}
			totals[b.Currency] += b.Free + b.Held
		}
	}
	for currency, total := range totals {
		if total != x.onDeposit[currency] || big.NewInt(int64(total)).Cmp(product(1e14, minorUnits(currency))) > 0 {
			x.failf("members have %d %s, and %d came in", total, currency, x.onDeposit[currency])
		}
	}
}

func (x *checked) checkBooks() {
	for _, in := range x.Instruments() {
		if bid, ask := best(x.Exchange, in.Symbol, s.Buy), best(x.Exchange, in.Symbol, s.Sell); ask != 0 && bid >= ask {
			x.failf("%s is crossed: %s bid, %s asked", in.Symbol, bid, ask)
		}
	}
}

func best(x *s.Exchange, symbol s.Symbol, side s.Side) s.Price {
	for level := range x.Depth(symbol, side) {
		return level.Price
	}
	return 0
}
