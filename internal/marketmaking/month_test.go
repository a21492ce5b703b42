package marketmaking_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/marketmaking"
	"github.com/luma-fx/luma/internal/money"
	st "github.com/luma-fx/luma/internal/tests/sessiontest"
	"github.com/luma-fx/luma/session"
)

// programme asks ALPHA for 100,000 dollars a side within 0.5%, which is 2.00 drams at 400, from 11:00 to 13:00.
// The minimum presence is then 90 minutes, and full presence 108.
func programme() session.Programme {
	return session.Programme{
		ID: "usd", Instrument: st.USD, Makers: []session.MemberID{"ALPHA"},
		Windows: []session.Window{{From: st.Clock("11:00"), To: st.Clock("13:00")}},
		Spread:  st.Percent("0.5"), MinQty: 100_000,
		Terms: session.ProgrammeTerms{
			MinPresence: st.Percent("75"), FullPresence: st.Percent("90"), AllowedMisses: 7,
			RebateShare: marketmaking.One / 4, BasePay: 100_000_00, FullPay: 200_000_00,
		},
	}
}

func newRig(t *testing.T, p session.Programme) *st.Rig {
	m := st.Market()
	m.Programmes = []session.Programme{p}
	return st.New(t, m)
}

func quote(r *st.Rig) {
	r.Do(r.Order("ALPHA", session.Buy, 100_000, "399"), r.Order("ALPHA", session.Sell, 100_000, "401"))
}

// day has ALPHA take 10,000 dollars at 400, for a fee of 200.00, and quote from 11:00 until a time.
func day(r *st.Rig, date session.Date, until string) *session.Presence {
	r.Open(date)
	r.Do(r.Order("BETA", session.Sell, 10_000, "400"), r.Order("ALPHA", session.Buy, 10_000, "400"))
	quote(r)
	r.At(until)
	r.Do(&session.CancelAll{Member: "ALPHA"})
	r.At("15:00")
	return st.Of[session.Presence](r.Settle())[0]
}

func wantReward(t *testing.T, r *st.Rig, month session.Date, rebate, pay string) {
	t.Helper()
	var results []marketmaking.Presence
	for _, p := range st.Of[session.Presence](r.Events) {
		if p.Date/100 == month {
			results = append(results, p.Presence)
		}
	}
	got := marketmaking.Rewards(results)[0]
	if a, b := got.Rebate.Format(money.AMD), got.FixedPay.Format(money.AMD); a != rebate || b != pay {
		t.Errorf("the rebate is %s and the fixed pay %s, want %s and %s", a, b, rebate, pay)
	}
}

func wantPresence(t *testing.T, p *session.Presence, percent, index money.Figure) {
	t.Helper()
	if p.Percent() != percent || p.Index() != index {
		t.Errorf("%s: presence %s%% with index %s, want %s%% with %s", p.Date, p.Percent(), p.Index(), percent, index)
	}
}

func TestAMonthAtEveryLevelOfPresence(t *testing.T) {
	r := newRig(t, programme())
	// Each day's rebate is 0.25 × 200 × (I + 1), and its pay 100,000 + I × 100,000.
	wantPresence(t, day(r, 2026_12_01, "12:30"), "75.00", "0.0000")     // the minimum: 50 and 100,000
	wantPresence(t, day(r, 2026_12_02, "12:48"), "90.00", "1.0000")     // full: 100 and 200,000
	wantPresence(t, day(r, 2026_12_03, "12:39"), "82.50", "0.0313")     // half-way, 1/32: 51.5625 and 103,125
	wantPresence(t, day(r, 2026_12_04, "12:29:59"), "74.99", "-1.0000") // a miss: nothing
	wantPresence(t, day(r, 2026_12_07, "14:00"), "100.00", "1.0000")    // past the window's end: 100 and 200,000
	wantPresence(t, day(r, 2026_12_08, "12:36"), "80.00", "0.0041")     // a third, 1/243: 50.20576… and 100,411.52263…
	// The rebates come to 351.76826…, and the pay to 703,536.52263… / 6 = 117,256.08710….
	wantReward(t, r, 2026_12, "351.77", "117256.09")
}

