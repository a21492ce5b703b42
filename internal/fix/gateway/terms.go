package gateway

import (
	"cmp"
	"slices"

	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/internal/fix/codes"
	"github.com/luma-fx/luma/internal/fix/dialect"
	"github.com/luma-fx/luma/internal/fix/parties"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/records/link"
	"github.com/luma-fx/luma/session"
)

// readTerms accounts for the rest of a request's fields, so that none which matters is ignored. It adds what the
// exchange honours to the command, and has the request refused for anything that it does not offer.
func readTerms(m *fix.Message, c *link.Command) {
	bad := dialect.Unsupported(m)
	switch r := c.Request.(type) {
	case *session.Order:
		bad = cmp.Or(bad, readWhen(m, &c.Claims), readMaxShow(m, &r.Visible), badContra(m, r.To))
		r.Unsupported = cmp.Or(r.Unsupported, bad)
	case *session.Amend:
		readNames(m, &c.Claims)
		c.Claims.ShowsAll = showsAll(m)
		bad = cmp.Or(bad, readWhen(m, &c.Claims), readMaxShow(m, &c.Terms.Visible), badContra(m, ""))
		r.Unsupported, c.Claims.ZeroQty = cmp.Or(r.Unsupported, bad), m.Has(fix.OrderQty) && dialect.IsZero(m.Get(fix.OrderQty))
	case *session.Cancel:
		readNames(m, &c.Claims)
		c.Claims.Unsupported = bad
	case *session.CancelAll:
		if named := symbol(m); c.Terms.Scope == codes.AllOrders && named != "" && named != codes.NotApplicable {
			bad = "MassCancelRequestType 7 with a Symbol: 7 is for every instrument, and 1 for one"
		}
		c.Claims.Unsupported = cmp.Or(bad, readWhen(m, &c.Claims))
	case *session.Withdraw:
		c.Claims.Unsupported = cmp.Or(bad, readWhen(m, &c.Claims), badPayee(m))
	}
}

func readNames(m *fix.Message, claims *link.Claims) {
	claims.Account = m.Get(fix.Account)
	if number := m.Get(fix.OrderID); number != codes.NoOrder {
		claims.Number = number
	}
}

// dateTags must each give the trading day, since all that an order does happens on that day.
var dateTags = [...]fix.Tag{fix.SettlDate, fix.TradeDate, fix.ExpireDate, fix.MaturityDate, fix.ClearingBusinessDate}

// readWhen reads which day and phase a request is meant for.
func readWhen(m *fix.Message, claims *link.Claims) (bad string) {
	claims.Phase = m.Get(fix.TradingSessionID)
	if n, _ := m.Uint(fix.NoTradingSessions); n > 1 {
		return "more than one trading session"
	}
	if m.Has(fix.TradingSessionSubID) {
		var err error
		if claims.Date, err = money.ParseDate(m.Get(fix.TradingSessionSubID)); err != nil {
			return "a TradingSessionSubID (625) other than the date"
		}
	}
	for _, tag := range dateTags {
		if !m.Has(tag) {
			continue
		}
		date, _ := m.Int(tag)
		if claims.Date != 0 && claims.Date != session.Date(date) {
			return "more than one date: it settles on the day of the trade"
		}
		claims.Date = session.Date(date)
	}
	return ""
}

// readMaxShow takes MaxShow for MaxFloor, since venues differ in which makes an iceberg.
// Some engines send a zero one with every order.
func readMaxShow(m *fix.Message, visible *session.Qty) (bad string) {
	if dialect.IsZero(m.Get(fix.MaxFloor)) {
		*visible = 0
	}
	switch show := qty(m, fix.MaxShow); {
	case dialect.IsZero(m.Get(fix.MaxShow)):
	case *visible != 0 && *visible != show:
		return "a MaxShow (210) that differs from MaxFloor (111)"
	case !showsAll(m):
		*visible = show
	}
	return ""
}

func showsAll(m *fix.Message) bool {
	all := qty(m, fix.OrderQty)
	return all > 0 && qty(m, fix.MaxShow) >= all
}

// contraRoles name the other side of a deal, and ownRoles whoever at the member gives an instruction.
var (
	contraRoles = []int64{codes.ContraFirm, 18, 20, 37}
	ownRoles    = []int64{1, 4, 7, 11, codes.ExecutingTrader, 13, 16, 22, 36}
)

func badContra(m *fix.Message, addressee session.MemberID) string {
	for party := range m.Group(fix.NoPartyIDs) {
		if addressee == "" && slices.Contains(contraRoles, parties.Role(party)) {
			return "a contra party, except as the addressee (452=17) of a new order"
		}
	}
	return ""
}

func badPayee(m *fix.Message) string {
	for party := range m.Group(fix.NoPartyIDs) {
		if !slices.Contains(ownRoles, parties.Role(party)) {
			return "a party in that role: a withdrawal goes to the member's own account"
		}
	}
	return ""
}
