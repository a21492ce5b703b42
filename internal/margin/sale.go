package margin

import (
	"fmt"

	"github.com/shopspring/decimal"

	"github.com/luma-fx/luma/internal/calendar"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/service"
	"github.com/luma-fx/luma/matching"
)

// A sale is a position that the broker has closed away from the book. A negative quantity buys.

// recentTrading is how far back the book's trades vouch for a sale's price.
const recentTrading = 15 * 60 * calendar.Second

// proceeds returns what a sale of n ten-thousandths brings, rounded half up to the minor unit.
func proceeds(n money.Amount, e *Entry) decimal.Decimal {
	return units(money.TotalOf(n)).Mul(drams(e.Price)).Round(int32(e.Currency.Decimals()))
}

func (s *Supervisor) admitSale(p *Portfolio, a *asset, e *Entry, n money.Amount, position decimal.Decimal) *service.Refusal {
	qty, side, paidIn := units(money.TotalOf(n)).Abs(), matching.Sell, s.currency(e.Currency)
	if n < 0 {
		side = matching.Buy
	}
	switch {
	case paidIn == nil || paidIn.price == 0 || paidIn == a:
		return refuse(NotAllowed, `a sale of %s is for another of this market's currencies that has a price, and not "%.80s"`,
			a.name, e.Currency)
	case qty.GreaterThan(reducible(position, side)):
		return refuse(NotAllowed, "a sale only closes a position: %s has %s %s, and this would %s %s",
			p.id, grouped(position), a.name, side, grouped(qty))
	case proceeds(n, e).Abs().GreaterThan(lots(money.MaxQty)):
		return refuse(BadAmount, "a sale comes to at most 10^14")
	case a == s.dram:
		return refuse(NotAllowed, "enter a deal in drams as a sale or a purchase of %s", e.Currency)
	case a.currency:
		return s.admitCurrencySale(p, a, side, qty, drams(e.Price).Mul(drams(paidIn.price)))
	}
	return nil
}

// admitCurrencySale keeps on the book what could be closed there, and holds the rest to the book's prices.
func (s *Supervisor) admitCurrencySale(p *Portfolio, a *asset, side matching.Side, qty, price decimal.Decimal) *service.Refusal {
	i := s.instrumentIn(money.Currency(a.name))
	if s.exchange.Phase() == service.Trading && !i.Halted() && qty.GreaterThanOrEqual(lots(i.LotMultiple())) {
		return refuse(NotAllowed, "%s is trading, so only less than %s may be closed away from the book",
			i.Symbol(), grouped(lots(i.LotMultiple())))
	}
	within := func(low, high money.Price) bool {
		return high > 0 && price.GreaterThanOrEqual(drams(low)) && price.LessThanOrEqual(drams(high))
	}
	low, high := s.collarOf(p, a, side).around(i.CalmMark())
	if within(low, high) {
		return nil
	}
	lowest, highest := i.TradedSince(s.exchange.Now() - recentTrading)
	if within(lowest, highest) {
		return nil
	}
	traded := "the book has had no trade in the last 15 minutes"
	if highest > 0 {
		traded = fmt.Sprintf("the book's last 15 minutes are from %s to %s", lowest, highest)
	}
	return refuse(service.Reason(Collar), "%s drams a unit is outside the collar, %s to %s, and %s", grouped(price), low, high, traded)
}
