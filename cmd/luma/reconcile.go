package main

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/shopspring/decimal"
	"github.com/spf13/cobra"

	"github.com/luma-fx/luma/internal/files/bankfile"
	"github.com/luma-fx/luma/internal/files/textfile"
	"github.com/luma-fx/luma/internal/web/admin"
	"github.com/luma-fx/luma/session"
)

func init() { register(sectionMoney, (*app).reconcileCommand) }

func (a *app) reconcileCommand() *cobra.Command {
	return a.connect(&cobra.Command{
		Use:   "reconcile [CURRENCY=BALANCE | FILE]...",
		Short: "Compare what the exchange should hold with the bank's balances",
		Long: "Compare, per currency, the members' deposits and unconfirmed payments with the bank's balance.\n" +
			"A file is a camt.053 statement, or a sheet with the columns currency and balance. Exits with 1 if any differs.",
		Example: examplesOf("reconcile", "reconcile AMD=50000000 USD=120000.50", "reconcile statement.camt053.xml"),
		Args:    cobra.ArbitraryArgs,
	}, reconcile)
}

// A reconciled is a holding beside the bank's balance, where that was given.
type reconciled struct {
	admin.Holding
	Bank       session.Figure `json:"bank,omitempty"`
	Difference session.Figure `json:"difference,omitempty"` // positive where the bank has more
}

func reconcile(l *live, args []string) error {
	b, err := l.client.Books(l.ctx)
	if err != nil {
		return err
	}
	balances, err := l.bankBalances(args, b.Market.Bank)
	if err != nil {
		return err
	}
	var rows []reconciled
	var differing []string
	t := newTable("Currency", ">Deposits", ">Issued", ">Failed", ">Should hold", ">Bank", ">Difference", "")
	for _, h := range b.Holdings {
		row, remark := reconciled{Holding: h}, label(len(args) > 0, "not compared")
		if balance, given := balances[h.Currency]; given {
			if remark = row.compare(balance); remark != agrees {
				differing = append(differing, fmt.Sprintf("%s %s", grouped(row.Difference), h.Currency))
			}
		}
		delete(balances, h.Currency)
		rows = append(rows, row)
		t.add(h.Currency, grouped(h.Deposits), grouped(h.Issued), grouped(h.Failed), grouped(h.Total),
			grouped(row.Bank), grouped(row.Difference), remark)
	}
	if len(balances) > 0 {
		return fmt.Errorf("%s is not a currency of this market", slices.Min(slices.Collect(maps.Keys(balances))))
	}
	if err := l.show(rows, t); err != nil || differing == nil {
		return err
	}
	return fmt.Errorf("the bank's balance differs by %s", strings.Join(differing, ", and by "))
}

const agrees = "agrees"

// compare sets the bank's balance, and returns a word on how it stands.
func (r *reconciled) compare(balance session.Amount) string {
	exact := func(f session.Figure) decimal.Decimal { return decimal.RequireFromString(string(f)) }
	r.Bank = session.Figure(balance.Format(r.Currency))
	difference := exact(r.Bank).Sub(exact(r.Total))
	r.Difference = session.Figure(difference.StringFixed(int32(r.Currency.Decimals())))
	switch {
	case difference.IsZero():
		return agrees
	case difference.Neg().Equal(exact(r.Issued)):
		return "short by the issued payments: confirm them if they have left"
	case difference.IsNegative():
		return "the bank has less"
	}
	return "the bank has more"
}

func (a *app) bankBalances(args []string, bank session.BankDetails) (bankfile.Balances, error) {
	balances := bankfile.Balances{}
	for _, arg := range args {
		code, written, isFigure := strings.Cut(arg, "=")
		if currency := session.Currency(strings.ToUpper(code)); isFigure && currency.Valid() {
			if err := addBalance(balances, currency, written); err != nil {
				return nil, usageErrorf("%s: %w", arg, err)
			}
			continue
		}
		name, data, err := a.load(arg, bankfile.Limit)
		if err == nil {
			err = balances.Read(name, data, bank)
		}
		if err != nil {
			return nil, err
		}
	}
	return balances, nil
}

func addBalance(to bankfile.Balances, c session.Currency, written string) error {
	figure, err := (&textfile.Style{PointByDefault: true}).Number(written)
	if err != nil {
		return err
	}
	amount, err := figure.In(c)
	if err != nil {
		return err
	}
	return to.Add(c, amount)
}
