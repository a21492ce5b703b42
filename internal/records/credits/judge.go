package credits

import (
	"slices"

	"github.com/luma-fx/luma/session"
)

// A Finding is what an import does about a credit.
type Finding string

// The findings.
const (
	New      Finding = "new"      // it is credited
	Repeat   Finding = "repeat"   // it is passed over
	Doubt    Finding = "doubt"    // it is held back, until a person accepts it
	Conflict Finding = "conflict" // it refuses the import: its reference stands for other money
)

// A Verdict is the finding on one credit of a file.
type Verdict struct {
	Finding Finding `json:"finding"`
	// As is the reference that it is credited under, or was.
	As string `json:"as,omitempty"`
	// Earlier is the credit that it repeats, resembles or conflicts with.
	Earlier *Credit `json:"earlier,omitempty"`
	// Row counts from 1, and is set if that credit is an earlier one of the same file.
	Row int `json:"row,omitempty"`
	// Unsure marks a repeat that is known only by an id which the bank may have used again.
	Unsure bool `json:"unsure,omitempty"`
	// Twice is a second credit that a repeat is too, so that the money was credited twice.
	Twice *Credit `json:"twice,omitempty"`
}

// A Ruling is all that follows from a file.
type Ruling struct {
	Verdicts []Verdict `json:"verdicts"`
	// Undone has an element for each of the file's reversals.
	Undone []Undone `json:"undone"`
	// Changed lists the credits to store: new ones, which have no Key yet, and those that have gained ids.
	Changed []*Credit `json:"-"`
	Changes bool      `json:"changes"` // there are some
}

// maxLookalikes bounds the credits of one member and amount that an advice is compared with. Past it, all is in doubt.
const maxLookalikes = 1000

type judge struct {
	store   Store
	today   session.Date
	pending Memory
	rows    map[*Credit]int // of the credits that are new in this file
	changed map[*Credit]bool
	ruling  Ruling

	// These are of the message that is being judged.
	owners     map[*Credit]*Advice // which of its advices a credit is
	lookalikes map[lookalike][]*Credit
}

// Judge finds which credits of a file are new. It may change the credits that the store has given it.
func Judge(f *File, s Store, today session.Date) *Ruling {
	j := judge{store: s, today: today, rows: map[*Credit]int{}, changed: map[*Credit]bool{}}
	for rest := f.Credits; len(rest) > 0; {
		end := slices.IndexFunc(rest, func(a Advice) bool { return a.Message != rest[0].Message })
		if end < 0 {
			end = len(rest)
		}
		j.message(rest[:end])
		rest = rest[end:]
	}
	for i := range f.Reversals {
		j.ruling.Undone = append(j.ruling.Undone, j.reversal(&f.Reversals[i]))
	}
	j.ruling.Changes = len(j.ruling.Changed) > 0
	return &j.ruling
}

// Find implements [Store], with the file's own credits too.
func (j *judge) Find(t Term, since session.Date) []*Credit {
	return slices.Concat(j.store.Find(t, since), j.pending.Find(t, since))
}

// First implements [Store].
func (j *judge) First(reference string) *Credit { return j.store.First(reference) }

func (j *judge) message(advices []Advice) {
	j.owners, j.lookalikes = map[*Credit]*Advice{}, map[lookalike][]*Credit{}
	// A credit that the message names is none of its other advices, wherever in it those are.
	best := map[*Credit]relation{}
	for i := range advices {
		for _, k := range j.candidates(&advices[i]) {
			if r := advices[i].relate(k); r >= probablySame && r > best[k] {
				best[k], j.owners[k] = r, &advices[i]
				if r != same {
					break // Another credit with the same ids is another advice's.
				}
			}
		}
	}
	for i := range advices {
		v := j.verdict(&advices[i])
		v.Row = j.rows[v.Earlier]
		j.ruling.Verdicts = append(j.ruling.Verdicts, v)
	}
}

// candidates returns the credits that share an id with an advice.
func (j *judge) candidates(a *Advice) (found []*Credit) {
	add := func(credits ...*Credit) {
		for _, k := range credits {
			if k != nil && !slices.Contains(found, k) {
				found = append(found, k)
			}
		}
	}
	for _, id := range a.ids() {
		if id.Value == "" || id.Kind > Batch {
			continue
		}
		add(j.Find(referenceTerm(id.Value), 0)...)
		add(j.First(id.Value))
		if id.Kind.identifies() {
			add(j.Find(moneyTerm(a.Money, id.Value), 0)...)
		}
		if id.Kind.unique() {
			parts := j.Find(batchTerm(id.Value), 0)
			add(parts[:min(len(parts), maxLookalikes)]...)
		}
	}
	add(j.First(a.alias()))
	return found
}

