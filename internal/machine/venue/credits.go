package venue

import (
	"fmt"
	"slices"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/core/letters"
	"github.com/luma-fx/luma/internal/records/credits"
	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/session"
)

// A Credit is the deposit that a bank reference was credited as.
type Credit = credits.Credit

// Credited returns what a bank reference was credited as, or nil.
func (v *Venue) Credited(reference string) (*Credit, error) {
	v.mu.RLock()
	defer v.mu.RUnlock()
	return v.credited(reference)
}

// credited finds a credit that has not been freed, by its reference in the journal or by another of its bank's.
func (v *Venue) credited(reference string) (*Credit, error) {
	return v.creditedAs(&session.Deposit{Reference: reference})
}

// creditedAs is credited, and prefers the credit that matches a deposit: two accounts may have the same reference.
func (v *Venue) creditedAs(d *session.Deposit) (*Credit, error) {
	store := v.creditStore()
	named := credits.Named(store, d.Reference)
	if len(named) == 0 || store.err != nil {
		return nil, store.err
	}
	return named[max(0, slices.IndexFunc(named, func(k *Credit) bool { return k.Matches(d) }))], nil
}

// free lets a deposit by hand use a credit's references again. An import holds the same credit back from then on.
func (v *Venue) free(k *Credit) {
	freed := *k
	freed.Freed = true
	v.storeCredits(&freed)
}

// Judge returns what an import would find if it were applied now, on a day.
func (v *Venue) Judge(f *credits.File, today session.Date) (*credits.Ruling, error) {
	// The store reads nothing of later actions, so trading need not wait for a long file.
	v.mu.RLock()
	store := v.creditStore()
	v.mu.RUnlock()
	return store.judge(f, today)
}

func (v *Venue) deposit(by journal.Author, d *session.Deposit) (Result, error) {
	k, err := v.creditedAs(d)
	switch {
	case err != nil:
		return Result{}, err
	case k != nil:
		return v.refusal(ReasonDuplicateReference, "%s", shownAs(k, d.Reference)), nil
	}
	return v.credit(by, d), nil
}

// shownAs returns a credit under its reference as somebody has just spelt it.
func shownAs(k *Credit, reference string) *Credit {
	if k != nil && credits.Fold(k.As) == credits.Fold(reference) {
		k.As = reference
	}
	return k
}

// importDeposits passes over the deposits that have been credited, and credits all of the others or none.
func (v *Venue) importDeposits(by journal.Author, all *session.Import) (Result, error) {
	if len(all.Evidence) > 0 {
		return v.importFile(by, all)
	}
	fresh, credited, refusal, err := sift(all.Deposits, func(d *session.Deposit) string { return d.Reference },
		func(reference string) (*Credit, error) {
			k, err := v.credited(reference)
			return shownAs(k, reference), err
		})
	if err != nil || refusal != "" {
		return v.refusal(ReasonDuplicateReference, "%s", refusal), err
	}
	result := Result{At: v.now}
	if len(fresh) > 0 {
		result = v.credit(by, &session.Import{Deposits: fresh, Source: all.Source})
	}
	result.Credited = credited
	return result, nil
}

// importFile is importDeposits for an import that has all of its bank's ids. It also holds back what is in doubt.
func (v *Venue) importFile(by journal.Author, all *session.Import) (Result, error) {
	file, err := credits.FileOf(all)
	if err != nil {
		return v.refusal(session.ReasonNotAllowed, "nothing is imported: %v", err), nil
	}
	ruling, err := v.creditStore().judge(file, v.exchange.Date())
	if err != nil {
		return Result{}, err
	}
	fresh := &session.Import{Source: all.Source}
	var passedOver []string
	for i, verdict := range ruling.Verdicts {
		switch a := &file.Credits[i]; verdict.Finding {
		case credits.Conflict:
			return v.refusal(ReasonDuplicateReference, "%s", verdict.Earlier), nil
		case credits.New:
			fresh.Deposits = append(fresh.Deposits, a.Deposit(verdict.As))
		case credits.Repeat:
			passedOver = append(passedOver, a.Reference)
		}
	}
	result := v.command(by, fresh)
	if result.Refusal() == nil {
		result.Credited, result.Checks = passedOver, ruling.Checks(file)
		v.storeCredits(ruling.Changed...)
	}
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
		case listed[credits.Fold(reference)]:
			return nil, nil, letters.Sprintf("the import has the reference %q twice", reference), nil
		case first == none:
			fresh = append(fresh, row)
		case first.Matches(&row):
			repeats = append(repeats, reference)
		default:
			return nil, nil, first.String(), nil
		}
		listed[credits.Fold(reference)] = reference != ""
	}
	return fresh, repeats, "", nil
}

// credit runs a command that deposits under plain references, and archives those.
func (v *Venue) credit(by journal.Author, command session.Command) Result {
	result := v.command(by, command)
	var made []*Credit
	for _, event := range result.Events {
		if e, ok := event.(*session.Deposited); ok {
			paid := credits.Money{Member: e.Member, Currency: e.Currency, Amount: e.Amount}
			made = append(made, &Credit{Advice: credits.Advice{Money: paid, Reference: e.Reference}, As: e.Reference, Date: v.exchange.Date()})
		}
	}
	if v.has(edition.CreditIdentities) {
		v.storeCredits(made...)
	} else {
		v.storeFirstCredits(made)
	}
	return result
}
