package margin

import (
	"cmp"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/service"
	"github.com/luma-fx/luma/participants"
)

// An Account says what an entry is: most often, which of the figures that make up a planned position it adds to.
type Account uint8

// The accounts.
const (
	Balance   Account = iota
	Fees              // owed to the broker
	Loans             // owed to third parties
	Tax               // a debit that the state has ordered, which comes off the balance unchecked
	Contracts         // futures that were bought elsewhere
	Sale              // a position that the broker has closed elsewhere
)

func (a Account) String() string {
	return [...]string{"balance", "fees", "loans", "tax", "future", "sale"}[min(a, Sale)]
}

// An Entry adds to one account of a portfolio, or takes from it if negative.
type Entry struct {
	Portfolio PortfolioID
	Account   Account
	Asset     Asset
	Amount    money.Figure
	Reference string         // the bank's or the depository's, if any
	Price     money.Price    // of futures or of a sale
	Currency  money.Currency // that a sale's price is in
}

// amount returns the entry's amount, in ten-thousandths.
func (l *Ledger) amount(e *Entry) (money.Amount, *service.Refusal) {
	step := money.Price(1)
	if e.Account == Contracts {
		step = perUnit
	} else if l.currency(money.Currency(e.Asset)) != nil {
		step = minorUnit(money.Currency(e.Asset))
	}
	n, err := money.ParsePrice(string(e.Amount))
	switch {
	case !plainAsset.MatchString(string(e.Asset)) || e.Account > Sale:
		return 0, refuse(NotAllowed, "an asset's name is "+plainAssetRule)
	case err != nil || n == 0 || n%step != 0 || n > maxEntry || n < -maxEntry:
		return 0, refuse(BadAmount, `"%.80s" must be a multiple of %s, not zero, and at most 10^14`, e.Amount, step.Format(0))
	case e.Price < 0 || (e.Price > 0) != (e.Account >= Contracts) || e.Account != Contracts && (e.Currency != "") != (e.Account == Sale):
		return 0, refuse(NotAllowed, "futures have a price, a sale has a price and its currency, and no other entry has either")
	}
	return money.Amount(n), nil
}

// minorUnit returns the least amount of a currency, in ten-thousandths.
func minorUnit(c money.Currency) money.Price { return perUnit / money.Price(c.Unit()) }

// Admit returns why an entry may not be made, or nil. The portfolio is nil if it is still to be opened.
func (s *Supervisor) Admit(member participants.MemberID, p *Portfolio, e *Entry, batch *Batch) *service.Refusal {
	n, refusal := s.amount(e)
	if refusal != nil {
		return refusal
	}
	if p == nil {
		p = &Portfolio{id: e.Portfolio, ledger: s.Ledger, broker: &broker{}}
		if edition.GuardedCloseOut.In(s.edition) { // The broker's standing prices hold for a new portfolio too.
			p.broker = cmp.Or(s.byMember[member], p.broker)
		}
	}
	a := cmp.Or(s.assets[e.Asset], &asset{name: e.Asset})
	q := batch.quotation(p.broker, a)
	switch {
	case p.find(a) == nil && len(p.holdings) >= maxHoldings:
		return refuse(NotAllowed, "%s has 1,000 assets, the most for one portfolio", p.id)
	case e.Account == Contracts:
		refusal = admitContracts(p, e, q, batch.position(p, a).Add(units(money.TotalOf(n))))
	case q.size > 0:
		return refuse(NotAllowed, "%s is a future, which is entered in contracts and with a price", a.name)
	case e.Account == Sale:
		refusal = s.admitSale(p, a, e, n, batch.position(p, a))
	default:
		refusal = s.admitAmount(p, a, e.Account, n, q, batch.position(p, a))
	}
	if refusal == nil {
		batch.add(p, a, e.Account.effect(n))
	}
	return refusal
}

func (l *Ledger) admitAmount(p *Portfolio, a *asset, to Account, n money.Amount, q quotation, position decimal.Decimal) *service.Refusal {
	h, amount := cmp.Or(p.find(a), &holding{}), units(money.TotalOf(n))
	priced := a.currency && a.price > 0 || !a.currency && q.currency != nil && q.currency.price > 0
	owes := n > 0 && (to == Fees || to == Loans || to == Tax && amount.GreaterThan(position))
	switch {
	case owes && !priced:
		return refuse(Illiquid, "%s has no price, so a debt in it could not be valued", a.name)
	case n > 0 || to == Tax:
		return nil
	case to == Balance && p.category != Special:
		return l.allow(p, "withdrawal", a, p.pending(nil), p.pending(nil), scenario{changes: []change{{a, amount}}})
	case to != Balance && h.account(to).Plus(money.TotalOf(n)).Hi < 0:
		return refuse(BadAmount, "%s owes %s %s in %s, which is less than %s",
			p.id, grouped(units(*h.account(to))), a.name, to, grouped(amount.Neg()))
	}
	return nil
}

// effect returns what an entry of n adds to the planned position.
func (a Account) effect(n money.Amount) money.Total {
	if a == Balance || a == Contracts {
		return money.TotalOf(n)
	}
	return money.TotalOf(-n)
}

func (h *holding) account(a Account) *money.Total {
	return [...]*money.Total{Balance: &h.balance, Fees: &h.fees, Loans: &h.loans}[a]
}

// Book makes an entry that has been admitted, and returns it with its amount as the ledger writes it. A sale is
// followed by the entry of its proceeds.
func (l *Ledger) Book(p *Portfolio, e *Entry) []Entry {
	n, _ := l.amount(e)
	a := l.asset(e.Asset)
	mayEnd := e.Account == Balance && n > 0 && p.due != nil && edition.GuardedCloseOut.In(l.edition) &&
		l.value(p, nil).prr2().Sign() <= 0
	h, added := p.hold(a), e.Account.effect(n)
	if e.Account == Fees || e.Account == Loans {
		h.account(e.Account).Add(n)
	} else {
		h.balance = h.balance.Plus(added)
	}
	l.average(h, added, a.price)
	l.touch(p)
	booked := []Entry{{p.id, e.Account, a.name, a.format(money.TotalOf(n)), strings.Clone(e.Reference), e.Price, e.Currency}}
	switch e.Account {
	case Balance:
		p.paidIn = p.paidIn || mayEnd && l.value(p, nil).prr2().Sign() > 0
	case Contracts:
		q := p.broker.prices[a]
		l.vary(p, a, int64(n/perUnit), q.price-e.Price)
	case Sale:
		currency, cash := l.currency(e.Currency), money.TotalOf(money.Amount(proceeds(n, e).Shift(quantityScale).IntPart()))
		h = p.hold(currency)
		h.balance = h.balance.Plus(cash)
		l.average(h, cash, currency.price)
		booked = append(booked, Entry{Portfolio: p.id, Asset: currency.name, Amount: currency.format(cash)})
	default:
	}
	return booked
}

func (a *asset) format(t money.Total) money.Figure {
	if a.currency {
		return money.Figure(units(t).StringFixed(int32(money.Currency(a.name).Decimals())))
	}
	return money.Figure(units(t).String())
}
