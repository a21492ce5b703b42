package bankfile

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/luma-fx/luma/internal/records/credits"
	"github.com/luma-fx/luma/session"
	"github.com/luma-fx/luma/settlement"
)

// A MovementKind says why money moved.
type MovementKind string

// The kinds.
const (
	Deposited   MovementKind = "deposit"
	Reversed    MovementKind = "reversal"
	Paid        MovementKind = "payment"
	Transferred MovementKind = "transfer" // to or from another market; a positive amount came in
)

// A Movement is money that the exchange's books have coming in or going out. A payment's Date is that of its issue.
type Movement struct {
	Kind MovementKind `json:"kind"`
	credits.Credit
	State string `json:"state,omitempty"` // of a payment
}

// change returns what it should add to the bank's balance.
func (m *Movement) change() session.Amount {
	if m.Kind == Reversed || m.Kind == Paid {
		return -m.Amount
	}
	return m.Amount
}

func (e *Entry) change() session.Amount {
	if e.Credit {
		return e.Amount
	}
	return -e.Amount
}

// A Break is money that only the bank has, or only the exchange.
type Break struct {
	Place     Place            `json:"place,omitempty"` // in the statement
	Date      string           `json:"date,omitempty"`
	Reference string           `json:"reference"`
	Member    session.MemberID `json:"member,omitempty"`
	Amount    session.Figure   `json:"amount"` // negative for money that went out
	What      string           `json:"what"`
}

// A Matching is a statement set against the exchange's books, entry by entry.
type Matching struct {
	Matched      int     `json:"matched"`
	OnlyBank     []Break `json:"only_bank"`
	OnlyExchange []Break `json:"only_exchange"`
}

type matcher struct {
	entries   []Entry
	movements []Movement
	entryDone []bool
	done      []bool
	remarks   map[int]string // on entries
}

// Match pairs the entries with the movements in their currency: by reference, and what is left by amount.
func (s *Statement) Match(currency session.Currency, all []Movement) Matching {
	movements := slices.DeleteFunc(slices.Clone(all), func(m Movement) bool { return m.Currency != currency })
	m := matcher{s.Entries, movements, make([]bool, len(s.Entries)), make([]bool, len(movements)), map[int]string{}}
	m.cancelReversed()
	m.matchDeposits(s.Date)
	m.matchBatches()
	m.matchPayments()
	m.matchAmounts()
	m.cancelTakenBack()

	result := Matching{OnlyBank: []Break{}, OnlyExchange: []Break{}}
	for i, e := range m.entries {
		if m.entryDone[i] {
			result.Matched++
			continue
		}
		date := cmp.Or(e.Booked, e.Value, s.Date)
		result.OnlyBank = append(result.OnlyBank, Break{
			e.Place, date.String(), cmp.Or(string(e.Payment), e.Reference), e.Member, session.Figure(e.change().Format(currency)), cmp.Or(m.remarks[i], e.unmatched()),
		})
	}
	for i, v := range m.movements {
		if !m.done[i] && v.expected(s.From, s.Date) {
			result.OnlyExchange = append(result.OnlyExchange, Break{
				"", v.Date.String(), v.As, v.Member, session.Figure(v.change().Format(currency)), fmt.Sprintf("a %s that the statement lacks", v.Kind),
			})
		}
	}
	return result
}

func (e *Entry) unmatched() string {
	switch {
	case e.Reversal && !e.Credit:
		return "a credit that the bank took back, and that is not reversed here"
	case e.Reversal:
		return "money that came back, for no payment that has failed"
	case e.Credit:
		return "a credit that is no deposit"
	}
	return "a debit that is no payment"
}

// expected reports whether a statement of some days must have the movement.
func (m *Movement) expected(from, to session.Date) bool {
	if m.Kind == Paid && m.State != settlement.Confirmed.String() || m.Kind == Reversed {
		return false // The bank has no entry for a mistake that was put right.
	}
	day := cmp.Or(m.Booked, m.Value, m.Date)
	return from <= day && day <= to
}

// cancelReversed takes out each deposit that was reversed.
func (m *matcher) cancelReversed() {
	type deposit struct {
		credits.Money
		reference string
	}
	live := map[deposit][]int{}
	for i, v := range m.movements {
		key := deposit{v.Money, credits.Fold(v.As)}
		if n := len(live[key]); v.Kind == Reversed && n > 0 {
			m.done[live[key][n-1]], live[key] = true, live[key][:n-1]
		} else if v.Kind == Deposited {
			live[key] = append(live[key], i)
		}
	}
}

func (m *matcher) pair(entry, movement int) { m.entryDone[entry], m.done[movement] = true, true }

func (m *matcher) matchDeposits(today session.Date) {
	var known credits.Memory
	index := map[*credits.Credit]int{}
	for i, v := range m.movements {
		if k := &v.Credit; v.Kind == Deposited && !m.done[i] && v.As != "" {
			index[k] = i
			known.Add(k)
			known.AddFirst(k)
		}
	}
	var file credits.File
	var places []int
	for i, e := range m.entries {
		if e.Credit && !e.Reversal && e.Payment == "" {
			file.Credits, places = append(file.Credits, e.Advice), append(places, i)
		}
	}
	for n, v := range credits.Judge(&file, &known, today).Verdicts {
		i, ours := index[v.Earlier]
		switch {
		case ours && v.Finding == credits.Repeat && !m.done[i]:
			m.pair(places[n], i)
		case ours && v.Finding == credits.Conflict:
			m.remarks[places[n]] = v.Earlier.String()
		}
	}
}

