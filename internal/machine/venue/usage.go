package venue

import (
	"bytes"
	"cmp"
	"errors"
	"maps"
	"slices"
	"sync"

	"github.com/luma-fx/luma/session"
)

// usage is what the operators' actions have been so far, to tell what is unusual. It is the node's own, and is read
// from the archived outcomes when it is first asked for, so it reaches back to the exchange's first day.
type usage struct {
	loading sync.Mutex

	mu      sync.Mutex
	loaded  bool
	amounts map[account][]sample // the latest, oldest first
	markets map[string]bool
}

// An account without a member stands for all the members together.
type account struct {
	member   session.MemberID
	currency session.Currency
}

type sample struct {
	action uint64
	index  int // of its event
	amount session.Amount
}

// keptSamples is how many of an account's latest amounts count.
const keptSamples = 21

// learn takes in an outcome, in any sequence and however often.
func (h *usage) learn(o *outcome) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.amounts == nil {
		h.amounts, h.markets = map[account][]sample{}, map[string]bool{}
	}
	for i, event := range o.Events {
		switch e := event.(type) {
		case *session.Deposited:
			h.add(e.Member, e.Currency, sample{o.number, i, e.Amount})
		case *session.Transferred:
			h.markets[e.Market] = true
			h.add(e.Member, "AMD", sample{o.number, i, max(e.Amount, -e.Amount)})
		}
	}
}

func (h *usage) add(member session.MemberID, currency session.Currency, s sample) {
	for _, a := range []account{{member, currency}, {"", currency}} {
		samples := h.amounts[a]
		i, known := slices.BinarySearchFunc(samples, s, func(a, b sample) int {
			return cmp.Or(cmp.Compare(a.action, b.action), cmp.Compare(a.index, b.index))
		})
		if !known {
			samples = slices.Insert(samples, i, s)
			h.amounts[a] = samples[max(len(samples)-keptSamples, 0):]
		}
	}
}

// forget follows a jump to a snapshot, which skips actions.
func (h *usage) forget() {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.loaded = false
}

// Usage tells what is usual on this exchange.
type Usage struct{ *usage }

// Usage returns it. The first call reads every archived outcome, without holding up the log.
func (v *Venue) Usage() (Usage, error) {
	h := &v.usage
	h.loading.Lock()
	defer h.loading.Unlock()
	h.mu.Lock()
	loaded := h.loaded
	h.loaded = true
	h.mu.Unlock()
	if loaded {
		return Usage{h}, nil
	}
	var unread error
	err := v.archive.Actions(func(key, record []byte) {
		if bytes.HasPrefix(key, []byte(endKey)) { // The approver's outcome has the same events.
			return
		}
		if bytes.HasPrefix(key, []byte(DealKeyPrefix)) { // They are many, and bring no money in.
			return
		}
		o, err := readOutcome(record)
		unread = cmp.Or(unread, err)
		h.learn(o)
	})
	if err = errors.Join(err, unread); err != nil {
		h.forget()
	}
	return Usage{h}, err
}

// Usual returns the median of a member's latest deposits and transfers in a currency, or zero if it has had none.
// No member means all of them together.
func (h Usage) Usual(member session.MemberID, currency session.Currency) session.Amount {
	h.mu.Lock()
	defer h.mu.Unlock()
	var amounts []session.Amount
	for _, s := range h.amounts[account{member, currency}] {
		amounts = append(amounts, s.amount)
	}
	if amounts == nil {
		return 0
	}
	slices.Sort(amounts)
	return amounts[(len(amounts)-1)/2]
}

// Markets returns the other markets that drams have been moved to or from, in alphabetical order.
func (h Usage) Markets() []string {
	h.mu.Lock()
	defer h.mu.Unlock()
	return slices.Sorted(maps.Keys(h.markets))
}
