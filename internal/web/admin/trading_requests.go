package admin

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"time"
	"unicode"

	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/session"
)

// A Decimal is a plain decimal, given as a string or as a number. Either is taken digit by digit.
type Decimal string

// UnmarshalJSON keeps a value as it is written. Whoever reads it knows the field to name if it is no number.
func (d *Decimal) UnmarshalJSON(data []byte) error {
	if bytes.HasPrefix(data, []byte(`"`)) || string(data) == "null" {
		return json.Unmarshal(data, (*string)(d))
	}
	*d = Decimal(data)
	return nil
}

// A Sender is what any request of a trader may say about itself.
type Sender struct {
	Member session.MemberID `json:"member,omitempty" doc:"if it is given, it must be the login's own member"`
	Trader session.TraderID `json:"trader,omitempty" doc:"if it is given, it must be the login's own trader"`
	Date   string           `json:"date,omitempty" doc:"the trading day that the request is meant for"`
	Age    uint32           `json:"age_ms,omitempty" doc:"in a repeat, the milliseconds since the request was first sent"`
	Recall bool             `json:"recall,omitempty" doc:"in a repeat, see that the first request never takes effect, unless it already has"`
}

// OrderTerms are the keys of a script's order, but for those that every order needs.
type OrderTerms struct {
	Price       Decimal `json:"price,omitempty" doc:"the limit price, which is left out in post-trading"`
	Stop        Decimal `json:"stop,omitempty"`
	Visible     Decimal `json:"visible,omitempty"`
	TimeInForce string  `json:"tif,omitempty" doc:"one of day, ioc and fok"`
	To          string  `json:"to,omitempty" doc:"the member to which the order is addressed"`
	Client      string  `json:"client,omitempty" doc:"a portfolio of the member"`
	Sender
}

// An OrderRequest enters an order.
type OrderRequest struct {
	ID         string  `json:"id"`
	Instrument string  `json:"instrument"`
	Side       string  `json:"side" doc:"either buy or sell"`
	Qty        Decimal `json:"qty"`
	OrderTerms
}

// An AmendRequest sets an order's total quantity, its price or both.
type AmendRequest struct {
	CancelRequest
	Qty   Decimal `json:"qty,omitempty" doc:"the new total quantity, including what has filled"`
	Price Decimal `json:"price,omitempty"`
}

// A CancelRequest names an order by any id that it has had.
type CancelRequest struct {
	ID        string `json:"id"`
	RequestID string `json:"request_id,omitempty" doc:"an id that becomes the order's latest id, as a ClOrdID does"`
	Sender
}

// A CancelAllRequest cancels the trader's orders, or those of one instrument or side.
type CancelAllRequest struct {
	Instrument string `json:"instrument,omitempty"`
	Side       string `json:"side,omitempty" doc:"either buy or sell"`
	Sender
}

// A WithdrawalRequest pays out free money.
type WithdrawalRequest struct {
	ID       string  `json:"id,omitempty" doc:"an id, which is paid at most once a day; by default the idempotency key"`
	Currency string  `json:"currency"`
	Amount   Decimal `json:"amount"`
	Sender
}

type dealRequest interface {
	read(*fields) (session.Command, *venue.Deal)
}

func (s Sender) deal(f *fields) *venue.Deal {
	return &venue.Deal{Date: may(f, "date", s.Date, money.ParseDate), Age: time.Duration(s.Age) * time.Millisecond, Recall: s.Recall}
}

func (r OrderRequest) read(f *fields) (session.Command, *venue.Deal) {
	return &session.Order{
		Member: r.Member, Trader: r.Trader,
		ID:          need(f, "id", r.ID, asWord[session.OrderID]),
		Instrument:  need(f, "instrument", r.Instrument, asCode[session.Symbol]),
		Side:        need(f, "side", r.Side, asSide),
		Qty:         need(f, "qty", r.Qty, money.OrderQty),
		Price:       may(f, "price", r.Price, money.OrderPrice),
		Stop:        may(f, "stop", r.Stop, money.OrderPrice),
		Visible:     may(f, "visible", r.Visible, money.OrderQty),
		TimeInForce: may(f, "tif", r.TimeInForce, asOneOf(session.Day, session.IOC, session.FOK)),
		To:          may(f, "to", r.To, asWord[session.MemberID]),
		Account:     may(f, "client", r.Client, asWord[string]),
		ForClient:   r.Client != "",
	}, r.deal(f)
}

