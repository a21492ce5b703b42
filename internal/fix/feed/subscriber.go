package feed

import (
	"fmt"
	"slices"
	"strings"

	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/internal/fix/codes"
	"github.com/luma-fx/luma/internal/fix/gateway"
	"github.com/luma-fx/luma/internal/fix/refdata"
	"github.com/luma-fx/luma/session"
)

// MaxSubscriptions is how many subscriptions a session may have at once.
const MaxSubscriptions = 32

// A subscriber is one session.
type subscriber struct {
	feed          *Feed
	sink          gateway.Sink
	subscriptions []*subscription
}

// A subscription is one MarketDataRequest.
type subscription struct {
	owner   *subscriber
	id      string
	label   []byte // the id as a field
	symbols []session.Symbol
	terms
}

// terms say what a subscription is sent of an instrument.
type terms struct {
	kinds       [256]bool
	depth       int
	incremental bool // or else a snapshot follows each change
}

// wanted filters entries in place.
func (t *terms) wanted(entries []entry) []entry {
	return slices.DeleteFunc(entries, func(e entry) bool { return !t.kinds[e.kind] })
}

// A refusal is what a MarketDataRequestReject says.
type refusal struct {
	code byte // MDReqRejReason, or zero where the standard has none
	text string
}

// Request answers a request.
func (s *subscriber) Request(m *fix.Message) {
	// Read fails only before the exchange is founded, when nobody can have logged on.
	_ = s.feed.read(func(x *session.Exchange) { s.feed.upToDate(x, func() { s.answer(x, m) }) })
}

func (s *subscriber) answer(x *session.Exchange, m *fix.Message) {
	f := s.feed
	switch m.Type() {
	case fix.SecurityListRequest:
		var symbol session.Symbol
		if by, _ := m.Int(fix.SecurityListRequestType); by == codes.ListBySymbol {
			symbol = session.Symbol(m.Get(fix.Symbol))
		}
		refdata.SecurityList(f.begin(), x, m.Get(fix.SecurityReqID), symbol)
		f.send(s.sink, fix.SecurityList)
	case fix.TradingSessionStatusRequest:
		refdata.SessionStatus(f.begin(), x, m.Get(fix.TradSesReqID))
		f.send(s.sink, fix.TradingSessionStatus)
	case fix.SecurityStatusRequest:
		refdata.InstrumentStatus(f.begin(), x, m.Get(fix.SecurityStatusReqID), session.Symbol(m.Get(fix.Symbol)))
		f.send(s.sink, fix.SecurityStatus)
	case fix.MarketDataRequest:
		if r := s.marketData(x, m); r != nil {
			b := f.begin()
			b.String(fix.MDReqID, m.Get(fix.MDReqID))
			if r.code != 0 {
				b.Char(fix.MDReqRejReason, r.code)
			}
			b.String(fix.Text, r.text)
			f.send(s.sink, fix.MarketDataRequestReject)
		}
	}
}

func (s *subscriber) marketData(x *session.Exchange, m *fix.Message) *refusal {
	id, how := m.Get(fix.MDReqID), m.Char(fix.SubscriptionRequestType)
	known := slices.IndexFunc(s.subscriptions, func(sub *subscription) bool { return sub.id == id })
	switch {
	case how == codes.Unsubscribe && known < 0:
		return &refusal{text: fmt.Sprintf("not_allowed: there is no subscription %q to end", id)}
	case how == codes.Unsubscribe:
		s.feed.drop(s.subscriptions[known])
		s.subscriptions = slices.Delete(s.subscriptions, known, known+1)
		return nil
	case known >= 0:
		return &refusal{codes.DuplicateRequest, fmt.Sprintf("duplicate_id: the subscription %q is running", id)}
	case how == codes.Subscribe && len(s.subscriptions) == MaxSubscriptions:
		return &refusal{codes.InsufficientBandwidth, fmt.Sprintf("limit: a session has at most %d subscriptions", MaxSubscriptions)}
	}
	var label fix.Builder
	label.String(fix.MDReqID, id)
	sub := &subscription{owner: s, id: strings.Clone(id), label: label.Bytes()}
	if r := sub.read(x, m); r != nil {
		return r
	}
	var now view
	for _, symbol := range sub.symbols {
		now.look(x, symbol, sub.depth)
		s.feed.sendSnapshot(&audience{sub.terms, []*subscription{sub}}, &now)
	}
	if how == codes.Subscribe {
		s.subscriptions = append(s.subscriptions, sub)
		s.feed.add(x, sub)
	}
	return nil
}

// read takes the terms of a request. Kinds of entry that are not published are passed over, if any is.
func (s *subscription) read(x *session.Exchange, m *fix.Message) *refusal {
	depth, _ := m.Int(fix.MarketDepth)
	updates, given := m.Int(fix.MDUpdateType)
	s.depth, s.incremental = MaxDepth, !given || updates == codes.Incremental
	if depth > 0 && depth < MaxDepth {
		s.depth = int(depth)
	}
	for e := range m.Group(fix.NoMDEntryTypes) {
		if k := e.Get(fix.MDEntryType); len(k) == 1 && strings.Contains(codes.Entries, k) {
			s.kinds[k[0]] = true
		}
	}
	switch {
	case depth < 0:
		return &refusal{codes.UnsupportedDepth, "not_allowed: MarketDepth is a number of prices, or 0 for all"}
	case m.Has(fix.AggregatedBook) && !m.Bool(fix.AggregatedBook):
		return &refusal{codes.UnsupportedBook, "not_allowed: the book is published by price, not by order"}
	case !slices.Contains(s.kinds[:], true):
		published := strings.Join(strings.Split(codes.Entries, ""), ", ")
		return &refusal{codes.UnsupportedEntry, "not_allowed: MDEntryType must be among " + published}
	}
	listed := x.Instruments()
	for e := range m.Group(fix.NoRelatedSym) {
		symbol := session.Symbol(e.Get(fix.Symbol))
		i := slices.IndexFunc(listed, func(i session.InstrumentState) bool { return i.Symbol == symbol })
		if i < 0 {
			return &refusal{codes.UnknownSymbol, fmt.Sprintf("unknown_instrument: there is no instrument %.40q", symbol)}
		}
		if !slices.Contains(s.symbols, symbol) {
			s.symbols = append(s.symbols, listed[i].Symbol) // the message's own string is only borrowed
		}
	}
	if s.symbols == nil {
		return &refusal{codes.UnknownSymbol, "unknown_instrument: the request names no instrument"}
	}
	return nil
}

// Close ends the session's subscriptions.
func (s *subscriber) Close() {
	f := s.feed
	f.mu.Lock()
	defer f.mu.Unlock()
	for _, sub := range s.subscriptions {
		f.drop(sub)
	}
	f.sessions = slices.DeleteFunc(f.sessions, func(other *subscriber) bool { return other == s })
	f.open.Store(int32(len(f.sessions)))
}
