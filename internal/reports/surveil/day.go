// Package surveil looks for market abuse in a day's journal. An alert is a lead, and changes nothing.
//
// A [Day] notes what each record says of orders and trades, and its detectors, one to a file, judge those notes when
// they are asked. They read nothing but the day's own journal, so every node and an auditor offline find the same.
package surveil

import (
	"cmp"
	"errors"
	"io"
	"slices"

	"github.com/luma-fx/luma/internal/dealing"
	"github.com/luma-fx/luma/internal/margin"
	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/internal/reports/bankrate"
	"github.com/luma-fx/luma/internal/reports/books"
	"github.com/luma-fx/luma/session"
)

// Options are what a reader adds to a journal. With none, it finds the alerts that the exchange itself shows.
type Options struct {
	Thresholds session.Thresholds // those that are not zero replace the journal's
	Rates      *bankrate.Table    // the central bank's, besides those that the day imported
}

// A Day is what the detectors know of one journal. It is not safe for concurrent use.
type Day struct {
	number  uint32
	options Options

	market     session.Market
	limits     *session.Thresholds // those in force, which each note keeps, so that a change hides nothing earlier
	memberOf   map[session.TraderID]session.MemberID
	traderOf   map[session.MemberID]session.TraderID // the one that acts where a command names none
	programmes []session.Programme                   // as the day opened
	imported   bankrate.Table

	now     session.Time
	date    session.Date
	phase   session.Phase
	settled bool

	books       books.Books
	instruments map[session.Symbol]*instrument
	open        map[session.OrderNumber]*order
	named       map[orderName]*order
	entries     uint64 // counts the orders that have entered a book

	// Of the record being read:
	covers map[session.OrderNumber]dealing.Cause
	movers []*order // since the dealers' quotes were last taken

	due       map[portfolio]session.Time // when each portfolio's latest close-out fell due
	presences []session.WindowResult
	closings  []Closing
}

// New returns a day that has been fed nothing. Its number is its journal's, and opening is the exchange as that began.
func New(number uint32, opening *session.Exchange, o Options) *Day {
	d := &Day{
		number: number, options: o, date: opening.Date(),
		memberOf: map[session.TraderID]session.MemberID{}, traderOf: map[session.MemberID]session.TraderID{},
		instruments: map[session.Symbol]*instrument{}, open: map[session.OrderNumber]*order{}, named: map[orderName]*order{},
		due: map[portfolio]session.Time{}, covers: map[session.OrderNumber]dealing.Cause{},
	}
	d.adopt(opening.Market())
	for _, state := range opening.Instruments() {
		d.instruments[state.Symbol].marks.start = state.Mark
	}
	return d
}

// Begin returns the day of a journal whose header has been read.
func Begin(h *journal.Header, o Options) (*Day, error) {
	opening, err := h.Exchange()
	if err != nil {
		return nil, err
	}
	return New(h.Day, opening, o), nil
}

// Number returns the number of the day's journal.
func (d *Day) Number() uint32 { return d.number }

// Date returns the day's date. Until it opens, that is the day before's.
func (d *Day) Date() session.Date { return d.date }

// Thresholds returns those that are in force.
func (d *Day) Thresholds() session.Thresholds { return *d.limits }

// Closings returns the closings in this journal, whose alerts may be of earlier days: see [Close].
func (d *Day) Closings() []Closing { return d.closings }

// Read feeds the day all the records that a journal has left, and returns how many those were.
func (d *Day) Read(in *journal.Reader) (records int, err error) {
	for ; ; records++ {
		r, err := in.Next()
		if errors.Is(err, io.EOF) {
			return records, nil
		} else if err != nil {
			return records, err
		}
		d.Feed(r)
	}
}

// Feed takes the journal's next record, and keeps no part of it.
func (d *Day) Feed(r *journal.Record) {
	d.now = max(d.now, r.At)
	if len(r.Events) == 1 {
		if refusal, ok := r.Events[0].(*session.Rejected); ok {
			d.refused(r.Command, refusal)
			return
		}
	}
	switch c := r.Command.(type) {
	case *session.SetBand:
		d.setReferences(*c)
	case *session.Together:
		d.setReferences(c.Bands...)
		d.imported.Note(r)
		d.findRates()
	}
	d.findCovers(r.Events)
	for _, e := range r.Events {
		d.books.Step(e)
		d.note(r, e)
	}
	d.books.Done()
	d.takeQuotes()
}