func TestTheEighthMissVoidsTheWindow(t *testing.T) {
	p := programme()
	p.Windows = append(p.Windows, session.Window{From: st.Clock("13:00"), To: st.Clock("15:00")})
	r := newRig(t, p)
	day(r, 2026_12_01, "15:00")
	for date := session.Date(2026_12_02); date <= 2026_12_08; date++ {
		day(r, date, "13:00")
	}
	// Seven misses of the second window. Of 16 windows, 9 are full: 1,800,000 / 16. The fees are in the first: 8 × 100.
	wantReward(t, r, 2026_12, "800.00", "112500.00")
	if left := r.Makers(r.Time)[0].Windows[1].MissesLeft; left != 0 {
		t.Errorf("%d misses are left after seven", left)
	}
	// With the eighth, the second window's one good day counts as zero too: 9 × 200,000 / 18.
	day(r, 2026_12_09, "13:00")
	wantReward(t, r, 2026_12, "900.00", "100000.00")
	// January starts afresh.
	day(r, 2027_01_04, "15:00")
	wantReward(t, r, 2027_01, "100.00", "200000.00")
}

func TestWhatMakesAQuote(t *testing.T) {
	r := newRig(t, programme())
	r.Open(2026_12_01)
	want := func(bid, ask string, present bool) {
		t.Helper()
		if s := r.Makers(r.Time)[0]; s.Bid != st.Price(bid) || s.Ask != st.Price(ask) || s.Present != present {
			t.Errorf("the quote is %s to %s (present: %t), want %s to %s (%t)", s.Bid, s.Ask, s.Present, bid, ask, present)
		}
	}
	// Several orders make the bid, at the price of the last that is needed.
	r.Do(r.Order("ALPHA", session.Buy, 60_000, "399.50"), r.Order("ALPHA", session.Buy, 30_000, "399.20"))
	want("0", "0", false)
	r.Do(r.Order("ALPHA", session.Buy, 50_000, "399.00"))
	want("399", "0", false)

	// A stop, an addressed order and an iceberg's reserve are not shown.
	stop, addressed := r.Order("ALPHA", session.Sell, 100_000, "400"), r.Order("ALPHA", session.Sell, 100_000, "400")
	iceberg := r.Order("ALPHA", session.Sell, 500_000, "401")
	stop.Stop, addressed.To, iceberg.Visible = st.Price("390"), "BETA", 100_000
	r.Do(&session.AllowAddressed{On: true}, stop, addressed)
	want("399", "0", false)
	r.Do(iceberg)
	want("399", "401", true)

	// A slice that is partly used is too small, until it is used up and the next is shown.
	r.At("11:30")
	r.Do(r.Order("BETA", session.Buy, 1000, "401"))
	want("399", "0", false)
	r.At("11:42")
	r.Do(r.Order("BETA", session.Buy, 99_000, "401"))
	want("399", "401", true)

	// One tick too wide.
	r.At("12:54")
	r.Do(&session.Amend{Member: "ALPHA", ID: iceberg.ID, Price: st.Price("401.01")})
	want("399", "401.01", false)
	r.At("15:00")
	// Absent for 12 and then 6 minutes of 120. It never was the incoming order, so no fee counts.
	p := st.Of[session.Presence](r.Settle())[0]
	wantPresence(t, p, "85.00", "0.1317")
	if !p.Fees.IsZero() {
		t.Errorf("fees of %s count", p.Fees)
	}
}

func TestAHaltShortensNoWindow(t *testing.T) {
	r := newRig(t, programme())
	r.Open(2026_12_01)
	quote(r)
	r.At("11:30")
	r.Do(&session.Halt{Instrument: st.USD}) // The quote rests, and still counts.
	r.At("12:00")
	r.Do(&session.CancelAll{Member: "ALPHA"})
	r.Refuse(session.ReasonHalted, r.Order("ALPHA", session.Buy, 100_000, "399"))
	r.At("12:40")
	r.Do(&session.Halt{Instrument: st.USD, Lift: true})
	quote(r)
	r.At("12:50")
	if w := r.Makers(r.Time)[0].Windows[0]; w.Percent() != "58.33" || w.Timeline[29] == 0 || w.Timeline[30] != 0 {
		t.Errorf("so far: %s%%, timeline %v", w.Percent(), w.Timeline)
	}
	r.At("15:00")
	wantPresence(t, st.Of[session.Presence](r.Settle())[0], "66.67", "-1.0000") // 80 minutes of 120
}

