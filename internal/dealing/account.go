package dealing

import (
	"cmp"
	"slices"

	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/service"
	"github.com/luma-fx/luma/participants"
)

// An AccountID names one of a dealer's accounts.
type AccountID string

// Settings are what the dealer decides about an account.
type Settings struct {
	Group    GroupID
	Currency money.Currency
	Leverage Leverage // zero for the group's
	// NextLeverage is a lower one that holds from the next opening, or zero.
	NextLeverage                 Leverage
	SwapFree, CloseOnly, Blocked bool
}

// A Setup opens an account or changes it. What it leaves out stays as it is.
type Setup struct {
	Account                      AccountID
	Group                        GroupID
	Currency                     money.Currency
	Leverage                     Leverage
	SwapFree, CloseOnly, Blocked *bool
}

// An Account is a client's, in the dealer's books.
type Account struct {
	Settings
	dealer *dealer
	id     AccountID
	age    int64 // its place among all dealers' accounts, oldest first
	group  *group
	mark   *gauge // of its currency; nil for drams

	balance     money.Amount
	entries     EntryNumber
	positions   []*position // oldest first, as are the next
	orders      []*order
	quotes      []FirmQuote
	quotesGiven uint64
	called      bool  // it was at its margin call when it was last judged
	alarm       Cause // the gravest level or stop-out that has found no cover; zero while there is no alarm

	// Since the last opening.
	usedIDs  map[OrderID]bool
	requests int
	deals    []pastDeal

	// None of these is stored.
	margin, callAt, stopOutAt money.Amount
	place                     ticket    // among those that are awake, or yet to be judged
	tickets                   []*ticket // while it sleeps
	seen                      uint64    // the turn in which it went to sleep
}

// Owner returns whose the account is.
func (a *Account) Owner() Owner { return Owner{a.dealer.id, a.id, a.Currency} }

func (a *Account) flat() bool { return len(a.positions)+len(a.orders) == 0 }

func (a *Account) format(amount money.Amount) string {
	return money.Grouped(amount.Format(a.Currency)) + " " + string(a.Currency)
}

func find[T any](list []*T, is func(*T) bool) *T {
	if i := slices.IndexFunc(list, is); i >= 0 {
		return list[i]
	}
	return nil
}

func (a *Account) position(id PositionID) *position {
	return find(a.positions, func(p *position) bool { return p.id == id })
}

func (a *Account) order(id OrderID) *order {
	return find(a.orders, func(o *order) bool { return o.ID == id })
}

func (a *Account) findPosition(id PositionID) (*position, *service.Refusal) {
	if p := a.position(id); p != nil {
		return p, nil
	}
	return nil, blame("position", refuse(UnknownPosition, "the account has no position %.64q", id))
}

func (a *Account) findOrder(id OrderID) (*order, *service.Refusal) {
	if o := a.order(id); o != nil {
		return o, nil
	}
	return nil, refuse(UnknownOrder, "the account has no pending order %.64q", id)
}

func (a *Account) listing(symbol money.Symbol) (*listing, *service.Refusal) {
	if l := a.group.listing(symbol); l != nil {
		return l, nil
	}
	return nil, blame("instrument", refuse(UnknownInstrument, "the account's group does not offer %.64q", symbol))
}

// revalue follows a change of an account's positions or orders.
func (s *Service) revalue(a *Account) {
	a.remargin()
	s.wake(a)
}

// retune follows a change of an account's conditions.
func (s *Service) retune(a *Account) {
	for _, o := range a.orders {
		s.follow(o)
	}
	s.revalue(a)
}

// Account returns one of a dealer's accounts, or nil. The service may be nil.
func (s *Service) Account(member participants.MemberID, id AccountID) *Account {
	if d := s.dealer(member); d != nil {
		return d.accounts[id]
	}
	return nil
}

