package bankfile

import (
	"fmt"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/luma-fx/luma/internal/files/textfile"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/records/credits"
	"github.com/luma-fx/luma/session"
)

// A Rate is the central bank's official price of one lot of an instrument.
type Rate struct {
	Instrument session.Symbol
	Date       session.Date
	Price      session.Price
	Rounded    bool // half up, because it has more than four decimals
}

type officialRate struct{ ISO, Amount, Rate field }

// freshDays is how old rates may be: those of the last working day before a long weekend.
const freshDays = 4

// Rates reads the answer of the central bank's web service, with or without its SOAP envelope. It returns the rates
// of the market's instruments, and lists the instruments that have none, and the file itself if it is not of the last
// few days.
func Rates(name string, data []byte, m *session.Market, today session.Date) (rates []Rate, omitted []Omission, err error) {
	text, err := textfile.Decode(data)
	if err != nil {
		return nil, nil, fmt.Errorf("%s: %w", name, err)
	}
	days, err := decodeXML[struct {
		CurrentDate field
		Rates       []officialRate `xml:"Rates>ExchangeRate"`
		Fault       field          `xml:"faultstring"`
	}](name, text, "ExchangeRatesByDateResult", "ExchangeRatesLatestResult", "Fault")
	switch {
	case err != nil:
		return nil, nil, err
	case len(days) == 1 && days[0].Fault != "":
		return nil, nil, fmt.Errorf("%s: the central bank answered with a fault: %.200q", name, days[0].Fault)
	case len(days) != 1 || len(days[0].Rates) == 0:
		return nil, nil, fmt.Errorf("%s: this is not one day of the central bank's rates, in an ExchangeRatesByDateResult", name)
	}
	day, _, _ := strings.Cut(string(days[0].CurrentDate), "T")
	date, err := textfile.Date(day)
	if err != nil {
		return nil, nil, fmt.Errorf("%s: CurrentDate: %w", name, err)
	}
	// The central bank publishes a day's rates on the working day before.
	if date < credits.AddDays(today, -freshDays) || date > credits.AddDays(today, freshDays) {
		omitted = append(omitted, Omission{Why: fmt.Sprintf("the rates are of %s, and today is %s: they are taken all the same, so see that this is the right file", date, today), Attention: true})
	}
	style := &textfile.Style{PointByDefault: true}
	for _, official := range days[0].Rates {
		style.Show(string(official.Rate))
	}
	for _, i := range m.Instruments {
		var found []Rate
		for _, official := range days[0].Rates {
			if session.Currency(official.ISO.upper()) != i.Symbol.Currency() {
				continue
			}
			rate := Rate{Instrument: i.Symbol, Date: date}
			if rate.Price, rate.Rounded, err = official.perLot(style); err != nil {
				return nil, nil, fmt.Errorf("%s: %s: %w", name, official.ISO, err)
			}
			if found = append(found, rate); rate != found[0] {
				return nil, nil, fmt.Errorf("%s: %s has two rates, %s and %s", name, official.ISO, found[0].Price, rate.Price)
			}
		}
		if found == nil || found[0].Price == 0 {
			omitted = append(omitted, Omission{Reference: string(i.Symbol), Why: "the file has no rate for it", Attention: true})
		} else {
			rates = append(rates, found[0])
		}
	}
	return rates, omitted, nil
}

// perLot returns the price of one unit. Rate is that of Amount units, and zero for a currency that is no longer quoted.
func (o *officialRate) perLot(style *textfile.Style) (price session.Price, rounded bool, err error) {
	var read [2]decimal.Decimal
	for i, written := range [...]field{o.Rate, o.Amount} {
		figure, err := style.Number(string(written))
		if err == nil && len(figure) > 40 {
			err = money.ErrTooLarge
		}
		if err == nil {
			read[i], err = decimal.NewFromString(string(figure))
		}
		if err != nil {
			return 0, false, fmt.Errorf("%s: %w", [...]string{"Rate", "Amount"}[i], err)
		}
	}
	rate, units := read[0], read[1]
	if !units.IsPositive() {
		return 0, false, fmt.Errorf("its Amount, %s, is not above zero", units)
	}
	each := rate.DivRound(units, money.PriceScale)
	if price, err = money.ParsePrice(each.String()); err != nil || price < 0 || price > money.MaxPrice {
		return 0, false, fmt.Errorf("%s drams is not a price from 0 to 100,000", each)
	}
	return price, !each.Mul(units).Equal(rate), nil
}
