package main

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/shopspring/decimal"
	"github.com/spf13/cobra"

	"github.com/luma-fx/luma/internal/files/bankfile"
	"github.com/luma-fx/luma/internal/files/textfile"
	"github.com/luma-fx/luma/internal/records/credits"
	"github.com/luma-fx/luma/internal/web/admin"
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

// A reconciled is a holding beside the bank's balance, where that was given.
type reconciled struct {
	admin.Holding
	Bank       session.Figure `json:"bank,omitempty"`
	Difference session.Figure `json:"difference,omitempty"` // positive where the bank has more
	Date       string         `json:"date,omitempty"`       // of the bank's balance
	Remark     string         `json:"remark,omitempty"`
	*bankfile.Matching
}

func reconcile(l *live, args []string) error {
	b, err := l.client.Books(l.ctx)
	if err != nil {
		return err
	}
	statements, err := l.bankStatements(args, b)
	if err != nil {
		return err
	}
	movements, err := l.movementsFor(statements, b)
	if err != nil {
		return err
	}
	var rows []reconciled
	var differing, faults []string
	for _, h := range b.Holdings {
		row := reconciled{Holding: h, Remark: label(len(args) > 0, "not compared")}
		if s := statements[h.Currency]; s != nil {
			if row.Remark = row.compare(s.Balance); row.Remark != agrees {
				differing = append(differing, fmt.Sprintf("%s %s", grouped(row.Difference), h.Currency))
			}
			if fault := row.examine(s, b, movements); fault != "" {
				faults = append(faults, fmt.Sprintf("%s: %s", h.Currency, fault))
			}
		}
		rows = append(rows, row)
	}
	if differing != nil {
		faults = slices.Insert(faults, 0, "the bank's balance differs by "+strings.Join(differing, ", and by "))
	}
	if err := l.show(rows, reconciledTables(rows)...); err != nil || faults == nil {
		return err
	}
	return errors.New(strings.Join(faults, "; "))
}

func reconciledTables(rows []reconciled) []*table {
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

// examine matches a statement's entries, and returns what keeps it from passing besides its balance, or "".
func (r *reconciled) examine(s *bankfile.Statement, b *admin.Books, movements []bankfile.Movement) (fault string) {
	if s.Date != 0 {
		r.Date = s.Date.String()
	}
	if fault = unfit(s, b); fault != "" {
		r.Remark = fault
	}
	if !matchable(s, b) || movements == nil {
		return fault
	}
	r.Matching = new(s.Match(r.Currency, movements))
	if fault != "" || len(r.OnlyBank)+len(r.OnlyExchange) == 0 {
		return fault
	}
	if r.Remark == agrees {
		r.Remark = "the entries differ"
	}
	return fmt.Sprintf("entries that only the statement has: %d; that only the exchange has: %d", len(r.OnlyBank), len(r.OnlyExchange))
}

// unfit returns why a statement says nothing sure of the present, or "".
func unfit(s *bankfile.Statement, b *admin.Books) string {
	switch day := cmp.Or(b.Day, b.Clock); {
	case s.Date != 0 && s.Date < day:
		return fmt.Sprintf("the statement of %s is old: the books are of %s", s.Date, day)
	case s.Date > credits.AddDays(max(day, b.Clock), 7):
		return fmt.Sprintf("the statement of %s is of a day that has not come", s.Date)
	}
	return s.Fault
}

// matchable reports whether a statement's entries are worth matching. Yesterday's often comes once today is open.
func matchable(s *bankfile.Statement, b *admin.Books) bool {
	return s.Itemised && s.Fault == "" && s.Date >= credits.AddDays(cmp.Or(b.Day, b.Clock), -7)
}

// movementsFor returns the exchange's side of the days that the statements itemise, or nil if there is none to have.
func (l *live) movementsFor(statements map[session.Currency]*bankfile.Statement, b *admin.Books) ([]bankfile.Movement, error) {
	var from session.Date
	for _, s := range statements {
		if matchable(s, b) {
			from = min(cmp.Or(from, s.From), s.From)
		}
	}
	if from == 0 {
		return nil, nil
	}
	movements, err := l.client.Movements(l.ctx, from)
	if errors.Is(err, admin.ErrNoMovements) {
		l.notef("Only the balances are compared: %v.", err)
		return nil, nil
	}
	return movements, err
}

func (a *app) bankStatements(args []string, b *admin.Books) (map[session.Currency]*bankfile.Statement, error) {
	given := bankfile.Statements{Market: &b.Market}
	var typed []session.Currency
	for _, arg := range args {
		code, written, isFigure := strings.Cut(arg, "=")
		if currency := session.Currency(strings.ToUpper(code)); isFigure && currency.Valid() {
			amount, err := typedBalance(currency, written)
			if err == nil && slices.Contains(typed, currency) {
				err = fmt.Errorf("there are two balances in %s", currency)
			}
			if err != nil {
				return nil, usageErrorf("%s: %w", arg, err)
			}
			typed = append(typed, currency)
			given.Add(currency, amount)
			continue
		}
		name, data, err := a.load(arg, bankfile.Limit)
		if err == nil {
			err = given.Read(name, data)
		}
		if err != nil {
			return nil, err
		}
	}
	for _, note := range given.Notes {
		a.notef("%s.", note)
	}
	statements, err := given.ByCurrency()
	for _, c := range slices.Sorted(maps.Keys(statements)) {
		if !slices.ContainsFunc(b.Holdings, func(h admin.Holding) bool { return h.Currency == c }) {
			return nil, fmt.Errorf("%s is not a currency of this market", c)
		}
	}
	if err == nil && len(args) > 0 && len(statements) == 0 {
		err = errors.New("no balance is of an account of the exchange's")
	}
	return statements, err
}

func typedBalance(c session.Currency, written string) (session.Amount, error) {
	figure, err := new(textfile.Style).Number(written)
	if err != nil {
		return 0, err
	}
	return figure.In(c)
}
