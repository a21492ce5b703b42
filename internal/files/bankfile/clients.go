package bankfile

import (
	"cmp"
	"fmt"
	"reflect"
	"strings"

	"github.com/luma-fx/luma/internal/files/sheet"
	"github.com/luma-fx/luma/internal/files/textfile"
	"github.com/luma-fx/luma/internal/margin"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/session"
)

var clientColumns = struct {
	portfolio, owner, category, individual, since, closeOnly, manual      *sheet.Column
	asset, amount, account, reference, price, currency, status, direction *sheet.Column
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
		Cell:    []string{"balance", "fee", "fees", "debt", "short", "liability"},
		Within:  []string{"loan", "loans", "borrowed", "заем", "заём", "займ-", "долг", "վարկ", "պարտք"},
	}},
	status: statusColumn, direction: directionColumn,
	reference: &sheet.Column{Headings: referenceColumn.Headings, OfItem: true},
	price:     &sheet.Column{Headings: []string{"price"}, Numeric: true},
	currency:  &sheet.Column{Headings: []string{"price currency"}},
}

// Clients reads a broker's sheet of portfolios. A portfolio has a row for each asset, or one row with none. The notes
// say what was not read.
func Clients(name string, data []byte, member session.MemberID) (_ *session.ImportClients, notes []string, _ error) {
	c := &clientColumns
	table, err := sheet.Read(name, data, c.portfolio, c.owner, c.category, c.individual, c.since, c.closeOnly, c.manual,
		c.asset, c.amount, c.account, c.reference, c.price, c.currency, c.status, c.direction)
	if err != nil {
		return nil, nil, err
	}
	r := clientReader{
		marks:         marksOf(table, c.status, c.direction),
		ImportClients: session.ImportClients{Member: member},
		portfolios:    map[session.PortfolioID]int{}, prices: map[session.Asset]int{}, references: map[string]int{},
	}
	for _, row := range table.Rows {
		id, asset := session.PortfolioID(row.Text(c.portfolio)), session.Asset(strings.ToUpper(row.Text(c.asset)))
		r.setUp(row, id)
		r.enter(row, id, asset)
		r.price(row, asset)
	}
	table.CheckTotals(c.amount, c.asset, nil)
	return &r.ImportClients, table.Notes(), table.Err()
}

type clientReader struct {
	session.ImportClients
	marks
	portfolios map[session.PortfolioID]int // where each is in the import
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
}

func (r *clientReader) enter(row sheet.Row, id session.PortfolioID, asset session.Asset) {
	c := &clientColumns
	e := session.PortfolioEntry{Portfolio: id, Asset: asset, Amount: row.Figure(c.amount)}
	if c := session.Currency(asset); c.Valid() && c.Decimals() < 3 {
		e.Amount = row.Money(clientColumns.amount)
	}
	e.Account = *cmp.Or(sheet.Parse(row, c.account, oneOf(margin.Balance, margin.Fees, margin.Loans)), new(margin.Balance))
	// An entry with no reference is an opening figure, and so is booked once too.
	e.Reference = cmp.Or(sheet.Parse(row, c.reference, parseReference), fmt.Sprintf("opening/%s/%s/%s", id, e.Account, asset))
	switch {
	case e.Amount == "" && asset != "" && row.Figure(c.price) == "":
		row.Failf(c.amount, "it is empty, and the row names the asset %s", asset)
	case strings.Trim(string(e.Amount), "-0.") == "":
	case asset == "":
		row.Failf(c.asset, "it is empty, and the row has an amount")
	case e.Amount[0] == '-':
		row.Failf(c.amount, "an import only adds: enter a debt under fees or loans")
	case sheet.Parse(row, c.status, notBooked) != "" || r.lacks(row, c.status):
		row.Failf(c.status, "an import takes only entries that are booked: remove the row, or say that it is")
	case sheet.Parse(row, c.direction, notCredit) != "" || r.lacks(row, c.direction):
		row.Failf(c.direction, "an import only adds: enter a debt under fees or loans, as a credit")
	case r.references[e.Reference] != 0:
		row.Failf(c.reference, "row %d has this entry too: give each its own reference", r.references[e.Reference])
	default:
		r.references[e.Reference], r.Entries = row.Number, append(r.Entries, e)
	}
}

func (r *clientReader) price(row sheet.Row, asset session.Asset) {
	c := &clientColumns
	figure := row.Figure(c.price)
	if figure == "" {
		return
	}
	price, err := money.ParsePrice(string(figure))
	if err != nil || price <= 0 || asset == "" {
		row.Failf(c.price, "a price is that of the row's asset, above zero, with at most four decimals")
	}
	if _, listed := r.prices[asset]; !listed {
		r.prices[asset], r.Prices = len(r.Prices), append(r.Prices, session.CollateralPrice{Asset: asset})
	}
	p := &r.Prices[r.prices[asset]]
	agree(row, c.price, &p.Price, price)
	agree(row, c.currency, &p.Currency, sheet.Parse(row, c.currency, parseCurrency))
	if p.Currency == "" {
		row.Failf(c.currency, "a price needs its currency")
	}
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
