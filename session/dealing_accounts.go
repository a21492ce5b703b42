package session

import (
	"fmt"

	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/dealing"
	"github.com/luma-fx/luma/internal/service"
	"github.com/luma-fx/luma/internal/wire"
)

// SetAccount opens one of a dealer's accounts, or changes it.
type SetAccount struct {
	Member MemberID
	AccountSetup
}

var setAccountCommand = declareCommand[SetAccount](catalog.Command{
	Entry:   catalog.Entry{Number: 113, Name: "account", Since: edition.Second},
	GivenBy: catalog.Operator | catalog.Owner,
	Verbs: []*catalog.Verb{{
		Does:    "Open a dealing account, or change it",
		CLI:     catalog.Usage{"dealing account": {"DELTA a1 --group standard --leverage 20", "DELTA a1 --blocked yes"}},
		Console: catalog.Button{Page: catalog.Dealing, Card: "Open or change an account", Label: "Save"},
	}},
})

func (*SetAccount) declared() *catalog.Entry { return setAccountCommand }

func (c *SetAccount) owner() MemberID { return c.Member }

func (c *SetAccount) code(w *wire.Coder) {
	wire.String(w, &c.Member)
	c.Code(w)
}

func (c *SetAccount) keys(f *form.Form) {
	form.Need(f, "member", &c.Member, dealerKey)
	form.Need(f, "id", &c.Account, accountIDKey)
	form.May(f, "group", &c.Group, groupKey.Explained("its group, which a new account needs"))
	form.May(f, "leverage", &c.Leverage,
		wholeKey[dealing.Leverage]().Explained("the account's leverage, up to the group's, which is the default"))
	form.May(f, "currency", &c.Currency,
		currencyKey.Explained("the account's currency, which can change only before its first entry"))
	form.May(f, "swap-free", &c.SwapFree, switchKey.Labelled("Swap-free").Explained("charge and pay no swap"))
	form.May(f, "close-only", &c.CloseOnly, switchKey.Labelled("Close-only").Explained("take only orders that reduce a position"))
	form.May(f, "blocked", &c.Blocked, switchKey.Explained("take no order, although stop-losses, take-profits and stop-outs go on"))
}

func (c *SetAccount) apply(x *Exchange) *Rejected {
	m, refusal := x.findMember(c.Member)
	if refusal != nil {
		return refusal
	}
	settings, why := x.planAccount(m.ID, &c.AccountSetup, 0)
	if why == nil {
		x.services.dealing.Set(m.ID, c.Account, settings)
	}
	return x.rejection(why)
}

func (x *Exchange) planAccount(dealer MemberID, setup *AccountSetup, others int) (dealing.Settings, *service.Refusal) {
	if !PlainID(string(setup.Account)) {
		return dealing.Settings{}, &service.Refusal{Reason: dealing.NotAllowed, Text: "an account's id is " + plainIDRule, Key: "id"}
	}
	return x.services.dealing.Plan(dealer, setup, others)
}

// ImportAccounts sets up all of its accounts, or none.
type ImportAccounts struct {
	Member   MemberID
	Accounts []ImportedAccount
}

// An ImportedAccount may have an opening balance only while it has no history, so that a file which is imported twice
// credits nothing twice.
type ImportedAccount struct {
	AccountSetup
	Balance Figure
}

var importAccountsCommand = declareCommand[ImportAccounts](catalog.Command{
	Entry:   catalog.Entry{Number: 114, Name: "import-accounts", Since: edition.Second},
	GivenBy: catalog.Operator | catalog.Owner,
	Guarded: true,
})

func (*ImportAccounts) declared() *catalog.Entry { return importAccountsCommand }

func (c *ImportAccounts) owner() MemberID { return c.Member }

func (c *ImportAccounts) code(w *wire.Coder) {
	wire.String(w, &c.Member)
	wire.Slice(w, &c.Accounts, func(w *wire.Coder, a *ImportedAccount) {
		wire.Framed(w, &a.AccountSetup)
		wire.String(w, &a.Balance)
	})
}