func TestAChangeWaitsForTheNextDay(t *testing.T) {
	r := newRig(t, programme())
	r.Open(2026_12_01)
	narrow := programme()
	narrow.Spread = st.Percent("0.25")
	r.Do(&session.SetProgramme{Programme: narrow})
	quote(r)
	r.At("15:00")
	wantPresence(t, st.Of[session.Presence](r.Settle())[0], "100.00", "1.0000")
	wantPresence(t, day(r, 2026_12_02, "15:00"), "0.00", "-1.0000")
	r.Do(&session.EndProgramme{ID: "usd"})
	r.Open(2026_12_03)
	if got := st.Of[session.Presence](r.Settle()); got != nil {
		t.Errorf("an ended programme gave %v", got)
	}
}

func TestAWrongProgrammeNamesItsKey(t *testing.T) {
	m := st.Market()
	m.Schedule = &session.Schedule{Trading: st.Clock("11:00"), PostTrading: st.Clock("15:00"), Close: st.Clock("16:00"), Settle: st.Clock("16:00")}
	r := st.New(t, m)
	for want, spoil := range map[string]func(*session.Programme){
		"windows: 11:00-15:01 is outside": func(p *session.Programme) { p.Windows[0].To = st.Clock("15:01") },
		"windows: 11:00-13:00 overlaps":   func(p *session.Programme) { p.Windows = append(p.Windows, p.Windows[0]) },
		"min_presence_percent":            func(p *session.Programme) { p.MinPresence = st.Percent("91") },
		`makers: there is no member "X"`:  func(p *session.Programme) { p.Makers[0] = "X" },
		"instrument":                      func(p *session.Programme) { p.Instrument = "GBP/AMD" },
		"base_pay":                        func(p *session.Programme) { p.FullPay = 0 },
		"volatility.days":                 func(p *session.Programme) { p.Volatility = &session.Volatility{Threshold: 1, Days: 1} },
	} {
		p := programme()
		spoil(&p)
		if got := r.Refuse(session.ReasonNotAllowed, &session.SetProgramme{Programme: p}); !strings.Contains(got, want) {
			t.Errorf("got %q, want it to name %q", got, want)
		}
	}
}

// The three returns to 18 December are 3.93%, 7.52% and −5.73%, with a deviation of 6.85%: the first above 3%.
// The mean of the thirty figures to that day is 0.81%. On the 23rd the figure is 1.29%, and on the 24th 0.26%.
func TestDecember2014IsVolatile(t *testing.T) {
	p := programme()
	p.Volatility = &session.Volatility{
		Threshold: st.Percent("3"), Days: 3, SpreadFactor: 2 * marketmaking.One, QtyFactor: marketmaking.One / 2,
	}
	r := newRig(t, p)
	var volatile []session.Date
	for _, rate := range st.DollarRates(t, 2014_10_01, 2014_12_31) {
		r.Open(rate.Date)
		s := r.Makers(r.Time)[0]
		if s.Volatile {
			volatile = append(volatile, rate.Date)
		}
		// Twice 0.5% of the 18th's 497.00, and half of 100,000.
		if rate.Date == 2014_12_19 && (s.MaxSpread != st.Price("4.97") || s.MinQty != 50_000) {
			t.Errorf("on the 19th the obligation is %s within %s", s.MinQty, s.MaxSpread)
		}
		r.Print(rate.Price)
		r.Settle()
	}
	if want := []session.Date{2014_12_19, 2014_12_20, 2014_12_22, 2014_12_23, 2014_12_24}; !slices.Equal(volatile, want) {
		t.Errorf("the volatile days are %v, want %v", volatile, want)
	}
}
