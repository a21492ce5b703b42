package books_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/luma-fx/luma/internal/reports/books"
	"github.com/luma-fx/luma/session"
)

const usd = "USD/AMD"

var members = []session.MemberID{"A", "B", "C", "D"}

func randomCommand(r *rand.Rand, n int) session.Command {
	id := n - r.IntN(min(n+1, 40))
	earlier, whose := session.OrderID(fmt.Sprint(id)), members[id%len(members)]
	price, qty := session.Price(4_000_000+100*r.IntN(12)), session.Qty(1000*(1+r.IntN(9)))
	o := &session.Order{
		Member: members[n%len(members)], ID: session.OrderID(fmt.Sprint(n)), Instrument: usd,
		Side: session.Side(r.IntN(2)), Qty: qty, Price: price,
	}
	if r.IntN(4) > 0 { // Mostly away from the member's own orders, which would refuse it.
		o.Side = session.Side(n % 2)
	}
	switch r.IntN(14) {
	case 0, 1, 2:
		return &session.Cancel{Member: whose, ID: earlier}
	case 3:
		return &session.Amend{Member: whose, ID: earlier, Price: price}
	case 4:
		return &session.Amend{Member: whose, ID: earlier, Qty: qty, MayEnd: true}
	case 5:
		return &session.Bust{Trade: session.TradeNumber(r.IntN(n + 1)), Reason: "a mistake"}
	case 6:
		o.Visible = 2000
	case 7:
		o.Stop = price
	case 8:
		o.TimeInForce = session.TimeInForce(1 + r.IntN(2))
	case 9:
		o.To, o.Qty, o.Price = members[r.IntN(len(members))], 1000, 4_000_000
	}
	return o
}

func TestBooksAreTheExchangesAfterEveryCommand(t *testing.T) {
	i := session.DefaultInstrument()
	i.Symbol, i.Tick = usd, 100
	market := session.Market{MaxOpenOrders: 1000, Instruments: []session.Instrument{i}}
	commands := []session.Command{&session.Open{Date: 2026_12_21}, &session.AllowAddressed{On: true}}
	for _, m := range members {
		market.Members = append(market.Members, session.Member{ID: m, Traders: []session.TraderID{session.TraderID(m)}})
		commands = append(commands, &session.Deposit{Member: m, Currency: "AMD", Amount: "100000000000"},
			&session.Deposit{Member: m, Currency: "USD", Amount: "100000000"})
	}
	commands = append(commands, &session.Advance{To: session.Trading})
	r := rand.New(rand.NewPCG(1, 2))
	for n := range 20_000 {
		commands = append(commands, randomCommand(r, n))
	}
	commands = append(commands, &session.Advance{To: session.PostTrading},
		&session.Order{Member: "A", ID: "late", Instrument: usd, Qty: 5000, Visible: 1000}, &session.Advance{To: session.Closed})

	x, err := session.NewAt(market, session.NewestEdition())
	if err != nil {
		t.Fatal(err)
	}
	var b books.Books
	for n, c := range commands {
		b.Feed(x.Apply(0, c))
		for _, side := range []session.Side{session.Buy, session.Sell} {
			var got, want [][2]int64
			for price, qty := range b.Of(usd).Levels(side) {
				got = append(got, [2]int64{int64(price), int64(qty)})
			}
			for l := range x.Depth(usd, side) {
				want = append(want, [2]int64{int64(l.Price), int64(l.Shown)})
			}
			if !slices.Equal(got, want) || len(want) > 0 && int64(b.Of(usd).Best(side)) != want[0][0] {
				t.Fatalf("after command %d, %+v, the %s side is %v, and the exchange has %v", n, c, side, got, want)
			}
		}
	}
	if trades := x.Instruments()[0].Trading.Trades; trades < 500 {
		t.Errorf("only %d trades were made", trades)
	}
}
