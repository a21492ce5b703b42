package venue

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/internal/wire"
	"github.com/luma-fx/luma/session"
)

// A Credit is the deposit that a bank reference was credited as. Credits are kept for good.
type Credit struct {
	Member    session.MemberID
	Currency  session.Currency
	Amount    session.Amount
	Date      session.Date
	action    uint64
	reference string
}

func (k *Credit) String() string {
	return fmt.Sprintf("%q was credited on %s, as %s %s for %s",
		k.reference, k.Date, money.Grouped(k.Amount.Format(k.Currency)), k.Currency, k.Member)
}

func (k *Credit) code(c *wire.Coder) {
	wire.Uint(c, &k.action)
	wire.String(c, &k.Member)
	wire.String(c, &k.Currency)
	wire.Int(c, &k.Amount)
	wire.Int(c, &k.Date)
}

// Matches reports whether d is the same deposit again.
func (k *Credit) Matches(d *session.Deposit) bool {
	amount, err := d.Amount.In(d.Currency)
	return err == nil && k.Member == d.Member && k.Currency == d.Currency && k.Amount == amount
}

// folded is a reference as it is compared: a bank's file and an operator may write it in different cases, and a
// spreadsheet that saves a file again drops the leading zeros of a number.
func folded(reference string) string {
	if number := strings.TrimLeft(reference, "0"); reference != "" && strings.Trim(number, "0123456789") == "" {
		return cmp.Or(number, "0")
	}
	return strings.ToUpper(reference)
}

// Credited returns what a bank reference was credited as, or nil.
func (v *Venue) Credited(reference string) (*Credit, error) {
	v.mu.RLock()
	defer v.mu.RUnlock()
	return v.credited(reference)
}

func (v *Venue) credited(reference string) (*Credit, error) {
	if reference == "" {
		return nil, nil
	}
	record, err := v.archive.Credit(folded(reference))
	if record == nil {
		return nil, err
	}
	k, c := &Credit{reference: reference}, wire.Reader(record)
	// As with outcomes, the archive may be ahead of the state.
	k.code(&c)
	if c.Finish() != nil || k.action > v.actions {
		return nil, c.Err()
	}
	return k, nil
}

func (v *Venue) deposit(by journal.Author, d *session.Deposit) (Result, error) {
	k, err := v.credited(d.Reference)
	switch {
	case err != nil:
		return Result{}, err
	case k != nil:
		return v.refusal(ReasonDuplicateReference, "%s", k), nil
	}
	return v.credit(by, d), nil
}

// importDeposits passes over the deposits that have been credited, and credits all of the others or none.
func (v *Venue) importDeposits(by journal.Author, all *session.Import) (Result, error) {
	fresh, credited, refusal, err := sift(all.Deposits, func(d *session.Deposit) string { return d.Reference }, v.credited)
	if err != nil || refusal != "" {
		return v.refusal(ReasonDuplicateReference, "%s", refusal), err
	}
	result := Result{At: v.now}
	if len(fresh) > 0 {
		result = v.credit(by, &session.Import{Deposits: fresh})
	}
	result.Credited = credited
	return result, nil
}

// An earlier is what a reference stood for when it was first used.
type earlier[Row any] interface {
	comparable
	fmt.Stringer
	Matches(*Row) bool
}

// sift splits an import's rows into those that are new and the references of those that are repeats. A reference
// that stands for two things refuses the import.
func sift[Row any, E earlier[Row]](rows []Row, referenceOf func(*Row) string, find func(string) (E, error)) (
	fresh []Row, repeats []string, refusal string, err error,
) {
	var none E
	listed := map[string]bool{}
	for _, row := range rows {
		reference := referenceOf(&row)
		first, err := find(reference)
		switch {
		case err != nil:
			return nil, nil, "", err
		case listed[folded(reference)]:
			return nil, nil, fmt.Sprintf("the import has the reference %q twice", reference), nil
		case first == none:
			fresh = append(fresh, row)
		case first.Matches(&row):
			repeats = append(repeats, reference)
		default:
			return nil, nil, first.String(), nil
		}
		listed[folded(reference)] = reference != ""
	}
	return fresh, repeats, "", nil
}

// credit runs a command that deposits, and archives its bank references.
func (v *Venue) credit(by journal.Author, command session.Command) Result {
	result := v.command(by, command)
	for _, event := range result.Events {
		if e, ok := event.(*session.Deposited); ok && e.Reference != "" {
			k := Credit{e.Member, e.Currency, e.Amount, v.exchange.Date(), v.actions + 1, e.Reference}
			c := wire.Writer(nil)
			k.code(&c)
			v.archive.PutCredit(folded(e.Reference), c.Buffer())
		}
	}
	return result
}
