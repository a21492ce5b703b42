package venue

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/wire"
	"github.com/luma-fx/luma/session"
)

const factorSecret = "twenty secret bytes!"

// knock commits one as the login's account now is, unless it has a stamp.
func (c *cluster) knock(k knock) error {
	if account, _ := c.via.Account(k.login); k.stamp == (Stamp{}) {
		k.stamp = account.Stamp
	}
	k.at = session.Time(c.now.UnixMicro())
	w := wire.Writer([]byte{knockCommand})
	k.code(&w)
	answer := errors.New("no answer")
	defer c.via.await(sha256.Sum256(w.Buffer()[1:]), func(r Result) { answer = r.turnedAway })()
	c.commit(w.Buffer())
	return answer
}

func (c *cluster) startSession(login, token string) {
	c.t.Helper()
	s := BrowserSession{Hash: HashToken(token), Ends: session.Time(c.now.Add(time.Hour).UnixMicro())}
	assert.OK(c.t, c.knock(knock{kind: startSession, login: login, session: s}))
}

func (n *testNode) knows(token string) bool {
	_, _, known := n.Session(HashToken(token))
	return known
}

func addFactor(login string) Action {
	return Action{By: login, Security: &Security{Kind: AddFactor, Login: login, Factor: []byte(factorSecret), Step: 10}}
}

func TestWhatEndsASessionEndsItOnEveryNode(t *testing.T) {
	for name, end := range map[string]func(*cluster){
		"logout": func(c *cluster) {
			assert.OK(t, c.knock(knock{kind: endSession, session: BrowserSession{Hash: HashToken("t")}}))
		},
		"a password": func(c *cluster) { c.accepted(c.setLogin(Login{Name: "bank", PasswordHash: "new"})) },
		"removal":    func(c *cluster) { c.accepted(c.act(Action{RemoveLogin: "bank"})) },
		"a factor":   func(c *cluster) { c.accepted(c.act(addFactor("bank"))) },
		"sixteen more": func(c *cluster) {
			for i := range SessionsPerLogin {
				c.startSession("bank", fmt.Sprint(i))
			}
		},
		"time": func(c *cluster) {
			c.now = c.now.Add(2 * time.Hour)
			c.startSession("root", "sweeps")
		},
	} {
		c := newCluster(t, 3, plainMarket)
		c.accepted(c.setLogin(Login{Name: "bank", Role: Auditor, PasswordHash: "h"}))
		c.startSession("bank", "t")
		c.nodes[1].RequestCheckpoint()
		c.nodes[1].crash()
		c.nodes[2].jumpTo(c.nodes[0])
		for _, n := range c.nodes {
			assert.Equal(t, "known before "+name, n.knows("t"), true)
		}
		end(c)
		for _, n := range c.nodes {
			assert.Equal(t, "known after "+name, n.knows("t"), false)
			assert.Equal(t, "digest", n.Digest(), c.via.Digest())
		}
	}
}

func TestSessionDoesNotStartOnAPasswordThatHasJustChanged(t *testing.T) {
	c := newCluster(t, 1, plainMarket)
	before, _ := c.via.Account("root")
	c.accepted(c.act(addFactor("root")))
	assert.Equal(t, "answer", c.knock(knock{kind: startSession, login: "root", stamp: before.Stamp}), ErrSessionEnded)
}

func TestRestoreRevivesNoSessionAndKeepsTheFactor(t *testing.T) {
	c := newCluster(t, 1, plainMarket)
	c.accepted(c.act(addFactor("root")))
	c.startSession("root", "t")
	c.restore(c.via.snapshot())
	account, _ := c.via.Account("root")
	assert.Equal(t, "known", c.via.knows("t"), false)
	assert.Equal(t, "factor", string(account.Factor), factorSecret)
}

func TestCodeWorksOnceAndWrongOnesPauseEveryNode(t *testing.T) {
	c := newCluster(t, 3, plainMarket)
	c.accepted(c.act(addFactor("root")))
	turn := 0
	try := func(step uint64, want error) {
		t.Helper()
		turn++
		c.via = c.nodes[turn%3]
		assert.Equal(t, fmt.Sprint("attempt ", turn), c.knock(knock{kind: tryCode, login: "root", step: step}), want)
	}
	try(10, ErrSpentCode)
	try(11, nil)
	try(11, ErrSpentCode)
	for range 4 {
		try(0, ErrWrongCode)
	}
	for _, seconds := range []time.Duration{15, 30, 60, 120, 240, 480, 960, 960} {
		try(0, ErrWrongCode)
		c.now = c.now.Add((seconds - 1) * time.Second)
		try(12, ErrCodesPaused)
		c.now = c.now.Add(time.Second)
	}
	try(12, nil)
	try(0, ErrWrongCode)
	try(13, nil)
}

