package money

// A Currency is an ISO 4217 code, such as "USD".
type Currency string

// AMD is the Armenian dram, whose minor unit is the luma.
const AMD Currency = "AMD"

// An Amount is a whole number of some currency's minor units.
type Amount int64

// maxUnits bounds all members' total in a currency, in whole units, so that no balance can overflow.
const maxUnits = 100_000_000_000_000

var powersOfTen = [...]int64{1, 10, 100, 1_000, 10_000}

// Valid reports whether c is three capital letters.
func (c Currency) Valid() bool {
	return len(c) == 3 && c[0]-'A' < 26 && c[1]-'A' < 26 && c[2]-'A' < 26
}

// Decimals returns the number of decimals in the currency's minor unit, as ISO 4217 has it.
func (c Currency) Decimals() int {
	switch c {
	case "BIF", "CLP", "DJF", "GNF", "ISK", "JPY", "KMF", "KRW", "PYG", "RWF", "UGX", "VND", "VUV", "XAF", "XOF", "XPF":
		return 0
	case "BHD", "IQD", "JOD", "KWD", "LYD", "OMR", "TND":
		return 3
	}
	return 2
}

// Unit returns one whole unit of the currency, which is one lot.
func (c Currency) Unit() Amount { return Amount(powersOfTen[c.Decimals()]) }

// Limit returns the most that all members together may have on deposit.
func (c Currency) Limit() Amount { return maxUnits * c.Unit() }

// In returns f as an amount of the currency.
func (f Figure) In(c Currency) (Amount, error) {
	units, err := parse(string(f), c.Decimals())
	return Amount(units), err
}

// Append writes a as a plain decimal of the currency.
func (a Amount) Append(dst []byte, c Currency) []byte {
	return appendUnits(dst, int64(a), c.Decimals(), c.Decimals())
}

// Format returns a as a plain decimal of the currency.
func (a Amount) Format(c Currency) string { return string(a.Append(nil, c)) }
