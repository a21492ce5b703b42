package venue

import (
	"cmp"
	"strconv"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/fix/codes"
	"github.com/luma-fx/luma/internal/records/link"
	"github.com/luma-fx/luma/session"
)

// A request restates things that only the state can confirm. To ignore one that is wrong would leave the trader
// believing it. The functions that return a string name the first such thing, as what the exchange does not offer.

func notOffered(what string) *session.Rejected {
	if what == "" {
		return nil
	}
	return &session.Rejected{Reason: session.ReasonNotAllowed, Text: "the exchange does not offer " + what}
}

func (v *Venue) untrue(c *link.Claims) string {
	switch x := v.exchange; {
	case c.Date != 0 && c.Date != x.Date():
		return "the date " + c.Date.String() + ": it trades and settles on " + x.Date().String()
	case c.Phase != "" && c.Phase != x.Phase().String():
		return "a TradingSessionID (336) other than the present phase, " + x.Phase().String()
	}
	return c.Unsupported
}

// misnamed returns which of an order's details a cancel or an amendment gives wrongly, or "".
func misnamed(o *session.OrderState, c *link.Command) string {
	switch terms, claims := &c.Terms, &c.Claims; {
	case terms.Symbol != "" && terms.Symbol != o.Instrument:
		return "instrument"
	case terms.Side != 0 && terms.Side != codes.Side(o.Side):
		return "side"
	case claims.Number != "" && claims.Number != strconv.FormatUint(uint64(o.Number), 10):
		return "OrderID (37)"
	case claims.Account != "" && claims.Account != o.Account:
		return "Account (1)"
	}
	return ""
}

// checkCancel refuses a cancel that may be meant for another order than the one that its OrigClOrdID names.
func (v *Venue) checkCancel(r *session.Cancel, c *link.Command) *session.Rejected {
	if !v.has(edition.StrictTerms) {
		return nil
	}
	if c.Terms.Symbol == codes.NotApplicable { // It knows only the id, and has a side because the standard wants one.
		c.Terms.Symbol, c.Terms.Side = "", 0
	}
	if o, ok := v.exchange.Order(r.Trader, r.ID); ok && o.Status.Open() {
		if o.Account == "" { // An account on the cancel alone points to no other order.
			c.Claims.Account = ""
		}
		if detail := misnamed(&o, c); detail != "" {
			return &session.Rejected{
				Reason: session.ReasonNotAllowed, Text: `the order "` + string(r.ID) + `" has another ` + detail,
			}
		}
	}
	return notOffered(v.untrue(&c.Claims))
}

// completeAmendment adds what follows from the state of the order.
func (v *Venue) completeAmendment(r *session.Amend, c *link.Command) {
	o, ok := v.exchange.Order(r.Trader, r.ID)
	if !ok {
		return
	}
	r.Unsupported = cmp.Or(r.Unsupported, unamendable(&o, r.Qty, c), v.untrue(&c.Claims))
	if v.has(edition.OrderStates) && o.Filled > 0 && (c.Claims.ZeroQty || r.Qty > 0 && r.Qty <= o.Filled) {
		r.Qty, r.MayEnd = o.Filled, true
	}
}

func unamendable(o *session.OrderState, qty session.Qty, c *link.Command) string {
	terms := &c.Terms
	triggered := o.Stop != 0 && o.Status != session.StatusWaiting && terms.OrdType == codes.Limit
	switch detail := misnamed(o, c); {
	case detail != "":
		return "changing the " + detail
	case terms.OrdType != 0 && terms.OrdType != codes.OrdType(o.Stop) && !triggered:
		return "changing the order type"
	case terms.TimeInForce != 0 && terms.TimeInForce != codes.TimeInForce(o.TimeInForce):
		return "changing the time in force"
	case terms.Stop != 0 && terms.Stop != o.Stop:
		return "changing the stop price"
	case terms.Visible != 0 && terms.Visible != o.Visible, c.Claims.ShowsAll && o.Visible != 0 && o.Visible < qty:
		return "changing the visible quantity"
	}
	return ""
}
