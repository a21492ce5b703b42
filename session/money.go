package session

import "github.com/luma-fx/luma/internal/money"

// The numbers, none of which is a float.
type (
	// A Price is drams per lot, in ten-thousandths of a dram. Its method Format writes it with so many decimals.
	Price = money.Price
	// A Qty is a number of lots. A lot is one unit of a currency.
	Qty = money.Qty
	// An Amount is a whole number of a currency's minor units. Its method Format writes it in a currency.
	Amount = money.Amount
	// A Figure is a plain decimal as written, such as "1000.50". Its method In reads it as an Amount of a currency.
	Figure = money.Figure
	// A Total is a 128-bit sum, in the fields Hi (int64) and Lo (uint64). It has the methods Plus, Minus, Big and Format.
	Total = money.Total
	// A Percent is a percentage, in millionths of one per cent.
	Percent = money.Percent
	// A Currency is an ISO 4217 code. Its method Decimals says how many its amounts have.
	Currency = money.Currency
)

// Units and limits.
const (
	AMD        = money.AMD        // the currency of every price
	Dram       = money.Dram       // a price of one dram a lot
	PriceScale = money.PriceScale // the decimals in a Price
	MaxPrice   = money.MaxPrice   // the highest that an order may have
	MaxQty     = money.MaxQty     // as many lots as can be on deposit

	OnePercent     = money.OnePercent
	HundredPercent = money.Whole
)

// A refused order in a journal may hold these, in place of a figure that no price or quantity can be.
const (
	UnfitPrice = money.UnfitPrice // zero, too fine or too large
	UnfitQty   = money.UnfitQty   // zero or a fraction
	HugeQty    = money.HugeQty    // too large to hold
)

// Why a number cannot be read.
var (
	ErrSyntax   = money.ErrSyntax
	ErrTooFine  = money.ErrTooFine
	ErrTooLarge = money.ErrTooLarge
)

// ParsePrice reads a plain decimal, such as "387.50".
func ParsePrice(text string) (Price, error) { return money.ParsePrice(text) }

// ParsePercent reads a plain decimal, so that "0.5" is half of one per cent.
func ParsePercent(text string) (Percent, error) { return money.ParsePercent(text) }

// TotalOf returns an amount or a quantity as a Total.
func TotalOf[T Amount | Qty](v T) Total { return money.TotalOf(v) }

// Cost returns what lots come to at a price, in luma. Neither is negative. A cost too large to hold comes back
// as the largest Amount.
func Cost(qty Qty, price Price) Amount { return money.Cost(qty, price) }
