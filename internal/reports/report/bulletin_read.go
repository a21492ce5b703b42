package report

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/session"
)

// ReadBulletin returns the lines of a settled day's bulletin, without the work of rendering its bundle.
func ReadBulletin(ctx context.Context, from io.Reader) ([]BulletinLine, error) {
	in, err := journal.NewReader(from)
	if err != nil {
		return nil, err
	}
	opening, err := in.Header.Exchange()
	if err != nil {
		return nil, fmt.Errorf("the journal's opening state: %w", err)
	}
	d := &day{instruments: map[session.Symbol]*instrumentDay{}, ledgers: map[session.MemberID]*ledger{}}
	d.adopt(opening.Market())
	for _, i := range opening.Instruments() {
		d.instruments[i.Symbol].previousVWAP = i.PreviousVWAP
	}
	for {
		r, err := in.Next()
		if errors.Is(err, io.EOF) {
			break
		} else if err = errors.Join(err, ctx.Err()); err != nil {
			return nil, err
		}
		for _, event := range r.Events {
			if err := d.addToBulletin(r.At, event); err != nil {
				return nil, err
			}
		}
	}
	lines := []BulletinLine{}
	for _, i := range d.market.Instruments {
		lines = append(lines, d.instruments[i.Symbol].line(session.Trading), d.instruments[i.Symbol].line(session.PostTrading))
	}
	return lines, nil
}

// addToBulletin does the bulletin's part of what [Handlers] do.
func (d *day) addToBulletin(at session.Time, event session.Event) error {
	switch e := event.(type) {
	case *session.PhaseChanged:
		d.phase = e.Phase
	case *session.MarketChanged:
		d.adopt(e.Market)
	case *session.Accepted:
		d.offer(&e.Order, e.Order.Qty)
	case *session.Amended:
		d.offer(&e.Order, e.Order.Qty-e.OldQty)
	case *session.Trade:
		i := d.instruments[e.Instrument()]
		i.add(at, e)
		s := i.in(e.Phase)
		s.ticks = append(s.ticks, tick{e.Number, at, e.Price})
	case *session.Busted:
		if i := d.instruments[e.Trade.Instrument()]; i == nil || !i.remove(&e.Trade) {
			return fmt.Errorf("trade %d is busted, and the day has no such trade", e.Trade.Number)
		}
	}
	return nil
}
