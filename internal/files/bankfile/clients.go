package bankfile

import (
	"fmt"
	"reflect"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/luma-fx/luma/internal/calendar"
	"github.com/luma-fx/luma/internal/files/sheet"
	"github.com/luma-fx/luma/internal/files/textfile"
	"github.com/luma-fx/luma/internal/margin"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/session"
)

var clientColumns = struct {
	portfolio, owner, category, individual, since, closeOnly, manual      *sheet.Column
	asset, amount, account, reference, price, currency, status, direction *sheet.Column
	sets, target, elsewhere, size, settlement, clear, cutoff, excluded    *sheet.Column
}{
	portfolio:  &sheet.Column{Headings: []string{"client", "portfolio"}, Required: true},
	owner:      &sheet.Column{Headings: []string{"owner"}},
	category:   &sheet.Column{Headings: []string{"category"}},
	individual: &sheet.Column{Headings: []string{"individual"}},
	since:      &sheet.Column{Headings: []string{"since"}},
	closeOnly:  &sheet.Column{Headings: []string{"close-only"}},
	manual:     &sheet.Column{Headings: []string{"manual"}},
	asset:      &sheet.Column{Headings: []string{"asset"}},
	amount:     &sheet.Column{Headings: amountColumn.Headings, Numeric: true},
	account: &sheet.Column{Headings: []string{"entry", "entry type", "type", "kind"}, Signs: &sheet.Signs{
		Heading: []string{"type", "kind", "entry", "side", "loan-", "fee", "fees", "debt", "debts", "тип", "вид", "տեսակ-"},
		Cell:    []string{"balance", "fee", "fees", "debt", "short", "liability", "tax", "sale", "future"},
		Within:  []string{"loan", "loans", "borrowed", "заем", "заём", "займ-", "долг", "վարկ", "պարտք"},
	}},
	status: statusColumn, direction: directionColumn,
	reference: &sheet.Column{Headings: referenceColumn.Headings, OfItem: true},
	price:     &sheet.Column{Headings: []string{"price"}, Numeric: true},
	currency:  &sheet.Column{Headings: []string{"price currency"}},

	sets:       &sheet.Column{Headings: []string{"sets"}},
	target:     &sheet.Column{Headings: []string{"close-out-target"}, Numeric: true},
	elsewhere:  &sheet.Column{Headings: []string{"traded elsewhere"}},
	size:       &sheet.Column{Headings: []string{"contract size"}, Numeric: true},
	settlement: &sheet.Column{Headings: []string{"settlement price"}, Numeric: true},
	clear:      &sheet.Column{Headings: []string{"clear variation"}},
	cutoff:     &sheet.Column{Headings: []string{"broker cutoff"}},
	excluded:   &sheet.Column{Headings: []string{"broker excludes"}},
}

// Clients reads a broker's sheet of portfolios. A portfolio has a row for each asset, or one row with none. The notes
// say what was not read.
func Clients(name string, data []byte, member session.MemberID) (_ *session.ImportClients, notes []string, _ error) {
	c := &clientColumns
	table, err := sheet.Read(name, data, c.portfolio, c.owner, c.category, c.individual, c.since, c.closeOnly, c.manual,
		c.asset, c.amount, c.account, c.reference, c.price, c.currency, c.status, c.direction,
		c.sets, c.target, c.elsewhere, c.size, c.settlement, c.clear, c.cutoff, c.excluded)
	if err != nil {
		return nil, nil, err
	}
	r := clientReader{
		marks:         marksOf(table, c.status, c.direction),
		ImportClients: session.ImportClients{Member: member},
		portfolios:    map[session.PortfolioID]int{}, prices: map[session.Asset]int{}, references: map[string]int{},
		days: map[session.PortfolioID]int{},
	}
	for _, row := range table.Rows {
		id, asset := session.PortfolioID(row.Text(c.portfolio)), session.Asset(strings.ToUpper(row.Text(c.asset)))
		r.setUp(row, id)
		r.tradedElsewhere(row, id)
		r.terms(row)
		r.enter(row, id, asset)
	}
	table.CheckTotals(c.amount, c.asset, nil)
	return &r.ImportClients, table.Notes(), table.Err()
}

