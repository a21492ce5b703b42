package gateway

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/fix/dialect"
	"github.com/luma-fx/luma/internal/fix/parties"

	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/internal/fix/codes"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/records/link"
	"github.com/luma-fx/luma/session"
)

// requests holds one of each request, so that translating allocates nothing.
type requests struct {
	order     session.Order
	cancel    session.Cancel
	amend     session.Amend
	cancelAll session.CancelAll
	withdraw  session.Withdraw
	builder   fix.Builder
}

// loggedTags are those whose values enter the log, or are repeated in answers.
var loggedTags = append([]fix.Tag{
	fix.OrigClOrdID, fix.OrdStatusReqID, fix.Account, fix.Symbol, fix.Currency, fix.Quantity, fix.OrderID,
	fix.TradingSessionID,
}, requestIDs[:]...)

// overlong returns a tag whose value is too long to enter the log, or zero.
func overlong(m *fix.Message) fix.Tag {
	if len(m.Frame()) > maxValue {
		for _, tag := range loggedTags {
			if len(m.Get(tag)) > maxValue {
				return tag
			}
		}
	}
	return 0
}

// translate fills in the command that a valid application message stands for, which borrows the message's strings.
// It refuses only what no command can say: the rules, and their order, are the exchange's.
func (r *requests) translate(m *fix.Message, c *link.Command, at edition.Edition) refusal {
	if refused := r.read(m, c); refused.text != "" {
		return refused
	}
	if edition.BookingTags.In(at) {
		c.Echo = r.echo(m)
		if len(c.Echo.Routing)+len(c.Echo.Reference)+len(c.Echo.Parties) > maxEcho {
			return refusal{codes.OtherReason, fmt.Sprintf(
				"limit: the routing tags, SecondaryClOrdID and Parties have more than %d bytes together", maxEcho)}
		}
	}
	if c.Kind == link.Trade && edition.StaleResends.In(at) {
		c.Timing = timing(m)
	}
	if c.Kind == link.Trade && edition.StrictTerms.In(at) {
		readTerms(m, c)
	}
	return refusal{}
}

// timing takes the TransactTime of a PossResend for when it was first sent, since that has a new SendingTime.
func timing(m *fix.Message) (t link.Timing) {
	sent, _ := m.Time(fix.SendingTime)
	first, _ := m.Time(fix.OrigSendingTime)
	if m.Bool(fix.PossResend) {
		first = cmp.Or(first, sent)
		if made, dated := m.Time(fix.TransactTime); dated {
			first = min(made, first)
		}
	}
	t.Sent = session.Time(sent)
	if m.Bool(fix.PossDupFlag) || m.Bool(fix.PossResend) {
		t.First = session.Time(max(first, 1))
	}
	return t
}

func (r *requests) read(m *fix.Message, c *link.Command) refusal {
	c.Terms.Side, c.Terms.PossResend = m.Char(fix.Side), m.Bool(fix.PossResend)
	switch m.Type() {
	case fix.NewOrderSingle:
		c.Request = r.readOrder(m)
	case fix.OrderCancelRequest:
		r.cancel = session.Cancel{ID: orderID(m, fix.OrigClOrdID), RequestID: orderID(m, fix.ClOrdID)}
		c.Request, c.Terms.Symbol = &r.cancel, symbol(m)
	case fix.OrderCancelReplaceRequest:
		c.Request = r.readAmend(m, &c.Terms)
	case fix.OrderMassCancelRequest:
		return r.readMassCancel(m, c)
	case fix.CollateralAssignment:
		return r.readWithdrawal(m, c)
	case fix.OrderStatusRequest:
		c.Kind, c.Terms.ID = link.OrderStatus, m.Get(fix.OrdStatusReqID)
		c.Terms.Order, c.Terms.Symbol = orderID(m, fix.ClOrdID), symbol(m)
	case fix.OrderMassStatusRequest:
		return readMassStatus(m, c)
	case fix.CollateralInquiry:
		c.Kind, c.Terms.ID = link.Balances, m.Get(fix.CollInquiryID)
	case fix.SecurityListRequest:
		c.Kind, c.Terms.ID, c.Terms.Symbol = link.SecurityList, m.Get(fix.SecurityReqID), filter(m)
	case fix.TradingSessionStatusRequest:
		c.Kind, c.Terms.ID = link.SessionStatus, m.Get(fix.TradSesReqID)
	case fix.SecurityStatusRequest:
		c.Kind, c.Terms.ID, c.Terms.Symbol = link.InstrumentStatus, m.Get(fix.SecurityStatusReqID), symbol(m)
	case fix.MarketDataRequest:
		return refusal{codes.UnsupportedType, "Unsupported Message Type: for market data, log on with " + FeedSuffix +
			" at the end of TargetCompID"}
	default:
		return refusal{codes.UnsupportedType, "Unsupported Message Type"}
	}
	return refusal{}
}

