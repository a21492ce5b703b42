package admin

import (
	"cmp"
	"errors"
	"math"
	"net/http"

	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/session"
)

var _ = declare(
	Route{
		Method: "POST", Path: "orders/preview", Roles: dealers, Body: OrderDraft{}, Answer: Prospect{}, answer: (*call).previewOrder,
		Does: "Tell what an order would hold, which prices are allowed, and whether it would be refused",
	},
	Route{
		Method: "POST", Path: "orders/amend/preview", Roles: dealers, Body: AmendDraft{}, Answer: Prospect{}, answer: (*call).previewAmend,
		Does: "Tell what an amended order would hold, which prices are allowed, and whether it would be refused",
	},
)

// SlipLimits say which orders look like slips of the finger. They only warn.
type SlipLimits struct {
	MaxValue   Decimal `json:"max_value,omitempty" doc:"warn of a value above this many drams; by default 200,000,000"`
	MaxThrough Decimal `json:"max_through,omitempty" doc:"warn of a price that is more than this percentage worse than the market's; by default 0.3"`
}

// The limits that hold unless a dealer gives others: about half a million dollars, and about a dram a dollar.
const (
	usualMaxValue   Decimal = "200000000"
	usualMaxThrough Decimal = "0.3"
)

// An OrderDraft is an order as far as it has been typed.
type OrderDraft struct {
	ID         string  `json:"id,omitempty"`
	Instrument string  `json:"instrument,omitempty"`
	Side       string  `json:"side,omitempty" doc:"either buy or sell"`
	Qty        Decimal `json:"qty,omitempty"`
	OrderTerms
	SlipLimits
}

// An AmendDraft is an amendment as far as it has been typed.
type AmendDraft struct {
	AmendRequest
	SlipLimits
}

// A Prospect is what an order or an amendment would meet now. It leaves out a figure that the draft does not give.
type Prospect struct {
	Refusal *Refusal `json:"refusal,omitempty"`
	Slips   []Slip   `json:"slips"`
	SlipLimits

	Currency session.Currency `json:"currency,omitempty"`
	Hold     session.Figure   `json:"hold,omitempty"`
	Held     session.Figure   `json:"held,omitempty" doc:"now, for the order that is to be amended"`
	Free     session.Figure   `json:"free,omitempty"`
	MostQty  session.Qty      `json:"most_qty" doc:"the largest total that the free money and the instrument allow"`

	Price session.Figure `json:"price,omitempty"`
	Value session.Figure `json:"value,omitempty" doc:"in drams"`
	Fee   session.Figure `json:"fee,omitempty" doc:"in drams, if all of it trades at that price; it is invoiced, and not held"`

	Corridor          // that both of the following allow
	Guard    Corridor `json:"guard"`
	Band     Corridor `json:"band"`

	Market  session.Figure `json:"market,omitempty"`
	Through session.Figure `json:"through,omitempty" doc:"by how many percent the price is worse than the market"`
}

// A Refusal is why a request would not be carried out.
type Refusal struct {
	Reason session.Reason `json:"reason"`
	Text   string         `json:"text"`
	Field  string         `json:"field,omitempty"`
}

// reasonInvalid is that of a field which cannot be read.
const reasonInvalid session.Reason = "invalid"

// A Corridor is the furthest prices that are allowed. An edge that is left out is open.
type Corridor struct {
	Lowest  session.Figure `json:"lowest,omitempty"`
	Highest session.Figure `json:"highest,omitempty"`
}

// A Slip is a limit that a draft goes beyond.
type Slip struct {
	Kind  string  `json:"kind" enum:"value,price"`
	Field string  `json:"field"`
	Limit Decimal `json:"limit"`
}

// unusedID stands in for the id that a draft has yet to get. No request can have it.
const unusedID = "\x01"

func (c *call) previewOrder() (any, error) {
	var d OrderDraft
	if err := c.decode(&d); err != nil {
		return nil, err
	}
	var f fields
	command, deal := OrderRequest{cmp.Or(d.ID, "draft"), d.Instrument, d.Side, d.Qty, d.OrderTerms}.read(&f)
	order := command.(*session.Order)
	if d.ID == "" {
		order.ID = unusedID
	}
	if _, err := asSide(d.Side); err != nil { // The figures would be a buyer's.
		order.Instrument = ""
	}
	return c.prospect(order, deal, d.SlipLimits, &f)
}

