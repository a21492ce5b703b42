package venue

import (
	"bytes"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/records/link"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/session"
)

const smallDeposit = "deposit member=GAMMA currency=AMD amount=100"

// withApprovals has a funded day, the operators root, second and third, and ALPHA's login desk.
func withApprovals(t *testing.T, nodes int) *cluster {
	c := newCluster(t, nodes, plainMarket)
	for _, l := range []Login{{Name: "second", Role: Operator, PasswordHash: "h2"}, {Name: "third", Role: Operator, PasswordHash: "h3"}, {Name: "desk", Role: Member, Member: "ALPHA", PasswordHash: "h4"}} {
		c.accepted(c.setLogin(l))
	}
	c.do("open date=2026-12-21" + fundedDay + "approvals on")
	return c
}

func (c *cluster) waiting(r Result) string {
	c.t.Helper()
	if r.Waiting() == "" {
		c.t.Fatalf("it does not wait: %v", r.Refusal())
	}
	return r.Waiting()
}

func (c *cluster) done(r Result) {
	c.t.Helper()
	c.accepted(r)
	assert.Equal(c.t, "the request", r.Waiting(), "")
}

// approve gives each of the names a password whose hash is "by" and the approver's login.
func (c *cluster) approve(by, id string, names ...string) Result {
	c.t.Helper()
	d := &Decision{ID: id, Approve: true, PasswordHashes: map[string]string{}}
	for _, name := range names {
		d.PasswordHashes[name] = "by " + by
	}
	return c.act(Action{By: by, Decision: d})
}

func TestWhichCommandsWait(t *testing.T) {
	var wait, atOnce []string
	for _, d := range catalog.Commands.All() {
		switch {
		case d.Guarded:
			wait = append(wait, d.Name)
		case d.GivenBy&catalog.Operator != 0:
			atOnce = append(atOnce, d.Name)
		}
	}
	// A new command must be put in one of these lists, and in docs/operate/approvals.md.
	assert.Equal(t, "those that wait", strings.Join(wait, " "),
		"deposit import-deposits withdraw transfer add-trader mark-payment admit change-member retire client-entry "+
			"import-clients together change-accounts bust redate reopen approvals reverse-deposit reduce-claim void thresholds "+
			"import-accounts account-deposit account-adjust")
	assert.Equal(t, "those that never wait", strings.Join(atOnce, " "),
		"cancel cancel-all open phase settle balance halt suspend addressed band remove-trader add-instrument "+
			"change-instrument note set-schedule extend hold-schedule set-programme end-programme set-margin client "+
			"collateral client-rates risk close-out upgrade export-payments set-clock future future-clear client-days "+
			"broker-terms close-alert public dealing-group import-dealing-groups dealing-group-remove account account-show "+
			"deal deal-levels deal-cancel deal-quote")
}

func TestOneLoginCannotRedirectAPayment(t *testing.T) {
	c := withApprovals(t, 1)
	change := c.waiting(c.try("change-member member=ALPHA accounts=AMD:666"))
	payment := c.waiting(c.try("withdraw member=ALPHA currency=AMD amount=1000"))
	for _, id := range []string{change, payment} {
		c.refused(c.approve("root", id), "not_allowed: root asked for "+id)
		c.refused(c.approve("desk", id), "forbidden")
	}
	assert.Equal(t, "accounts", len(c.via.exchange.Market().Members[0].Bank.Accounts), 0)
	assert.Equal(t, "payments", len(c.via.exchange.Payments()), 0)
	c.done(c.approve("second", payment))
	c.refused(c.approve("third", payment), "unknown_request")
	assert.Equal(t, "payments", len(c.via.exchange.Payments()), 1)
}

func TestWhatNeverWaits(t *testing.T) {
	c := withApprovals(t, 1)
	for _, line := range []string{"halt instrument=USD/AMD", "suspend member=BETA", "cancel-all member=ALPHA", "approvals on"} {
		c.done(c.try(line))
	}
	c.done(c.act(Action{SetLogin: &Login{Name: "root", PasswordHash: "new"}}))
	c.done(c.act(Action{ResetSequence: "ALPHA"}))
	c.done(c.setTrader("", link.Access{Trader: "BETA", DropCopy: true}))
	c.waiting(c.setTrader("", link.Access{Trader: "BETA"})) // It could trade again.
	alpha := c.logOn("ALPHA")
	c.commit(alpha.command(link.Command{
		Kind: link.Trade, Request: c.parse("withdraw member=ALPHA currency=AMD amount=5")[0], Terms: link.Terms{ID: "w"},
	}))
	assert.Equal(t, "payments", len(c.via.exchange.Payments()), 1)
	for _, command := range c.parse(restOfDay) {
		c.done(c.act(Action{Command: command}))
	}
}

