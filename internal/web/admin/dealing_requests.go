package admin

import (
	"cmp"
	"time"

	"github.com/luma-fx/luma/internal/dealing"
	"github.com/luma-fx/luma/internal/files/script"
	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/reports/accountstatement"
	"github.com/luma-fx/luma/session"
)

// This file is what a dealer's client asks for.

var _ = declare(
	holding[DealRequest]("dealing/orders", "Enter an order for the login's dealing account"),
	holding[DealCancelRequest]("dealing/orders/cancel", "Cancel one of the account's pending orders"),
	holding[LevelsRequest]("dealing/levels", "Set the stop-loss and the take-profit of a position or a pending order"),
	holding[QuoteRequest]("dealing/quotes", "Ask for a quote to deal at, under execution on request"),
	Route{
		Method: "POST", Path: "dealing/orders/preview", Roles: holders, Body: DealDraft{}, Answer: DealProspect{}, answer: (*call).previewDeal,
		Does:  "Tell what margin an account's order would need, and whether it would be refused",
		Notes: "It does not look for a cover.",
	},
)

// A Repeat is what any request of an account may say about itself.
type Repeat struct {
	Age    uint32 `json:"age_ms,omitempty" doc:"in a repeat, the milliseconds since the request was first sent"`
	Recall bool   `json:"recall,omitempty" doc:"in a repeat, see that the first request never takes effect, unless it already has"`
}

func (r Repeat) deal() *venue.Deal {
	return &venue.Deal{Age: time.Duration(r.Age) * time.Millisecond, Recall: r.Recall}
}

// GivenLevels close a position. One that is left out is none.
type GivenLevels struct {
	StopLoss   Decimal `json:"sl,omitempty" doc:"the stop-loss; if it is left out, there is none"`
	TakeProfit Decimal `json:"tp,omitempty" doc:"the take-profit; if it is left out, there is none"`
}

func (v GivenLevels) levels(f *fields) dealing.Levels {
	return dealing.Levels{StopLoss: may(f, "sl", v.StopLoss, money.OrderPrice), TakeProfit: may(f, "tp", v.TakeProfit, money.OrderPrice)}
}

// DealTerms are the keys of a script's deal, but for those that every order needs.
type DealTerms struct {
	Type      string  `json:"type,omitempty" doc:"one of market, limit, stop and stop-limit"`
	Price     Decimal `json:"price,omitempty" doc:"a limit, or under instant execution the price that a market order asks for"`
	Stop      Decimal `json:"stop,omitempty"`
	Deviation Decimal `json:"deviation,omitempty" doc:"how much worse than the price the quote may be"`
	Quote     string  `json:"quote,omitempty" doc:"under execution on request, the id of a quote"`
	Fill      string  `json:"fill,omitempty" doc:"one of fok, ioc and return, as in the script line deal"`
	Expires   string  `json:"expires,omitempty" doc:"such as 15:30, 2026-12-24, 2026-12-24T15:30, or a time with its offset"`
	Position  string  `json:"position,omitempty" doc:"the position that a market order closes"`
	GivenLevels
}

// A DealRequest enters an account's order.
type DealRequest struct {
	ID         string  `json:"id"`
	Instrument string  `json:"instrument"`
	Side       string  `json:"side" doc:"either buy or sell"`
	Qty        Decimal `json:"qty"`
	DealTerms
	Repeat
}

// A DealDraft is such an order as far as it has been typed.
type DealDraft struct {
	ID         string  `json:"id,omitempty"`
	Instrument string  `json:"instrument,omitempty"`
	Side       string  `json:"side,omitempty" doc:"either buy or sell"`
	Qty        Decimal `json:"qty,omitempty"`
	DealTerms
}

// A DealCancelRequest names a pending order.
type DealCancelRequest struct {
	ID string `json:"id"`
	Repeat
}

// A LevelsRequest names a position or else a pending order, and replaces both of its levels.
type LevelsRequest struct {
	Position string `json:"position,omitempty"`
	Order    string `json:"order,omitempty"`
	GivenLevels
	Repeat
}

// A QuoteRequest asks for a quote.
type QuoteRequest struct {
	Instrument string `json:"instrument"`
	Repeat
}

type holderRequest interface {
	read(*fields, session.AccountRef) session.Command
	deal() *venue.Deal
}

