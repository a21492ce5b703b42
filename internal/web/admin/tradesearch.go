package admin

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"net/http"
	"slices"

	"github.com/luma-fx/luma/internal/machine/archive"
	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/internal/web/tape"
	"github.com/luma-fx/luma/session"
)

// mostTrades bounds one answer. Earlier trades are asked for with before.
const mostTrades = 100_000

// A tradeSearch reads a whole day's journal for the latest trades of some kind.
type tradeSearch struct {
	member     session.MemberID
	instrument session.Symbol
	before     session.TradeNumber
	limit      int
	date       session.Date
	journal    io.Reader
}

func (c *call) tradeSearch(market *session.Market) (s tradeSearch, err error) {
	var errs [4]error
	var before int
	if c.r.URL.Query().Get("member") != "" {
		s.member, errs[0] = c.owner()
	}
	s.instrument, errs[1] = c.instrument(market)
	s.limit, errs[2] = c.number("limit", mostTrades)
	before, errs[3] = c.number("before", math.MaxInt)
	s.limit, s.before = min(s.limit, mostTrades), session.TradeNumber(before)
	return s, cmp.Or(errs[:]...)
}

// chooseDay finds the journal of the day that is named, or else of the latest.
func (c *call) chooseDay(s *tradeSearch) (err error) {
	var isLatest bool
	if s.date, isLatest, err = c.namedDay(c.r.URL.Query().Get("date")); err != nil {
		return err
	}
	// Taken first, so that a day which settles meanwhile is found in one place or the other.
	open := c.Venue.FollowJournal(nil)
	_, settled, err := c.Venue.Journal(s.date)
	switch {
	case !errors.Is(err, venue.ErrNotSettled):
		s.journal = settled
		return err
	case !isLatest:
		return noSuchDay(s.date)
	}
	s.journal = open
	return nil
}

func (c *call) searchTrades() (any, error) {
	market := c.standingData()
	s, err := c.tradeSearch(&market)
	if err == nil {
		err = c.chooseDay(&s)
	}
	if err != nil {
		return nil, err
	}
	for _, lost := range c.Venue.Archive().Damage().Journals {
		if lost.Date == s.date && s.date != 0 {
			return nil, fmt.Errorf("%w of %w", archive.ErrDamaged, lost)
		}
	}
	// A large day takes longer than a client waits for a first byte.
	c.w.Header().Set("Content-Type", "application/json")
	_ = http.NewResponseController(c.w).Flush() // the client has gone
	var found []tape.Trade
	var more bool
	if err := c.searching.pass(c.r.Context(), func() (err error) { found, more, err = s.run(c.r.Context()); return err }); err != nil {
		if c.r.Context().Err() == nil {
			c.Log.Error("a day's trades could not be read", "date", s.date, "error", err)
		}
		panic(http.ErrAbortHandler) // It is too late for a status. The client sees a broken answer, and asks another node.
	}
	answer := Trades{Trades: []Trade{}, Date: dateOf(s.date), Member: s.member, More: more}
	for _, t := range slices.Backward(found) {
		answer.Trades = append(answer.Trades, c.tradeOf(t, market.Decimals(t.Instrument)))
	}
	_ = json.NewEncoder(c.w).Encode(answer) // the client has gone
	return nil, nil
}

// run returns the trades, oldest first, and whether there are earlier ones. It leaves out those that were cancelled.
func (s *tradeSearch) run(ctx context.Context) (found []tape.Trade, more bool, err error) {
	in, err := journal.NewReader(s.journal)
	for err == nil {
		var r *journal.Record
		if r, err = in.Next(); err != nil {
			break
		}
		for _, event := range r.Events {
			switch e := event.(type) {
			case *session.Trade:
				if s.wants(e) {
					found = append(found, tape.Trade{
						Number: e.Number, At: r.At, Instrument: journal.Clone(e.Instrument()), Phase: e.Phase, Price: e.Price, Qty: e.Qty,
						Incoming: e.Incoming, Addressed: e.Addressed, Buyer: journal.Clone(e.Buy.Member), Seller: journal.Clone(e.Sell.Member),
					})
				}
			case *session.Busted:
				found = slices.DeleteFunc(found, func(t tape.Trade) bool { return t.Number == e.Trade.Number })
			}
		}
		// Many more than the limit stay, to take the place of any that are cancelled later.
		if excess := len(found) - s.limit - mostTrades; excess > mostTrades {
			found, more = slices.Delete(found, 0, excess), true
		}
		err = ctx.Err()
	}
	if !errors.Is(err, io.EOF) {
		return nil, false, err
	}
	return found[max(len(found)-s.limit, 0):], more || len(found) > s.limit, nil
}

func (s *tradeSearch) wants(t *session.Trade) bool {
	return t.Number < s.before && (s.instrument == "" || t.Instrument() == s.instrument) &&
		(s.member == "" || t.Buy.Member == s.member || t.Sell.Member == s.member)
}
