package venue

import (
	"testing"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/internal/records/link"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/session"
)

func withLogins(t *testing.T, e edition.Edition) *cluster {
	c := newClusterAt(t, 1, plainMarket, e)
	c.accepted(c.setLogin(Login{Name: "desk", Role: Member, Member: "ALPHA", PasswordHash: "secret"}))
	c.accepted(c.setLogin(Login{Name: "bank", Role: Auditor, PasswordHash: "secret"}))
	c.do("open date=2026-12-21")
	return c
}

func forbiddenActions(c *cluster) []Action {
	line := func(by, text string) Action { return Action{By: by, Command: c.parse(text)[0]} }
	return []Action{
		line("desk", "deposit member=ALPHA currency=AMD amount=5"),
		line("desk", "client member=BETA id=c1"),
		line("bank", "note text=x"),
		line("gone", "phase trading"),
		line("root", "order member=ALPHA id=a instrument=USD/AMD side=buy qty=1000 price=400"),
		{By: "root", Command: &session.Tick{}},
		{By: "desk", ResetSequence: "ALPHA"},
		{By: "desk", RemoveLogin: "bank"},
		{By: "desk", SetTrader: &SetTrader{Access: link.Access{Trader: "ALPHA"}}, SetLogin: &Login{Name: "desk"}},
		{By: "bank", SetLogin: &Login{Name: "bank", Role: Operator}},
		{By: "bank", SetLogin: &Login{Name: "root", PasswordHash: "mine"}},
		{By: "gone", SetLogin: &Login{Name: "gone", PasswordHash: "mine"}},
	}
}

func TestTheMachineChecksAuthority(t *testing.T) {
	c := withLogins(t, edition.Newest)
	journalled := c.via.journal.size
	for _, a := range forbiddenActions(c) {
		c.refused(c.act(a), "forbidden")
	}
	assert.Equal(t, "the journal's size", c.via.journal.size, journalled)
	c.accepted(c.act(Action{By: "bank", SetLogin: &Login{Name: "bank", PasswordHash: "another"}}))
}

func TestAHandlerCannotRunACommandForTheWrongAuthor(t *testing.T) {
	c := withLogins(t, edition.Newest)
	alpha := c.via.byID["ALPHA"].author()
	for by, line := range map[journal.Author]string{alpha: "cancel-all member=BETA", byItself: "halt instrument=USD/AMD"} {
		c.refused(Result{Events: c.via.run(by, c.parse(line)[0])}, "forbidden")
	}
}

// The release of edition 1 applies whatever is in the log, so there the check can only come before it.
func TestEdition1ChecksAuthorityBeforeTheLog(t *testing.T) {
	c := withLogins(t, edition.First)
	batches := len(c.log)
	for _, a := range forbiddenActions(c) {
		c.refused(c.submit(a), "forbidden")
	}
	assert.Equal(t, "batches", len(c.log), batches)
	c.accepted(c.act(forbiddenActions(c)[0]))
}
