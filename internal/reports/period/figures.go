package period

import (
	"github.com/shopspring/decimal"

	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/reports/report"
	"github.com/luma-fx/luma/session"
)

// A figure is a number as it is written, with its decimals. The zero figure is none, and makes an empty cell.
type figure struct {
	value    decimal.Decimal
	decimals int
	known    bool
}

func (f figure) String() string {
	if !f.known {
		return ""
	}
	return f.value.StringFixed(int32(f.decimals))
}

func (f figure) cell() report.Cell { return report.Number(f.String()) }

func (f figure) grouped() string { return money.Grouped(f.String()) }

func exact(t session.Total) decimal.Decimal { return decimal.NewFromBigInt(t.Big(), 0) }

func inDrams(p session.Price) decimal.Decimal { return decimal.New(int64(p), -money.PriceScale) }

func lots(t session.Total) figure { return figure{exact(t), 0, true} }

func drams(luma session.Total) figure { return figure{exact(luma).Shift(-2), 2, true} }

// atLeast gives a number so many decimals, and more where it has them.
func atLeast(v decimal.Decimal, decimals int) figure {
	for !v.Truncate(int32(decimals)).Equal(v) {
		decimals++
	}
	return figure{v, decimals, true}
}

// price is none for zero.
func price(p session.Price, decimals int) figure {
	if p == 0 {
		return figure{}
	}
	return atLeast(inDrams(p), decimals)
}

// ratio rounds halves away from zero. It is none for a divisor of zero.
func ratio(dividend, divisor decimal.Decimal, decimals int) figure {
	if divisor.IsZero() {
		return figure{}
	}
	return figure{dividend.DivRound(divisor, int32(decimals)), decimals, true}
}

func percent(part, whole decimal.Decimal) figure { return ratio(part.Shift(2), whole, 2) }
