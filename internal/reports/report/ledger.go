package report

import (
	"slices"
	"strings"

	"github.com/luma-fx/luma/clearing"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/session"
)

const dram = money.AMD

var (
	obligationsLayout = layout{
		name: "obligations", title: "Obligations", columns: "date member name currency receives pays net saved",
		printed: "member name currency receives pays net saved",
	}
	nettingLayout = layout{
		name: "netting", title: "What netting saved", columns: "date currency gross net saved saved_percent",
		printed: "currency gross net saved saved_percent",
	}
	balancesLayout = layout{
		name: "balances", title: "From deposits to settlement",
		columns: "date member currency deposits withdrawals transfers net paid_out reversed returned repaid",
		added:   map[string]edition.Edition{"reversed": edition.Second, "returned": edition.Second, "repaid": edition.Second},
		printed: "member currency deposits withdrawals transfers net paid_out",
	}
	movementsLayout = layout{
		name: "movements", title: "Deposits, withdrawals and transfers",
		columns: "time kind member currency amount reference market by approved_by",
		added:   map[string]edition.Edition{"approved_by": edition.Second},
	}
	membersLayout = layout{name: "members", title: "Members", columns: "member name kind bic"}
)

// An Obligation is what a member's trades came to in one currency. A positive net is what it receives.
type Obligation struct {
	Member   session.MemberID `json:"member"`
	Currency session.Currency `json:"currency"`
	Receives session.Figure   `json:"receives"`
	Pays     session.Figure   `json:"pays"`
	Net      session.Figure   `json:"net"`
}

// A ledger is one member's day.
type ledger struct {
	session.Member
	gone           bool // it had retired when the day began
	accounts       map[session.Currency]*account
	trades         *table // nil until it is needed
	turnover, fees session.Total
	dealing        *dealingTables // nil for a member that is no dealer
}

// An account is a member's day in one currency. It starts at zero, and settlement returns it there.
type account struct {
	entries []entry
	clearing.Obligation
}

// An entry is money that came into an account or, if negative, left it.
type entry struct {
	kind      entryKind
	when      cell
	amount    session.Total
	reference string // of a transfer, the other market
}

type entryKind string

const (
	deposit    entryKind = "deposit"
	withdrawal entryKind = "withdrawal"
	transfer   entryKind = "transfer"
	reversal   entryKind = "deposit-reversed"
	returned   entryKind = "payment-returned"
	repayment  entryKind = "claim-repaid"
	netOfDay   entryKind = "net-obligation"
	payout     entryKind = "settlement"
)

func (l *ledger) account(c session.Currency) *account {
	if l.accounts[c] == nil {
		l.accounts[c] = new(account)
	}
	return l.accounts[c]
}

func (a *account) sum(kinds ...entryKind) (sum session.Total) {
	for _, e := range a.entries {
		if slices.Contains(kinds, e.kind) {
			sum = sum.Plus(e.amount)
		}
	}
	return sum
}

func negated(t session.Total) session.Total { return session.Total{}.Minus(t) }

// move books money that came or went other than by trading.
func (d *day) move(member session.MemberID, c session.Currency, kind entryKind, by session.Amount, reference string) {
	a := d.ledgers[member].account(c)
	a.entries = append(a.entries, entry{kind, d.when, money.TotalOf(by), strings.Clone(reference)})
	ref, market := text(reference), cell{}
	if kind == transfer {
		ref, market = market, ref
	}
	if kind != payout {
		d.movements.add(d.when, word(string(kind)), text(member), text(c), amount(by, c), ref, market, text(d.by.Name), text(d.by.Approver))
	}
}

// outflow returns what is left to pay after netting.
func outflow(o clearing.Obligation) session.Total {
	if net := o.Net(); net.Hi < 0 {
		return negated(net)
	}
	return session.Total{}
}

func (d *day) obligation(o *session.Obligation) {
	l, c := d.ledgers[o.Member], o.Currency
	a := l.account(c)
	a.Obligation = o.Obligation
	if !o.Net().IsZero() {
		a.entries = append(a.entries, entry{kind: netOfDay, when: d.when, amount: o.Net()})
	}
	figure := func(t session.Total) session.Figure { return session.Figure(t.Format(c)) }
	d.Obligations = append(d.Obligations, Obligation{l.ID, c, figure(o.Receives), figure(o.Pays), figure(o.Net())})
	d.obligations.add(date(d.Date), text(l.ID), text(l.Name), text(c), total(o.Receives, c), total(o.Pays, c),
		total(o.Net(), c), total(o.Pays.Minus(outflow(o.Obligation)), c))
}

func (d *day) sumUpNetting() {
	for _, c := range d.currencies() {
		var gross, net session.Total
		for _, l := range d.ledgers {
			if a := l.accounts[c]; a != nil {
				gross, net = gross.Plus(a.Pays), net.Plus(outflow(a.Obligation))
			}
		}
		if saved := gross.Minus(net); !gross.IsZero() {
			d.netting.add(date(d.Date), text(c), total(gross, c), total(net, c), total(saved, c),
				number(percent(saved.Big(), gross.Big())))
		}
	}
}

func (d *day) sumUpMember(l *ledger) {
	d.members.add(text(l.ID), text(l.Name), text(l.Kind), text(l.Bank.BIC))
	for _, c := range d.currencies() {
		if a := l.accounts[c]; a != nil {
			in := func(kinds ...entryKind) cell { return total(a.sum(kinds...), c) }
			out := func(kinds ...entryKind) cell { return total(negated(a.sum(kinds...)), c) }
			// Corrections are counted in the first columns too, so that those still add up.
			d.balances.add(date(d.Date), text(l.ID), text(c), in(deposit, reversal, returned), out(withdrawal, repayment),
				in(transfer), total(a.Net(), c), out(payout), out(reversal), in(returned), out(repayment))
		}
	}
	d.sumUpFees(l)
}