func (r *requests) readOrder(m *fix.Message) *session.Order {
	o := &r.order
	*o = session.Order{
		ID: orderID(m, fix.ClOrdID), Instrument: symbol(m), Account: m.Get(fix.Account),
		Qty: qty(m, fix.OrderQty), Price: price(m, fix.Price), Stop: stop(m), Visible: qty(m, fix.MaxFloor),
	}
	var badSide, badTime, badParty string
	o.Side, badSide = side(m)
	o.TimeInForce, badTime = timeInForce(m)
	o.To, badParty = addressee(m)
	o.Unsupported = cmp.Or(badSide, badOrderType(m, o.Stop), badTime, badParty, badCondition(m))
	return o
}

func (r *requests) readAmend(m *fix.Message, terms *link.Terms) *session.Amend {
	r.amend = session.Amend{
		ID: orderID(m, fix.OrigClOrdID), RequestID: orderID(m, fix.ClOrdID),
		Qty: qty(m, fix.OrderQty), Price: price(m, fix.Price), Unsupported: badCondition(m),
	}
	terms.Symbol, terms.OrdType, terms.TimeInForce = symbol(m), m.Char(fix.OrdType), m.Char(fix.TimeInForce)
	terms.Stop, terms.Visible = stop(m), qty(m, fix.MaxFloor)
	return &r.amend
}

func (r *requests) readMassCancel(m *fix.Message, c *link.Command) refusal {
	c.Request, c.Terms.ID, c.Terms.Scope = &r.cancelAll, m.Get(fix.ClOrdID), m.Char(fix.MassCancelRequestType)
	r.cancelAll = session.CancelAll{OneSide: m.Has(fix.Side)}
	if c.Terms.Scope == codes.OneInstrument {
		r.cancelAll.Instrument = symbol(m)
		if r.cancelAll.Instrument == "" {
			return refusal{codes.MissingField, "MassCancelRequestType 1 needs a Symbol (55)"}
		}
	}
	var bad string
	if r.cancelAll.Side, bad = side(m); r.cancelAll.OneSide && bad != "" {
		return refusal{codes.OtherReason, "not_allowed: the exchange does not offer " + bad}
	}
	return refusal{}
}

func readMassStatus(m *fix.Message, c *link.Command) refusal {
	c.Kind, c.Terms.ID = link.MassStatus, m.Get(fix.MassStatusReqID)
	switch digit(m, fix.MassStatusReqType) {
	case codes.AllOrders:
	case codes.OneInstrument:
		c.Terms.Symbol = symbol(m)
		if c.Terms.Symbol == "" {
			return refusal{codes.MissingField, "MassStatusReqType 1 needs a Symbol (55)"}
		}
	default:
		return refusal{codes.OtherReason, "not_allowed: MassStatusReqType must be 1 (an instrument) or 7 (all orders)"}
	}
	return refusal{}
}

