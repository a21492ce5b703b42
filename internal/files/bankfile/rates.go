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
	Published  session.OfficialRate
}

// An answer is what the central bank's web service says of one day.
type answer struct {
	CurrentDate field
	Rates       []officialRate `xml:"Rates>ExchangeRate"`
	Fault       field          `xml:"faultstring"`
}

type officialRate struct{ ISO, Amount, Rate field }

// FreshDays is how old rates may be: those of the last working day before a long weekend.
const FreshDays = 4

// Rates reads the answer of the central bank's web service, with or without its SOAP envelope. It returns the rates
// of the market's instruments, and lists the instruments that have none, and the file itself if it is not of the last
// few days.
func Rates(name string, data []byte, m *session.Market, today session.Date) (rates []Rate, omitted []Omission, err error) {
	days, err := answersIn(name, data)
	if err != nil {
		return nil, nil, err
	} else if len(days) != 1 || len(days[0].Rates) == 0 {
		return nil, nil, fmt.Errorf("%s: this is not one day of the central bank's rates, in an ExchangeRatesByDateResult", name)
	}
	date, style, err := days[0].heading()
	if err != nil {
		return nil, nil, fmt.Errorf("%s: %w", name, err)
	}
	// The central bank publishes a day's rates on the working day before.
	if date < credits.AddDays(today, -FreshDays) || date > credits.AddDays(today, FreshDays) {
		omitted = append(omitted, Omission{Why: fmt.Sprintf("the rates are of %s, and today is %s: they are taken all the same, so see that this is the right file", date, today), Attention: true})
	}
	for _, i := range m.Instruments {
		var found []Rate
		for _, official := range days[0].Rates {
			if session.Currency(official.ISO.upper()) != i.Symbol.Currency() {
				continue
			}
			rate := Rate{Instrument: i.Symbol, Date: date}
			if rate.Published, err = official.read(style); err == nil {
				rate.Price, rate.Rounded, err = PerLot(rate.Published)
			}
			if err != nil {
				return nil, nil, fmt.Errorf("%s: %s: %w", name, official.ISO, err)
			}
			found = append(found, rate)
			if rate.Price != found[0].Price || rate.Rounded != found[0].Rounded {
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

// Published returns what the journal keeps of the rates that [Rates] found, of which there is at least one.
func Published(rates []Rate) *session.OfficialRates {
	day := &session.OfficialRates{Date: rates[0].Date}
	for _, r := range rates {
		day.Rates = append(day.Rates, r.Published)
	}
	return day
}

func answersIn(name string, data []byte) ([]answer, error) {
	text, err := textfile.Decode(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	days, err := decodeXML[answer](name, text, "ExchangeRatesByDateResult", "ExchangeRatesLatestResult", "Fault")
	for _, day := range days {
		if day.Fault != "" {
			return nil, fmt.Errorf("%s: the central bank answered with a fault: %.200q", name, day.Fault)
		}
	}
	return days, err
}

// heading returns the answer's date, and how it writes numbers.
func (a *answer) heading() (session.Date, *textfile.Style, error) {
	day, _, _ := strings.Cut(string(a.CurrentDate), "T")
	date, err := textfile.Date(day)
	if err != nil {
		return 0, nil, fmt.Errorf("CurrentDate: %w", err)
	}
	style := &textfile.Style{PointByDefault: true}
	for _, official := range a.Rates {
		style.Show(string(official.Rate))
	}
	return date, style, nil
}

func (o *officialRate) read(style *textfile.Style) (r session.OfficialRate, err error) {
	r.Currency = session.Currency(o.ISO.upper())
	if r.Drams, err = style.Number(string(o.Rate)); err != nil {
		return r, fmt.Errorf("Rate: %w", err)
	}
	if r.Units, err = style.Number(string(o.Amount)); err != nil {
		return r, fmt.Errorf("Amount: %w", err) //nolint:staticcheck // It is the element's name.
	}
	return r, nil
}

// longestRate bounds the digits of a rate's figures.
const longestRate = 40

// PerLot returns the price of one unit, which is zero for a currency that is no longer quoted.
func PerLot(r session.OfficialRate) (price session.Price, rounded bool, err error) {
	var read [2]decimal.Decimal
	for i, figure := range [...]session.Figure{r.Drams, r.Units} {
		switch {
		case len(figure) > longestRate:
			err = money.ErrTooLarge
		case !figure.Valid():
			err = money.ErrSyntax
		default:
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