func TestTheJournalHasEachStepAndBothNames(t *testing.T) {
	c := withApprovals(t, 1)
	const withdrawal = "withdraw member=BETA currency=USD amount=100000"
	first, again, wrong := c.waiting(c.try(withdrawal)), c.waiting(c.try(withdrawal)), c.waiting(c.try(smallDeposit))
	login := c.waiting(c.setLogin(Login{Name: "new", Role: Operator, PasswordHash: "the asker's hash"}))
	c.done(c.approve("second", first))
	c.refused(c.approve("third", again), "funds")
	c.refused(c.approve("second", again), "unknown_request")
	c.done(c.act(Action{By: "third", Decision: &Decision{ID: wrong, Why: "not on the statement"}}))
	c.done(c.approve("second", login, "new"))
	c.do(restOfDay)

	journal := strings.Join(c.via.journalLines(20261221), "\n")
	for _, want := range []string{
		"operator root: request " + first + " waiting: " + withdrawal,
		"operator second: request " + first + " approved: " + withdrawal + "\n09:00:00 operator root and second: " + withdrawal,
		"operator third: request " + again + " refused",
		"operator third: request " + wrong + " declined",
		`operator root and second: note text="login new (operator) added"`,
	} {
		if !strings.Contains(journal, want) {
			t.Errorf("no %q in\n%s", want, journal)
		}
	}
	for _, hash := range []string{"the asker's hash", "by second"} {
		assert.Equal(t, "a hash is in the journal", bytes.Contains(c.via.journalBytes(20261221), []byte(hash)), false)
	}
}

func TestTheApproverChoosesEveryPassword(t *testing.T) {
	c := withApprovals(t, 1)
	for _, tc := range []struct {
		name string
		Action
	}{
		{"new", Action{SetLogin: &Login{Name: "new", Role: Operator, PasswordHash: "mine"}}},
		{"third", Action{SetLogin: &Login{Name: "third", PasswordHash: "mine"}}},
		{"desk", Action{SetLogin: &Login{Name: "desk", Role: Operator}}}, // The asker may know the password that it has.
		{"ALPHA", Action{SetTrader: &SetTrader{Access: link.Access{Trader: "ALPHA", PasswordHash: "mine"}}}},
		{"ALPHA2", Action{SetTrader: &SetTrader{Member: "ALPHA", Access: link.Access{Trader: "ALPHA2", PasswordHash: "mine"}}}},
		{"DELTA", Action{Command: c.parse("admit member=DELTA")[0]}},
	} {
		id := c.waiting(c.act(tc.Action))
		assert.Equal(t, "the asker's hash is kept", bytes.Contains(c.via.capture().State, []byte("mine")), false)
		c.refused(c.approve("second", id), "not_allowed: whoever approves "+id+" must choose the password of "+tc.name)
		c.done(c.approve("second", id, tc.name))
		login, _ := c.via.Login(tc.name)
		trader, _ := c.via.Trader(session.TraderID(tc.name))
		assert.Equal(t, "the hash of "+tc.name, login.PasswordHash+trader.PasswordHash, "by second")
	}
}

func TestApprovalsKeepTwoOperators(t *testing.T) {
	c := newCluster(t, 1, plainMarket)
	c.refused(c.try("approvals on"), "not_allowed: approvals need two operators")

	c = withApprovals(t, 1)
	removal, demotion := c.waiting(c.act(Action{RemoveLogin: "third"})), c.waiting(c.setLogin(Login{Name: "second", Role: Auditor}))
	c.done(c.approve("second", removal))
	c.refused(c.approve("second", demotion), "not_allowed: approvals need two operators")
	off := c.waiting(c.try("approvals off"))
	c.waiting(c.try(smallDeposit))
	c.done(c.approve("second", off))
	assert.Equal(t, "requests", len(c.via.Approvals().Waiting), 0)
	c.done(c.try(smallDeposit))
	assert.Equal(t, "balance", c.via.free("GAMMA", "AMD"), "100.00")

	c = newClusterAt(t, 1, plainMarket, edition.First)
	c.refused(c.submit(Action{Command: &session.SetApprovals{On: true}}), "edition")
	c.refused(c.submit(Action{Decision: &Decision{ID: "R1"}}), "edition")
}

func TestARequestLapses(t *testing.T) {
	other := func(c *cluster, a Action, names ...string) {
		a.By = "second"
		c.done(c.approve("third", c.waiting(c.act(a)), names...))
	}
	for why, befall := range map[string]func(*cluster){
		"nobody approved it in time": func(c *cluster) {
			c.wait(RequestLife - time.Second)
			assert.Equal(t, "requests", len(c.via.Approvals().Waiting), 1)
			c.wait(time.Second)
		},
		"the day was settled":           func(c *cluster) { c.do(restOfDay + "\nopen date=2026-12-22") },
		"the login of root was changed": func(c *cluster) { other(c, Action{SetLogin: &Login{Name: "root", PasswordHash: "h"}}, "root") },
		"the login of root was": func(c *cluster) { // and whoever next has the name inherits nothing
			other(c, Action{RemoveLogin: "root"})
			other(c, Action{SetLogin: &Login{Name: "root", Role: Operator, PasswordHash: "h"}}, "root")
		},
		"the exchange was restored": func(c *cluster) {
			backup := c.via.snapshot()
			c.via.away, c.via = true, c.addNode()
			mark, err := c.restorer().Restore(bytes.NewReader(backup))
			assert.OK(t, err)
			c.via.goTo(mark)
		},
	} {
		c := withApprovals(t, 1)
		ask := Action{Key: "k", Command: c.parse(smallDeposit)[0]}
		id := c.waiting(c.act(ask))
		befall(c)
		c.refused(c.approve("second", id), "unknown_request")
		c.refused(c.act(ask), "lapsed: "+id+" lapsed: "+why)
		assert.Equal(t, "balance", c.via.free("GAMMA", "AMD"), "0.00")
	}
}

