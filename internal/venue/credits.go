package venue

import (
	"github.com/luma-fx/luma/internal/journal"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/wire"
	"github.com/luma-fx/luma/session"
)

// A Credit is the deposit that a bank reference was credited as. Credits are kept for good.
type Credit struct {
	Member   session.MemberID
	Currency session.Currency
	Amount   session.Amount
	Date     session.Date
	action   uint64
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
	record, err := v.archive.Credit(reference)
	if record == nil {
		return nil, err
	}
	k, c := new(Credit), wire.Reader(record)
	// As with outcomes, the archive may be ahead of the state.
	if k.code(&c); c.Finish() != nil || k.action > v.actions {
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
		return v.alreadyCredited(d.Reference, k), nil
	}
	return v.credit(by, d), nil
}

// importDeposits passes over the deposits that have been credited, and credits all of the others or none.
func (v *Venue) importDeposits(by journal.Author, all *session.Import) (Result, error) {
	var fresh session.Import
	var credited []string
	listed := map[string]bool{}
	for _, d := range all.Deposits {
		k, err := v.credited(d.Reference)
		switch {
		case err != nil:
			return Result{}, err
		case listed[d.Reference]:
			return v.refusal(ReasonDuplicateReference, "the import has the reference %q twice", d.Reference), nil
		case k == nil:
			fresh.Deposits = append(fresh.Deposits, d)
		case k.Matches(&d):
			credited = append(credited, d.Reference)
		default:
			return v.alreadyCredited(d.Reference, k), nil
		}
		listed[d.Reference] = d.Reference != ""
	}
	result := Result{At: v.now}
	if len(fresh.Deposits) > 0 {
		result = v.credit(by, &fresh)
	}
	result.Credited = credited
	return result, nil
}

func (v *Venue) alreadyCredited(reference string, k *Credit) Result {
	return v.refusal(ReasonDuplicateReference, "%q was credited on %s, as %s %s for %s",
		reference, k.Date, money.Grouped(k.Amount.Format(k.Currency)), k.Currency, k.Member)
}

// credit runs a command that deposits, and archives its bank references.
func (v *Venue) credit(by journal.Author, command session.Command) Result {
	result := v.command(by, command)
	for _, event := range result.Events {
		if e, ok := event.(*session.Deposited); ok && e.Reference != "" {
			k := Credit{e.Member, e.Currency, e.Amount, v.exchange.Date(), v.actions + 1}
			c := wire.Writer(nil)
			k.code(&c)
			v.archive.PutCredit(e.Reference, c.Buffer())
		}
	}
	return result
}
