package session

import (
	"fmt"
	"slices"
	"strings"

	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/wire"
)

// A ClaimID names a claim for good, such as "C000017".
type ClaimID string

// A Claim is money that the exchange has paid to a member, and that was not the member's.
type Claim struct {
	ID       ClaimID
	Date     Date // the trading day on which it arose
	Member   MemberID
	Currency Currency
	Amount   Amount // what is still owed
	Origin   string // the reversed deposit, or the voided payment
	Reason   string
}

func (k *Claim) code(w *wire.Coder) {
	wire.String(w, &k.ID)
	wire.Int(w, &k.Date)
	wire.String(w, &k.Member)
	wire.String(w, &k.Currency)
	wire.Int(w, &k.Amount)
	wire.String(w, &k.Origin)
	wire.String(w, &k.Reason)
}

// Claims returns those that are neither repaid nor written off, oldest first.
func (x *Exchange) Claims() []Claim { return slices.Clone(x.office.claims) }

func (x *Exchange) claim(m *movement, origin, reason string) {
	x.office.claimed++
	k := Claim{ClaimID(fmt.Sprintf("C%06d", x.office.claimed)), x.date, m.member.ID, m.pool.Currency, m.amount, origin, reason}
	x.office.claims = append(x.office.claims, k)
	x.out.emit(&ClaimChanged{k, ClaimRaised, m.amount, reason})
}

// owes reports whether there is a claim on an account. Even a member that has retired may then pay in.
func (x *Exchange) owes(m *movement) bool {
	return slices.ContainsFunc(x.office.claims, func(k Claim) bool { return k.Member == m.member.ID && k.Currency == m.pool.Currency })
}

// ReduceClaim repays a claim from the member's free balance, or writes it off.
type ReduceClaim struct {
	Claim  ClaimID
	Step   ClaimStep // ClaimRepaid or ClaimWrittenOff
	Amount Figure    // by default all that is owed
	Reason string    // of writing off
}

var reduceClaimCommand = declareCommand[ReduceClaim](catalog.Command{
	Entry:   catalog.Entry{Number: 60, Name: "reduce-claim", Since: edition.Second},
	GivenBy: catalog.Operator,
	Guarded: true,
	Verbs: []*catalog.Verb{{
		Name: "repay", Preset: &ReduceClaim{Step: ClaimRepaid},
		Does:         "Repay a claim from the member's free balance",
		Consequence:  "The money leaves the member's balance.",
		Irreversible: true,
		CLI:          catalog.Usage{"claims repay": {"C000001", "C000001 --amount 250000"}},
	}, {
		Name: "write-off", Preset: &ReduceClaim{Step: ClaimWrittenOff},
		Does:         "Give up a claim",
		Consequence:  "The member no longer owes it, and the exchange bears the loss.",
		Irreversible: true,
		CLI:          catalog.Usage{"claims write-off": {`C000001 "the member is in liquidation"`}},
	}},
})

func (*ReduceClaim) declared() *catalog.Entry { return reduceClaimCommand }

func (c *ReduceClaim) variant() any { return c.Step }

func (c *ReduceClaim) summary() string { return "reduce-claim" }

func (c *ReduceClaim) code(w *wire.Coder) {
	wire.String(w, &c.Claim)
	wire.Enum(w, &c.Step, ClaimWrittenOff)
	wire.String(w, &c.Amount)
	wire.String(w, &c.Reason)
}

func (c *ReduceClaim) keys(f *form.Form) {
	form.Need(f, "claim", &c.Claim, form.Code[ClaimID]("CLAIM"))
	if c.Step == ClaimWrittenOff {
		form.Need(f, "reason", &c.Reason, reasonKey)
	}
	form.May(f, "amount", &c.Amount, amountKey.Explained("a part of what is owed (default: all of it)"))
}

func (c *ReduceClaim) apply(x *Exchange) *Rejected {
	i := slices.IndexFunc(x.office.claims, func(k Claim) bool { return k.ID == c.Claim })
	if i < 0 {
		return x.refuse(ReasonUnknownClaim, `no claim "{}" is open`, word(c.Claim))
	}
	k := &x.office.claims[i]
	m := x.movementOf(k.Member, k.Currency, k.Amount)
	if !x.validReduction(c, k, &m) {
		return &x.out.rejected
	}
	if c.Step == ClaimRepaid {
		m.account().Withdraw(m.amount)
	}
	k.Amount -= m.amount
	x.out.emit(&ClaimChanged{*k, c.Step, m.amount, strings.Clone(c.Reason)})
	if k.Amount == 0 {
		x.office.claims = slices.Delete(x.office.claims, i, i+1)
	}
	return nil
}

func (x *Exchange) validReduction(c *ReduceClaim, k *Claim, m *movement) bool {
	switch {
	case c.Amount != "" && (!x.validAmount(m, c.Amount) || !x.positive(m)):
		return false
	case m.amount > k.Amount:
		return x.fail(ReasonAmount, "only {} {} of {} is owed", amount(k.Amount, k.Currency), word(k.Currency), word(k.ID))
	case c.Step == ClaimWrittenOff:
		return x.validReason(c.Reason)
	case c.Step != ClaimRepaid:
		return x.fail(ReasonNotAllowed, "a claim is repaid or written off")
	case c.Reason != "":
		return x.fail(ReasonNotAllowed, "a repayment takes no reason")
	}
	return x.covered(m, "repayment", m.amount)
}

// A ClaimStep is what happens to a claim.
type ClaimStep uint8

// A claim is raised, and then repaid or written off, at once or in parts.
const (
	ClaimRaised ClaimStep = iota
	ClaimRepaid
	ClaimWrittenOff
)

func (s ClaimStep) String() string { return name(s, "claim", "claim-repaid", "claim-written-off") }

// ClaimChanged gives a claim as it stands after a step:
//   - claim says that a member now owes money to the exchange.
//   - claim-repaid says that a member has repaid some or all of a claim. "owed" is what is left.
//   - claim-written-off says that the exchange has given up some or all of a claim. "owed" is what is left.
type ClaimChanged struct {
	Claim  Claim
	Step   ClaimStep
	Amount Amount // by which it changed
	Reason string
}

var claimChangedEvent = declareEvent[ClaimChanged](catalog.Event{
	Entry:  catalog.Entry{Number: 49, Name: "claim", Since: edition.Second},
	SeenBy: catalog.Overseers | catalog.Owner,
	Brief:  map[string][]string{"claim": nil, "claim-repaid": nil, "claim-written-off": nil},
})

func (*ClaimChanged) declared() *catalog.Entry { return claimChangedEvent }

func (e *ClaimChanged) owner() MemberID { return e.Claim.Member }

func (e *ClaimChanged) code(w *wire.Coder) {
	framed(w, &e.Claim)
	wire.Enum(w, &e.Step, ClaimWrittenOff)
	wire.Int(w, &e.Amount)
	wire.String(w, &e.Reason)
}

func (e *ClaimChanged) describe(*Market) form.Description {
	k := &e.Claim
	return form.Describe(e.Step.String(), form.Text("claim", k.ID), form.Text("member", k.Member),
		form.Text("currency", k.Currency), form.Text("amount", e.Amount.Format(k.Currency)),
		form.Text("owed", k.Amount.Format(k.Currency)), form.Text("origin", k.Origin), form.Text("reason", e.Reason))
}
