package bankfile

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/luma-fx/luma/internal/files/sheet"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/records/credits"
	"github.com/luma-fx/luma/session"
	"github.com/luma-fx/luma/settlement"
)

// A Statement is what the bank says of the exchange's account in one currency.
type Statement struct {
	Balance session.Amount
	// Date is that of the balance. It is zero for a figure, which a person gives as of now.
	Date session.Date
	// Fault says why the balance cannot be relied on, if it cannot.
	Fault string
	// Itemised says that Entries are all that was booked from the day From on.
	Itemised bool
	From     session.Date
	Entries  []Entry
}

// An Entry is money that the bank has booked.
type Entry struct {
	credits.Advice // with no member unless the bank says who paid
	Place          Place
	Credit         bool
	Reversal       bool
	Payment        settlement.Reference // of the exchange's, if it names one
}

// Statements gathers the bank's balances from figures and files. A statement's pages may be in different files.
type Statements struct {
	Market *session.Market
	// Notes say what was passed over.
	Notes []string

	pages map[session.Currency][]message
}

// Add notes a currency's balance as of now.
func (s *Statements) Add(c session.Currency, a session.Amount) {
	s.add(c, message{page: 1, closing: &balance{currency: c, amount: a}})
}

func (s *Statements) add(c session.Currency, m message) {
	if s.pages == nil {
		s.pages = map[session.Currency][]message{}
	}
	s.pages[c] = append(s.pages[c], m)
}

// ours reports whether an account is the exchange's, and notes one that is not.
func (s *Statements) ours(name, account string, c session.Currency) bool {
	why := foreign(s.Market.Bank, account, c)
	if why != "" {
		s.Notes = append(s.Notes, fmt.Sprintf("%s: passed over: %s", name, why))
	}
	return why == ""
}

// Read adds the balances of a sheet, or the statements of a camt.053, an MT940 or an MT950.
func (s *Statements) Read(name string, data []byte) error {
	syntax, text := sniff(data)
	if syntax == inSheet {
		return s.readSheet(name, data)
	}
	messages, err := readMessages(name, syntax, text)
	if err != nil {
		return err
	}
	for i, m := range messages {
		currency := m.currency(s.Market.Bank)
		switch {
		case currency != "" && !s.ours(name, m.account, currency):
		case m.closing == nil && !m.more || currency == "":
			return fmt.Errorf("%s: statement %d: it has no closing booked balance (CLBD, or the field 62F)", name, i+1)
		default:
			s.add(currency, m)
		}
	}
	return nil
}

// currency returns that of a statement's account, or "" if nothing shows it.
func (m *message) currency(bank session.BankDetails) session.Currency {
	if b := cmp.Or(m.closing, m.opening); b != nil {
		return b.currency
	}
	if len(m.transfers) > 0 {
		return m.transfers[0].Currency
	}
	for _, a := range bank.Accounts {
		if sheet.Fold(a.Number) == sheet.Fold(m.account) {
			return a.Currency
		}
	}
	return ""
}

var (
	balanceColumn = &sheet.Column{Required: true, Numeric: true, Headings: []string{"balance", "closing balance", "остаток", "մնացորդ"}}
	accountColumn = &sheet.Column{Headings: []string{"account", "account number", "iban", "счет", "счёт", "հաշիվ"}}
	dateColumn    = &sheet.Column{Headings: []string{"date", "as of", "balance date", "statement date", "value date", "дата", "ամսաթիվ"}}
)

func (s *Statements) readSheet(name string, data []byte) error {
	table, err := sheet.Read(name, data, currencyColumn, balanceColumn, accountColumn, dateColumn, directionColumn, statusColumn)
	if err != nil {
		return err
	}
	for _, note := range table.Notes() {
		s.Notes = append(s.Notes, name+": "+note)
	}
	listed, used := map[balance]bool{}, marksOf(table, dateColumn, directionColumn)
	for _, row := range table.Rows {
		b := balance{currency: sheet.Parse(row, currencyColumn, parseCurrency), date: row.Date(dateColumn)}
		if account := row.Text(accountColumn); account != "" && !s.ours(name, account, b.currency) {
			continue
		}
		switch {
		case listed[b]:
			row.Failf(currencyColumn, "there are two balances in %s", b.currency)
		case sheet.Parse(row, statusColumn, notBooked) != "":
			row.Failf(statusColumn, "only a booked balance can be compared")
		case used.lacks(row, dateColumn):
			row.Failf(dateColumn, "it is empty, and other rows have a date")
		case used.lacks(row, directionColumn):
			row.Failf(directionColumn, "it is empty, and other rows have a direction")
		}
		listed[b], b.amount = true, amountIn(row, balanceColumn, b.currency)
		if sheet.Parse(row, directionColumn, notCredit) == isDebit {
			b.amount = min(b.amount, -b.amount)
		}
		s.add(b.currency, message{page: 1, closing: &b})
	}
	table.CheckTotals(balanceColumn, currencyColumn, nil)
	if len(listed) == 0 && table.Err() == nil {
		return fmt.Errorf("%s: it has no balance of the exchange's", name)
	}
	return table.Err()
}

