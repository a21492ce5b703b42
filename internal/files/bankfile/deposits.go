package bankfile

import (
	"cmp"
	"errors"
	"fmt"
	"strings"
	"unicode"

	"github.com/luma-fx/luma/internal/files/sheet"
	"github.com/luma-fx/luma/session"
)

// A Deposit is money that a file says a member has paid in. It has a reference.
type Deposit struct {
	Place Place
	session.Deposit
}

const longestReference = 140

// Deposits reads a sheet or a camt.054 notification.
func Deposits(name string, data []byte, m *session.Market) ([]Deposit, []Omission, error) {
	read := depositsInSheet
	if isXML(data) {
		read = depositsInNotification
	}
	return read(name, data, m)
}

var (
	memberColumn    = &sheet.Column{Required: true, Headings: []string{"member", "member id", "участник", "անդամ"}}
	currencyColumn  = &sheet.Column{Required: true, Headings: []string{"currency", "ccy", "валюта", "արժույթ"}}
	amountColumn    = &sheet.Column{Required: true, Numeric: true, Headings: []string{"amount", "sum", "сумма", "գումար"}}
	referenceColumn = &sheet.Column{Required: true, Headings: []string{
		"reference", "bank reference", "ref", "bank ref", "референс", "հղում",
	}}
	statusColumn    = &sheet.Column{Headings: []string{"status", "state", "Sts", "статус", "կարգավիճակ"}}
	directionColumn = &sheet.Column{Headings: []string{
		"direction", "credit/debit", "debit/credit", "cr/dr", "dr/cr", "c/d", "d/c", "CdtDbtInd",
		"направление", "дебет/кредит", "ուղղություն", "դեբետ/կրեդիտ",
	}}
)

func depositsInSheet(name string, data []byte, m *session.Market) (deposits []Deposit, omitted []Omission, err error) {
	table, err := sheet.Read(name, data, memberColumn, currencyColumn, amountColumn, referenceColumn, statusColumn, directionColumn)
	if err != nil {
		return nil, nil, err
	}
	members, listed, undone := newDirectory(m), map[string]int{}, takenBack(table)
	for _, row := range table.Rows {
		place, reference := Place(fmt.Sprint("row ", row.Number)), sheet.Parse(row, referenceColumn, parseReference)
		why := notDeposit(row)
		if by := undone[strings.ToUpper(reference)]; why == "" && by != 0 {
			omitted = append(omitted, Omission{place, reference, fmt.Sprintf("row %d takes money back under its reference", by), true})
			continue
		} else if why != "" {
			omitted = append(omitted, Omission{place, reference, why, why == wasReversed})
			continue
		}
		currency := sheet.Parse(row, currencyColumn, parseCurrency)
		amount := amountIn(row, amountColumn, currency)
		if amount <= 0 {
			row.Failf(amountColumn, "a deposit is above zero")
		}
		if first := listed[strings.ToUpper(reference)]; first != 0 {
			row.Failf(referenceColumn, "%q is in row %d too", reference, first)
		}
		listed[strings.ToUpper(reference)] = row.Number
		if d, why := members.deposit(members.named(row.Text(memberColumn)), currency, amount); why != "" {
			why = fmt.Sprintf("%s from %q: %s", sum(amount, currency), row.Text(memberColumn), why)
			omitted = append(omitted, Omission{place, reference, why, true})
		} else {
			d.Reference = reference
			deposits = append(deposits, Deposit{place, d})
		}
	}
	return deposits, omitted, table.Err()
}

// These say why a row is no deposit.
const (
	isPending   = "it is pending"
	isDebit     = "it is a debit"
	wasReversed = "it was reversed: see whether it had been imported"
)

// notDeposit returns why a row's status or direction makes it no deposit, or "".
func notDeposit(row sheet.Row) string {
	return cmp.Or(sheet.Parse(row, statusColumn, notBooked), sheet.Parse(row, directionColumn, notCredit))
}

// takenBack returns, by reference, the rows that are reversals or booked debits.
func takenBack(table *sheet.Table) map[string]int {
	rows := map[string]int{}
	for _, row := range table.Rows {
		if why := notDeposit(row); why == wasReversed || why == isDebit {
			rows[strings.ToUpper(sheet.Parse(row, referenceColumn, parseReference))] = row.Number
		}
	}
	return rows
}

