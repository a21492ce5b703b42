package watch

import (
	"context"
	"errors"
	"io"
	"slices"
	"time"

	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/internal/reports/books"
	"github.com/luma-fx/luma/internal/reports/surveil"
	"github.com/luma-fx/luma/session"
)

// Bounds on a replay. The alert's own moment is always in it, and its own orders are in a book however deep they lie.
const (
	mostSteps = 30
	mostDeeds = 20
	depth     = 25
)

// A Replay is an alert's book at the commands that touched its orders and trades.
type Replay struct {
	Steps   []Step `json:"steps"`
	Moment  int    `json:"moment" doc:"the index of the step at the alert's time"`
	LeftOut int    `json:"left_out,omitempty" doc:"how many more steps there were"`
}

// A Step is one command.
type Step struct {
	Time   time.Time `json:"time"`
	Deeds  []Deed    `json:"events" doc:"those that the alert names"`
	Before Book      `json:"before"`
	After  Book      `json:"after"`
}

// A Deed is an event of one of an alert's orders or trades. A trade is told from its incoming order.
type Deed struct {
	Event  string              `json:"event" enum:"accepted,activated,amended,cancelled,rejected,trade"`
	Member session.MemberID    `json:"member"`
	ID     session.OrderID     `json:"id"`
	Side   string              `json:"side,omitempty"`
	Qty    session.Qty         `json:"qty,omitempty"`
	Price  session.Figure      `json:"price,omitempty"`
	Trade  session.TradeNumber `json:"trade,omitempty"`
	With   session.MemberID    `json:"with,omitempty" doc:"a trade's other side"`
}

// A Book has the best orders of each side, in the sequence in which they would trade.
type Book struct {
	Bids     []Resting `json:"bids"`
	Asks     []Resting `json:"asks"`
	MoreBids int       `json:"more_bids,omitempty" doc:"how many are left out"`
	MoreAsks int       `json:"more_asks,omitempty"`
}

// Resting is an order in a book.
type Resting struct {
	Number session.OrderNumber `json:"order"`
	Member session.MemberID    `json:"member"`
	ID     session.OrderID     `json:"id"`
	Price  session.Figure      `json:"price"`
	Open   session.Qty         `json:"open"`
	Shown  session.Qty         `json:"shown" doc:"less than open for an iceberg"`
	Marked bool                `json:"marked,omitempty" doc:"the alert names it"`
}

type replayer struct {
	Replay
	alert    *surveil.Alert
	at       session.Time
	decimals int
	books    books.Books
	owners   map[session.OrderNumber]surveil.Order // of the instrument's open orders
	orders   map[session.OrderNumber]bool
	refused  []surveil.Order
	awaited  int // orders and trades that are yet to come
}

// ReplayAlert reads an alert's journal as far as the alert goes.
func ReplayAlert(ctx context.Context, in *journal.Reader, a *surveil.Alert) (*Replay, error) {
	opening, err := in.Header.Exchange()
	if err != nil {
		return nil, err
	}
	p := &replayer{
		Replay: Replay{Moment: -1}, alert: a, at: session.Time(a.Time.UnixMicro()), decimals: new(opening.Market()).Decimals(a.Instrument),
		owners: map[session.OrderNumber]surveil.Order{}, orders: map[session.OrderNumber]bool{}, awaited: len(a.Trades),
	}
	for _, o := range a.Orders {
		if o.Number == 0 {
			p.refused = append(p.refused, o)
		} else {
			p.orders[o.Number] = true
		}
	}
	p.awaited += len(p.orders)
	for {
		r, err := in.Next()
		ended := errors.Is(err, io.EOF)
		if !ended && err != nil || ctx.Err() != nil {
			return nil, errors.Join(err, ctx.Err())
		}
		past := ended || r.At > p.at
		if past && p.Moment < 0 { // Another member's order made the pattern complete.
			book := p.book()
			p.Moment, p.Steps = len(p.Steps), append(p.Steps, Step{a.Time.UTC(), []Deed{}, book, book})
		}
		if ended || past && p.awaited == 0 && len(p.refused) == 0 {
			return &p.Replay, nil
		}
		p.take(r)
	}
}