// ByCurrency returns the latest balance in each currency, with the entries of every statement that was given.
func (s *Statements) ByCurrency() (map[session.Currency]*Statement, error) {
	all := map[session.Currency]*Statement{}
	for _, c := range slices.Sorted(maps.Keys(s.pages)) {
		statement, err := s.combine(s.pages[c])
		if err != nil {
			return nil, fmt.Errorf("there are two balances in %s: %w", c, err)
		}
		all[c] = statement
	}
	return all, nil
}

// day returns the last day that a page tells of.
func (m *message) day() session.Date {
	if m.closing != nil {
		return m.closing.date
	}
	return m.told
}

func (s *Statements) combine(pages []message) (*Statement, error) {
	slices.SortStableFunc(pages, func(a, b message) int {
		if a.series == b.series && a.page != b.page && (a.series != "" || a.day() == b.day()) {
			return cmp.Compare(a.page, b.page)
		}
		return cmp.Or(cmp.Compare(a.day(), b.day()), cmp.Compare(a.order, b.order), cmp.Compare(a.page, b.page))
	})
	var kept []message
	for i, m := range pages {
		if i == 0 {
			kept = append(kept, m)
			continue
		}
		last := &pages[i-1]
		switch rival := m.day() == last.day() && m.page == last.page && (m.form != last.form || m.order == last.order); {
		case m.account != "" && last.account != "" && sheet.Fold(m.account) != sheet.Fold(last.account):
			return nil, fmt.Errorf("of the accounts %.40s and %.40s: say which is the exchange's, with 'luma accounts change'", last.account, m.account)
		case m.form == "" && m.day() == 0 || last.form == "" && last.day() == 0:
			return nil, errors.New("give one")
		case rival && m.closing != nil && last.closing != nil && *m.closing != *last.closing:
			return nil, fmt.Errorf("both of %s", m.day())
		case !rival: // and otherwise it is the same page again
			kept = append(kept, m)
		}
	}
	last := &kept[len(kept)-1]
	statement := &Statement{Date: last.day(), Fault: faultIn(kept)}
	if last.closing != nil {
		statement.Balance = last.closing.amount
	}
	if last.form != "" && statement.Date == 0 {
		statement.Fault = cmp.Or(statement.Fault, "the statement has no date")
	}
	s.itemise(statement, kept)
	return statement, nil
}

// faultIn returns what shows that statements lack a page or an entry, or "".
func faultIn(pages []message) string {
	var running *session.Total
	next := 1
	for _, m := range pages {
		if max(m.page, 1) != next {
			return fmt.Sprintf("page %d of the statement is missing", next)
		}
		next++
		if !m.more {
			next = 1
		}
		if m.page <= 1 {
			running = nil
		}
		if m.opening != nil && running == nil {
			running = new(money.TotalOf(m.opening.amount))
		}
		// A bank may send the balances alone.
		if running == nil || m.page <= 1 && !m.more && len(m.transfers) == 0 {
			continue
		}
		for _, t := range m.transfers {
			running.Add(t.change())
		}
		if m.closing != nil && !m.more && *running != money.TotalOf(m.closing.amount) {
			return fmt.Sprintf("the entries of %s do not lead from the opening balance to the closing one", m.day())
		}
	}
	if next != 1 {
		return fmt.Sprintf("page %d of the statement is missing", next)
	}
	return ""
}

// change returns what a transfer adds to the booked balance.
func (t *transfer) change() session.Amount {
	switch {
	case !t.booked:
		return 0
	case t.credit:
		return t.Amount
	}
	return -t.Amount
}

func (s *Statements) itemise(statement *Statement, pages []message) {
	members := newDirectory(s.Market)
	statement.From = statement.Date
	for _, m := range pages {
		if len(m.transfers) > 0 || m.opening != nil && m.closing != nil && m.opening.amount == m.closing.amount {
			statement.Itemised, statement.From = true, min(statement.From, cmp.Or(m.from, m.day(), statement.From))
		}
	}
	for _, t := range transfersOf(pages, s.Market.Bank) {
		if t.change() == 0 {
			continue
		}
		t.Member, _ = members.owner(members.identified(t.payer.account, t.payer.bic), t.Currency)
		statement.From = min(statement.From, cmp.Or(t.Booked, statement.From))
		statement.Entries = append(statement.Entries, Entry{t.Advice, t.place, t.credit, t.reversal || t.returned, t.payment()})
	}
}
