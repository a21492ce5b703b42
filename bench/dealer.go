package main

import (
	"fmt"

	"github.com/luma-fx/luma/internal/dealing"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/session"
)

const (
	dealerID    session.MemberID       = "DEALER"
	dealerGroup session.DealingGroupID = "covered"
)

// withDealer adds a member whose clients' deals are all covered in the book.
func withDealer(m session.Market) session.Market {
	g, terms := dealing.DefaultGroup(), dealing.DefaultTerms(symbol)
	terms.Markup, terms.Commission = 10*tick, money.OnePercent/500
	g.Dealer, g.ID, g.MaxLeverage, g.Instruments = dealerID, dealerGroup, 100, []dealing.Terms{terms}
	m.Members = append(m.Members, session.Member{ID: dealerID, Traders: []session.TraderID{session.TraderID(dealerID)}})
	m.DealingGroups = []session.DealingGroup{g}
	return m
}

func fundDealer() session.Command {
	return &session.Import{Deposits: ampleDeposits(dealerID, market().Instruments...)}
}

func accountRef(n int) session.AccountRef {
	return session.AccountRef{Member: dealerID, Account: session.AccountID(fmt.Sprint("a", n))}
}

func newAccount(n int, currency session.Currency, balance session.Figure) session.ImportedAccount {
	setup := session.AccountSetup{Account: accountRef(n).Account, Group: dealerGroup, Currency: currency}
	return session.ImportedAccount{AccountSetup: setup, Balance: balance}
}

// dealFor returns an account's market order for one lot.
func dealFor(n int, side session.Side) *session.PlaceDeal {
	c := &session.PlaceDeal{AccountRef: accountRef(n)}
	c.ID, c.Instrument, c.Side, c.Qty = "open", symbol, side, lot
	return c
}