func (r DealRequest) read(f *fields, ref session.AccountRef) session.Command {
	return &session.PlaceDeal{AccountRef: ref, DealRequest: session.DealRequest{
		Order: dealing.Order{
			ID:         need(f, "id", r.ID, asWord[dealing.OrderID]),
			Instrument: need(f, "instrument", r.Instrument, asCode[session.Symbol]),
			Side:       need(f, "side", r.Side, asSide),
			Qty:        need(f, "qty", r.Qty, money.OrderQty),
			Type:       may(f, "type", r.Type, asOneOf(dealing.Choices(dealing.StopLimit)...)),
			Price:      may(f, "price", r.Price, money.OrderPrice),
			Stop:       may(f, "stop", r.Stop, money.OrderPrice),
			Fill:       may(f, "fill", r.Fill, asOneOf(dealing.Choices(dealing.Return)...)),
			Levels:     r.levels(f),
			Position:   may(f, "position", r.Position, asWord[dealing.PositionID]),
		},
		Deviation: may(f, "deviation", r.Deviation, money.ParsePrice),
		Quote:     may(f, "quote", r.Quote, asWord[dealing.QuoteID]),
		Expires:   may(f, "expires", r.Expires, dealing.ParseExpiry),
	}}
}

func (r DealCancelRequest) read(f *fields, ref session.AccountRef) session.Command {
	return &session.CancelDeal{AccountRef: ref, ID: need(f, "id", r.ID, asWord[dealing.OrderID])}
}

func (r LevelsRequest) read(f *fields, ref session.AccountRef) session.Command {
	return &session.SetDealLevels{
		AccountRef: ref, Position: may(f, "position", r.Position, asWord[dealing.PositionID]),
		Order: may(f, "order", r.Order, asWord[dealing.OrderID]), Levels: r.levels(f),
	}
}

func (r QuoteRequest) read(f *fields, ref session.AccountRef) session.Command {
	return &session.RequestQuote{AccountRef: ref, Instrument: need(f, "instrument", r.Instrument, asCode[session.Symbol])}
}

func holding[R holderRequest](path, does string) Route {
	var body R
	return Route{Method: "POST", Path: path, Roles: holders, Does: does, Body: body, Answer: Outcome{}, answer: func(c *call) (any, error) {
		var request R
		if err := c.decode(&request); err != nil {
			return nil, err
		}
		if c.isDryRun() { // It would copy the whole state, for any of very many logins.
			return nil, badRequest("an account's requests have no dry run: POST dealing/orders/preview tries an order")
		}
		var fields fields
		command, d := request.read(&fields, c.login.Ref()), request.deal()
		if err := fields.err(); err != nil {
			return nil, err
		}
		c.Venue.Take(d)
		return c.act(venue.Action{Command: command, Deal: d})
	}}
}

// heldEvents keeps of a result what an account's client may know: the account's own events, without the dealer's side.
func heldEvents(result venue.Result, own session.AccountRef, market *session.Market) []script.Event {
	events := []script.Event{}
	for _, event := range result.Events {
		owner, _ := venue.AccountOf(event)
		if result.Refusal() == nil && (session.AccountRef{Member: owner.Member, Account: owner.Account}) != own {
			continue
		}
		switch e := session.Clone(event).(type) {
		case *session.AccountEntry:
			e.Cover, event = "", e
		case *session.AccountAlert:
			e.Obstacle, event = "", e
		}
		events = append(events, script.Describe(event, market))
	}
	return events
}

// A DealProspect is what an account's order would meet now. It leaves out the figures if the draft gives none.
type DealProspect struct {
	Refusal    *Refusal         `json:"refusal,omitempty"`
	Currency   session.Currency `json:"currency,omitempty"`
	Price      session.Figure   `json:"price,omitempty" doc:"the quote, or a pending order's own"`
	Margin     session.Figure   `json:"margin,omitempty" doc:"that it needs as the only position"`
	Commission session.Figure   `json:"commission,omitempty"`
	Free       session.Figure   `json:"free_margin,omitempty" doc:"after a market order has filled, or a pending one has been entered"`
	Level      session.Figure   `json:"level,omitempty" doc:"likewise"`
}

func (c *call) previewDeal() (any, error) {
	var d DealDraft
	if err := c.decode(&d); err != nil {
		return nil, err
	}
	if err := c.limits.look(c); err != nil {
		return nil, err
	}
	var fields fields
	request := DealRequest{cmp.Or(d.ID, "-"), d.Instrument, d.Side, d.Qty, d.DealTerms, Repeat{}}
	command := request.read(&fields, c.login.Ref()).(*session.PlaceDeal)
	if fields.fault != nil {
		return DealProspect{Refusal: fields.fault}, nil
	}
	if d.ID == "" {
		command.ID = dealing.OrderID(NewKey())
	}
	var p session.DealPreview
	now, pen := c.Venue.Now(), accountstatement.Pen{Market: new(session.Market)}
	c.read(func(x *session.Exchange) { p, pen.Market.Instruments = x.PreviewDeal(command, now), x.Specifications() })
	var prospect DealProspect
	if money := p.Currency; money != "" {
		prospect = DealProspect{
			nil, money, pen.Price(command.Instrument, p.Price), figure(p.Margin, money), figure(p.Commission, money),
			figure(p.After.Free(), money), levelOf(p.After),
		}
	}
	if p.Refusal != nil {
		prospect.Refusal = &Refusal{p.Refusal.Reason, p.Refusal.Text, p.Key}
	}
	return prospect, nil
}
