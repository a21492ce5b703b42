package surveil

import (
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/shopspring/decimal"

	"github.com/luma-fx/luma/internal/calendar"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/session"
)

// A moment is a time, and how many trades its instrument had made and how many orders had entered by then.
type moment struct {
	time   session.Time
	trades int
	orders int
}

const minute = 60 * calendar.Second

// within reports whether a later moment is at most so long after m. Where the clock stood still, as it does in a script
// with no times, only the trades between them tell.
func (m moment) within(later moment, span session.Time, trades int) bool {
	if m.time == later.time {
		return later.trades-m.trades <= trades
	}
	return later.time-m.time <= span
}

func minutes(n int) session.Time { return session.Time(n) * minute }

func (m moment) secondsTo(later moment) session.Figure {
	return session.Figure(decimal.New(int64(later.time-m.time), -6).String())
}

func (m moment) until(later moment) time.Duration {
	return (time.Duration(later.time-m.time) * time.Microsecond).Round(time.Second)
}

// atLeast reports whether qty is at least so many times another, without a product that could overflow.
func atLeast(qty session.Qty, times int, other session.Qty) bool {
	return qty/session.Qty(times) >= other
}

// alike reports whether two quantities differ by at most a share of the greater.
func alike(a, b session.Qty, share session.Percent) bool {
	return max(a, b)-min(a, b) <= session.Qty(share.Of(session.Amount(max(a, b, 0))))
}

func distance(a, b session.Price) session.Price { return max(a, b) - min(a, b) }

// far reports whether a price is at least a share of base away from it. Nothing is far from no price.
func far(price, base session.Price, share session.Percent) bool {
	return base != 0 && int64(distance(price, base))*int64(money.Whole) >= int64(base)*int64(share)
}

// beyond reports whether a price lies past another in the direction in which a side pushes: buyers up, sellers down.
func beyond(pushing session.Side, price, other session.Price) bool {
	return pushing == session.Buy && price > other || pushing == session.Sell && price < other
}

// pusher returns the side that takes a price from base to where it is.
func pusher(price, base session.Price) session.Side {
	if price > base {
		return session.Buy
	}
	return session.Sell
}

func sign(side session.Side) session.Qty {
	return [...]session.Qty{session.Buy: 1, session.Sell: -1}[side]
}

// worth returns qty lots at a price or a difference of prices, in drams and exactly.
func worth(qty session.Qty, price session.Price) decimal.Decimal {
	return decimal.New(int64(price), -money.PriceScale).Mul(decimal.NewFromInt(int64(qty)))
}

// advantage returns how much better one side of some trades did than it would have at a price.
func advantage(side session.Side, price session.Price, trades ...*trade) (total decimal.Decimal) {
	for _, t := range trades {
		total = total.Add(worth(sign(side)*t.qty, price-t.price))
	}
	return total
}

func drams(d decimal.Decimal) session.Figure {
	return session.Figure(d.StringFixed(int32(money.AMD.Decimals())))
}

func share[T ~int64](part, whole T) session.Figure {
	if whole == 0 {
		return "0.00"
	}
	return session.Figure(decimal.New(int64(part), 2).DivRound(decimal.NewFromInt(int64(whole)), 2).StringFixed(2))
}

func percentOff(price, base session.Price) session.Figure { return share(distance(price, base), base) }

func count[T ~int | ~int64](n T) session.Figure {
	return session.Figure(strconv.FormatInt(int64(n), 10))
}

func (i *instrument) figure(p session.Price) session.Figure {
	return session.Figure(p.Format(i.Decimals()))
}

// sentence is Sprintf for people: it groups the digits of quantities and figures, and joins members' names.
func sentence(format string, args ...any) string {
	for i, arg := range args {
		switch v := arg.(type) {
		case session.Qty:
			args[i] = money.Grouped(v.String())
		case session.Figure:
			args[i] = money.Grouped(string(v))
		case []session.MemberID:
			args[i] = names(v)
		}
	}
	return fmt.Sprintf(format, args...)
}

func names(ids []session.MemberID) string {
	var text strings.Builder
	for i, id := range ids {
		switch i {
		case 0:
		case len(ids) - 1:
			text.WriteString(" and ")
		default:
			text.WriteString(", ")
		}
		text.WriteString(string(id))
	}
	return text.String()
}

func counted(n int, thing string) string {
	if n == 1 {
		return "1 " + thing
	}
	return sentence("%v %ss", count(n), thing)
}

// The words for each side.
var (
	dealt     = [...]string{session.Buy: "bought", session.Sell: "sold"}
	direction = [...]string{session.Buy: "above", session.Sell: "below"}
	quoteName = [...]string{session.Buy: "bid", session.Sell: "ask"}
)
