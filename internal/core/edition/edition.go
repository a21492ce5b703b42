// Package edition numbers the editions of the exchange. The edition is one replicated number. It selects whatever
// changes a replica's state, or a byte that it sends, stores or signs, so that two releases at one edition are alike.
//
// Editions differ in four places, and nowhere else:
//
//   - a command or an event has a first edition, in its declaration (package catalog);
//   - a stored record has fields that an edition added (wire.Coder.Added);
//   - a report has columns that an edition added (package report);
//   - any other change of behaviour is a [Change], listed here.
package edition

import (
	"fmt"
	"strconv"
)

// An Edition counts from 1.
type Edition int

// The editions.
const (
	First Edition = iota + 1
	Second

	// Newest is the latest that this release has.
	Newest = Second
)

// A Change is behaviour that earlier editions lack.
type Change struct{ since Edition }

// AuthorityInLog has every replica check that a command's author may give it. Before, only the node that took the
// command checked, so a login that had just lost its role could still act.
var AuthorityInLog = Change{Second}

// The changes to the back office.
var (
	// CreditIdentities knows a credit by any of its bank's ids, each within its own scope.
	CreditIdentities = Change{Second}
	// TrueAuthors records an auditor as an auditor, and refuses the logins of a retired member.
	TrueAuthors = Change{Second}
	// MoreRoles gives logins to dealers, and to brokers' clients.
	MoreRoles = Change{Second}
	// UsageRules writes ISO 20022 messages as the HVPS+ and CBPR+ usage rules have them.
	UsageRules = Change{Second}
	// TrackedPayments keeps, with a payment that is owed, its order's details, its export and its note.
	TrackedPayments = Change{Second}
	// Corrections remembers the day's trades, so that one can be cancelled, and gives the reports a table of corrections.
	Corrections = Change{Second}
	// KeyChanges lets reports be signed with a later key than the first, and lists the changes in their manifests.
	KeyChanges = Change{Second}
)

// The changes to FIX.
var (
	// StaleResends refuses a resent request that was first sent before a reset, a restore or the day's opening.
	StaleResends = Change{Second}
	// NumberedRefusals gives the Logout that refuses a Logon a number of its own.
	NumberedRefusals = Change{Second}
	// AnsweredLogouts asks for the gap before a trader's Logout, and awaits the answer to the exchange's own.
	AnsweredLogouts = Change{Second}
	// PromptGaps sees at the next message that a BodyLength was too long.
	PromptGaps = Change{Second}
	// StrictTerms refuses a request with a field that the exchange would otherwise have to ignore.
	StrictTerms = Change{Second}
	// OrderStates answers repeated ids, and cuts to what has filled, as the standard's order state matrices do.
	OrderStates = Change{Second}
	// UnrefusedCancels takes cancels out of the rate limit's refusals.
	UnrefusedCancels = Change{Second}
	// BookingTags adds the currency, the dates and the member's own tags to reports.
	BookingTags = Change{Second}
	// Recall answers for trades, and for the orders of settled days, from the archive.
	Recall = Change{Second}
	// InstrumentStatus announces halts and new instruments in messages that a program can read.
	InstrumentStatus = Change{Second}
	// LogonOptions lets a Logon change the password, ask for cancel on disconnect, or open the terminal's session.
	LogonOptions = Change{Second}
	// BriefReports archives an order's execution reports in a brief form, and renders each when it is sent.
	BriefReports = Change{Second}
)

// The changes for a bad day.
var (
	// HashedRecords keeps a hash of the archive's references, keys and notices in the state.
	HashedRecords = Change{Second}
	// ColdDays moves old journals out of the archive, and out of snapshots.
	ColdDays = Change{Second}
	// GuardedTime does not follow a leap of the clocks, and resumes in good order after an outage.
	GuardedTime = Change{Second}
	// FreshNumbers leaves a gap in every kind of number at a restore.
	FreshNumbers = Change{Second}
)

// The changes for a thin market.
var (
	// RoomyStops brings a triggered stop's limit within the spread guard, and checks a portfolio's stop for margin again.
	RoomyStops = Change{Second}
	// Marks values portfolios at a mark that only trades in the book move, and that carries over from day to day.
	Marks = Change{Second}
	// GuardedCloseOut keeps a close-out within its collar, clears its way, orders its legs, and gives its warnings.
	GuardedCloseOut = Change{Second}
	// WorstOrders cancels the orders that could take PRR2 below zero, and values one that only reduces at the mark.
	WorstOrders = Change{Second}
	// SeasonedIndividuals judges an individual by the day before, and by its recent days of trading.
	SeasonedIndividuals = Change{Second}
	// OwnQuotes counts only a market maker's own orders, and never a portfolio's.
	OwnQuotes = Change{Second}
	// CappedRebates keeps a member's rebates within its fees on the trades that they are worked out from.
	CappedRebates = Change{Second}
)

// In reports whether an edition has the change.
func (c Change) In(e Edition) bool { return e >= c.since }

func (e Edition) String() string { return strconv.Itoa(int(e)) }

// Check returns an error for an edition that this release does not have.
func (e Edition) Check() error {
	switch {
	case e < First:
		return fmt.Errorf("there is no edition %d: they count from 1", e)
	case e > Newest:
		return fmt.Errorf("edition %d needs a newer release: this one has up to %d", e, Newest)
	}
	return nil
}

// Parse reads an edition that this release has.
func Parse(text string) (Edition, error) {
	n, err := strconv.Atoi(text)
	if err != nil {
		return 0, fmt.Errorf("%.80q is not an edition, such as %d", text, Newest)
	}
	return Edition(n), Edition(n).Check()
}