func (r *requests) readWithdrawal(m *fix.Message, c *link.Command) refusal {
	if digit(m, fix.CollAsgnTransType) != codes.CollateralRelease {
		return refusal{codes.OtherReason, "not_allowed: CollAsgnTransType must be 3, a withdrawal"}
	}
	if !m.Has(fix.Currency) || !m.Has(fix.Quantity) {
		return refusal{codes.MissingField, "a withdrawal needs a Currency (15) and a Quantity (53)"}
	}
	r.withdraw = session.Withdraw{
		Currency: session.Currency(m.Get(fix.Currency)), Amount: session.Figure(m.Get(fix.Quantity)),
	}
	c.Request, c.Terms.ID = &r.withdraw, m.Get(fix.CollAsgnID)
	return refusal{}
}

// digit returns the code in a field of type int, which may be written with leading zeros.
func digit(m *fix.Message, tag fix.Tag) int64 {
	n, _ := m.Int(tag)
	return '0' + n
}

func orderID(m *fix.Message, tag fix.Tag) session.OrderID { return session.OrderID(m.Get(tag)) }

func symbol(m *fix.Message) session.Symbol { return session.Symbol(m.Get(fix.Symbol)) }

// filter returns the instrument that a SecurityListRequest is limited to, if it is.
func filter(m *fix.Message) session.Symbol {
	if kind, _ := m.Int(fix.SecurityListRequestType); kind == codes.ListBySymbol {
		return symbol(m)
	}
	return ""
}

// qty returns zero for an absent quantity, the only way in which a validated one can fail to be read.
func qty(m *fix.Message, tag fix.Tag) (q session.Qty) {
	if m.Has(tag) {
		q, _ = money.OrderQty(m.Get(tag))
	}
	return q
}

func price(m *fix.Message, tag fix.Tag) (p session.Price) {
	if m.Has(tag) {
		p, _ = money.OrderPrice(m.Get(tag))
	}
	return p
}

// stop returns the stop price. Some engines send a zero one with every limit order.
func stop(m *fix.Message) session.Price {
	if m.Char(fix.OrdType) != codes.StopLimit && dialect.IsZero(m.Get(fix.StopPx)) {
		return 0
	}
	return price(m, fix.StopPx)
}

// The functions below return, as a phrase, what a message asks for that the exchange does not offer.

func side(m *fix.Message) (session.Side, string) {
	if s, offered := codes.ReadSide(m.Char(fix.Side)); offered {
		return s, ""
	}
	return session.Buy, "side " + m.Get(fix.Side)
}

func timeInForce(m *fix.Message) (session.TimeInForce, string) {
	if t, offered := codes.ReadTimeInForce(cmp.Or(m.Char(fix.TimeInForce), codes.Day)); offered {
		return t, ""
	}
	return session.Day, "time in force " + m.Get(fix.TimeInForce)
}

func badOrderType(m *fix.Message, stop session.Price) string {
	switch orderType := m.Char(fix.OrdType); {
	case orderType != codes.Limit && orderType != codes.StopLimit:
		return "order type " + m.Get(fix.OrdType)
	case orderType == codes.Limit && stop != 0:
		return "a limit order with a StopPx (99)"
	case orderType == codes.StopLimit && stop == 0:
		return "a stop-limit order without a StopPx (99)"
	}
	return ""
}

func addressee(m *fix.Message) (to session.MemberID, bad string) {
	for party := range m.Group(fix.NoPartyIDs) {
		if parties.Role(party) == codes.ContraFirm {
			if to != "" {
				return "", "more than one addressee"
			}
			to = session.MemberID(clip(party.Get(fix.PartyID)))
		}
	}
	return to, ""
}

// badCondition finds the only optional fields that edition 1 refuses.
func badCondition(m *fix.Message) string {
	switch {
	case !dialect.IsZero(m.Get(fix.MinQty)):
		return "a MinQty (110)"
	case m.Has(fix.ExecInst) && strings.ContainsAny(m.Get(fix.ExecInst), "6G"):
		return "ExecInst (18) 6 or G"
	}
	return ""
}
