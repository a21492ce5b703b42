package venue

import (
	"errors"
	"slices"
	"time"

	"github.com/luma-fx/luma/internal/fix/codes"
	"github.com/luma-fx/luma/internal/records/link"
	"github.com/luma-fx/luma/internal/wire"
	"github.com/luma-fx/luma/session"
)

// A Deal makes an action's command the request of the trader whose login gives it, as though it had come over FIX.
// It is answered through the action's result, and uses none of the trader's FIX sessions.
// From the login of a dealing account, it only keeps the command from taking effect late.
type Deal struct {
	ID string // of a withdrawal

	// The rest may differ between a request and its repeat.
	Date session.Date  // the day that it is meant for; zero for any
	Age  time.Duration // of a repeat: how long ago it was first sent
	// Recall spends the key if it is unused. A node that was cut off may still hold the request, and would propose it
	// whenever it came back.
	Recall bool
	// outage is the end of the last one that the node knew of when it took the request.
	outage session.Time
	taken  session.Time // the exchange's time there and then
}

// Code writes or reads the deal.
func (d *Deal) Code(c *wire.Coder) {
	wire.String(c, &d.ID)
	wire.Int(c, &d.Date)
	wire.Int(c, &d.Age)
	wire.Int(c, &d.outage)
	wire.Bool(c, &d.Recall)
	wire.Int(c, &d.taken)
}

// Take ties a deal that has just arrived to the present, so that it cannot act after an opening or an outage.
func (v *Venue) Take(d *Deal) {
	v.mu.RLock()
	defer v.mu.RUnlock()
	d.outage, d.taken = v.outage.end, v.now
	if d.Date == 0 {
		d.Date = v.exchange.Date()
	}
}

// ErrNotARequest is the answer for a command that no trader may give.
var ErrNotARequest = errors.New("a trader gives order, amend, cancel, cancel-all and withdraw")

// Signatories returns the fields in which a trader's request says whose it is. A withdrawal names no trader.
func Signatories(c session.Command) (*session.MemberID, *session.TraderID, error) {
	switch r := c.(type) {
	case *session.Order:
		return &r.Member, &r.Trader, nil
	case *session.Amend:
		return &r.Member, &r.Trader, nil
	case *session.Cancel:
		return &r.Member, &r.Trader, nil
	case *session.CancelAll:
		return &r.Member, &r.Trader, nil
	case *session.Withdraw:
		return &r.Member, nil, nil
	}
	return nil, nil, ErrNotARequest
}

// dealer returns the trader as which a login may give a request, or else a refusal.
func (s *state) dealer(login string, request session.Command) (*trader, *session.Rejected) {
	i := s.findLogin(login)
	member, named, err := Signatories(request)
	if i < 0 || s.logins[i].Role != TraderRole || s.retired(s.logins[i]) || err != nil {
		return nil, s.forbidden(s.author(login))
	}
	switch t := s.byID[s.logins[i].Trader]; {
	case t.barred:
		return nil, &session.Rejected{Reason: ReasonForbidden, Text: "the trader " + string(t.Trader) + " no longer has access to the exchange"}
	case *member != t.member || named != nil && *named != t.Trader:
		return nil, &session.Rejected{Reason: ReasonForbidden, Text: login + " trades as " + string(t.Trader) + ", and as nobody else"}
	default:
		return t, nil
	}
}

// deal carries out a trader's request that came as an action. Its FIX sessions hear of it as of any of its orders.
func (v *Venue) deal(a *Action) Result {
	t, refusal := v.dealer(a.By, a.Command)
	if refusal == nil {
		v.endRestore()
		refusal = v.barrier(t, a.Command, a.Deal)
	}
	if refusal != nil {
		return v.refused(refusal)
	}
	result := v.command(t.author(), v.completed(a.Command))
	if _, withdraws := a.Command.(*session.Withdraw); withdraws && result.Refusal() == nil {
		t.withdrawals.keep(a.Deal.ID, "")
	}
	result.Events = t.own(result.Events)
	return result
}

// completed returns a request with what the venue adds to it. The action's own stays as it is, for its fingerprint.
func (v *Venue) completed(request session.Command) session.Command {
	switch r := request.(type) {
	case *session.Amend:
		r = new(*r)
		v.completeAmendment(r, &link.Command{})
		return r
	case *session.CancelAll:
		r = new(*r)
		r.Disconnected = false
		return r
	}
	return request
}

// Cancels reports whether a command only takes orders out of the market.
func Cancels(c session.Command) bool {
	switch c.(type) {
	case *session.Cancel, *session.CancelAll:
		return true
	}
	return false
}

var (
	otherDay = &session.Rejected{Reason: codes.Stale, Text: "this was meant for another trading day, and has no effect"}
	recalled = &session.Rejected{Reason: codes.Stale, Text: "its sender has recalled this, and it has no effect"}
)

// barrier returns what keeps a request from the exchange, or nil.
func (s *state) barrier(t *trader, request session.Command, d *Deal) *session.Rejected {
	_, withdraws := request.(*session.Withdraw)
	_, paid := t.withdrawals[d.ID]
	repeat, first := d.Age > 0, s.now-micros(d.Age)
	switch {
	case d.Recall:
		return recalled
	case t.DropCopy:
		return readOnly
	case withdraws && paid:
		return paidToday
	case d.Date != 0 && d.Date != s.exchange.Date():
		return otherDay
	case entersMarket(request) && (d.outage != s.outage.end || repeat && first < s.outage.end):
		return overtaken
	case repeat && first < t.terminal().cutoff.at: // The engine's own resets mean nothing here.
		return stale
	}
	return nil
}

// own keeps of a request's events what FIX tells the trader: its own orders, and its own side of a trade.
func (t *trader) own(events []session.Event) []session.Event {
	mine := func(o *session.OrderState) bool { return o.Trader == t.Trader || o.CloseOut && o.Member == t.member }
	for i, event := range events {
		if trade, ok := event.(*session.Trade); ok {
			halved := *trade
			for _, o := range []*session.OrderState{&halved.Buy, &halved.Sell} {
				if !mine(o) {
					*o = session.OrderState{Instrument: o.Instrument, Side: o.Side}
				}
			}
			events[i] = &halved
		}
	}
	return slices.DeleteFunc(events, func(event session.Event) bool {
		switch e := event.(type) {
		case *session.Accepted:
			return !mine(&e.Order)
		case *session.Amended:
			return !mine(&e.Order)
		case *session.Activated:
			return !mine(&e.Order)
		case *session.Repriced:
			return !mine(&e.Order)
		case *session.Cancelled:
			return !mine(&e.Order)
		case *session.Trade:
			return !mine(&e.Buy) && !mine(&e.Sell)
		case *session.Payment, *session.Rejected:
			return false
		}
		return true
	})
}

// Preview returns what an order or an amendment from a trader's login would meet now. It copies no state.
func (v *Venue) Preview(login string, request session.Command, d *Deal) (p session.Preview, decimals int) {
	v.mu.RLock()
	defer v.mu.RUnlock()
	t, refusal := v.dealer(login, request)
	if refusal != nil {
		return session.Preview{Refusal: refusal}, 0
	}
	switch r := v.completed(request).(type) {
	case *session.Order:
		p = v.exchange.PreviewOrder(r)
	case *session.Amend:
		p = v.exchange.PreviewAmend(r)
	}
	if refusal := v.barrier(t, request, &Deal{Date: d.Date, outage: v.outage.end}); refusal != nil {
		p.Refusal, p.Key = refusal, ""
	}
	return p, v.exchange.Decimals(p.Instrument)
}
