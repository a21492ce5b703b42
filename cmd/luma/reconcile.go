package main

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/luma-fx/luma/internal/files/bankfile"
	"github.com/luma-fx/luma/internal/web/admin"
	"github.com/luma-fx/luma/internal/web/banking"
	"github.com/luma-fx/luma/session"
)

func init() { register(sectionMoney, (*app).reconcileCommand) }

func (a *app) reconcileCommand() *cobra.Command {
	return a.connect(&cobra.Command{
		Use:   "reconcile [CURRENCY=BALANCE | FILE]...",
		Short: "Compare what the exchange should hold with the bank's balances and entries",
		Long: "Compare, per currency, the members' deposits and unconfirmed payments with the bank's balance.\n" +
			"A file is a camt.053, an MT940, an MT950, or a sheet with the columns currency and balance. A statement's entries\n" +
			"are matched with the deposits and payments. Exits with 1 if anything differs, or a statement is old or incomplete.",
		Example: examplesOf("reconcile", "reconcile AMD=50000000 USD=120000.50", "reconcile statement.camt053.xml"),
		Args:    cobra.ArbitraryArgs,
	}, reconcile)
}

func reconcile(l *live, args []string) error {
	b, err := l.client.Books(l.ctx)
	if err != nil {
		return err
	}
	given := banking.NewBalances(b)
	for _, arg := range args {
		if err := l.addBalance(given, arg); err != nil {
			return err
		}
	}
	for _, note := range given.Notes {
		l.notef("%s.", note)
	}
	r, err := given.Reconcile(l.movements)
	if err != nil {
		return err
	}
	if err := l.show(r.Rows, reconciledTables(r.Rows)...); err != nil || r.Faults == nil {
		return err
	}
	return errors.New(strings.Join(r.Faults, "; "))
}

func (a *app) addBalance(to *banking.Balances, arg string) error {
	code, written, isFigure := strings.Cut(arg, "=")
	if currency := session.Currency(strings.ToUpper(code)); isFigure && currency.Valid() {
		if err := to.Type(currency, written); err != nil {
			return usageErrorf("%s: %w", arg, err)
		}
		return nil
	}
	name, data, err := a.load(arg, bankfile.Limit)
	if err != nil {
		return err
	}
	return to.Load(banking.File{Name: name, Data: data})
}

func (l *live) movements(from session.Date) ([]bankfile.Movement, error) {
	movements, err := l.client.Movements(l.ctx, from)
	if errors.Is(err, admin.ErrNoMovements) {
		l.notef("Only the balances are compared: %v.", err)
		return nil, nil
	}
	return movements, err
}

func reconciledTables(rows []banking.Reconciled) []*table {
	t := newTable("Currency", ">Deposits", ">Issued", ">Failed", ">Should hold", ">Bank", ">Difference", "Bank's date", "")
	breaks := newTable("Only in", "Where", "Date", "Reference", "Member", "Currency", ">Amount", "")
	for _, r := range rows {
		besides := label(isSome(r.Voided), "with "+grouped(r.Voided)+" voided")
		besides = remarks(r.Remark, besides, label(isSome(r.Claims), "less "+grouped(r.Claims)+" in claims"))
		if r.Matching != nil {
			besides = remarks(besides, fmt.Sprintf("entries matched: %d", r.Matched))
			for n, b := range slices.Concat(r.OnlyBank, r.OnlyExchange) {
				side := cmp.Or(label(n < len(r.OnlyBank), "statement"), "exchange")
				breaks.add(side, cmp.Or(b.Place, "-"), b.Date, cmp.Or(b.Reference, "-"), cmp.Or(b.Member, "-"), r.Currency, grouped(b.Amount), b.What)
			}
		}
		t.add(r.Currency, grouped(r.Deposits), grouped(r.Issued), grouped(r.Failed), grouped(r.Total),
			grouped(r.Bank), grouped(r.Difference), cmp.Or(r.Date, "-"), besides)
	}
	if len(breaks.rows) == 1 {
		return []*table{t}
	}
	return []*table{t, breaks}
}

func isSome(f session.Figure) bool { return strings.Trim(string(f), "0.") != "" }