func (c *call) previewAmend() (any, error) {
	var d AmendDraft
	if err := c.decode(&d); err != nil {
		return nil, err
	}
	var f fields
	command, deal := d.read(&f)
	return c.prospect(command, deal, d.SlipLimits, &f)
}

func (c *call) prospect(command session.Command, deal *venue.Deal, limits SlipLimits, f *fields) (any, error) {
	if err := c.sign(command); err != nil {
		return nil, err
	}
	if err := c.waitTurn(queue{c.login.Trader, true}, true); err != nil {
		return nil, err
	}
	p, decimals := c.Venue.Preview(c.login.Name, command, deal)
	shown := Prospect{Slips: []Slip{}}
	if r := p.Refusal; r != nil && r.Reason == venue.ReasonForbidden {
		return nil, failure(http.StatusForbidden, "%s", r.Text)
	} else if r != nil {
		shown.Refusal = &Refusal{r.Reason, r.Text, p.Key}
	}
	if p.Instrument != "" {
		shown.figures(&p, decimals)
	}
	shown.judge(&p, limits, f)
	shown.Refusal = cmp.Or(f.fault, shown.Refusal)
	return shown, nil
}

func (shown *Prospect) figures(p *session.Preview, decimals int) {
	corridor := func(c session.Corridor) Corridor {
		return Corridor{priceOf(c.Lowest, decimals), priceOf(c.Highest, decimals)}
	}
	both := session.Corridor{Lowest: max(p.Guard.Lowest, p.Band.Lowest), Highest: cmp.Or(p.Guard.Highest, p.Band.Highest)}
	if p.Band.Highest != 0 {
		both.Highest = min(both.Highest, p.Band.Highest)
	}
	shown.Corridor, shown.Guard, shown.Band = corridor(both), corridor(p.Guard), corridor(p.Band)
	shown.Currency, shown.Free, shown.MostQty = p.Currency, figure(p.Free, p.Currency), p.MostQty
	shown.Price, shown.Market = priceOf(p.Price, decimals), priceOf(p.Market, decimals)
	if p.Hold != 0 {
		shown.Hold = figure(p.Hold, p.Currency)
	}
	if p.Held != 0 {
		shown.Held = figure(p.Held, p.Currency)
	}
	if p.Value != 0 && p.Value != math.MaxInt64 {
		shown.Value, shown.Fee = figure(p.Value, money.AMD), figure(p.Fee, money.AMD)
	}
}

// judge holds a draft to the limits against slips.
func (shown *Prospect) judge(p *session.Preview, given SlipLimits, f *fields) {
	limits := SlipLimits{cmp.Or(given.MaxValue, usualMaxValue), cmp.Or(given.MaxThrough, usualMaxThrough)}
	shown.SlipLimits = limits
	value := need(f, "max_value", limits.MaxValue, notNegative(func(s string) (session.Amount, error) { return session.Figure(s).In(money.AMD) }))
	if p.Value > value {
		shown.Slips = append(shown.Slips, Slip{"value", "qty", limits.MaxValue})
	}
	through := need(f, "max_through", limits.MaxThrough, notNegative(money.ParsePercent))
	if p.Price == 0 || p.Market == 0 || p.Market > money.MaxPrice {
		return
	}
	worse := p.Price - p.Market
	if p.Side == session.Sell {
		worse = -worse
	}
	by := session.Percent(max(worse, 0)) * money.Whole / session.Percent(p.Market)
	if by > through {
		shown.Slips = append(shown.Slips, Slip{"price", "price", limits.MaxThrough})
	}
	const hundredth = money.OnePercent / 100
	shown.Through = percentOf((by + hundredth - 1) / hundredth * hundredth) // Up, so that a slip never shows as within its limit.
}

func notNegative[T ~int64](parse func(string) (T, error)) func(string) (T, error) {
	return func(text string) (T, error) {
		n, err := parse(text)
		if err == nil && n < 0 {
			err = errors.New("it is negative")
		}
		return n, err
	}
}
