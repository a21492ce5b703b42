package venue

import (
	"bytes"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/records/link"
	"github.com/luma-fx/luma/internal/tests/assert"
)

func (c *cluster) setLogin(l Login) Result { return c.act(Action{SetLogin: &l}) }

func TestLoginsAreChecked(t *testing.T) {
	c := newCluster(t, 1, plainMarket)
	for l, want := range map[Login]string{
		{Role: Auditor, PasswordHash: "h"}:                                "not_allowed: a login has 1 to 64",
		{Name: "a b", Role: Auditor, PasswordHash: "h"}:                   "not_allowed: a login has 1 to 64",
		{Name: strings.Repeat("a", 65), Role: Auditor, PasswordHash: "h"}: "not_allowed: a login has 1 to 64",
		{Name: "new", Role: Auditor}:                                      "not_allowed: a login needs a password and a role",
		{Name: "new", PasswordHash: "h"}:                                  "not_allowed: a login needs a password and a role",
		{Name: "new", Role: "king", PasswordHash: "h"}:                    "not_allowed: a login needs a password and a role",
		{Name: "new", Role: Member, PasswordHash: "h"}:                    "not_allowed: a login names a member",
		{Name: "new", Role: Operator, Member: "ALPHA", PasswordHash: "h"}: "not_allowed: a login names a member",
		{Name: "new", Role: Member, Member: "NOBODY", PasswordHash: "h"}:  "unknown_member",
		{Name: "root", Role: Auditor}:                                     "not_allowed: root is the last operator",
	} {
		c.refused(c.setLogin(l), want)
	}
	c.refused(c.act(Action{RemoveLogin: "root"}), "not_allowed: root is the last operator")
	c.refused(c.act(Action{RemoveLogin: "new"}), `not_allowed: there is no login "new"`)
	if logins := c.via.Logins(); len(logins) != 1 || logins[0] != (Login{Name: "root", Role: Operator}) {
		t.Errorf("logins %+v, want root alone, without its hash", logins)
	}
}

func TestLoginKeepsWhatAChangeLeavesOut(t *testing.T) {
	c := newCluster(t, 1, plainMarket)
	for _, step := range []struct{ set, want Login }{
		{Login{Name: "desk", Role: Member, Member: "ALPHA", PasswordHash: "h1"}, Login{Name: "desk", Role: Member, Member: "ALPHA", PasswordHash: "h1"}},
		{Login{Name: "desk", PasswordHash: "h2"}, Login{Name: "desk", Role: Member, Member: "ALPHA", PasswordHash: "h2"}},
		{Login{Name: "desk", Role: Operator}, Login{Name: "desk", Role: Operator, PasswordHash: "h2"}},
	} {
		c.accepted(c.setLogin(step.set))
		c.via.RequestCheckpoint()
		c.via.crash()
		got, _ := c.via.Login("desk")
		assert.Equal(t, "login", got, step.want)
	}
	c.accepted(c.act(Action{By: "desk", RemoveLogin: "root"}))
	_, found := c.via.Login("root")
	assert.Equal(t, "root is still there", found, false)
}

func TestRetriedPasswordMayHaveNewSalt(t *testing.T) {
	c := newCluster(t, 1, plainMarket)
	for i, hash := range []string{"salt 1", "salt 2"} {
		for _, a := range []Action{
			{Key: "login", SetLogin: &Login{Name: "root", PasswordHash: hash}},
			{Key: "trader", SetTrader: &SetTrader{Access: link.Access{Trader: "ALPHA", PasswordHash: hash}}},
		} {
			r := c.act(a)
			c.accepted(r)
			assert.Equal(t, "repeated", r.Repeated, i > 0)
		}
	}
}

func TestJournalNamesWhoActedAndHoldsNoCredential(t *testing.T) {
	c := newCluster(t, 1, plainMarket)
	c.accepted(c.setLogin(Login{Name: "desk", Role: Member, Member: "ALPHA", PasswordHash: "secret of desk"}))
	c.accepted(c.act(Action{SetTrader: &SetTrader{Access: link.Access{Trader: "BETA", PasswordHash: "secret 2"}}}))
	c.do("open date=2026-12-21\ndeposit member=ALPHA currency=AMD amount=5\nphase trading")
	c.refused(c.act(Action{By: "desk", Command: c.parse("risk member=ALPHA client=c1")[0]}), "not_allowed")
	c.do(restOfDay)

	lines := c.via.journalLines(20261221)
	assert.Equal(t, "line", lines[0], `09:00:00 operator root: note text="login desk (member of ALPHA) added"`)
	assert.Equal(t, "line", lines[1], `09:00:00 operator root: note text="trader BETA given a new password"`)
	assert.Equal(t, "line", lines[5], "09:00:00 member desk: risk member=ALPHA client=c1")
	assert.Equal(t, "the journal holds a hash", bytes.Contains(c.via.journalBytes(20261221), []byte("secret")), false)
}
