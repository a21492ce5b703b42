package refdata

import (
	"fmt"

	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/session"
)

// News adds the body of a News (B) with one line of text. The symbol may be empty.
func News(b *fix.Builder, at session.Time, symbol session.Symbol, headline, text string) {
	b.Time(fix.OrigTime, int64(at))
	b.String(fix.Headline, headline)
	if symbol != "" {
		b.Int(fix.NoRelatedSym, 1)
		b.String(fix.Symbol, string(symbol))
	}
	b.Int(fix.NoLinesOfText, 1)
	b.String(fix.Text, text)
}

// controls adds the body of the News that tells of a halt, a resumption or a new band.
func controls(b *fix.Builder, at session.Time, e *session.InstrumentChanged) {
	state, band := "open", "no band"
	if e.Halted {
		state = "halted"
	}
	if e.Band != 0 && e.Reference != 0 {
		band = fmt.Sprintf("a band of %s%% around %s", e.Band, e.Reference)
	}
	News(b, at, e.Instrument, fmt.Sprintf("%s is %s, with %s", e.Instrument, state, band),
		fmt.Sprintf("instrument=%s halted=%t band_percent=%s reference_price=%s", e.Instrument, e.Halted, e.Band, e.Reference))
}
