package bankfile

import (
	"fmt"
	"slices"
	"strings"

	"github.com/luma-fx/luma/internal/files/sheet"
	"github.com/luma-fx/luma/session"
)

// A DatedRate is the central bank's rate of one currency on one day.
type DatedRate struct {
	Date session.Date
	session.OfficialRate
}

var (
	rateDateColumn = &sheet.Column{Required: true, Headings: []string{
		"date", "day", "rate date", "CurrentDate", "дата", "ամսաթիվ",
	}}
	rateCurrencyColumn = &sheet.Column{Headings: slices.Concat(currencyColumn.Headings, []string{"ISO", "ISO code", "currency code"})}
	rateColumn         = &sheet.Column{Numeric: true, Headings: []string{
		"rate", "exchange rate", "official rate", "курс", "փոխարժեք",
	}}
	rateUnitsColumn = &sheet.Column{
		Numeric:  true,
		Headings: []string{"amount", "units", "unit", "nominal", "quantity", "количество", "номинал", "քանակ"},
		Signs:    &sheet.Signs{Heading: []string{"per", "unit-", "amount", "qty", "lot", "lots", "multipl-", "scale", "единиц-", "միավոր-"}},
	}
)

// quoted are the currencies that may head a column of their own.
var quoted = strings.Fields(`AED ARS AUD BGN BRL BYN CAD CHF CNY CZK DKK EGP EUR GBP GEL HKD HUF ILS INR IRR ISK JPY KGS KRW
	KWD KZT LBP MDL MXN NOK NZD PLN RON RUB SAR SEK SGD SYP TJS TMT TRY UAH USD UZS XDR ZAR`)

// RateHistory reads the central bank's rates of any number of days. The file has its web service's answers, or is a sheet
// with a date, a currency and a rate in each row, or a sheet with a date in each row and a column for each currency.
// The notes say what was not read.
func RateHistory(name string, data []byte) (rates []DatedRate, notes []string, err error) {
	if syntax, _ := sniff(data); syntax == inXML {
		rates, err = historyInXML(name, data)
	} else {
		rates, notes, err = historyInSheet(name, data)
	}
	if err == nil && len(rates) == 0 {
		err = fmt.Errorf("%s has none of the central bank's rates: give an ExchangeRatesByDateResult, or a sheet of date, currency and rate", name)
	}
	return rates, notes, err
}

// isQuoted checks a rate. The bank goes on listing a currency that it no longer quotes, at zero.
func isQuoted(r session.OfficialRate) (bool, error) {
	price, rounded, err := PerLot(r)
	return price > 0 || rounded, err
}

func historyInXML(name string, data []byte) (rates []DatedRate, err error) {
	days, err := answersIn(name, data)
	for _, day := range days {
		date, style, err := day.heading()
		if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		for _, official := range day.Rates {
			if _, err := parseCurrency(string(official.ISO)); err != nil {
				return nil, fmt.Errorf("%s: %s: ISO: %w", name, date, err)
			}
			r, err := official.read(style)
			var ok bool
			if err == nil {
				ok, err = isQuoted(r)
			}
			if err != nil {
				return nil, fmt.Errorf("%s: %s on %s: %w", name, official.ISO, date, err)
			} else if ok {
				rates = append(rates, DatedRate{date, r})
			}
		}
	}
	return rates, err
}

func historyInSheet(name string, data []byte) (rates []DatedRate, notes []string, err error) {
	var own []*sheet.Column
	for _, c := range quoted {
		own = append(own, &sheet.Column{Numeric: true, Headings: []string{c, c + "/AMD"}})
	}
	table, err := sheet.Read(name, data, append(own, rateDateColumn, rateCurrencyColumn, rateColumn, rateUnitsColumn)...)
	if err != nil {
		return nil, nil, err
	}
	for _, row := range table.Rows {
		date, units := row.Date(rateDateColumn), session.Figure("1")
		if !row.Empty(rateUnitsColumn) {
			units = row.Figure(rateUnitsColumn)
		}
		take := func(c session.Currency, column *sheet.Column) {
			r := session.OfficialRate{Currency: c, Drams: row.Figure(column), Units: units}
			if ok, err := isQuoted(r); err != nil {
				row.Failf(column, "%v", err)
			} else if ok {
				rates = append(rates, DatedRate{date, r})
			}
		}
		switch noCurrency, noRate := row.Empty(rateCurrencyColumn), row.Empty(rateColumn); {
		case noCurrency && !noRate:
			row.Failf(rateCurrencyColumn, "the row has a rate, and names no currency")
		case noRate && !noCurrency:
			row.Failf(rateColumn, "the row names a currency, and has no rate")
		case !noRate:
			take(sheet.Parse(row, rateCurrencyColumn, parseCurrency), rateColumn)
		}
		for i, column := range own {
			if !row.Empty(column) {
				take(session.Currency(quoted[i]), column)
			}
		}
	}
	return rates, table.Notes(), table.Err()
}
