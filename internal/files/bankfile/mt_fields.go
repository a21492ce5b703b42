package bankfile

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/records/credits"
	"github.com/luma-fx/luma/session"
)

var (
	mtSum     = regexp.MustCompile(`^(\d{6})([A-Z]{3})(\d+,\d*)$`)
	mtBalance = regexp.MustCompile(`^([CD])(\d{6})([A-Z]{3})(\d+,\d*)$`)
	// A statement's line has a value date, a booking day, a mark, a letter of the currency, an amount, a code, the
	// account owner's reference and the bank's.
	mtLine   = regexp.MustCompile(`^(\d{6})(\d{4}| {4})?(R?[CD])[A-Z]?(\d+,\d*)[SNF][A-Z0-9 ]{3}(.*?)(?://(.*))?$`)
	mtReturn = regexp.MustCompile(`(?i)^/?(RETN|REJT)/`)
	// A bank may write its own code before the account's number, and the currency after it.
	mtAccount = regexp.MustCompile(`^(?:[A-Z0-9]{0,11}/)?(.*?\d)[ /]?(?:[A-Z]{3})?$`)
)

func mtDate(yymmdd string) (session.Date, error) {
	date, err := money.ParseDate("20" + yymmdd[:2] + "-" + yymmdd[2:4] + "-" + yymmdd[4:])
	if err != nil {
		return 0, fmt.Errorf("%s is not a date such as 261221", yymmdd)
	}
	return date, nil
}

func mtMoney(f *mtField, date, currency, amount string) (*balance, error) {
	day, badDate := mtDate(date)
	read, badAmount := camtAmount{field(currency), field(strings.TrimSuffix(strings.Replace(amount, ",", ".", 1), "."))}.read()
	if err := cmp.Or(badDate, badAmount); err != nil {
		return nil, f.failf("%s", strings.TrimPrefix(err.Error(), "in Amt, "))
	}
	return &balance{session.Currency(currency), read, day}, nil
}

// need returns the one field with one of the tags.
func (t *mtText) need(tags ...string) (found *mtField, _ error) {
	for i := range t.fields {
		if f := &t.fields[i]; slices.Contains(tags, f.tag) {
			if found != nil {
				return nil, f.failf("the message has this field twice")
			}
			found = f
		}
	}
	if found == nil {
		return nil, fmt.Errorf("line %d: the message has no field %s, and may be cut short", t.fields[0].line, tags[0])
	}
	return found, nil
}

func (t *mtText) message() (message, error) {
	account, err := t.need("25", "25P")
	if err != nil {
		return message{}, err
	}
	m := message{form: "MT" + t.kind, account: account.lines[0]}
	// An IBAN may end in three letters, so those are a currency only after a separator or a plain number.
	parts := mtAccount.FindStringSubmatch(m.account)
	if parts != nil && (strings.ContainsAny(m.account, "/ ") || strings.Trim(parts[1], "0123456789") == "") {
		m.account = parts[1]
	}
	return m, nil
}

// advice reads an MT910, which confirms a credit, or an MT900, which confirms a debit.
func (t *mtText) advice(place Place) (message, error) {
	m, badAccount := t.message()
	f, badSum := t.need("32A")
	if err := cmp.Or(badAccount, badSum); err != nil {
		return m, err
	}
	parts := mtSum.FindStringSubmatch(strings.Join(f.lines, ""))
	if parts == nil {
		return m, f.failf("%.40q is not a date, a currency and an amount, such as 261221USD1000,50", f.lines[0])
	}
	paid, err := mtMoney(f, parts[1], parts[2], parts[3])
	if err != nil {
		return m, err
	}
	tr := transfer{place: place, credit: t.kind == "910", booked: true, payer: t.payer()}
	tr.Currency, tr.Amount, tr.Value = paid.currency, paid.amount, paid.date
	tr.identify(credits.Confirmation, t.first("20"))
	tr.identify(credits.UETR, field(t.uetr))
	tr.identify(credits.Related, t.first("21"))
	if f := t.find("72"); f != nil {
		text := strings.Join(f.lines, " ")
		tr.mention(mention(paymentInText.FindString(text)))
		if slices.ContainsFunc(f.lines, mtReturn.MatchString) {
			tr.returned, tr.reason = true, fmt.Sprintf("%.140s", text)
		}
	}
	if t.kind == eitherAdvice {
		tr.omitted = new(tr.omit(true, "%s: with no header it could be a debit (MT900): if it is a credit, put mt910 in the file's name", tr.Sum()))
	}
	m.transfers = []transfer{tr}
	return m, nil
}

