package banking

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/luma-fx/luma/internal/files/bankfile"
	"github.com/luma-fx/luma/internal/files/textfile"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/records/credits"
	"github.com/luma-fx/luma/session"
)

// A Reconciliation sets what the exchange should hold against what its bank says.
type Reconciliation struct {
	Rows []Reconciled `json:"rows"`
	// Faults say what keeps it from passing.
	Faults []string `json:"faults,omitempty"`
	// Notes name the parts of the files that were passed over.
	Notes []string `json:"notes,omitempty"`
}

// A Reconciled is a holding beside the bank's balance, where that was given.
type Reconciled struct {
	Holding
	Bank       session.Figure `json:"bank,omitempty"`
	Difference session.Figure `json:"difference,omitempty"` // positive where the bank has more
	Date       string         `json:"date,omitempty"`       // of the bank's balance
	Remark     string         `json:"remark,omitempty"`
	*bankfile.Matching
}

// Balances gathers the bank's side: its statements, and figures that a person has typed.
type Balances struct {
	bankfile.Statements
	books *Books
	typed []session.Currency
	given bool
}

// NewBalances starts with none.
func NewBalances(b *Books) *Balances {
	return &Balances{Statements: bankfile.Statements{Market: &b.Market}, books: b}
}

// Type adds a balance as a person has written it.
func (s *Balances) Type(c session.Currency, written string) error {
	figure, err := new(textfile.Style).Number(written)
	if err != nil {
		return err
	}
	amount, err := figure.In(c)
	if err != nil {
		return err
	}
	if slices.Contains(s.typed, c) {
		return fmt.Errorf("there are two balances in %s", c)
	}
	s.typed, s.given = append(s.typed, c), true
	s.Add(c, amount)
	return nil
}

// Load adds a statement, or a sheet of balances.
func (s *Balances) Load(f File) error {
	s.given = true
	return s.Read(f.Name, f.Data)
}

// Movements returns the exchange's side from a day on, or nil if it cannot be had.
type Movements func(from session.Date) ([]bankfile.Movement, error)

// Reconcile compares the balances, and matches the entries of the statements that have any.
func (s *Balances) Reconcile(since Movements) (*Reconciliation, error) {
	statements, err := s.byCurrency()
	if err != nil {
		return nil, err
	}
	var from session.Date
	for _, statement := range statements {
		if matchable(statement, s.books) {
			from = min(cmp.Or(from, statement.From), statement.From)
		}
	}
	var movements []bankfile.Movement
	if from != 0 {
		if movements, err = since(from); err != nil {
			return nil, err
		}
	}
	r := &Reconciliation{Notes: s.Notes}
	var differing []string
	for _, h := range s.books.Holdings {
		row := Reconciled{Holding: h}
		if statement := statements[h.Currency]; statement != nil {
			if row.Remark = row.compare(statement.Balance); row.Remark != agrees {
				differing = append(differing, fmt.Sprintf("%s %s", money.Grouped(string(row.Difference)), h.Currency))
			}
			if fault := row.examine(statement, s.books, movements); fault != "" {
				r.Faults = append(r.Faults, fmt.Sprintf("%s: %s", h.Currency, fault))
			}
		} else if s.given {
			row.Remark = "not compared"
		}
		r.Rows = append(r.Rows, row)
	}
	if differing != nil {
		r.Faults = slices.Insert(r.Faults, 0, "the bank's balance differs by "+strings.Join(differing, ", and by "))
	}
	return r, nil
}

func (s *Balances) byCurrency() (map[session.Currency]*bankfile.Statement, error) {
	statements, err := s.ByCurrency()
	for _, c := range slices.Sorted(maps.Keys(statements)) {
		if !slices.ContainsFunc(s.books.Holdings, func(h Holding) bool { return h.Currency == c }) {
			return nil, fmt.Errorf("%s is not a currency of this market", c)
		}
	}
	if err == nil && s.given && len(statements) == 0 {
		err = errors.New("no balance is of an account of the exchange's")
	}
	return statements, err
}

const agrees = "agrees"

// compare sets the bank's balance, and returns a word on how it stands.
func (r *Reconciled) compare(balance session.Amount) string {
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
func (r *Reconciled) examine(s *bankfile.Statement, b *Books, movements []bankfile.Movement) (fault string) {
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
func unfit(s *bankfile.Statement, b *Books) string {
	switch day := cmp.Or(b.Day, b.Clock); {
	case s.Date != 0 && s.Date < day:
		return fmt.Sprintf("the statement of %s is old: the books are of %s", s.Date, day)
	case s.Date > credits.AddDays(max(day, b.Clock), 7):
		return fmt.Sprintf("the statement of %s is of a day that has not come", s.Date)
	}
	return s.Fault
}

// matchable reports whether a statement's entries are worth matching. Yesterday's often comes once today is open.
func matchable(s *bankfile.Statement, b *Books) bool {
	return s.Itemised && s.Fault == "" && s.Date >= credits.AddDays(cmp.Or(b.Day, b.Clock), -7)
}
