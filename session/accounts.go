package session

import (
	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/wire"
)

// ChangeAccounts changes the exchange's own bank details. What is empty stays as it is, other accounts too.
type ChangeAccounts struct{ Bank BankDetails }

// AccountsChanged is the [Change] that a [ChangeAccounts] makes.
const AccountsChanged Change = "accounts-changed"

var changeAccountsCommand = declareCommand[ChangeAccounts](catalog.Command{
	Entry:   catalog.Entry{Number: 42, Name: "change-accounts", Since: edition.Second},
	GivenBy: catalog.Operator,
	Guarded: true,
	Verbs: []*catalog.Verb{{
		Does:        "Change the exchange's own accounts and bank details",
		Consequence: "Deposits are taken only in these accounts, and payments are made from them.",
		CLI:         catalog.Usage{"accounts change": {"--accounts EUR:900000000003", "--bic LUMXAM20 --banks USD:NOSTUS33"}},
	}},
})

func (*ChangeAccounts) declared() *catalog.Entry { return changeAccountsCommand }

func (c *ChangeAccounts) code(w *wire.Coder) {
	c.Bank.code(w)
	c.Bank.codeAdded(w)
}

func (c *ChangeAccounts) keys(f *form.Form) {
	c.Bank.keys(f)
	form.May(f, "clearing", (*[]Route)(&c.Bank.Clearing),
		routesKey("SYSTEM").Explained("the clearing system in which the exchange pays each currency itself, or NONE"))
}

func (c *ChangeAccounts) apply(x *Exchange) *Rejected {
	b := &c.Bank
	if b.BIC == "" && b.Postal == (Postal{}) && len(b.Accounts)+len(b.Banks)+len(b.Clearing) == 0 {
		return x.refuse(ReasonNotAllowed, "say what changes, such as accounts=EUR:900000000003")
	}
	for _, a := range b.Accounts {
		// The same currency twice would leave only the last account, in silence.
		if b.Account(a.Currency) != a.Number {
			return x.refuse(ReasonNotAllowed, "the exchange has one account in {}", word(a.Currency))
		}
	}
	return x.changeMarket(AccountsChanged, "exchange", func(m *Market) { m.Bank.merge(c.Bank) })
}