func (d *Day) note(r *journal.Record, event session.Event) {
	switch e := event.(type) {
	case *session.Accepted:
		d.takeQuotes()
		d.accept(&e.Order)
	case *session.Activated:
		d.takeQuotes()
		d.activate(&e.Order)
	case *session.Amended:
		d.amend(e)
	case *session.Cancelled:
		d.cancel(e)
	case *session.Trade:
		d.trade(e)
	case *session.Busted:
		d.bust(&e.Trade)
	case *session.PhaseChanged:
		d.changePhase(e)
	case *session.MarketChanged:
		d.adopt(session.Clone(e).Market)
	case *session.TraderAdded:
		d.memberOf[journal.Clone(e.Trader)] = journal.Clone(e.Member)
	case *session.ClockSet:
		d.now = e.To
	case *session.MarginAlert:
		if e.Kind == margin.Due {
			d.due[portfolio{journal.Clone(e.Member), journal.Clone(string(e.Portfolio))}] = d.now
		}
	case *session.Presence:
		d.notePresence(session.Clone(e).Presence)
	case *session.AlertRemarked:
		d.closings = append(d.closings, ClosingOf(e, r.At, r.By, d.market.Zone))
	}
}

func (d *Day) adopt(m session.Market) {
	d.market = m
	d.limits = new(d.options.Thresholds.Over(m.Surveillance).InForce())
	for _, spec := range m.Instruments {
		if d.instruments[spec.Symbol] == nil {
			d.instruments[spec.Symbol] = &instrument{
				book: d.books.Of(spec.Symbol), members: map[session.MemberID]*member{},
				reference: spec.Reference, marks: marks{start: spec.Reference},
			}
		}
		d.instruments[spec.Symbol].Instrument = spec
	}
	for _, listed := range m.Members {
		for _, t := range slices.Backward(listed.Current()) {
			d.memberOf[t], d.traderOf[listed.ID] = listed.ID, t
		}
	}
	d.adoptDealers()
	d.findRates()
}

func (d *Day) changePhase(e *session.PhaseChanged) {
	was := d.phase
	d.date, d.phase, d.settled = e.Date, e.Phase, e.Phase == session.Idle
	d.findRates()
	if was == session.Idle {
		d.programmes = d.market.Programmes
	}
	for _, i := range d.instruments {
		switch {
		case e.Phase == session.Trading: // It may have reopened.
			i.end = nil
		case was == session.Trading:
			i.end = &sessionEnd{moment: d.moment(i), limits: d.limits, marks: i.marks, spec: i.Instrument, reference: i.reference}
		}
	}
}

func (d *Day) setReferences(bands ...session.SetBand) {
	for _, b := range bands {
		if i := d.instruments[b.Instrument]; i != nil && b.Reference != 0 {
			i.reference, i.marks = b.Reference, marks{b.Reference, len(i.trades)}
			if i.end != nil {
				i.end.overruled = b.Reference
			}
		}
	}
}

func (d *Day) findRates() {
	for symbol, i := range d.instruments {
		rate, _ := d.imported.Latest(symbol.Currency(), d.date)
		if d.options.Rates != nil {
			if given, ok := d.options.Rates.Latest(symbol.Currency(), d.date); ok && given.Date >= rate.Date {
				rate = given
			}
		}
		i.rate = rate.Price
	}
}

// Alerts returns what the detectors find in the day so far, oldest first and with no closings.
// A trade that was cancelled counts as though it had not been.
func (d *Day) Alerts() []Alert {
	var alerts []Alert
	for _, i := range d.instruments {
		v := d.view(i)
		alerts = slices.Concat(alerts, v.roundTrips(), v.markingClose(), v.spoofing(), v.guardLocks(), v.hunts(), v.offMarket())
	}
	for i := range alerts {
		alerts[i].tidy()
	}
	slices.SortFunc(alerts, func(a, b Alert) int {
		return cmp.Or(a.Time.Compare(b.Time), cmp.Compare(a.Kind, b.Kind), cmp.Compare(len(a.ID), len(b.ID)), cmp.Compare(a.ID, b.ID))
	})
	return alerts
}
