// Package banking sets a bank's files against the exchange's books: what an import would do, and where a statement
// differs. The command line and the API both use it. It changes nothing itself.
package banking

import (
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/files/bankfile"
	"github.com/luma-fx/luma/session"
)

// Books are what a bank's file is read against.
type Books struct {
	Phase   string
	Edition edition.Edition
	// Day is the open trading day, or else the last one, or zero. Today is the open day, or else the clock's.
	Day, Today session.Date
	Clock      session.Date
	// Market has the instruments' symbols, the members' names and bank details, and the exchange's own accounts.
	Market     session.Market
	References map[session.Symbol]session.Figure
	bankfile.Debts
	Holdings []Holding
}

// A Holding is the members' money in one currency: on deposit, and in payments that the bank has not confirmed.
// The total leaves out claims, since that money has left the bank.
type Holding struct {
	Currency session.Currency `json:"currency"`
	Account  string           `json:"account,omitempty"` // the exchange's own
	Deposits session.Figure   `json:"deposits"`
	Issued   session.Figure   `json:"issued"`
	Failed   session.Figure   `json:"failed"`
	Voided   session.Figure   `json:"voided"` // that returns at the next opening
	Claims   session.Figure   `json:"claims"`
	Total    session.Figure   `json:"total"`
}

// A File is what a bank has sent.
type File struct {
	Name string `json:"name"`
	Data []byte `json:"data"`
}

// SourceAt returns what the journal of an edition can keep of the file.
func (f File) SourceAt(e edition.Edition) session.Source {
	if e < edition.Second {
		return session.Source{}
	}
	return session.SourceOf(f.Name, f.Data)
}
