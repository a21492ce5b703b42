package marketmaking_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/calendar"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/records/invoice"
	"github.com/luma-fx/luma/internal/tests/assert"
	st "github.com/luma-fx/luma/internal/tests/sessiontest"
	"github.com/luma-fx/luma/session"
)

var modelMakers = []session.MemberID{"ALPHA", "GAMMA"}

func oneOf[T any](random *rand.Rand, choices ...T) T { return choices[random.IntN(len(choices))] }

func window(text string) session.Window {
	w, err := session.ParseWindow(text)
	if err != nil {
		panic(err)
	}
	return w
}

// randomProgramme uses the keys of edition 2 unless it is to be plain.
func randomProgramme(random *rand.Rand, id session.ProgrammeID, plain bool) session.Programme {
	p := programme()
	p.ID, p.Makers, p.MinQty, p.AllowedMisses = id, modelMakers, 3000, oneOf(random, 0, 2, 6)
	p.MinPresence, p.FullPresence = st.Percent("15"), st.Percent("55")
	p.RebateShare = oneOf(random, session.FactorOne/3, session.FactorOne, session.FactorOne)
	p.Windows = []session.Window{window(oneOf(random, "11:10-12:00:07", "11:30-12:30")), window("13:00-15:00")}
	if plain {
		return p
	}
	p.Group = oneOf[session.ProgrammeGroup](random, "", "fx", "fx", "fx", "other")
	p.Traders = oneOf(random, nil, []session.TraderID{"ALPHA2", "GAMMA", "GAMMA2"})
	p.Windows = append(p.Windows, p.Windows[1])
	some := session.Weekdays(1 + random.IntN(126))
	for _, days := range []session.Weekdays{oneOf(random, 0, some), some, 127 &^ some} {
		p.WindowTerms = append(p.WindowTerms, session.WindowTerms{
			Spread: st.Percent(oneOf(random, "0.1", "0.5")), MinSpread: st.Price(oneOf(random, "0", "1.5")),
			MinQty: session.Qty(1+random.IntN(9)) * 1000, Weekdays: days,
			MinPresence: st.Percent(oneOf(random, "0", "0", "10")), FullPresence: st.Percent(oneOf(random, "10", "40")),
		})
	}
	return p
}

// A modelDay follows a day from its events, with a slot for every window of any weekday.
type modelDay struct {
	*st.Rig
	clock  session.Date // the day on which trading started
	shown  shownByEvents
	slots  []*slot
	trades []session.TradeNumber // that stand
}

func openModelDay(r *st.Rig, date session.Date, programmes []session.Programme) *modelDay {
	r.Open(date)
	d := &modelDay{Rig: r, clock: date, shown: shownByEvents{}}
	for i := range programmes {
		p := &programmes[i]
		for _, maker := range p.Makers {
			for n, hours := range p.Windows {
				terms := session.WindowTerms{Spread: p.Spread, MinQty: p.MinQty, MinPresence: p.MinPresence, FullPresence: p.FullPresence}
				if p.WindowTerms != nil {
					terms = p.WindowTerms[n]
				}
				d.slots = append(d.slots, &slot{p, maker, hours, terms, r.Edition(), 0, map[session.TradeNumber]session.Amount{}})
			}
		}
	}
	return d
}

// step gives a command, and lets some time pass.
func (d *modelDay) step(c session.Command, wait calendar.Time) {
	events, zone := d.Try(c), d.Market().Zone
	d.shown.read(events)
	for _, t := range st.Of[session.Trade](events) {
		d.trades = append(d.trades, t.Number)
	}
	for _, s := range d.slots {
		start, end := zone.At(d.clock, s.hours.From), zone.At(d.clock, s.hours.To)
		for _, t := range st.Of[session.Trade](events) {
			incoming := map[session.Side]*session.OrderState{session.Buy: &t.Buy, session.Sell: &t.Sell}[t.Incoming]
			if incoming.Member == s.maker && counts(s.edition, s.programme, incoming) && start <= d.Time && d.Time < end {
				s.fees[t.Number] = t.Fee
			}
		}
		if span := min(d.Time+wait, end) - max(d.Time, start); span > 0 && d.shown.present(d.Rig, s.maker, s.programme, s.terms) {
			s.present += span
		}
	}
	d.Time += wait
}

func (d *modelDay) bustOne(random *rand.Rand) {
	if len(d.trades) == 0 || d.Edition() == session.Edition1 {
		return
	}
	i := random.IntN(len(d.trades))
	d.Do(&session.Bust{Trade: d.trades[i], Reason: "a slip"})
	for _, s := range d.slots {
		delete(s.fees, d.trades[i])
	}
	d.trades = slices.Delete(d.trades, i, i+1)
}

func (d *modelDay) redate(random *rand.Rand) {
	if d.Edition() == session.Edition1 || d.Date() != d.clock {
		return
	}
	for len(d.trades) > 0 {
		d.bustOne(random)
	}
	d.Do(&session.Redate{Date: d.clock + 1, Reason: "a slip"})
}

