// Package credits tells whether the money that a bank's file reports has been credited before. A bank reports one
// credit several times, in several kinds of message, and not always under the same ids.
//
// The replicated machine decides with it, so its answers depend on nothing but what it is given.
package credits

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/luma-fx/luma/internal/core/letters"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/wire"
	"github.com/luma-fx/luma/session"
)

// A Kind says who gave an id, and so within what it is unique.
type Kind uint8

// The kinds. Their numbers are stored.
const (
	// These are unique in an account. A bank may use one of them for another.
	Listed       Kind = iota // the one reference of a sheet's row or of a deposit by hand, which may be of any kind
	Entry                    // an entry's AcctSvcrRef
	Transaction              // a transaction's AcctSvcrRef
	Confirmation             // the bank's own reference in an MT message
	UETR

	// These identify a credit only together with its member and its amount.
	TxID     // given by the payer's bank, which may use it again on a later day
	Clearing // ClrSysRef, given by the payment system
	Number   // NtryRef, which is unique in one message
	Position // a batch's reference and a place in that batch

	// These identify nothing.
	Batch    // the reference of the entry that the credit is a part of
	EndToEnd // given by the payer, who may always give the same
	Related  // any other reference of the payer's
)

func (k Kind) unique() bool { return k <= UETR }

func (k Kind) identifies() bool { return k <= Position }

// An ID is one of the references that a credit came with.
type ID struct {
	Kind  Kind   `json:"kind"`
	Value string `json:"value"`
	Scope string `json:"scope,omitempty"` // of a Number: its message
}

// Fold returns a reference as it is compared: a bank's file and an operator may write it in different cases, and a
// spreadsheet that saves a file again drops the leading zeros of a number.
func Fold(reference string) string {
	if number := strings.TrimLeft(reference, "0"); reference != "" && strings.Trim(number, "0123456789") == "" {
		return cmp.Or(number, "0")
	}
	return letters.ToUpper(reference)
}

// Money is what a credit gives to whom.
type Money struct {
	Member   session.MemberID `json:"member"` // a reversal or a statement's entry may name none
	Currency session.Currency `json:"currency"`
	Amount   session.Amount   `json:"minor_units"`
}

// Sum returns the amount and the currency, for people to read.
func (m Money) Sum() string {
	return money.Grouped(m.Amount.Format(m.Currency)) + " " + string(m.Currency)
}

// An Advice is what one file says of one credit. Whatever the file does not say is zero.
type Advice struct {
	Money
	Reference string `json:"reference"`         // the id that people are shown
	IDs       []ID   `json:"ids,omitempty"`     // none, if Reference is all that is known
	Form      string `json:"form,omitempty"`    // the kind of message, such as camt.054
	Account   string `json:"account,omitempty"` // the exchange's
	// Message numbers the messages of a file. What one message lists twice under different ids is two credits.
	Message int `json:"-"`

	Booked session.Date `json:"booked,omitempty"`
	Value  session.Date `json:"value,omitempty"`
	Told   session.Date `json:"told,omitempty"` // when the message was made

	// Accepted says that a person has found it to be new, whatever it resembles.
	Accepted bool `json:"-"`
	// Placed says, of a reversal, that the credit which it takes back is known.
	Placed bool `json:"-"`
}

// Deposit returns the command that would credit it under a reference.
func (a *Advice) Deposit(reference string) session.Deposit {
	return session.Deposit{Member: a.Member, Currency: a.Currency, Amount: session.Figure(a.Amount.Format(a.Currency)), Reference: reference}
}

func (a *Advice) ids() []ID {
	if len(a.IDs) == 0 {
		return []ID{{Kind: Listed, Value: a.Reference}}
	}
	return a.IDs
}

// alias is the reference that it is credited under if its own stands for another credit.
func (a *Advice) alias() string {
	var message string
	for _, id := range a.IDs {
		if id.Value == a.Reference {
			message = id.Scope
			break
		}
	}
	hash := sha256.Sum256(fmt.Appendf(nil, "%s %s %d %d %s", a.Member, a.Currency, a.Amount, a.Booked, message))
	return fmt.Sprintf("%s@%X", a.Reference, hash[:3])
}