func TestTheAskersKeyTellsWhatBecameOfItsRequest(t *testing.T) {
	c := withApprovals(t, 1)
	ask := Action{Key: "k", Command: c.parse(smallDeposit)[0]}
	id := c.waiting(c.act(ask))
	assert.Equal(t, "a repeat's request", c.waiting(c.act(ask)), id)
	approval := Action{Key: "a", By: "second", Decision: &Decision{ID: id, Approve: true}}
	for _, a := range []Action{approval, approval, ask} {
		r := c.act(a)
		c.done(r)
		assert.Equal(t, "the amount", r.Events[0].(*session.Deposited).Amount, 10000)
	}
	assert.Equal(t, "balance", c.via.free("GAMMA", "AMD"), "100.00")
}

func TestWhatWouldBeRefusedNowIsNotAskedFor(t *testing.T) {
	c := withApprovals(t, 1)
	c.refused(c.submit(Action{Command: c.parse("withdraw member=GAMMA currency=AMD amount=1")[0]}), "funds")
	assert.Equal(t, "requests", len(c.via.Approvals().Waiting), 0)
}

func TestRequestsAreBoundedForEachOperator(t *testing.T) {
	c := withApprovals(t, 1)
	large := Action{Command: &session.Import{Deposits: slices.Repeat([]session.Deposit{{Reference: strings.Repeat("r", 1000)}}, 3000)}}
	c.waiting(c.act(large))
	c.waiting(c.act(large))
	c.refused(c.act(large), "limit")
	for range mostRequests - 2 {
		c.waiting(c.try(smallDeposit))
	}
	c.refused(c.try(smallDeposit), "limit")
	c.waiting(c.act(Action{By: "second", Command: c.parse(smallDeposit)[0]}))
}

func TestTheKeyResetsAnOperatorAndMakesNoSecondPerson(t *testing.T) {
	reset := func(name string) Action {
		return Action{By: Keyholder, SetLogin: &Login{Name: name, PasswordHash: "new"}}
	}
	c := withApprovals(t, 1)
	for _, a := range []Action{
		reset("desk"), reset("nobody"), {By: Keyholder, SetLogin: &Login{Name: "root", Role: Auditor, PasswordHash: "new"}},
		{By: Keyholder, RemoveLogin: "third"}, {By: Keyholder, Command: &session.Settle{}}, {By: Keyholder, Decision: &Decision{}},
	} {
		c.refused(c.act(a), "forbidden")
	}
	c.done(c.act(reset("second")))
	c.done(c.act(Action{By: "second", SetLogin: &Login{Name: "second", PasswordHash: "its own"}}))
	c.wait(Probation - time.Second)
	id := c.waiting(c.try(smallDeposit))
	c.refused(c.approve("second", id), "not_allowed: the password of second was reset")
	c.refused(c.act(Action{By: "second", Command: c.parse(smallDeposit)[0]}), "not_allowed: the password of second was reset")
	c.done(c.act(Action{By: "second", Command: c.parse("halt instrument=USD/AMD")[0]}))
	c.wait(time.Second)
	c.done(c.approve("second", id))
}

func TestAuthorsAreRecordedInTheirTrueRoles(t *testing.T) {
	for e, want := range map[edition.Edition][]string{
		edition.First:  {"operator bank: note", "operator (deployment key): note", "member desk: client"},
		edition.Second: {"auditor bank: note", "keyholder (deployment key): note"},
	} {
		c := withLogins(t, e)
		c.accepted(c.submit(Action{By: "bank", SetLogin: &Login{Name: "bank", PasswordHash: "another"}}))
		c.accepted(c.submit(Action{By: Keyholder, SetLogin: &Login{Name: "root", PasswordHash: "another"}}))
		c.do("retire member=ALPHA")
		if r := c.submit(Action{By: "desk", Command: c.parse("client member=ALPHA id=c1")[0]}); e > edition.First {
			c.refused(r, "forbidden: desk is a login of ALPHA, which has retired")
			c.refused(c.setLogin(Login{Name: "desk2", Role: Member, Member: "ALPHA", PasswordHash: "h"}), "retired")
		}
		c.do("phase trading\n" + restOfDay)
		journal := strings.Join(c.via.journalLines(20261221), "\n")
		for _, part := range want {
			if !strings.Contains(journal, part) {
				t.Errorf("edition %d: no %q in\n%s", e, part, journal)
			}
		}
	}
}