func (j *judge) verdict(a *Advice) Verdict {
	var v Verdict
	best := unrelated
	for _, k := range j.candidates(a) {
		r := a.relate(k)
		if owner := j.owners[k]; owner != nil && owner != a && r >= probablySame {
			// The message lists two credits that have an id in common.
			switch apart := differIn(a, owner, Entry, Transaction, Number, Position); {
			case apart && r != same:
				continue
			case apart || r != same:
				r = inDoubt
			}
		}
		if r == same && best == same {
			v.Twice = k
		} else if r > best {
			best, v.Earlier = r, k
		}
	}
	if best == unrelated {
		if v.Earlier = j.lookalike(a); v.Earlier != nil {
			best = inDoubt
		}
	}
	switch {
	case best == unrelated || a.Accepted && best <= probablySame:
		return j.credit(a)
	case best == inDoubt:
		v.Finding = Doubt
	case best == inConflict:
		v.Finding = Conflict
	default:
		v.Finding, v.As, v.Unsure = Repeat, v.Earlier.As, best == probablySame
		if known := v.Earlier.Terms(); !v.Unsure && v.Twice == nil && v.Earlier.learn(a) {
			j.change(v.Earlier, known...)
		}
	}
	return v
}

// A lookalike is what the advices of a message have in common if the same earlier credits could be theirs.
type lookalike struct {
	Money
	since  session.Date
	listed bool
}

// lookalike returns a credit that an advice might be, although they share no id, or nil.
func (j *judge) lookalike(a *Advice) *Credit {
	since, _ := a.days(j.today)
	key := lookalike{a.Money, since, len(a.IDs) == 0}
	found, known := j.lookalikes[key]
	if !known {
		found = slices.DeleteFunc(j.Find(AmountTerm(a.Money), AddDays(since, -lateness)), func(k *Credit) bool {
			return j.owners[k] != nil || !a.sameMoney(k) || key.listed && len(k.IDs) == 0
		})
		j.lookalikes[key] = found
	}
	for i, k := range found {
		if i == maxLookalikes || a.resembles(k, j.today) {
			return k
		}
	}
	return nil
}

func (j *judge) credit(a *Advice) Verdict {
	k := &Credit{Advice: *a, As: a.Reference, Date: j.today}
	if j.taken(k.As) {
		k.As = a.alias()
	}
	for j.taken(k.As) {
		k.As += "+"
	}
	j.rows[k], j.owners[k] = len(j.ruling.Verdicts)+1, a
	j.change(k)
	return Verdict{Finding: New, As: k.As}
}

func (j *judge) taken(reference string) bool {
	named := Named(j, reference)
	return len(named) > 0 && Fold(named[0].As) == Fold(reference)
}

func (j *judge) change(k *Credit, known ...Term) {
	j.pending.Add(k, known...)
	if !j.changed[k] {
		j.changed[k], j.ruling.Changed = true, append(j.ruling.Changed, k)
	}
}

// Undone says which credit a reversal takes back.
type Undone struct {
	// Credits are those that it could be, the latest first. There is none if the money was never credited.
	Credits []*Credit `json:"credits,omitempty"`
	// Named says that the reversal has their reference, and not just their amount.
	Named bool `json:"named,omitempty"`
	// ByBank says that this reference is the bank's own.
	ByBank bool `json:"by_bank,omitempty"`
	// Batch says that it takes back all of them, since they are the parts of the batch that it names.
	Batch bool `json:"batch,omitempty"`
}

const (
	reversalReach = 31 // days back, for a reversal that names no credit
	maxSuspects   = 5
)

func (j *judge) reversal(a *Advice) (u Undone) {
	since, _ := a.days(j.today)
	best, remembered := unlinked, false
	var parts []*Credit
	for _, k := range slices.Concat(j.Find(AmountTerm(a.Money), AddDays(since, -reversalReach)), j.candidates(a)) {
		l := linkOf(a, &k.Advice)
		if l == partOf && k.Date != 0 && k.Currency == a.Currency && !slices.Contains(parts, k) {
			parts = append(parts, k)
		}
		if l == partOf || l == loose {
			l = unlinked
		}
		switch {
		case a.Currency != k.Currency || a.Amount != k.Amount || slices.Contains(u.Credits, k):
		case k.Date == 0:
			remembered = remembered || l == sure || slices.Equal(a.ids(), k.ids())
		case l < sure && (!a.sameMoney(k) || differIn(a, &k.Advice, UETR, EndToEnd)):
		case l > best:
			best, u.Credits = l, []*Credit{k}
		case l == best:
			u.Credits = append(u.Credits[max(0, len(u.Credits)-maxSuspects+1):], k)
		}
	}
	slices.Reverse(u.Credits)
	u.Named, u.ByBank = best > unlinked, best >= firm
	if !u.Named && parts != nil {
		u = Undone{Credits: parts, Named: true, ByBank: true, Batch: true}
	}
	// The file that has the credit may yet be imported.
	if best < sure && !remembered {
		k := &Credit{Advice: *a, Freed: true}
		k.Placed = a.Placed || u.Credits != nil
		j.change(k)
	}
	return u
}
