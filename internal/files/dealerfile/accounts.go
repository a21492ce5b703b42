package dealerfile

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/luma-fx/luma/internal/files/sheet"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/session"
)

// A sheet of accounts may have other columns, such as the clients' names. One that looks like a setting refuses it.
var accountColumns = struct{ id, group, currency, leverage, swapFree, closeOnly, blocked, balance *sheet.Column }{
	id:    &sheet.Column{Headings: []string{"account", "account id"}, Required: true},
	group: &sheet.Column{Headings: []string{"group"}, OfItem: true, Signs: headed("gro-", "gru-", "grp", "групп-", "խումբ-")},
	currency: &sheet.Column{Headings: []string{"currency", "ccy"}, Signs: &sheet.Signs{
		Heading: []string{"cur-", "валют-", "արժույթ-"}, Cell: []string{"usd", "eur", "rub", "gbp", "chf"},
	}},
	leverage:  &sheet.Column{Headings: []string{"leverage"}, Signs: headed("lev-", "плеч-", "լծակ-")},
	swapFree:  &sheet.Column{Headings: []string{"swap-free"}, Signs: headed("swa-", "islamic", "своп-", "սվոփ-")},
	closeOnly: &sheet.Column{Headings: []string{"close-only"}, Signs: headed("clos-", "закрыт-", "փակ-")},
	blocked: &sheet.Column{Headings: []string{"blocked"}, Signs: headed(
		"blo-", "status", "enabled", "disabled", "active", "блок-", "заблок-", "статус-", "արգելափակ-", "կարգավիճակ-",
	)},
	balance: &sheet.Column{Headings: []string{"opening balance", "balance"}, Numeric: true, Signs: headed(
		"bal-", "deposit-", "amount-", "equity", "остат-", "баланс-", "сумм-", "մնացորդ-", "գումար-",
	)},
}

func headed(words ...string) *sheet.Signs { return &sheet.Signs{Heading: words} }

func accounts(name string, data []byte, dealer session.MemberID) (*File, error) {
	c := &accountColumns
	table, err := sheet.Read(name, data, c.id, dealerColumn, c.group, c.currency, c.leverage, c.swapFree, c.closeOnly, c.blocked, c.balance)
	if err != nil {
		return nil, err
	}
	command, rows := &session.ImportAccounts{Member: dealer}, map[session.AccountID]int{}
	for _, row := range table.Rows {
		checkDealer(row, dealer)
		a := session.ImportedAccount{AccountSetup: session.AccountSetup{
			Account: session.AccountID(row.Text(c.id)), Group: session.DealingGroupID(row.Text(c.group)),
			Currency: session.Currency(strings.ToUpper(row.Text(c.currency))), Leverage: leverage(row, c.leverage),
			SwapFree: yesOrNo(row, c.swapFree), CloseOnly: yesOrNo(row, c.closeOnly), Blocked: yesOrNo(row, c.blocked),
		}}
		if balance := row.Money(c.balance); strings.ContainsAny(string(balance), "123456789") {
			a.Balance = balance
		}
		if first, twice := rows[a.Account]; twice {
			row.Failf(c.id, "%.80q is in row %d too", a.Account, first)
		}
		rows[a.Account], command.Accounts = row.Number, append(command.Accounts, a)
	}
	table.CheckTotals(c.balance, c.currency, nil)
	if len(table.Rows) == 0 {
		return nil, fmt.Errorf("%s: %w", name, errNoRows)
	}
	if err := table.Err(); err != nil {
		return nil, err
	}
	return &File{command, summaryOf(command), table.Notes()}, nil
}

func summaryOf(c *session.ImportAccounts) []string {
	sums := map[session.Currency]decimal.Decimal{}
	for _, a := range c.Accounts {
		if amount, err := decimal.NewFromString(string(a.Balance)); err == nil {
			currency := cmp.Or(a.Currency, money.AMD)
			sums[currency] = sums[currency].Add(amount)
		}
	}
	lines := []string{fmt.Sprint("Accounts to set up: ", len(c.Accounts))}
	for _, currency := range slices.Sorted(maps.Keys(sums)) {
		lines = append(lines, fmt.Sprintf("Opening balances: %s %s", money.Grouped(sums[currency].String()), currency))
	}
	return lines
}
