package session_test

import (
	"slices"
	"testing"

	s "github.com/luma-fx/luma/session"
)

// busy returns an exchange in mid-session with every service on, and the generator that took it there.
func busy(t testing.TB, seed uint64) (*s.Exchange, *generator) {
	g := newGenerator(seed)
	x, err := s.NewAt(g.newMarket(), s.NewestEdition())
	if err != nil {
		t.Fatal(err)
	}
	g.x, g.services, g.dealing = x, true, true
	for n := 0; n < 300 || x.Phase() != s.Trading || best(x, "USD/AMD", s.Buy) == 0; n++ {
		x.Apply(morning+s.Time(n)*20*second, g.next())
	}
	return x, g
}

// endDay takes an exchange through the rest of its day, wherever it stands.
var endDay = []s.Command{
	&s.Advance{To: s.Trading}, &s.Advance{To: s.PostTrading}, &s.Advance{To: s.Closed}, &s.Settle{}, &s.Open{Date: 9999_12_31},
}

// Whatever can be read as commands can be applied, at any time, and keeps the invariants.
func FuzzCommands(f *testing.F) {
	var codec s.Codec
	var starts []s.Snapshot
	for seed := range uint8(4) {
		x, g := busy(f, uint64(seed))
		starts = append(starts, x.Snapshot())
		for range 25 {
			data := codec.AppendCommand(codec.AppendCommand(nil, g.service()), g.next())
			data = codec.AppendCommand(data, g.dealer())
			f.Add(seed, int64(x.Now()), codec.AppendCommand(codec.AppendCommand(data, g.administration()), g.correction()))
		}
	}
	f.Fuzz(func(t *testing.T, start uint8, at int64, data []byte) {
		restored, err := s.Restore(starts[int(start)%len(starts)])
		if err != nil {
			t.Fatal(err)
		}
		x := check(t, restored)
		x.at = s.Time(at)
		for range 50 {
			var c s.Command
			if c, data, err = codec.Command(data); err != nil {
				break
			}
			x.apply(c)
		}
		for _, c := range endDay {
			x.apply(c)
		}
	})
}

// Whatever can be read as events is written and read again as the same.
func FuzzEvents(f *testing.F) {
	var first, second s.Codec
	x, g := busy(f, 0)
	for range 200 {
		f.Add(first.AppendEvents(nil, x.Apply(x.Now(), g.next())))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		events, err := first.Events(data)
		if err != nil {
			return
		}
		if again, err := second.Events(second.AppendEvents(nil, events)); err != nil || !equalEvents(again, events) {
			t.Fatalf("the events\n%swere read back as\n%s%v", list(events), list(again), err)
		}
	})
}

// A snapshot is either refused, or gives an exchange that can trade and answer questions.
func FuzzSnapshot(f *testing.F) {
	for seed := range uint64(8) {
		x, _ := busy(f, seed)
		snapshot := x.Snapshot()
		f.Add(snapshot.State, snapshot.Pages[0])
	}
	f.Fuzz(func(t *testing.T, state []byte, page string) {
		useSnapshot(t, s.Snapshot{State: state, Pages: []string{page}})
	})
}

// useSnapshot reports whether a snapshot could be restored.
func useSnapshot(t *testing.T, snapshot s.Snapshot) bool {
	x, err := s.Restore(snapshot)
	if err != nil {
		return false
	}
	market := x.Market()
	var commands []s.Command
	for _, m := range market.Members {
		for o := range x.OpenOrders(m.ID) {
			x.Order(o.Trader, o.ID)
			commands = append(commands, &s.Order{
				Member: market.Members[len(commands)%len(market.Members)].ID, ID: "against-" + o.ID, Instrument: o.Instrument,
				Side: o.Side.Opposite(), Qty: o.Qty, Price: o.Price,
			})
		}
	}
	for back := range s.TradeNumber(5) {
		commands = append(commands, &s.Bust{Trade: x.LastTrade() - back, Reason: "a slip"})
	}
	x.Instruments()
	x.Makers(x.Now())
	x.Portfolios("")()
	x.DealerBooks("", x.Now())
	invariants := check(t, x)
	for _, c := range slices.Concat(commands, endDay) {
		invariants.followMoney(x.Apply(x.Now(), c))
		invariants.checkMoney()
		invariants.checkBooks()
	}
	return true
}

func TestADamagedSnapshotIsRefusedOrHarmless(t *testing.T) {
	x, _ := busy(t, 1)
	whole, refused, stride := x.Snapshot(), 0, 3
	if testing.Short() {
		stride = 23
	}
	for i := 0; i < len(whole.State); i += stride {
		if useSnapshot(t, s.Snapshot{State: whole.State[:i], Pages: whole.Pages}) {
			t.Fatalf("the first %d bytes of %d were taken for a snapshot", i, len(whole.State))
		}
		state := slices.Clone(whole.State)
		state[i] ^= 1 << (i % 7)
		if !useSnapshot(t, s.Snapshot{State: state, Pages: whole.Pages}) {
			refused++
		}
	}
	if refused == 0 || !useSnapshot(t, whole) || useSnapshot(t, s.Snapshot{State: whole.State}) {
		t.Errorf("%d damaged snapshots were refused; the whole one must be taken, and one without its pages must not", refused)
	}
}
