package dealing

import (
	"slices"
	"strconv"
	"time"

	"github.com/luma-fx/luma/internal/calendar"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/service"
	"github.com/luma-fx/luma/matching"
)

// A Quote is the book's best prices of others, each moved against the client by the markup.
type Quote struct{ Bid, Ask, Markup money.Price }

// For returns the price for a client who deals on a side.
func (q Quote) For(side matching.Side) money.Price {
	if side == matching.Buy {
		return q.Ask
	}
	return q.Bid
}

// Book returns the exchange's prices from which the quote was made.
func (q Quote) Book() (bid, ask money.Price) { return q.Bid + q.Markup, q.Ask - q.Markup }

// A source is one of the exchange's instruments.
type source struct {
	service.Instrument
	symbol money.Symbol
	mark   gauge // the last that there was
	feeds  []*feed
	stale  bool // something may have moved its quotes
}

// A feed is an instrument as one dealer sees it.
type feed struct {
	source   *source
	dealer   *dealer
	listings []*listing
	covered  money.Total // lots that its covers have bought, less those that they have sold
}

// A listing is an instrument as one group has it.
type listing struct {
	*Terms
	group *group
	feed  *feed

	quoted bool
	prices [2]gauge    // the last quote there was, by the side that deals at it
	markup money.Price // in that quote
	last   gauge       // today's last trade, as of that quote
	lanes  lanes
}

func (l *listing) quote() Quote {
	return Quote{Bid: l.prices[matching.Sell].value, Ask: l.prices[matching.Buy].value, Markup: l.markup}
}

// gauge returns the price that triggers a side's orders and levels.
func (l *listing) gauge(side matching.Side) *gauge {
	if l.group.Execution == OnExchange {
		return &l.last
	}
	return &l.prices[side]
}

// meets reports whether the last price there was meets a trigger.
func (l *listing) meets(t trigger) bool { return t.metBy(l.gauge(t.side).value) }

func (l *listing) format(p money.Price) string {
	return p.Format(max(2, l.feed.source.Tick().Decimals()))
}

func (s *Service) source(symbol money.Symbol) *source {
	for _, src := range s.sources {
		if src.symbol == symbol {
			return src
		}
	}
	return nil
}

func (s *Service) allStale() {
	for _, src := range s.sources {
		src.stale = true
	}
}

// takeQuotes takes those that may have moved, and wakes the accounts that this concerns.
func (s *Service) takeQuotes() {
	for _, src := range s.sources {
		if !src.stale {
			continue
		}
		src.stale = false
		s.takeMark(src)
		for _, f := range src.feeds {
			bid, ask := src.BestOfOthers(f.dealer.seat)
			for _, l := range f.listings {
				s.takeQuote(l, bid, ask)
			}
		}
	}
}

func (s *Service) takeMark(src *source) {
	if mark := src.Mark(); mark != 0 {
		s.move(&src.mark, mark)
	}
}

func (s *Service) takeQuote(l *listing, bid, ask money.Price) {
	if l.quoted = bid > l.Markup && ask != 0 && ask <= l.MaxSpread.Above(bid); !l.quoted {
		return
	}
	l.markup = l.Markup
	s.move(&l.prices[matching.Sell], bid-l.Markup)
	s.move(&l.prices[matching.Buy], ask+l.Markup)
	if l.group.Execution == OnExchange {
		s.move(&l.last, l.feed.source.Last())
	}
}

// A QuoteID names a quote that an account has asked for. Each account counts its own.
type QuoteID string

// A FirmQuote is one that an account has asked for, and may deal at once until its time.
type FirmQuote struct {
	ID         QuoteID
	Instrument money.Symbol
	Quote
	Until calendar.Time
}

// GiveQuote answers an account's request for a quote.
func (s *Service) GiveQuote(a *Account, symbol money.Symbol) *service.Refusal {
	l, why := a.listing(symbol)
	if why != nil {
		return why
	}
	now := s.exchange.Now()
	valid := slices.DeleteFunc(slices.Clone(a.quotes), func(q FirmQuote) bool { return q.Until < now })
	if why := first(s.checkAccess(a, l), l.checkQuoted(), a.checkRequests()); why != nil {
		return why
	}
	if len(valid) >= MaxQuotes {
		return refuse(service.Limit, "the account has %d quotes that still hold, the most at one time", MaxQuotes)
	}
	a.countRequest()
	a.quotesGiven++
	life := time.Duration(a.group.QuoteSeconds) * time.Second
	q := FirmQuote{QuoteID("quote-" + strconv.FormatUint(a.quotesGiven, 10)), l.Symbol, l.quote(), now + calendar.Time(life.Microseconds())}
	if a.group.Execution == OnRequest { // Elsewhere it only informs.
		a.quotes = slices.Concat(valid, []FirmQuote{q})
	}
	s.listener.Quote(QuoteNews{a.Owner(), q})
	return nil
}
