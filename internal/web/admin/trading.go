package admin

import (
	"cmp"
	"context"
	"net/http"
	"sync"
	"time"

	"golang.org/x/time/rate"

	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/files/script"
	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/session"
)

var dealers = []venue.Role{venue.TraderRole}

var _ = declare(
	trading[OrderRequest]("orders", "Enter an order"),
	trading[AmendRequest]("orders/amend", "Change an order's quantity, its price or both"),
	trading[CancelRequest]("orders/cancel", "Cancel one order"),
	trading[CancelAllRequest]("orders/cancel-all", "Cancel the trader's orders"),
	trading[WithdrawalRequest]("withdrawals", "Pay out some of the member's free money"),
	Route{
		Method: "GET", Path: "requests", Roles: dealers, Query: "key", Answer: Recalled{}, answer: (*call).recall,
		Does:  "Tell what came of the request with an idempotency key, without sending it",
		Notes: "A request that is not `known` may still be on its way.",
	},
)

func trading[R dealRequest](path, does string) Route {
	var body R
	return Route{Method: "POST", Path: path, Roles: dealers, Does: does, Body: body, Answer: Outcome{}, answer: func(c *call) (any, error) {
		var request R
		if err := c.decode(&request); err != nil {
			return nil, err
		}
		var fields fields
		command, deal := request.read(&fields)
		if err := fields.err(); err != nil {
			return nil, err
		}
		return c.deal(command, deal)
	}}
}

// deal gives a command as the login's trader.
func (c *call) deal(command session.Command, d *venue.Deal) (any, error) {
	if err := c.sign(command); err != nil {
		return nil, err
	}
	if _, withdraws := command.(*session.Withdraw); withdraws {
		d.ID = cmp.Or(d.ID, c.r.Header.Get(KeyHeader))
	}
	c.Venue.Take(d)
	c.deals = true
	return c.act(venue.Action{Command: command, Deal: d})
}

// sign makes a request the trader's own, and refuses one that names somebody else.
func (c *call) sign(command session.Command) error {
	member, trader, err := venue.Signatories(command)
	if err != nil {
		return c.forbidden()
	}
	if trader == nil {
		trader = new(session.TraderID)
	}
	if !isOwn(*member, c.login.Member) || !isOwn(*trader, c.login.Trader) {
		return c.notOwn()
	}
	*member, *trader = c.login.Member, c.login.Trader
	if o, ok := command.(*session.Order); ok && o.To != "" {
		o.To = c.spelling(o.To)
	}
	return nil
}

func isOwn[T ~string](named, own T) bool { return named == "" || named == own }

func (c *call) notOwn() error {
	return failure(http.StatusForbidden, "%s trades as %s of %s, and as nobody else", c.login.Name, c.login.Trader, c.login.Member)
}

// Each request's key is looked up and kept, which costs the exchange more than a FIX message does. So a trader's
// requests also queue, to pass at this pace on one node. So do its previews, in a queue of their own.
const dealsASecond = 500

type queue struct {
	trader   session.TraderID
	previews bool
}

// queues holds a *rate.Limiter for each queue. The zero value is ready.
type queues struct{ sync.Map }

// waitTurn holds a request to its queue's pace. One that may be refused waits no longer than longestPause.
func (c *call) waitTurn(q queue, mayRefuse bool) error {
	limiter, _ := c.queues.LoadOrStore(q, rate.NewLimiter(dealsASecond, dealsASecond))
	ctx := c.r.Context()
	if mayRefuse {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, longestPause)
		defer cancel()
	}
	if limiter.(*rate.Limiter).Wait(ctx) != nil {
		return c.tooFast("limit: more than %d requests a second over HTTP; slow down", dealsASecond)
	}
	return nil
}

// charge holds a deal to its trader's rate limit. As over FIX, that refuses neither a cancel nor a repeat.
func (c *call) charge(a *venue.Action) error {
	cancels := venue.Cancels(a.Command)
	first, err := c.Venue.ResultUnder(a.Key)
	if err != nil {
		return err
	}
	if first == nil {
		if err := c.Charge(c.login.Trader, cancels, time.Now().UnixMicro()); err != nil {
			return c.tooFast("%v", err)
		}
	}
	return c.waitTurn(queue{trader: c.login.Trader}, !cancels && first == nil)
}

func (c *call) tooFast(format string, args ...any) error {
	c.w.Header().Set("Retry-After", "1")
	return failure(http.StatusTooManyRequests, format, args...)
}

// dealt returns a deal's result, which holds nothing but the trader's own.
func dealt(result venue.Result, market *session.Market) []script.Event {
	events := make([]script.Event, len(result.Events))
	for i, e := range result.Events {
		events[i] = script.Describe(e, market)
		if t, ok := e.(*session.Trade); ok {
			events[i].Fields = append(events[i].Fields, ownSide(t)...)
		}
	}
	return events
}

// ownSide returns what a fill over FIX adds to a trade, of which the other side has been blanked.
func ownSide(t *session.Trade) []form.Field {
	side := session.Buy
	if t.Buy.Number == 0 {
		side = session.Sell
	}
	return []form.Field{form.Named("side", side), form.Text("amount", t.Amount.Format(money.AMD)), form.Text("fee", t.Fee.Format(money.AMD))}
}

// Recalled says what came of a request. One that is not known may still be on its way.
type Recalled struct {
	Known   bool     `json:"known"`
	Outcome *Outcome `json:"outcome,omitempty"`
}

func (c *call) recall() (any, error) {
	key := c.r.URL.Query().Get("key")
	if err := Key(key).Check(); err != nil {
		return nil, badField("key", "key: %v", err)
	}
	c.deals = true
	result, err := c.Venue.ResultUnder(c.ownKey(key))
	if result == nil {
		return Recalled{}, err
	}
	outcome, err := c.outcomeOf(*result, new(c.standingData()))
	return Recalled{true, &outcome}, err
}

// ownKey returns an idempotency key as the archive has it. Each login has keys of its own, so none can use up, or read
// the outcome of, another's.
func (c *call) ownKey(key string) string {
	if c.deals {
		return c.login.DealKey(key)
	}
	return c.login.Name + " " + key
}
