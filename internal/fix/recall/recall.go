// Package recall answers a trader's questions about the past from the execution reports that were archived: its
// member's trades, and the orders of settled days.
//
// That can be a lot of reading, so it is done a page at a time on the trader's own connection, and never holds up the
// log. The answers then go through the log like any other message.
package recall

import (
	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/internal/fix/codes"
	"github.com/luma-fx/luma/internal/fix/parties"
	"github.com/luma-fx/luma/internal/records/link"
	"github.com/luma-fx/luma/session"
)

// A report is an execution report as it was sent to the trader of its order.
type report struct {
	fix.Message
	trader session.TraderID
	date   session.Date
}

// A reader goes through the reports of some traders, one trader after another.
type reader struct {
	history link.History
	traders []session.TraderID
	marks   []link.Bookmark
	at      int // the trader that is being read
	report  report
}

func newReader(history link.History, traders []session.TraderID) *reader {
	return &reader{history: history, traders: traders, marks: make([]link.Bookmark, len(traders))}
}

func (r *reader) done() bool { return r.at == len(r.traders) }

// next returns the next page, and moves on to the next trader if it is empty.
func (r *reader) next() (page link.Page, err error) {
	r.report.trader = r.traders[r.at]
	page, err = r.history.Page(r.report.trader, r.marks[r.at])
	r.marks[r.at], r.report.date = page.Next, page.Date
	if page.Messages == nil {
		r.at++
	}
	return page, err
}

// visit calls f with each of a page's reports, copies and repeats aside.
func (r *reader) visit(page link.Page, f func(*report)) {
	for rest := page.Messages; len(rest) > 0; {
		var message []byte
		message, rest = fix.CutMessage(rest)
		if fix.TypeOf(message) != fix.ExecutionReport {
			continue
		}
		if m := &r.report; m.Parse(message) == nil && !m.Bool(fix.CopyMsgIndicator) && !m.Bool(fix.PossResend) {
			f(m)
		}
	}
}

// addParties adds the report's parties, and a trader unless that is empty.
func (r *report) addParties(b *fix.Builder, trader session.TraderID) {
	var contra session.MemberID
	var own fix.Builder
	for party := range r.Group(fix.NoPartyIDs) {
		if parties.Role(party) == codes.ContraFirm {
			contra = session.MemberID(party.Get(fix.PartyID))
		} else {
			parties.Render(&own, party)
		}
	}
	parties.Group{Contra: contra, Trader: trader, Own: own.View(0)}.Add(b)
}

// addDates does not copy them, since the reports of edition 1 have none.
func (r *report) addDates(b *fix.Builder) {
	b.Int(fix.TradeDate, int64(r.date))
	b.Int(fix.SettlDate, int64(r.date))
}

func (r *report) currency() string { return string(session.Symbol(r.Get(fix.Symbol)).Currency()) }