// matchBatches pairs each entry that is a whole batch with the deposits that are its parts.
func (m *matcher) matchBatches() {
	parts, sums := map[string][]int{}, map[string]session.Amount{}
	for i, v := range m.movements {
		if n := slices.IndexFunc(v.IDs, func(id credits.ID) bool { return id.Kind == credits.Batch }); n >= 0 && !m.done[i] {
			batch := credits.Fold(v.IDs[n].Value)
			parts[batch], sums[batch] = append(parts[batch], i), sums[batch]+v.Amount
		}
	}
	for i, e := range m.entries {
		if batch := credits.Fold(e.Reference); !m.entryDone[i] && !e.Reversal && sums[batch] == e.change() {
			for _, part := range parts[batch] {
				m.pair(i, part)
			}
			delete(sums, batch)
		}
	}
}

func (m *matcher) matchPayments() {
	payments, debits := map[settlement.Reference]int{}, map[settlement.Reference][]int{}
	for i, v := range m.movements {
		if v.Kind == Paid {
			payments[settlement.Reference(v.As)] = i
		}
	}
	for i, e := range m.entries {
		if e.Payment != "" && !e.Credit {
			debits[e.Payment] = append(debits[e.Payment], i)
		}
	}
	for i, e := range m.entries {
		p, known := payments[e.Payment]
		if e.Payment == "" || !e.Credit {
			continue
		}
		// One that is no longer in the books was issued again before the statement began.
		if known && (m.movements[p].Amount != e.Amount || slices.Contains(goingOut, m.movements[p].State)) {
			continue
		}
		if out := debits[e.Payment]; len(out) > 0 && m.entries[out[0]].Amount == e.Amount {
			m.entryDone[out[0]], m.entryDone[i], debits[e.Payment] = true, true, out[1:]
		} else {
			m.entryDone[i] = known
		}
	}
	for i, e := range m.entries {
		p, known := payments[e.Payment]
		switch {
		case e.Payment == "" || m.entryDone[i]:
		case !known:
			m.remarks[i] = "it names a payment that these days' books do not have"
		case m.movements[p].Amount != e.Amount:
			m.remarks[i] = "the payment is of " + m.movements[p].Sum()
		case e.Credit:
			m.remarks[i] = "it came back, and the payment is " + m.movements[p].State
		case m.done[p]:
			m.remarks[i] = "the payment left the account twice"
		case m.movements[p].State != settlement.Confirmed.String():
			m.remarks[i] = fmt.Sprintf("the payment is %s: see 'luma import payments'", m.movements[p].State)
		default:
			m.pair(i, p)
		}
	}
}

var goingOut = []string{settlement.Issued.String(), settlement.Confirmed.String()}

// matchAmounts pairs what no reference has, such as a deposit by hand. Entries that name their payer go first.
func (m *matcher) matchAmounts() {
	left := map[session.Amount][]int{}
	for i, v := range m.movements {
		if !m.done[i] && v.Kind != Reversed && (v.Kind != Paid || v.State == settlement.Confirmed.String()) {
			left[v.change()] = append(left[v.change()], i)
		}
	}
	for _, named := range []bool{true, false} {
		for i, e := range m.entries {
			if m.entryDone[i] || e.Payment != "" || e.Reversal || m.remarks[i] != "" || (e.Member != "" && e.Credit) != named {
				continue
			}
			could := left[e.change()]
			n := slices.IndexFunc(could, func(n int) bool {
				v := &m.movements[n]
				return (!named || v.Member == e.Member) && (v.Kind != Deposited || e.CouldBe(&v.Credit))
			})
			if n >= 0 {
				m.pair(i, could[n])
				left[e.change()] = slices.Delete(could, n, n+1)
			}
		}
	}
}

// cancelTakenBack pairs each of the bank's reversals with a credit that is no deposit, or else with a reversal here.
func (m *matcher) cancelTakenBack() {
	entries, reversals := map[session.Amount][]int{}, map[session.Amount][]int{}
	for i, e := range m.entries {
		if !m.entryDone[i] && !e.Reversal && e.Payment == "" {
			entries[-e.change()] = append(entries[-e.change()], i)
		}
	}
	for i, v := range m.movements {
		if v.Kind == Reversed {
			reversals[v.change()] = append(reversals[v.change()], i)
		}
	}
	for i, e := range m.entries {
		switch amount := e.change(); {
		case m.entryDone[i] || !e.Reversal || e.Payment != "":
		case len(entries[amount]) > 0:
			m.entryDone[i], m.entryDone[entries[amount][0]], entries[amount] = true, true, entries[amount][1:]
		case len(reversals[amount]) > 0:
			m.entryDone[i], reversals[amount] = true, reversals[amount][1:]
		}
	}
}