// payer returns the ordering customer or, if there is none, the ordering institution. With a customer, the institution
// is only that customer's bank.
func (t *mtText) payer() (p party) {
	f := cmp.Or(t.find("50A", "50F", "50K", "50"), t.find("52A", "52D"))
	if f == nil {
		return p
	}
	lines := f.lines
	if account, ok := strings.CutPrefix(lines[0], "/"); ok {
		// After a second slash comes a bank's code in a clearing system.
		if !strings.HasPrefix(account, "/") {
			p.account = strings.TrimPrefix(strings.TrimPrefix(account, "C/"), "D/")
		}
		lines = lines[1:]
	}
	switch {
	case len(lines) == 0:
	case strings.HasSuffix(f.tag, "A"):
		p.bic = strings.ToUpper(lines[0])
	default:
		p.name = strings.TrimPrefix(lines[0], "1/")
	}
	return p
}

// statement reads a page of an MT940 or an MT950.
func (t *mtText) statement() (m message, err error) {
	if m, err = t.message(); err != nil {
		return m, err
	}
	if m.opening, err = t.balance("60F", "60M"); err != nil {
		return m, err
	}
	if m.closing, err = t.balance("62F", "62M"); err != nil {
		return m, err
	}
	if m.opening.currency != m.closing.currency {
		return m, t.find("62F", "62M").failf("it is not in the currency of the opening balance")
	}
	number, page, _ := strings.Cut(string(t.first("28C", "28")), "/")
	m.series, m.order, m.more = strings.TrimLeft(number, "0"), fmt.Sprintf("%20s", strings.TrimLeft(number, "0")), t.find("62M") != nil
	// Only a page that opens with an intermediate balance has others before it.
	if m.page = 1; t.find("60M") != nil {
		n, _ := strconv.Atoi(page)
		m.page = max(n, 2)
	}
	for i := range t.fields {
		if f := &t.fields[i]; f.tag == "61" {
			tr, err := statementLine(f, m.closing.currency)
			if err != nil {
				return m, err
			}
			m.transfers = append(m.transfers, tr)
		}
	}
	return m, nil
}

func (t *mtText) balance(tags ...string) (*balance, error) {
	f, err := t.need(tags...)
	if err != nil {
		return nil, err
	}
	parts := mtBalance.FindStringSubmatch(f.lines[0])
	if parts == nil {
		return nil, f.failf("%.40q is not a balance such as C261221USD1000,50", f.lines[0])
	}
	b, err := mtMoney(f, parts[2], parts[3], parts[4])
	if err == nil && parts[1] == "D" {
		b.amount = -b.amount
	}
	return b, err
}

func statementLine(f *mtField, currency session.Currency) (transfer, error) {
	parts := mtLine.FindStringSubmatch(f.lines[0])
	if parts == nil {
		return transfer{}, f.failf("%.80q is not a line such as 2612211221C1000,50NTRFNONREF//FT123", f.lines[0])
	}
	paid, err := mtMoney(f, parts[1], string(currency), parts[4])
	if err != nil {
		return transfer{}, err
	}
	// RC takes a credit back, and so is a debit.
	mark := parts[3]
	t := transfer{place: Place(fmt.Sprint("line ", f.line)), credit: mark == "C" || mark == "RD", reversal: mark[0] == 'R', booked: true}
	t.Currency, t.Amount, t.Value = currency, paid.amount, paid.date
	if day, err := strconv.Atoi(parts[2]); err == nil {
		if t.Booked = nearest(paid.date, session.Date(day)); !t.Booked.Valid() {
			return t, f.failf("%s is not a month and a day", parts[2])
		}
	}
	t.identify(credits.Confirmation, field(strings.TrimSpace(parts[6])))
	t.identify(credits.Related, field(strings.TrimSpace(parts[5])))
	return t, nil
}

// nearest returns the date with a month and a day that is within half a year of another.
func nearest(to, monthAndDay session.Date) session.Date {
	const year, half = 1_00_00, 6_00
	date := to - to%year + monthAndDay
	switch {
	case date-to > half:
		return date - year
	case to-date > half:
		return date + year
	}
	return date
}
