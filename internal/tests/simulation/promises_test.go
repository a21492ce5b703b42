package simulation

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/session"
)

// checkRequests sees that each request has taken effect once and in order, unless it was turned away. A reset may lose
// one, and must not repeat one.
func (t *trader) checkRequests(h *history) {
	var due []string
	for _, o := range t.asked {
		opened, done := h.dayOf[fmt.Sprint(t.Trader, o.request)]
		switch {
		case done && o.queued && t.skew <= 0 && session.Time(o.at+time.Second.Microseconds()) <= opened:
			t.failf("%s's %s was stored before the day opened, and has taken effect", t.Trader, o.request)
		case o.stale && !t.mayReset && t.skew >= 0 && session.Time(o.at-o.lag) > max(t.opened, t.stood):
			t.failf("%s's %s was first sent after the last opening and outage, and was called stale", t.Trader, o.request)
		case t.lossy() && done, !t.lossy() && !o.rejected && !o.stale:
			due = append(due, o.request)
		}
	}
	same(t.world, fmt.Sprintf("%s's requests and the journal's", t.Trader), due, h.requests[t.Trader])
}

// lossy reports whether the trader may miss an answer.
func (t *trader) lossy() bool { return t.mayReset || t.blind }

// checkReports sees that the trader has had each report once. Trade capture gives the fills that a reset has lost.
// A trader that passes over messages still has every fill.
func (t *trader) checkReports(h *history) {
	if t.member == members[0] { // They come trader by trader, and it has the desk too.
		slices.Sort(t.capture.trades)
		slices.Sort(h.trades[t.member])
	}
	same(t.world, fmt.Sprintf("%s's captured trades and the journal's", t.Trader), t.capture.trades, h.trades[t.member])
	due := h.reports[t.Trader]
	if !t.lossy() {
		same(t.world, fmt.Sprintf("%s's reports and the journal's", t.Trader), t.reports, due)
		return
	}
	for _, r := range t.reports {
		i := slices.Index(due, r)
		if i < 0 {
			t.failf("%s got %+v more often than the journal calls for", t.Trader, r)
		}
		due = slices.Delete(due, i, i+1)
	}
	if i := slices.IndexFunc(due, func(r report) bool { return r.Trade != 0 }); i >= 0 && !t.mayReset {
		t.failf("%s never got the fill %+v", t.Trader, due[i])
	}
}

// checkTold sees that each number of a series has meant one message for good, and that no gap fill hid a report.
// A connection has one series.
func (t *trader) checkTold(archived [][]string) {
	for _, heard := range t.told {
		var faults []error
		for _, series := range archived {
			err := agree(heard, series)
			faults = append(faults, err)
			if err == nil {
				break
			}
		}
		if faults[len(faults)-1] != nil {
			t.failf("what %s was told fits no series; in the first, %v", t.Trader, faults[0])
		}
	}
}

func agree(heard []told, archived []string) error {
	var m fix.Message
	for _, said := range heard {
		if int(said.next-1) > len(archived) {
			return fmt.Errorf("the exchange has not used number %d", said.next-1)
		}
		for _, message := range archived[said.from-1 : said.next-1] {
			switch err := m.Parse([]byte(message)); {
			case err != nil:
				return err
			case said.content == "" && m.Type().Resendable():
				return fmt.Errorf("a gap fill stood for %v", &m)
			case said.content != "" && said.content != content(&m):
				return fmt.Errorf("it was told\n%s\nand the exchange now says\n%s", said.content, content(&m))
			}
		}
	}
	return nil
}

// checkBusts sees that each cancellation names the ExecID of its own fill, whatever was restarted in between.
func (t *trader) checkBusts(archived []string) {
	var m fix.Message
	fills := map[string]string{}
	for _, message := range archived {
		t.must(m.Parse([]byte(message)))
		fill := m.Get(fix.SecondaryExecID) + " of the order " + m.Get(fix.OrderID)
		switch kind := m.Char(fix.ExecType); {
		case m.Type() != fix.ExecutionReport:
		case kind == 'F':
			fills[strings.Clone(m.Get(fix.ExecID))] = fill
		case kind == 'H' && fills[m.Get(fix.ExecRefID)] != fill:
			t.failf("%s's cancellation of trade %s names trade %s", t.Trader, fill, fills[m.Get(fix.ExecRefID)])
		}
	}
}