type clientReader struct {
	session.ImportClients
	marks
	portfolios map[session.PortfolioID]int // where each is in the import
	days       map[session.PortfolioID]int
	prices     map[session.Asset]int
	references map[string]int // the row of each
}

// agree takes a setting from a row, which may leave it out but must not contradict an earlier one.
func agree[T any](row sheet.Row, c *sheet.Column, have *T, given T) {
	var none T
	switch {
	case reflect.DeepEqual(given, none):
	case reflect.DeepEqual(*have, none):
		*have = given
	case !reflect.DeepEqual(*have, given):
		row.Failf(c, "%q differs from an earlier row", row.Text(c))
	}
}

func (r *clientReader) setUp(row sheet.Row, id session.PortfolioID) {
	if _, listed := r.portfolios[id]; !listed {
		r.portfolios[id], r.Portfolios = len(r.Portfolios), append(r.Portfolios, session.PortfolioSetup{Portfolio: id})
	}
	c, s := &clientColumns, &r.Portfolios[r.portfolios[id]]
	agree(row, c.owner, &s.Client, margin.ClientID(row.Text(c.owner)))
	agree(row, c.category, &s.Category, sheet.Parse(row, c.category, oneOf(margin.Standard, margin.Increased, margin.Special)))
	agree(row, c.individual, &s.Individual, sheet.Parse(row, c.individual, yesOrNo))
	agree(row, c.since, &s.Since, row.Date(c.since))
	agree(row, c.closeOnly, &s.CloseOnly, sheet.Parse(row, c.closeOnly, yesOrNo))
	agree(row, c.manual, &s.Manual, sheet.Parse(row, c.manual, yesOrNo))
	agree(row, c.sets, &s.Sets, sheet.Parse(row, c.sets, yesOrNo))
	agree(row, c.target, &s.Target, row.Money(c.target))
}

// tradedElsewhere takes a row's day. A portfolio's rows together give all of its days.
func (r *clientReader) tradedElsewhere(row sheet.Row, id session.PortfolioID) {
	date := row.Date(clientColumns.elsewhere)
	if date == 0 {
		return
	}
	if _, listed := r.days[id]; !listed {
		r.days[id], r.Days = len(r.Days), append(r.Days, session.DaysElsewhere{Portfolio: id})
	}
	d := &r.Days[r.days[id]]
	d.Dates = append(d.Dates, date)
}

func (r *clientReader) terms(row sheet.Row) {
	c := &clientColumns
	agree(row, c.cutoff, &r.Terms.Cutoff, sheet.Parse(row, c.cutoff, parseCutoff))
	agree(row, c.excluded, &r.Terms.Excluded, sheet.Parse(row, c.excluded, parseAssets))
}

// parseCutoff also reads a time as a workbook stores it: as a fraction of the day.
func parseCutoff(text string) (*session.Clock, error) {
	if day, err := decimal.NewFromString(text); err == nil && strings.HasPrefix(text, "0.") && money.Figure(text).Valid() {
		text = session.Clock(day.Mul(decimal.NewFromInt(int64(calendar.Midnight))).Round(0).IntPart()).String()
	}
	clock, err := margin.ParseCutoff(text)
	return &clock, err
}

func parseAssets(text string) (*[]session.Asset, error) {
	var assets []session.Asset
	for _, name := range strings.FieldsFunc(strings.ToUpper(text), func(r rune) bool { return strings.ContainsRune(" ,;", r) }) {
		assets = append(assets, session.Asset(name))
	}
	if strings.EqualFold(text, "none") {
		assets = nil
	}
	return &assets, nil
}

func yesOrNo(text string) (*bool, error) {
	yes, err := textfile.Bool(text)
	return &yes, err
}

func oneOf[T fmt.Stringer](values ...T) func(string) (*T, error) {
	return func(text string) (*T, error) {
		var names []string
		for _, v := range values {
			names = append(names, v.String())
			if strings.EqualFold(text, v.String()) {
				return &v, nil
			}
		}
		return nil, fmt.Errorf("%.80q is not one of %s", text, strings.Join(names, ", "))
	}
}