// play takes the day to its close, and returns the slots of its weekday.
func (d *modelDay) play(random *rand.Rand) []*slot {
	for range 160 {
		switch n := random.IntN(600); {
		case n == 0:
			d.redate(random)
		case n < 3 && d.Edition() != session.Edition1:
			d.step(&session.Advance{To: session.PostTrading}, 300*calendar.Second)
			d.Do(&session.Reopen{Reason: "a slip"})
		case n < 20:
			d.bustOne(random)
		}
		d.step(randomCommand(d.Rig, random), calendar.Time(random.Int64N(int64(180*calendar.Second))))
	}
	d.Do(closing...)
	d.bustOne(random)
	if random.IntN(8) == 0 {
		d.redate(random)
	}
	weekday := d.Date().In(time.UTC).Weekday()
	return slices.DeleteFunc(d.slots, func(s *slot) bool { return s.terms.Weekdays != 0 && s.terms.Weekdays&(1<<weekday) == 0 })
}

// modelRig has two traders at each maker, and a portfolio at GAMMA.
func modelRig(t *testing.T, e session.Edition, programmes []session.Programme) *st.Rig {
	m := st.Market()
	m.Members[0].Traders, m.Members[2].Traders = []session.TraderID{"ALPHA", "ALPHA2"}, []session.TraderID{"GAMMA", "GAMMA2"}
	m.Programmes, m.Margin = programmes, &session.MarginRules{
		Currency: money.AMD, Cutoff: st.Clock("16:00"),
		Liquid: []session.LiquidAsset{{Asset: "USD", Fall: st.Percent("10"), Rise: st.Percent("10"), Horizon: 2}},
	}
	r := st.New(t, m)
	var err error
	r.Exchange, err = session.NewAt(m, e)
	assert.OK(t, err)
	r.Do(&session.SetPortfolio{Member: "GAMMA", PortfolioSetup: session.PortfolioSetup{Portfolio: "c1"}},
		&session.BookClient{Member: "GAMMA", PortfolioEntry: session.PortfolioEntry{Portfolio: "c1", Asset: "AMD", Amount: "10000000000"}})
	return r
}

// Every third month starts at edition 1, and is upgraded halfway.
func TestAMonthEqualsASlowModel(t *testing.T) {
	met := map[string]int{}
	for seed := range uint64(18) {
		random, first := rand.New(rand.NewPCG(seed, 0)), []session.Edition{session.Edition1, session.Edition2}[min(seed%3, 1)]
		var programmes []session.Programme
		for _, id := range []session.ProgrammeID{"a", "b", "c"} {
			programmes = append(programmes, randomProgramme(random, id, first == session.Edition1))
		}
		r, months := modelRig(t, first, programmes), map[session.MemberID]modelMonth{}
		var days []invoice.Day
		for date := session.Date(2026_12_01); date < 2026_12_12; date += 2 {
			if date == 2026_12_07 {
				r.Do(&session.Upgrade{To: session.Edition2})
			}
			slots := openModelDay(r, date, programmes).play(random)
			day := invoice.DayOf(r.Exchange, r.Time)
			wantResults(t, fmt.Sprint("seed ", seed, " on ", date), day.Presence, slots)
			days = append(days, day)
			for _, s := range slots {
				months[s.maker] = append(months[s.maker], s)
			}
			wantVoids(t, seed, r.Makers(r.Time), months, met)
			r.Do(&session.Settle{})
		}
		for _, got := range invoice.For(2026_12, r.Market().Members, days) {
			before, rebate, pay := months[got.Member.ID].paid(programmes)
			assert.Equal(t, fmt.Sprint("seed ", seed, ": rebate and pay of ", got.Member.ID),
				fmt.Sprint(got.Rebate.Big().Int64(), got.FixedPay.Big().Int64()), fmt.Sprint(rebate, pay))
			if rebate > 0 {
				met[fmt.Sprint("from edition ", first, ", cut by the cap: ", rebate < before)]++
			}
		}
	}
	if len(met) != 8 {
		t.Errorf("the months test too little: %v", met)
	}
}

func wantResults(t *testing.T, when string, results []session.WindowResult, slots []*slot) {
	t.Helper()
	var got, want []string
	for _, p := range results {
		got = append(got, fmt.Sprintln(p.Programme, p.Member, p.Window, int64(p.Present), p.Index(), p.Fees))
	}
	for _, s := range slots {
		want = append(want, fmt.Sprintln(s.programme.ID, s.maker, s.hours, int64(s.present), s.index().FloatString(4), int64(sumOf(s.fees))))
	}
	if !slices.Equal(got, want) {
		t.Fatalf("%s: the results are\n%v\nwant\n%v", when, got, want)
	}
}

// wantVoids holds what the makers are shown to what the month's invoice would do.
func wantVoids(t *testing.T, seed uint64, standings []session.MakerStanding, months map[session.MemberID]modelMonth, met map[string]int) {
	t.Helper()
	for _, standing := range standings {
		m := months[standing.Member]
		for _, w := range standing.Windows {
			s := m[slices.IndexFunc(m, func(s *slot) bool { return s.programme.ID == w.Programme && s.hours == w.Window })]
			assert.Equal(t, fmt.Sprint("seed ", seed, ": void"), w.MissesLeft < 0, m.void(s))
			switch {
			case m.missedTooOften(s.programme, s.hours):
				met["void by its own misses"]++
			case m.void(s):
				met["void by its group"]++
			default:
				met[fmt.Sprint("not void, with a miss: ", s.miss())]++
			}
		}
	}
}