func (p *replayer) take(r *journal.Record) {
	var deeds []Deed
	for _, event := range r.Events {
		if d, ok := p.deed(r.Command, event); ok && len(deeds) < mostDeeds {
			d.Member, d.ID, d.With = journal.Clone(d.Member), journal.Clone(d.ID), journal.Clone(d.With)
			deeds = append(deeds, d)
		}
	}
	if deeds != nil && len(p.Steps) >= mostSteps {
		if r.At != p.at || p.Moment >= 0 {
			p.LeftOut, deeds = p.LeftOut+1, nil
		}
	}
	if deeds == nil {
		p.feed(r.Events)
		return
	}
	before := p.book()
	p.feed(r.Events)
	if r.At == p.at {
		p.Moment = len(p.Steps)
	}
	p.Steps = append(p.Steps, Step{time.UnixMicro(int64(r.At)).UTC(), deeds, before, p.book()})
}

func (p *replayer) feed(events []session.Event) {
	forget := func(o *session.OrderState) {
		if !o.Status.Open() {
			delete(p.owners, o.Number)
		}
	}
	for _, event := range events {
		switch e := event.(type) {
		case *session.Accepted:
			if o := &e.Order; o.Instrument == p.alert.Instrument {
				p.owners[o.Number] = surveil.Order{Number: o.Number, Member: journal.Clone(o.Member), ID: journal.Clone(o.ID)}
			}
		case *session.Cancelled:
			forget(&e.Order)
		case *session.Trade:
			forget(&e.Buy)
			forget(&e.Sell)
		case *session.MarketChanged:
			p.decimals = e.Market.Decimals(p.alert.Instrument)
		}
	}
	p.books.Feed(events)
}

// deed describes an event, if the alert names its order or trade.
func (p *replayer) deed(c session.Command, event session.Event) (Deed, bool) {
	of := func(name string, o *session.OrderState, qty session.Qty, price session.Price) Deed {
		return Deed{Event: name, Member: o.Member, ID: o.ID, Side: o.Side.String(), Qty: qty, Price: p.figure(price)}
	}
	var name string
	var o *session.OrderState
	switch e := event.(type) {
	case *session.Accepted:
		if name, o = "accepted", &e.Order; p.orders[o.Number] {
			p.awaited--
		}
	case *session.Activated:
		name, o = "activated", &e.Order
	case *session.Amended:
		name, o = "amended", &e.Order
	case *session.Cancelled:
		if p.orders[e.Order.Number] {
			return of("cancelled", &e.Order, e.Qty, e.Order.Price), true
		}
	case *session.Trade:
		if _, named := slices.BinarySearch(p.alert.Trades, e.Number); named {
			p.awaited--
			both := [2]*session.OrderState{session.Buy: &e.Buy, session.Sell: &e.Sell}
			d := of("trade", both[e.Incoming], e.Qty, e.Price)
			d.Trade, d.With = e.Number, both[e.Incoming.Opposite()].Member
			return d, true
		}
	case *session.Rejected:
		return p.refusal(c)
	}
	if o == nil || !p.orders[o.Number] {
		return Deed{}, false
	}
	return of(name, o, o.Qty, o.Price), true
}

func (p *replayer) refusal(c session.Command) (Deed, bool) {
	o, ok := c.(*session.Order)
	if !ok || o.Instrument != p.alert.Instrument {
		return Deed{}, false
	}
	// A request may name only its trader.
	i := slices.IndexFunc(p.refused, func(r surveil.Order) bool { return r.ID == o.ID && (o.Member == "" || o.Member == r.Member) })
	if i < 0 {
		return Deed{}, false
	}
	d := Deed{Event: "rejected", Member: p.refused[i].Member, ID: o.ID, Side: o.Side.String(), Qty: max(o.Qty, 0), Price: p.figure(o.Price)}
	p.refused = slices.Delete(p.refused, i, i+1)
	return d, true
}

func (p *replayer) figure(price session.Price) session.Figure {
	if price <= 0 {
		return ""
	}
	return session.Figure(price.Format(p.decimals))
}

func (p *replayer) book() (b Book) {
	b.Bids, b.MoreBids = p.side(session.Buy)
	b.Asks, b.MoreAsks = p.side(session.Sell)
	return b
}

func (p *replayer) side(side session.Side) (shown []Resting, more int) {
	shown = []Resting{}
	for o := range p.books.Of(p.alert.Instrument).Orders(side) {
		marked := p.orders[o.Number]
		if len(shown) >= depth && !marked {
			more++
			continue
		}
		owner := p.owners[o.Number]
		shown = append(shown, Resting{o.Number, owner.Member, owner.ID, p.figure(o.Price), o.Open, o.Shown, marked})
	}
	return shown, more
}
