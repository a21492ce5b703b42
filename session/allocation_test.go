package session_test

import (
	"fmt"
	"testing"

	s "github.com/luma-fx/luma/session"
)

// orderPath returns commands that take each way through the order path, and leave the book and balances as they were.
func orderPath(round int) []s.Command {
	id := func(name string) s.OrderID { return s.OrderID(fmt.Sprint(name, round)) }
	with := func(o *s.Order, tif s.TimeInForce, visible s.Qty, to s.MemberID) *s.Order {
		o.TimeInForce, o.Visible, o.To = tif, visible, to
		return o
	}
	return []s.Command{
		with(limit("ALPHA", id("iceberg"), s.Sell, 5000, "401"), s.Day, 1000, ""),
		&s.Amend{Member: "ALPHA", ID: id("iceberg"), RequestID: id("smaller"), Qty: 4000},
		&s.Amend{Member: "ALPHA", ID: id("smaller"), Price: 4_000_000},
		stop(limit("BETA", id("stop"), s.Buy, 1000, "400"), "400"),
		with(limit("BETA", id("fok"), s.Buy, 9000, "400"), s.FOK, 0, ""),
		limit("BETA", id("taker"), s.Buy, 2000, "400"),
		limit("BETA", id("refused"), s.Buy, 1000, "500"),
		limit("BETA", id("odd"), s.Buy, 1001, "400"),
		limit("BETA", id("dear"), s.Buy, 1e9, "400"),
		&s.Cancel{Member: "ALPHA", ID: id("iceberg"), RequestID: id("cancel")},
		&s.Cancel{Member: "ALPHA", ID: id("iceberg")},
		limit("GAMMA", id("far"), s.Buy, 1000, "300"),
		limit("ALPHA", id("bid"), s.Buy, 2000, "399"),
		with(limit("BETA", id("ioc"), s.Sell, 3000, "399"), s.IOC, 0, ""),
		&s.Cancel{Member: "GAMMA", ID: id("far")},
		with(limit("ALPHA", id("offer"), s.Buy, 1000, "402"), s.Day, 0, "BETA"),
		with(limit("BETA", id("mirror"), s.Sell, 1000, "402"), s.Day, 0, "ALPHA"),
	}
}

// The day's log and its indexes grow by a page now and then. Nothing is allocated for a command.
func TestTheOrderPathDoesNotAllocate(t *testing.T) {
	const rounds = 2000
	x, met := trading(t, "100000000"), tally{}
	x.must(&s.AllowAddressed{On: true})
	for _, c := range orderPath(-1) {
		met.add(c, x.apply(c))
	}
	if met["activated"] != 1 || met["trade:trading"] != 5 || met["Order:spread"] != 1 || met["cancelled:requested"] != 2 {
		t.Fatalf("a round does not do what it should: %v", met)
	}
	var all [][]s.Command
	for round := range rounds + 1 {
		all = append(all, orderPath(round))
	}
	var codec s.Codec
	var command, events []byte
	perRound := testing.AllocsPerRun(rounds, func() {
		for _, c := range all[0] {
			command = codec.AppendCommand(command[:0], c)
			read, _, _ := codec.Command(command)
			events = codec.AppendEvents(events[:0], x.Apply(0, read))
			if _, err := codec.Events(events); err != nil {
				t.Fatal(err)
			}
		}
		all = all[1:]
	})
	if trades := x.Instruments()[0].Trading.Trades; perRound != 0 || trades != 5*(rounds+2) {
		t.Errorf("a round of %d commands allocates %v times, and there were %d trades", len(orderPath(0)), perRound, trades)
	}
}