func parseReference(text string) (string, error) {
	if text = strings.TrimSpace(text); text == "" || len(text) > longestReference || strings.ContainsFunc(text, unicode.IsControl) {
		return "", errors.New("a reference has 1 to 140 bytes, and no line break or other control character")
	}
	return text, nil
}

func parseCurrency(text string) (session.Currency, error) {
	if c := session.Currency(strings.ToUpper(text)); c.Valid() {
		return c, nil
	}
	return "", fmt.Errorf("%.80q is not a currency such as USD", text)
}

func amountIn(row sheet.Row, column *sheet.Column, c session.Currency) session.Amount {
	figure := row.Figure(column)
	amount, err := figure.In(c)
	if err != nil {
		row.Failf(column, "%.80s %s: %v", figure, c, err)
	}
	return amount
}

// notBooked returns why a row with this status is no deposit, or "".
func notBooked(status string) (string, error) {
	switch sheet.Fold(status) {
	case "booked", "book":
		return "", nil
	case "pending", "pdng":
		return isPending, nil
	case "reversed":
		return wasReversed, nil
	}
	return "", fmt.Errorf("%.80q is not one of booked, pending, reversed", status)
}

// notCredit returns why a row with this direction is no deposit, or "".
func notCredit(direction string) (string, error) {
	switch sheet.Fold(direction) {
	case "credit", "crdt", "cr", "c":
		return "", nil
	case "debit", "dbit", "dr", "d":
		return isDebit, nil
	}
	return "", fmt.Errorf("%.80q is neither credit nor debit", direction)
}

func depositsInNotification(name string, data []byte, m *session.Market) (deposits []Deposit, omitted []Omission, err error) {
	transfers, err := readTransfers(name, data, m.Bank)
	if err != nil {
		return nil, nil, err
	}
	if err := pairReversals(transfers); err != nil {
		return nil, nil, fmt.Errorf("%s: %w", name, err)
	}
	members, listed := newDirectory(m), map[string]Deposit{}
	for _, t := range transfers {
		d, omission := t.deposit(members)
		first, repeated := listed[strings.ToUpper(t.reference)]
		first.Reference = d.Reference
		switch {
		case omission != nil:
			omitted = append(omitted, *omission)
		case repeated && first.Deposit != d:
			return nil, nil, fmt.Errorf("%s: %s: the reference %q is that of %s, which is another deposit", name, t.place, t.reference, first.Place)
		case repeated:
			omitted = append(omitted, t.omit(false, "it repeats %s", first.Place))
		default:
			listed[strings.ToUpper(t.reference)] = Deposit{t.place, d}
			deposits = append(deposits, Deposit{t.place, d})
		}
	}
	return deposits, omitted, nil
}

// deposit returns the deposit that a transfer is, or else why it is none.
func (t *transfer) deposit(members *directory) (d session.Deposit, _ *Omission) {
	switch {
	case t.omitted != nil:
		return d, t.omitted
	case !t.credit && t.reversal:
		return d, new(t.omit(true, "it takes back a credit of %s that is not in this file: see whether that was imported", t.sum()))
	case !t.credit:
		return d, new(t.omit(false, isDebit))
	case t.reversal || t.Return != nil || t.payment() != "":
		return d, new(t.omit(false, "it is a payment that came back"))
	case t.amount == 0:
		return d, new(t.omit(false, "its amount is zero"))
	}
	// The debtor's agent is not asked: a member bank is the agent of all its customers' payments too.
	account, bic := t.DebtorAccount.number(), cmp.Or(t.Debtor.Agent, t.Debtor.Party, t.Debtor.Party2).upper()
	d, why := members.deposit(members.identified(account, bic), t.currency, t.amount)
	d.Reference = t.reference
	if why == "" && (t.reference == "" || len(t.reference) > longestReference) {
		why = "it has no bank reference of 1 to 140 bytes, so it could be credited twice"
	}
	if why != "" {
		payer := strings.Fields(string(cmp.Or(t.Debtor.Name, t.Debtor.Name2)) + " " + bic + " " + account)
		return d, new(t.omit(true, "%s from %q: %s", t.sum(), strings.Join(payer, " "), why))
	}
	return d, nil
}