func (r AmendRequest) read(f *fields) (session.Command, *venue.Deal) {
	c := r.cancel(f)
	if r.Qty == "" && r.Price == "" {
		f.fail("qty", errors.New("an amendment gives qty, price or both"))
	}
	return &session.Amend{
		Member: c.Member, Trader: c.Trader, ID: c.ID, RequestID: c.RequestID,
		Qty: may(f, "qty", r.Qty, money.OrderQty), Price: may(f, "price", r.Price, money.OrderPrice),
	}, r.deal(f)
}

func (r CancelRequest) read(f *fields) (session.Command, *venue.Deal) { return r.cancel(f), r.deal(f) }

func (r CancelRequest) cancel(f *fields) *session.Cancel {
	return &session.Cancel{
		Member: r.Member, Trader: r.Trader,
		ID: need(f, "id", r.ID, asWord[session.OrderID]), RequestID: may(f, "request_id", r.RequestID, asWord[session.OrderID]),
	}
}

func (r CancelAllRequest) read(f *fields) (session.Command, *venue.Deal) {
	return &session.CancelAll{
		Member: r.Member, Trader: r.Trader, Instrument: may(f, "instrument", r.Instrument, asCode[session.Symbol]),
		OneSide: r.Side != "", Side: may(f, "side", r.Side, asSide),
	}, r.deal(f)
}

func (r WithdrawalRequest) read(f *fields) (session.Command, *venue.Deal) {
	d := r.deal(f)
	d.ID = may(f, "id", r.ID, asWord[string])
	return &session.Withdraw{
		Member: r.Member, Currency: need(f, "currency", r.Currency, asCode[session.Currency]), Amount: need(f, "amount", r.Amount, asFigure),
	}, d
}

// fields reads a request's fields, and keeps the first fault.
type fields struct{ fault *Refusal }

func (f *fields) fail(name string, err error) {
	if f.fault == nil {
		f.fault = &Refusal{Reason: reasonInvalid, Text: err.Error(), Field: name}
	}
}

// err returns the fault as the answer to a request, or nil.
func (f *fields) err() error {
	if f.fault == nil {
		return nil
	}
	return badField(f.fault.Field, "%s: %s", f.fault.Field, f.fault.Text)
}

// longestField is the bound of a value over FIX.
const longestField = 256

func may[S ~string, T any](f *fields, name string, given S, parse func(string) (T, error)) (value T) {
	var err error
	switch text := string(given); {
	case text == "":
	case len(text) > longestField:
		f.fail(name, fmt.Errorf("it has more than %d bytes", longestField))
	default:
		if value, err = parse(text); err != nil {
			f.fail(name, fmt.Errorf("%.80q: %w", text, err))
		}
	}
	return value
}

func need[S ~string, T any](f *fields, name string, given S, parse func(string) (T, error)) T {
	if given == "" {
		f.fail(name, errors.New("it is missing"))
	}
	return may(f, name, given, parse)
}

// asWord refuses what a FIX message could not repeat as it is.
func asWord[T ~string](text string) (T, error) {
	if strings.ContainsFunc(text, unicode.IsControl) {
		return "", errors.New("it has a control character")
	}
	return T(text), nil
}

func asCode[T ~string](text string) (T, error) { return asWord[T](strings.ToUpper(text)) }

func asFigure(text string) (session.Figure, error) {
	if !session.Figure(text).Valid() {
		return "", money.ErrSyntax
	}
	return session.Figure(text), nil
}

var asSide = asOneOf(session.Buy, session.Sell)

func asOneOf[T fmt.Stringer](values ...T) func(string) (T, error) {
	return func(text string) (none T, _ error) {
		var names []string
		for _, v := range values {
			if strings.EqualFold(text, v.String()) {
				return v, nil
			}
			names = append(names, v.String())
		}
		return none, fmt.Errorf("not one of %s", strings.Join(names, ", "))
	}
}
