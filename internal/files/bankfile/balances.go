package bankfile

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/luma-fx/luma/internal/files/sheet"
	"github.com/luma-fx/luma/session"
)

// Balances are what the bank says that the exchange has, by currency.
type Balances map[session.Currency]session.Amount

// Add notes a currency's balance, which may be given only once.
func (b Balances) Add(c session.Currency, a session.Amount) error {
	if _, twice := b[c]; twice {
		return fmt.Errorf("there are two balances in %s", c)
	}
	b[c] = a
	return nil
}

var balanceColumn = &sheet.Column{Required: true, Numeric: true, Headings: []string{
	"balance", "closing balance", "остаток", "մնացորդ",
}}

// Read adds the balances of a sheet, or the closing booked balances of a camt.053 statement.
func (b Balances) Read(name string, data []byte, bank session.BankDetails) error {
	if isXML(data) {
		return b.readStatement(name, data, bank)
	}
	table, err := sheet.Read(name, data, currencyColumn, balanceColumn)
	if err != nil {
		return err
	}
	for _, row := range table.Rows {
		currency := sheet.Parse(row, currencyColumn, parseCurrency)
		if err := b.Add(currency, amountIn(row, balanceColumn, currency)); err != nil {
			row.Failf(currencyColumn, "%v", err)
		}
	}
	return table.Err()
}

type camtBalance struct {
	Type      field `xml:"Tp>CdOrPrtry>Cd"`
	Amt       camtAmount
	CdtDbtInd field
}

type camtStatement struct {
	Acct camtAccount
	Bal  []camtBalance
}

func (b Balances) readStatement(name string, data []byte, bank session.BankDetails) error {
	statements, err := decodeXML[camtStatement](name, data, "Stmt")
	if err == nil && statements == nil {
		return fmt.Errorf("%s: this is not a camt.053 statement: it has no Stmt", name)
	}
	for i := range statements {
		if err := b.addClosing(&statements[i], bank); err != nil {
			return fmt.Errorf("%s: statement %d: %w", name, i+1, err)
		}
	}
	return err
}

func (b Balances) addClosing(s *camtStatement, bank session.BankDetails) error {
	i := slices.IndexFunc(s.Bal, func(b camtBalance) bool { return b.Type.upper() == "CLBD" })
	if i < 0 {
		return errors.New("it has no closing booked balance (CLBD)")
	}
	closing := s.Bal[i]
	amount, badAmount := closing.Amt.read()
	credit, badDirection := isCredit(closing.CdtDbtInd)
	switch currency := closing.Amt.currency(); {
	case badAmount != nil || badDirection != nil:
		return cmp.Or(badAmount, badDirection)
	case s.Acct.foreign(bank, currency):
		return fmt.Errorf("the account %s is not the exchange's in %s", s.Acct.number(), currency)
	case credit:
		return b.Add(currency, amount)
	default:
		return b.Add(currency, -amount)
	}
}
