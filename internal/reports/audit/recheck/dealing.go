package recheck

import (
	"errors"
	"fmt"
	"iter"
	"math/big"

	"github.com/luma-fx/luma/internal/dealing"
	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/session"
)

// dealers are the books of dealing accounts.
type dealers struct {
	histories map[holder]*history

	// Of the command being checked:
	typed  session.Price // at which a dealer closes a position
	latest sweep
	firm   bool // the command names a quote that the account has asked for
}

type holder struct {
	dealer  session.MemberID
	account session.AccountID
}

// A history is where an account's entries have got to.
type history struct {
	entries dealing.EntryNumber
	balance session.Amount
}

// A sweep is an order that has just been accepted, and what it has traded. A deal's cover is the last before the deal.
type sweep struct {
	session.OrderState
	lots, cost big.Int // the cost is in a price's units
}

func (s *sweep) start(o *session.OrderState) {
	s.OrderState = *o
	s.lots.SetInt64(0)
	s.cost.SetInt64(0)
}

func (s *sweep) add(lots session.Qty, cost *big.Int) {
	s.lots.Add(&s.lots, whole(lots))
	s.cost.Add(&s.cost, cost)
}

func whole[T ~int64](n T) *big.Int { return big.NewInt(int64(n)) }

// CarryAccounts takes over the dealing accounts as earlier days left them.
func (d *Day) CarryAccounts(balances iter.Seq[session.DealingBalance]) {
	for b := range balances {
		d.histories[holder{b.Member, b.Account}] = &history{b.Entries, b.Balance}
	}
}

func (d *dealers) begin(command session.Command) {
	d.typed, d.firm, d.latest.Number = 0, false, 0
	switch c := command.(type) {
	case *session.CorrectAccount:
		d.typed = c.Price
	case *session.PlaceDeal:
		d.firm = c.Quote != ""
	}
}

func (d *Day) post(e *session.AccountEntry) error {
	err := d.extend(&e.Entry)
	switch e.Kind {
	case dealing.Deal:
		err = errors.Join(err, checkResult(&e.Entry), d.checkAmount(&e.Entry))
	case dealing.Annulment, dealing.Repricing:
		err = errors.Join(err, checkResult(&e.Entry))
	case dealing.Deposit, dealing.Swap, dealing.Compensation, dealing.Adjustment:
	}
	if err != nil {
		return fmt.Errorf("account %s of %s, entry %d: %w", e.Account, e.Member, e.Number, err)
	}
	return nil
}

// extend adds an entry to its account's history.
func (d *dealers) extend(e *dealing.Entry) error {
	h := d.histories[holder{e.Member, e.Account}]
	if h == nil {
		h = new(history)
		d.histories[holder{journal.Clone(e.Member), journal.Clone(e.Account)}] = h
	}
	if e.Number != h.entries+1 {
		return fmt.Errorf("number: the account's next entry is %d", h.entries+1)
	}
	if sum := new(big.Int).Add(whole(h.balance), whole(e.Change)); sum.Cmp(whole(e.Balance)) != 0 {
		return fmt.Errorf("balance: the last and the change make %s, not %s", shown(sum, e.Currency), shown(whole(e.Balance), e.Currency))
	}
	h.entries, h.balance = e.Number, e.Balance
	return nil
}

// hugestBalance is where a balance stops, so that a change which would pass it is cut short.
var hugestBalance = big.NewInt(1e18)

func checkResult(e *dealing.Entry) error {
	result := new(big.Int).Sub(whole(e.Profit), whole(e.Commission))
	if result.Cmp(whole(e.Change)) != 0 && whole(e.Balance).CmpAbs(hugestBalance) != 0 {
		return fmt.Errorf("change: profit less commission is %s, not %s", shown(result, e.Currency), shown(whole(e.Change), e.Currency))
	}
	return nil
}

// checkAmount prices a deal: what was covered at the cover's trades with the markup, and the rest at the quote.
func (d *Day) checkAmount(e *dealing.Entry) error {
	price, markup := e.Quote.Ask, e.Quote.Markup
	if e.Side == session.Sell {
		price, markup = e.Quote.Bid, -markup
	}
	if e.Cause == dealing.ByDealer && d.typed != 0 {
		price = d.typed
	}
	if e.Cause == dealing.ByClient && d.firm {
		price = e.Asked
	}
	cost, from := new(big.Int).Set(d.cost(e.Qty-e.Covered, price)), "at "+price.String()
	if e.Cover != "" || e.Covered != 0 {
		if err := d.takeCover(e); err != nil {
			return err
		}
		cost.Add(cost, &d.latest.cost).Add(cost, d.cost(e.Covered, markup))
		from = "by its cover's trades and the markup"
	}
	// Lots from before a change of the tick may come to a fraction of a luma, which is dropped.
	if cost.Quo(cost, perLuma).Cmp(whole(e.Amount)) != 0 {
		return fmt.Errorf("amount: %s it is %s, not %s", from, shown(cost, dram), shown(whole(e.Amount), dram))
	}
	return nil
}

// takeCover holds a deal to the order before it, which then covers no other.
func (d *Day) takeCover(e *dealing.Entry) error {
	s := &d.latest
	switch odd := e.Qty - e.Covered; {
	case s.Number == 0 || s.Member != e.Member || string(s.ID) != e.Cover || s.Instrument != e.Instrument || s.Side != e.Side:
		return fmt.Errorf("cover: the dealer has just sent no %s of %s as %q", e.Side, e.Instrument, e.Cover)
	case s.lots.Cmp(whole(e.Covered)) != 0:
		return fmt.Errorf("cover: %s traded %s, not %d", e.Cover, &s.lots, e.Covered)
	case odd < 0 || odd >= d.instruments[e.Instrument].LotMultiple:
		return fmt.Errorf("cover: %s leaves %d of the deal, which is no odd lot", e.Cover, odd)
	}
	s.Number = 0
	return nil
}