func TestResetsAndRequirementsWaitForASecondOperator(t *testing.T) {
	c := withApprovals(t, 1)
	c.done(c.act(addFactor("desk")))
	c.done(c.act(Action{By: "desk", Security: &Security{Kind: AddCredential, Login: "desk", Credential: "k", Hash: HashToken("s")}}))
	c.done(c.act(Action{Security: &Security{Kind: RevokeCredential, Login: "desk", Credential: "k"}}))
	c.startSession("desk", "t")
	for what, s := range map[string]*Security{
		"reset the second factor of login desk":                       {Kind: ResetFactor, Login: "desk"},
		"require a second factor of every login with the role trader": {Kind: RequireFactor, Roles: []Role{TraderRole}},
		"no longer require a second factor of login third":            {Kind: WaiveFactor, Login: "third"},
	} {
		id := c.waiting(c.act(Action{Security: s}))
		assert.Equal(t, "request", c.via.Approvals().Waiting[0].What, what)
		c.done(c.approve("second", id))
	}
	assert.Equal(t, "session", c.via.knows("t"), false)
	c.do("approvals on\n" + restOfDay)
	journal := strings.Join(c.via.journalLines(20261221), "\n")
	assert.Equal(t, "on the record", strings.Contains(journal, "second factor of login desk reset"), true)
	assert.Equal(t, "the journal holds the secret", bytes.Contains(c.via.journalBytes(20261221), []byte(factorSecret)), false)
}

func TestNobodyChangesAnothersFactorButAsTheRulesSay(t *testing.T) {
	c := withLogins(t, edition.Newest)
	c.accepted(c.act(addFactor("bank")))
	for _, a := range []Action{
		{By: "root", Security: addFactor("desk").Security},
		{By: "root", Security: &Security{Kind: AddCredential, Login: "desk", Credential: "k"}},
		{By: "desk", Security: &Security{Kind: ResetFactor, Login: "bank"}},
		{By: "bank", Security: &Security{Kind: WaiveFactor, Login: "bank"}},
		{By: "bank", Security: &Security{Kind: RemoveFactor, Login: "bank"}, RemoveLogin: "desk"},
		{By: Keyholder, Security: &Security{Kind: ResetFactor, Login: "bank"}},
	} {
		c.refused(c.act(a), "forbidden")
	}
}

func TestEditionOneHasNoFactors(t *testing.T) {
	c := withLogins(t, edition.First)
	c.refused(c.submit(addFactor("bank")), "edition")
	c.refused(c.submit(Action{By: "desk", NewLogin: true, SetLogin: &Login{Name: "ALPHA.c", Role: ClientRole, Member: "ALPHA"}}), "forbidden")
}

func TestTradersAndClientsLoginsAreChecked(t *testing.T) {
	c := newCluster(t, 1, plainMarket)
	for l, want := range map[Login]string{
		{Role: TraderRole}:                                  "not_allowed: a login names a trader",
		{Role: Auditor, Trader: "ALPHA"}:                    "not_allowed: a login names a trader",
		{Role: TraderRole, Trader: "NOBODY"}:                "unknown_member: there is no trader",
		{Role: TraderRole, Trader: "ALPHA", Member: "BETA"}: "not_allowed: ALPHA is not a trader of",
		{Role: ClientRole, Member: "ALPHA"}:                 "not_allowed: a login names a client",
		{Role: ClientRole, Client: "c1"}:                    "not_allowed: a login names a member",
		{Role: ClientRole, Member: "ALPHA", Client: "c1"}:   "not_allowed: ALPHA has no client",
	} {
		l.Name, l.PasswordHash = "new", "h"
		c.refused(c.setLogin(l), want)
	}
}

func BenchmarkAccountAmong10000(b *testing.B) {
	v := New(Config{})
	for i := range 10_000 {
		v.logins = append(v.logins, Login{Name: fmt.Sprint("ALPHA.c", i), Role: ClientRole})
	}
	v.indexLogins()
	for b.Loop() {
		if _, found := v.Account("ALPHA.c9999"); !found {
			b.Fatal("it is not found")
		}
	}
}