func (c *ImportAccounts) summary() string {
	return fmt.Sprintf("import-accounts member=%s accounts=%d", form.Quote(string(c.Member)), len(c.Accounts))
}

func (c *ImportAccounts) apply(x *Exchange) *Rejected {
	m, refusal := x.findMember(c.Member)
	if refusal != nil {
		return refusal
	}
	s, settings, seen, opened := x.services.dealing, make([]dealing.Settings, len(c.Accounts)), map[AccountID]bool{}, 0
	for i := range c.Accounts {
		row := &c.Accounts[i]
		a, why := s.Account(m.ID, row.Account), (*service.Refusal)(nil)
		switch settings[i], why = x.planAccount(m.ID, &row.AccountSetup, opened); {
		case seen[row.Account]:
			why = &service.Refusal{Reason: dealing.NotAllowed, Text: "it is listed twice"}
		case why == nil && row.Balance != "":
			why = a.CheckOpeningBalance(row.Balance, settings[i].Currency)
		}
		if why != nil {
			why.Text = fmt.Sprintf("nothing is imported, because of %.80q: %s", row.Account, why.Text)
			return x.rejection(why)
		}
		if seen[row.Account] = true; a == nil {
			opened++
		}
	}
	for i, row := range c.Accounts {
		if a := s.Set(m.ID, row.Account, settings[i]); row.Balance != "" {
			s.Deposit(a, row.Balance, "opening balance")
		}
	}
	return nil
}

// FundAccount pays money into a dealing account or, if the amount is negative, out of it. It is an entry in the dealer's
// books, and moves nothing at the exchange.
type FundAccount struct {
	AccountRef
	Amount Figure
	Note   string
}

var fundAccountCommand = declareCommand[FundAccount](catalog.Command{
	Entry:   catalog.Entry{Number: 115, Name: "account-deposit", Since: edition.Second},
	GivenBy: catalog.Operator | catalog.Owner,
	Guarded: true,
	Verbs: []*catalog.Verb{{
		Does:        "Pay money into a dealing account, or out of it with a negative amount",
		Consequence: "It stands on the client's statement.",
		CLI:         catalog.Usage{"dealing deposit": {"DELTA a1 500000", "DELTA a1 -20000"}},
		Console:     catalog.Button{Page: catalog.Dealing, Card: "Pay in or out", Label: "Enter"},
	}},
})

func (*FundAccount) declared() *catalog.Entry { return fundAccountCommand }

func (c *FundAccount) code(w *wire.Coder) {
	c.AccountRef.code(w)
	wire.String(w, &c.Amount)
	wire.String(w, &c.Note)
}

func (c *FundAccount) keys(f *form.Form) {
	c.AccountRef.keys(f)
	form.Need(f, "amount", &c.Amount, amountKey)
	form.May(f, "note", &c.Note, textKey.Explained("a few words for the client's statement"))
}

func (c *FundAccount) apply(x *Exchange) *Rejected {
	if len(c.Note) > longestNote {
		return x.refuse(ReasonNotAllowed, "a note has at most {} bytes", number(longestNote))
	}
	return x.onAccount(c.AccountRef, func(s *dealing.Service, a *dealing.Account) *service.Refusal {
		return s.Deposit(a, c.Amount, c.Note)
	})
}

// ShowAccount asks for an account's figures, and changes nothing.
type ShowAccount struct{ AccountRef }

var showAccountCommand = declareCommand[ShowAccount](catalog.Command{
	Entry:    catalog.Entry{Number: 116, Name: "account-show", Since: edition.Second},
	GivenBy:  catalog.Operator | catalog.Owner,
	Unlisted: true,
	Verbs:    []*catalog.Verb{{Does: "Show a dealing account's figures"}},
})

func (*ShowAccount) declared() *catalog.Entry { return showAccountCommand }

func (c *ShowAccount) apply(x *Exchange) *Rejected {
	return x.onAccount(c.AccountRef, func(_ *dealing.Service, a *dealing.Account) *service.Refusal {
		x.out.emit(&AccountShown{a.Owner(), a.Figures()})
		return nil
	})
}