// Plan returns the settings that a setup would give an account, when so many others are to be opened before it. The
// service may be nil.
func (s *Service) Plan(member participants.MemberID, setup *Setup, others int) (Settings, *service.Refusal) {
	d, a := s.dealer(member), s.Account(member, setup.Account)
	next := Settings{Currency: money.AMD}
	if a != nil {
		next = a.Settings
	}
	next.Group, next.Currency = cmp.Or(setup.Group, next.Group), cmp.Or(setup.Currency, next.Currency)
	next.SwapFree = *cmp.Or(setup.SwapFree, &next.SwapFree)
	next.CloseOnly, next.Blocked = *cmp.Or(setup.CloseOnly, &next.CloseOnly), *cmp.Or(setup.Blocked, &next.Blocked)
	g := d.group(next.Group)
	var mark *gauge
	if g != nil {
		mark = s.markOf(next.Currency)
	}
	switch {
	case next.Group == "":
		return next, blame("group", refuse(UnknownGroup, "%s has no account %q, and a new one needs a group", member, setup.Account))
	case g == nil:
		return next, blame("group", refuse(UnknownGroup, "%s has no dealing group %.64q", member, next.Group))
	case setup.Leverage < 0 || setup.Leverage > g.MaxLeverage:
		return next, blame("leverage", refuse(NotAllowed, "the leverage must be from 1 to %d, the most in %s", g.MaxLeverage, g.ID))
	case next.Currency != money.AMD && (mark == nil || mark.value == 0):
		return next, blame("currency", refuse(UnknownCurrency, "an account is in AMD or in a currency that has a price here, and %.8q has none", next.Currency))
	case a == nil && len(d.accounts)+others >= MaxAccounts:
		return next, refuse(service.Limit, "%s would have more than %s accounts, the most for one dealer", member, lots(MaxAccounts))
	case a != nil && next.Currency != a.Currency && (a.entries > 0 || !a.flat()):
		return next, blame("currency", refuse(NotAllowed, "the account has a history in %s: open another", a.Currency))
	case a != nil && next.Group != a.Group && !a.flat():
		return next, blame("group", refuse(NotAllowed, "an account changes its group only while it has no position or order"))
	case setup.Leverage == 0:
	case a != nil && !a.flat() && setup.Leverage < a.leverage():
		next.NextLeverage = setup.Leverage
	default:
		next.Leverage, next.NextLeverage = setup.Leverage, 0
	}
	return next, nil
}

// CheckOpeningBalance returns why an account, which is nil if it is new, cannot start with a balance.
func (a *Account) CheckOpeningBalance(f money.Figure, c money.Currency) *service.Refusal {
	if amount, err := f.In(c); err == nil && amount == 0 { // A sheet may say so of an account that has nothing.
		return nil
	}
	amount, why := readAmount(f, c)
	switch {
	case why != nil:
		return why
	case amount < 0:
		return refuse(BadAmount, "an opening balance cannot be negative")
	case a != nil && a.entries > 0:
		return refuse(NotAllowed, "it has a history already, so it takes no opening balance: leave that empty")
	}
	return nil
}

// Set gives an account the settings that Plan has returned, and opens it if it is new.
func (s *Service) Set(member participants.MemberID, id AccountID, to Settings) *Account {
	a := s.Account(member, id)
	if a == nil {
		a = s.open(s.dealer(member), id)
	}
	if to.Group != a.Group {
		a.deals, a.quotes = nil, nil // They were on other conditions.
	}
	s.settle(a, to)
	s.listener.Account(AccountNews{a.Owner(), to})
	s.retune(a)
	return a
}

func (s *Service) open(d *dealer, id AccountID) *Account {
	a := &Account{dealer: d, id: id, age: int64(len(s.accounts))}
	a.place.account = a
	s.accounts, d.accounts[id] = append(s.accounts, a), a
	return a
}

func (s *Service) settle(a *Account, to Settings) {
	a.Settings, a.group, a.mark = to, a.dealer.group(to.Group), s.markOf(to.Currency)
}

// markOf returns nil for the dram, as for any currency that is not traded.
func (s *Service) markOf(c money.Currency) *gauge {
	if src := find(s.sources, func(src *source) bool { return src.Currency() == c }); src != nil {
		return &src.mark
	}
	return nil
}

// readAmount returns a figure as a change of the balance, in a currency.
func readAmount(f money.Figure, c money.Currency) (money.Amount, *service.Refusal) {
	amount, err := f.In(c)
	if err != nil || amount == 0 || amount > c.Limit() || amount < -c.Limit() {
		return 0, blame("amount", refuse(BadAmount, "%.40q is not an amount of %s: it has at most %d decimals, and is neither zero nor above 10^14",
			f, c, c.Decimals()))
	}
	return amount, nil
}

// Deposit pays money in or, if the figure is negative, out.
func (s *Service) Deposit(a *Account, f money.Figure, reference string) *service.Refusal {
	amount, why := a.readChange(f)
	if why != nil {
		return why
	}
	if most := min(a.balance, a.Figures().Free()); amount < 0 && -amount > most {
		return blame("amount", refuse(NoMargin, "at most %s can be withdrawn, the lesser of the balance and the free margin", a.format(max(most, 0))))
	}
	s.post(a, Entry{Kind: Deposit, Reason: reference}, amount)
	return nil
}

func (a *Account) readChange(f money.Figure) (money.Amount, *service.Refusal) {
	amount, why := readAmount(f, a.Currency)
	if limit := a.Currency.Limit(); why == nil && (amount > 0 && a.balance+amount > limit || amount < 0 && a.balance+amount < -limit) {
		why = blame("amount", refuse(service.Limit, "the balance would be beyond %s, the most for one account", a.format(limit)))
	}
	return amount, why
}
