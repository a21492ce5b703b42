package demo

import (
	"context"
	"path/filepath"
	"time"

	"github.com/luma-fx/luma/internal/calendar"
	"github.com/luma-fx/luma/internal/marketmaking"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/session"
)

// quickWindow is the maker's window on a day that goes as fast as it can.
const quickWindow = 2 * time.Second

// programme obliges the maker in the first listing, for a window that starts at the next second. A demo's session is
// not at any set hour, so the operator gives each day its own.
func (d *day) programme() (session.Command, error) {
	yerevan, err := time.LoadLocation(timezone)
	if err != nil {
		return nil, err
	}
	d.windowStart = time.Now().Add(time.Second + time.Second/4).Truncate(time.Second)
	hour, minute, second := d.windowStart.In(yerevan).Clock()
	w := session.Window{From: session.Clock(3600*hour + 60*minute + second)}
	w.To = min(w.From+session.Clock(max(quickWindow, d.length*9/10)/time.Second), calendar.Midnight)
	if s := d.schedule; s != nil { // A window lies within the schedule's session.
		w = session.Window{From: s.Trading, To: s.PostTrading - (s.PostTrading-s.Trading)/10}
	}
	d.windowEnd = d.windowStart.Add(time.Duration(w.To-w.From) * time.Second)
	return &session.SetProgramme{Programme: session.Programme{
		ID: "usd", Instrument: listings[0].symbol, Makers: []session.MemberID{makerID}, Windows: []session.Window{w},
		Spread: money.OnePercent / 4, MinQty: quoteParcels * listings[0].parcel / 2,
		Terms: session.ProgrammeTerms{
			MinPresence: 75 * money.OnePercent, FullPresence: 90 * money.OnePercent, AllowedMisses: 7,
			RebateShare: marketmaking.One / 4, BasePay: 100_000 * money.AMD.Unit(), FullPay: 200_000 * money.AMD.Unit(),
		},
	}}, nil
}

func sleepUntil(ctx context.Context, t time.Time) error { return sleep(ctx, time.Until(t)) }

// tellPresence says how the maker did.
func (d *day) tellPresence(reports string) error {
	t, err := readTable(filepath.Join(reports, "presence.csv"), "member", "percent", "index")
	if err != nil {
		return err
	}
	for row := range t.Rows {
		d.narrator.say("%s, the market maker, was present for %s%% of its window, for an index of %s.",
			t.cell(row, "member"), t.cell(row, "percent"), t.cell(row, "index"))
	}
	return nil
}
