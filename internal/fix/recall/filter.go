package recall

import (
	"errors"
	"math"
	"strings"

	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/internal/fix/codes"
	"github.com/luma-fx/luma/session"
)

// A filter is which fills, and which cancellations of them, a TradeCaptureReportRequest asks for.
type filter struct {
	equal        map[fix.Tag]string // by the tags of a fill
	first, last  session.Date       // zero and the greatest for any
	since, until int64
}

// sameAs gives the tag of a fill that each of a request's must equal.
var sameAs = map[fix.Tag]fix.Tag{
	fix.Symbol: fix.Symbol, fix.Side: fix.Side, fix.OrderID: fix.OrderID, fix.ClOrdID: fix.ClOrdID, fix.ExecID: fix.ExecID,
	fix.TradeReportID: fix.ExecID, fix.TrdMatchID: fix.SecondaryExecID, fix.ExecType: fix.ExecType,
}

func readFilter(m *fix.Message) (f filter, err error) {
	f = filter{equal: map[fix.Tag]string{}, last: math.MaxInt32, until: math.MaxInt64}
	for tag := range sameAs {
		if value := m.Get(tag); value != "" && value != codes.NotApplicable {
			f.equal[tag] = strings.Clone(value)
		}
	}
	entries := 0
	for entry := range m.Group(fix.NoDates) {
		date, _ := fix.ParseInt(entry.Get(fix.TradeDate))
		at, timed := fix.ParseTime(entry.Get(fix.TransactTime))
		f.last = session.Date(date)
		if entries == 0 {
			f.first, f.since = f.last, at
		} else if timed {
			f.until = at
		}
		entries++
	}
	if date, given := m.Int(fix.ClearingBusinessDate); given { // A trade clears on its own day.
		f.first, f.last = max(f.first, session.Date(date)), min(f.last, session.Date(date))
	}
	if entries > 2 || f.first > f.last || f.since > f.until {
		err = errors.New("give one date, or the first and the last of a range")
	}
	return f, err
}

func (f *filter) passes(r *report) bool {
	if !codes.IsTrade(r.Char(fix.ExecType)) || r.date < f.first || r.date > f.last {
		return false
	}
	for tag, value := range f.equal {
		// Whoever asks for a fill by its id is also told that it was cancelled.
		if own := sameAs[tag]; r.Get(own) != value && (own != fix.ExecID || r.Get(fix.ExecRefID) != value) {
			return false
		}
	}
	at, _ := r.Time(fix.TransactTime)
	return at >= f.since && at <= f.until
}