// References returns every reference under which edition 1 could have credited it.
func (a *Advice) References() []string {
	references := []string{a.alias()}
	for _, id := range a.ids() {
		if id.Value != "" && id.Kind <= Batch {
			references = append(references, id.Value)
		}
	}
	return references
}

// Dated reports whether the file said when the money came.
func (a *Advice) Dated() bool { return a.Booked != 0 || a.Value != 0 }

// lateness is how many days old a credit may be when a file with no dates reports it: a weekend's worth.
const lateness = 3

// days returns the first and the last day on which the money may have come, given a day by which it had.
func (a *Advice) days(by session.Date) (first, last session.Date) {
	if a.Dated() {
		booked, value := cmp.Or(a.Booked, a.Value), cmp.Or(a.Value, a.Booked)
		return min(booked, value), max(booked, value)
	}
	last = min(by, cmp.Or(a.Told, by))
	return AddDays(last, -lateness), last
}

// AddDays returns a later date, or an earlier one.
func AddDays(d session.Date, days int) session.Date {
	return money.DateOf(d.In(time.UTC).AddDate(0, 0, days))
}

// codeEvidence codes what a deposit does not say already.
func (a *Advice) codeEvidence(c *wire.Coder) {
	wire.Slice(c, &a.IDs, func(c *wire.Coder, id *ID) {
		wire.Enum(c, &id.Kind, Related)
		wire.String(c, &id.Value)
		wire.String(c, &id.Scope)
	})
	wire.String(c, &a.Form)
	wire.String(c, &a.Account)
	wire.Int(c, &a.Message)
	wire.Int(c, &a.Booked)
	wire.Int(c, &a.Value)
	wire.Int(c, &a.Told)
	wire.Bool(c, &a.Accepted)
	wire.Bool(c, &a.Placed)
}

func (a *Advice) code(c *wire.Coder) {
	wire.String(c, &a.Member)
	wire.String(c, &a.Currency)
	wire.Int(c, &a.Amount)
	wire.String(c, &a.Reference)
	a.codeEvidence(c)
}

// A File is what a bank's file says has come in, and what it says has been taken back.
type File struct{ Credits, Reversals []Advice }

// Command returns the import of the file.
func (f *File) Command(source session.Source) *session.Import {
	command, c := &session.Import{Source: source}, wire.Writer(nil)
	for i := range f.Credits {
		a := &f.Credits[i]
		command.Deposits = append(command.Deposits, a.Deposit(a.Reference))
		a.codeEvidence(&c)
	}
	wire.Slice(&c, &f.Reversals, func(c *wire.Coder, a *Advice) { a.code(c) })
	command.Evidence = c.Buffer()
	return command
}

// FileOf is the reverse of [File.Command].
func FileOf(command *session.Import) (*File, error) {
	f, c := &File{Credits: make([]Advice, len(command.Deposits))}, wire.Reader(command.Evidence)
	for i, d := range command.Deposits {
		amount, err := d.Amount.In(d.Currency)
		if err != nil || d.Reference == "" {
			return nil, fmt.Errorf("deposit %d needs an amount in its currency, and a reference", i+1)
		}
		f.Credits[i] = Advice{Money: Money{d.Member, d.Currency, amount}, Reference: d.Reference}
		f.Credits[i].codeEvidence(&c)
	}
	wire.Slice(&c, &f.Reversals, func(c *wire.Coder, a *Advice) { a.code(c) })
	if err := c.Finish(); err != nil {
		return nil, fmt.Errorf("the evidence of its deposits: %w", err)
	}
	if len(f.Reversals) > MaxReversals || slices.ContainsFunc(slices.Concat(f.Credits, f.Reversals), oversized) {
		return nil, fmt.Errorf("it has more than %d reversals, or a credit with too many ids or too long a text", MaxReversals)
	}
	return f, nil
}

// MaxReversals bounds those of one file.
const MaxReversals = 1000

// These bound what is kept of one credit.
const (
	maxIDs      = 32
	longestText = 200
)

func oversized(a Advice) bool {
	return len(a.IDs) > maxIDs || max(len(a.Member), len(a.Currency), len(a.Reference), len(a.Form), len(a.Account)) > longestText ||
		slices.ContainsFunc(a.IDs, func(id ID) bool { return max(len(id.Value), len(id.Scope)) > longestText })
}
