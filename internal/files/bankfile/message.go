package bankfile

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/luma-fx/luma/internal/files/sheet"
	"github.com/luma-fx/luma/internal/records/credits"
	"github.com/luma-fx/luma/session"
)

// A message is what a bank says of one account: an advice, a report, or a page of a statement.
type message struct {
	form      string // such as camt.054 or MT940
	id        string // tells it from the bank's other messages
	account   string
	told      session.Date
	transfers []transfer

	// These are of a statement.
	series           string // what its pages have in common
	order            string // sorts the statements of one day
	page             int    // from 1
	more             bool   // pages follow
	from             session.Date
	opening, closing *balance
}

type balance struct {
	currency session.Currency
	amount   session.Amount
	date     session.Date
}

// A transfer is one movement of money: an entry, or one transaction of a batch.
type transfer struct {
	credits.Advice
	place            Place
	payer            party
	credit, reversal bool
	returned         bool
	takesBack        bool   // it is a debit that undoes a credit
	reason           string // for the return
	mentions         mention
	booked           bool
	// omitted says why it moves no money of the exchange's, or why it cannot be told what it moves.
	omitted *Omission
}

type party struct{ name, account, bic string }

func (t *transfer) omit(attention bool, format string, args ...any) Omission {
	return Omission{Place: t.place, Reference: t.Reference, Why: fmt.Sprintf(format, args...), Attention: attention}
}

// identify adds an id, unless it is empty or a word that banks write for none. The first that is unique enough is the
// reference that people are shown.
func (t *transfer) identify(kind credits.Kind, value field) {
	if given(value) == "" || len(value) > longestReference {
		return
	}
	t.IDs = append(slices.Clip(t.IDs), credits.ID{Kind: kind, Value: string(value)})
	if kind < credits.Batch && kind != credits.Clearing { // Edition 1 credited nothing under that.
		t.Reference = cmp.Or(t.Reference, string(value))
	}
}

// idsOf returns its ids of some kinds.
func (t *transfer) idsOf(kinds ...credits.Kind) (ids []string) {
	for _, id := range t.IDs {
		if slices.Contains(kinds, id.Kind) {
			ids = append(ids, strings.ToUpper(id.Value))
		}
	}
	return ids
}

// payersIDs returns the references that travel with a payment.
func (t *transfer) payersIDs() []string {
	return t.idsOf(credits.EndToEnd, credits.Related, credits.TxID, credits.Clearing, credits.UETR)
}

func given(reference field) field {
	switch sheet.Fold(string(reference)) {
	case "", "notprovided", "nonref", "noref", "na", "none", "null", "unknown":
		return ""
	}
	if strings.Trim(string(reference), "0-") == "" {
		return ""
	}
	return reference
}

// due returns the first day on which its money can be used.
func due(a *credits.Advice) session.Date { return max(a.Booked, a.Value) }

func sum(a session.Amount, c session.Currency) string {
	return credits.Money{Currency: c, Amount: a}.Sum()
}

// foreign returns why an account is not the exchange's own in a currency, or "". An exchange that lists no account at
// all takes any for its own.
func foreign(bank session.BankDetails, account string, c session.Currency) string {
	own := bank.Account(c)
	switch {
	case len(bank.Accounts) == 0 || own != "" && sheet.Fold(own) == sheet.Fold(account):
		return ""
	case account == "":
		return "the message does not say which account it is for"
	case own == "":
		return fmt.Sprintf("the account %.40s is not the exchange's, which lists none in %s: see 'luma accounts'", account, c)
	}
	return fmt.Sprintf("the account %.40s is not the exchange's in %s", account, c)
}

// readMessages reads camt or MT messages.
func readMessages(name string, in syntax, text string) ([]message, error) {
	if in == inMT {
		return readMT(name, text)
	}
	return readCamt(name, text)
}

// transfersOf returns every message's transfers, of which those in other people's accounts are omitted.
func transfersOf(messages []message, bank session.BankDetails) (all []transfer) {
	for n, m := range messages {
		for _, t := range m.transfers {
			t.Form, t.Account, t.Told, t.Message = m.form, sheet.Fold(m.account), m.told, n
			for i := range t.IDs {
				if t.IDs[i].Kind == credits.Number {
					t.IDs[i].Scope = m.id
				}
			}
			if why := foreign(bank, m.account, t.Currency); why != "" {
				t.omitted = new(t.omit(true, "%s", why))
			}
			all = append(all, t)
		}
	}
	return all
}
