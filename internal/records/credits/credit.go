package credits

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/luma-fx/luma/internal/core/letters"
	"github.com/luma-fx/luma/internal/wire"
	"github.com/luma-fx/luma/session"
)

// A Credit is a deposit that was made, with all that the bank's files have said of it. Credits are kept for good.
type Credit struct {
	Advice
	Key string `json:"-"` // what it is stored under
	// As is the reference in the journal, which no other credit has until this one is freed.
	As string `json:"as"`
	// Date is the trading day of the deposit. It is zero for money that the bank took back before it was credited.
	Date  session.Date `json:"date"`
	Freed bool         `json:"freed,omitempty"` // it was reversed
}

// Code writes or reads it.
func (k *Credit) Code(c *wire.Coder) {
	k.code(c)
	wire.String(c, &k.As)
	wire.Int(c, &k.Date)
	wire.Bool(c, &k.Freed)
}

// Unknown is the Date of a credit of which the exchange does not say when it was made.
const Unknown session.Date = 9999_12_31

func (k *Credit) String() string {
	name := letters.Quote(k.As)
	switch {
	case k.Date == 0:
		return fmt.Sprintf("the bank took back %s under %s", k.Sum(), letters.Quote(k.Reference))
	case k.As == "":
		name = "a deposit by hand"
	}
	text := name + " was credited on " + k.Date.String() + ","
	if k.Date == Unknown {
		text = name + " was credited"
	}
	text += fmt.Sprintf(" as %s for %s", k.Sum(), k.Member)
	if k.Freed {
		text += ", and then reversed"
	}
	return text
}

// Matches reports whether d is the same deposit again.
func (k *Credit) Matches(d *session.Deposit) bool {
	amount, err := d.Amount.In(d.Currency)
	return err == nil && k.Money == Money{d.Member, d.Currency, amount}
}

// learn adds what another advice of it says, and reports whether any of that was news.
func (k *Credit) learn(a *Advice) bool {
	ids := slices.Clone(k.ids())
	for _, id := range a.ids() {
		// A sheet's reference is of no known kind, and so adds nothing to the id that it matched.
		if id.Kind != Listed && len(ids) < maxIDs && !slices.Contains(ids, id) {
			ids = append(ids, id)
		}
	}
	if len(ids) == len(k.ids()) {
		return false
	}
	k.IDs, k.Form, k.Account = ids, cmp.Or(k.Form, a.Form), cmp.Or(k.Account, a.Account)
	k.Booked, k.Value = cmp.Or(k.Booked, a.Booked), cmp.Or(k.Value, a.Value)
	return true
}

// A Term is what credits are looked up by. It only narrows the search: whatever is found is then compared.
type Term string

func referenceTerm(reference string) Term { return Term("r" + Fold(reference)) }

func batchTerm(reference string) Term { return Term("b" + Fold(reference)) }

// An id that is not unique is kept with its amount, so that few credits share a term.
func moneyTerm(m Money, reference string) Term {
	return Term(fmt.Sprintf("m%s %d %s", m.Currency, m.Amount, Fold(reference)))
}

// AmountTerm finds the credits of an amount.
func AmountTerm(m Money) Term { return Term(fmt.Sprintf("a%s %d", m.Currency, m.Amount)) }

// Terms returns all that should find it.
func (k *Credit) Terms() []Term {
	terms := []Term{AmountTerm(k.Money)}
	for _, id := range append([]ID{{Kind: Listed, Value: k.As}}, k.ids()...) {
		switch {
		case id.Value == "":
		case id.Kind.unique():
			terms = append(terms, referenceTerm(id.Value))
		case id.Kind.identifies():
			terms = append(terms, moneyTerm(k.Money, id.Value))
		case id.Kind == Batch:
			terms = append(terms, batchTerm(id.Value))
		}
	}
	slices.Sort(terms)
	return slices.Compact(terms)
}

// Since returns the date from which a search finds it.
func (k *Credit) Since() session.Date { return cmp.Or(k.Date, Unknown) }

// A Store has the credits so far, freed ones too. It gives the same pointer for the same credit.
type Store interface {
	// Find returns, in a fixed order, those that have a term and whose Since is not before a date.
	Find(t Term, since session.Date) []*Credit
	// First returns what edition 1 credited under a reference, or nil. That edition kept no terms.
	First(reference string) *Credit
}

// Named returns the credits that have a reference, and have not been freed. The one that is in the journal under it
// comes first.
func Named(s Store, reference string) (found []*Credit) {
	if reference == "" {
		return nil
	}
	for _, k := range append(slices.Clone(s.Find(referenceTerm(reference), 0)), s.First(reference)) {
		switch {
		case k == nil || k.Freed || slices.Contains(found, k):
		case Fold(k.As) == Fold(reference):
			found = slices.Insert(found, 0, k)
		case slices.ContainsFunc(k.ids(), func(id ID) bool { return id.Kind.unique() && Fold(id.Value) == Fold(reference) }):
			found = append(found, k)
		}
	}
	return found
}

// Memory is a [Store] of the credits that are added to it.
type Memory struct {
	byTerm map[Term][]*Credit
	first  map[string]*Credit
}

// Add adds a credit, or the terms that it has gained.
func (m *Memory) Add(k *Credit, known ...Term) {
	if m.byTerm == nil {
		m.byTerm = map[Term][]*Credit{}
	}
	for _, t := range k.Terms() {
		if !slices.Contains(known, t) {
			m.byTerm[t] = append(m.byTerm[t], k)
		}
	}
}

// AddFirst adds a credit that is known only by its reference.
func (m *Memory) AddFirst(k *Credit) {
	if m.first == nil {
		m.first = map[string]*Credit{}
	}
	m.first[Fold(k.As)] = k
}

// Find implements [Store].
func (m *Memory) Find(t Term, since session.Date) []*Credit {
	if since == 0 {
		return m.byTerm[t]
	}
	return slices.DeleteFunc(slices.Clone(m.byTerm[t]), func(k *Credit) bool { return k.Since() < since })
}

// First implements [Store].
func (m *Memory) First(reference string) *Credit { return m.first[Fold(reference)] }
