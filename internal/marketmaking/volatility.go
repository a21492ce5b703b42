package marketmaking

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/wire"
)

// Volatility says when a volatile period starts, and how it eases the obligations.
type Volatility struct {
	Threshold               money.Percent
	Days                    int // how many daily returns make one figure
	SpreadFactor, QtyFactor Factor
}

const (
	maxVolatilityDays = 60
	// calmDays is how many days before a volatile period give the level at which it ends.
	calmDays = 30
	// keptPrices is as many reference prices as those need.
	keptPrices = maxVolatilityDays + calmDays
)

func (v *Volatility) check() error {
	switch {
	case v == nil:
	case v.Threshold <= 0 || v.Threshold > money.Whole:
		return errors.New("volatility.threshold_percent must be above 0 and at most 100")
	case v.Days < 2 || v.Days > maxVolatilityDays:
		return fmt.Errorf("volatility.days must be from 2 to %d", maxVolatilityDays)
	case v.SpreadFactor <= 0 || v.SpreadFactor > 100*One:
		return errors.New("volatility.spread_factor must be above 0 and at most 100")
	case v.QtyFactor <= 0 || v.QtyFactor > 100*One:
		return errors.New("volatility.qty_factor must be above 0 and at most 100")
	}
	return nil
}

// Code writes or reads the parameters.
func (v *Volatility) Code(c *wire.Coder) {
	wire.Int(c, &v.Threshold)
	wire.Int(c, &v.Days)
	wire.Int(c, &v.SpreadFactor)
	wire.Int(c, &v.QtyFactor)
}

// A period is whether a programme is in a volatile period, and the volatility at which that ends.
type period struct {
	volatile bool
	calm     money.Percent
}

// after returns the period of the next day, given the reference prices up to today's close.
func (p period) after(prices []money.Price, v *Volatility) period {
	if v == nil || len(prices) <= v.Days {
		return period{}
	}
	today := volatility(prices[len(prices)-v.Days-1:])
	switch {
	case p.volatile && today > p.calm:
		return p
	case today < v.Threshold:
		return period{}
	}
	var sum, days money.Percent
	for end := len(prices); end > v.Days && days < calmDays; end, days = end-1, days+1 {
		sum += volatility(prices[end-v.Days-1 : end])
	}
	return period{true, sum / days}
}

// volatility returns the sample standard deviation of the returns from each price to the next. It is rounded down,
// so it reaches a threshold exactly when the true figure does.
func volatility(prices []money.Price) money.Percent {
	n := int64(len(prices) - 1)
	sum, squares := new(big.Rat), new(big.Rat)
	for i, price := range prices[1:] {
		r := big.NewRat(int64(price-prices[i])*int64(money.Whole), int64(prices[i]))
		sum.Add(sum, r)
		squares.Add(squares, r.Mul(r, r))
	}
	variance := squares.Sub(squares, sum.Mul(sum.Mul(sum, sum), big.NewRat(1, n)))
	variance.Mul(variance, big.NewRat(1, n-1))
	whole := new(big.Int).Quo(variance.Num(), variance.Denom())
	return money.Percent(whole.Sqrt(whole).Int64())
}
