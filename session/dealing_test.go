package session_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/dealing"
	"github.com/luma-fx/luma/internal/files/script"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/sessiontest"
	s "github.com/luma-fx/luma/session"
)

// The rules of dealing have their scenarios beside the script language. Here is what a script cannot say or see.

func scripted(t *testing.T, text string) (commands []s.Command) {
	t.Helper()
	lines, err := script.Parse("test.day", []byte(text))
	assert.OK(t, err)
	for _, line := range lines {
		commands = append(commands, line.Command)
	}
	return commands
}

var client = s.AccountRef{Member: "DELTA", Account: "c"}

// withClient returns a rig whose one account has bought 10,000 dollars at 400.00, with a stop-loss at 399.00.
func withClient(t *testing.T) *sessiontest.Rig {
	r := sessiontest.New(t, sessiontest.Market())
	r.Open(2026_12_21)
	r.Do(scripted(t, `dealing-group member=DELTA id=g instrument=USD/AMD
		account member=DELTA id=c group=g
		account-deposit member=DELTA account=c amount=500000
		order member=ALPHA id=a instrument=USD/AMD side=buy qty=50000 price=399.80
		order member=BETA id=b instrument=USD/AMD side=sell qty=50000 price=400.00
		deal member=DELTA account=c id=1 instrument=USD/AMD side=buy qty=10000 sl=399`)...)
	return r
}

// told lists what events say about accounts.
func told(events []s.Event) string {
	var list []string
	for _, event := range events {
		switch e := event.(type) {
		case *s.AccountEntry:
			list = append(list, fmt.Sprint(e.Account, " ", e.Kind, " ", e.Change.Format(e.Currency)))
		case *s.AccountAlert:
			list = append(list, strings.TrimSpace(fmt.Sprint(e.Account, " ", e.Kind, " ", e.Obstacle)))
		}
	}
	return strings.Join(list, ", ")
}

func bidAt(price string) s.Command {
	return &s.Amend{Member: "ALPHA", ID: "a", Price: sessiontest.Price(price)}
}

func TestAPauseHoldsBackAStopLoss(t *testing.T) {
	r := withClient(t)
	r.Do(&s.Pause{Until: r.Time + second})
	assert.Equal(t, "in the pause", told(r.Do(bidAt("398"))), "")
	r.Refuse(s.ReasonHalted, &s.RequestQuote{AccountRef: client, Instrument: sessiontest.USD})
	assert.Equal(t, "at its end", told(r.Do(&s.Pause{})), "c deal -20000.00")
}

func TestAStopLossWithNoCoverRaisesOneAlarm(t *testing.T) {
	r := withClient(t)
	r.Do(&s.Suspend{Member: "DELTA"})
	assert.Equal(t, "when it is due", told(r.Do(bidAt("399"))), "c no-cover suspended")
	assert.Equal(t, "while it waits", told(r.Do(bidAt("398"))), "")
	assert.Equal(t, "when the price recovers", told(r.Do(bidAt("399.01"))), "c no-cover-over")
	assert.Equal(t, "when it is due again", told(r.Do(bidAt("399"))), "c no-cover suspended")
	assert.Equal(t, "with a cover", told(r.Do(&s.Suspend{Member: "DELTA", Lift: true})), "c deal -10000.00, c no-cover-over")
}

func TestAStopOutWithNoCoverIsToldThoughAStopLossRaisedTheAlarm(t *testing.T) {
	r := withClient(t)
	r.Do(scripted(t, "account-deposit member=DELTA account=c amount=-410000")...)
	r.Do(&s.Suspend{Member: "DELTA"})
	causes := func(price string) (list []string) {
		for _, e := range sessiontest.Of[s.AccountAlert](r.Do(bidAt(price))) {
			if e.Kind == s.AccountUncovered {
				list = append(list, e.Cause.String())
			}
		}
		return list
	}
	assert.Equal(t, "at the stop-loss", fmt.Sprint(causes("399")), "[stop_loss]")
	assert.Equal(t, "at the stop-out", fmt.Sprint(causes("395")), "[stop_out]")
	assert.Equal(t, "back at the stop-loss", fmt.Sprint(causes("399")), "[]")
	assert.Equal(t, "accounts with an alarm", r.DealerBooks("DELTA", r.Time)[0].Uncovered, 1)
	r.Do(bidAt("399.80"))
	assert.Equal(t, "once the price is back", r.DealerBooks("DELTA", r.Time)[0].Uncovered, 0)
}

func TestASwapFreePositionIsPointedOutAfter30Days(t *testing.T) {
	r := withClient(t)
	r.Do(scripted(t, "account member=DELTA id=c swap-free=yes")...)
	const month = 30 * 24 * 3600 * second
	for age, want := range map[s.Time]int{month: 0, month + 1: 1} {
		a, _ := r.Account(client, r.Time+age)
		assert.Equal(t, fmt.Sprint("aged positions after ", age), a.Aged, want)
	}
}

func TestAChangeOfTermsIsToldWhenItIsMadeAndWhenItHolds(t *testing.T) {
	r := withClient(t)
	made := sessiontest.Of[s.DealingGroupSet](r.Do(scripted(t, "dealing-group member=DELTA id=g max-leverage=20")...))
	assert.Equal(t, "now and next", fmt.Sprint(len(made), made[0].MaxLeverage, made[0].Next.MaxLeverage), "1 50 20")
	r.Settle()
	held := sessiontest.Of[s.DealingGroupSet](r.Open(2026_12_22))
	assert.Equal(t, "now and next", fmt.Sprint(len(held), held[0].MaxLeverage, held[0].Next), "1 20 <nil>")
}

func TestAccountsAreImportedAllOrNone(t *testing.T) {
	r := withClient(t)
	row := func(id s.AccountID, group s.DealingGroupID, balance s.Figure) s.ImportedAccount {
		return s.ImportedAccount{AccountSetup: s.AccountSetup{Account: id, Group: group}, Balance: balance}
	}
	good := row("new", "g", "1000")
	for bad, reason := range map[s.ImportedAccount]s.Reason{
		row("bad", "none", ""):   s.ReasonUnknownGroup,
		row("bad", "", ""):       s.ReasonUnknownGroup,
		row("b a d", "g", ""):    s.ReasonNotAllowed,
		row("bad", "g", "-1"):    s.ReasonAmount,
		row("bad", "g", "0.001"): s.ReasonAmount,
		row("new", "g", ""):      s.ReasonNotAllowed,
		row("c", "", "1000"):     s.ReasonNotAllowed,
	} {
		text := r.Refuse(reason, &s.ImportAccounts{Member: "DELTA", Accounts: []s.ImportedAccount{good, bad}})
		if !strings.Contains(text, fmt.Sprintf("because of %q", bad.Account)) {
			t.Errorf("the refusal of %+v does not name it: %s", bad, text)
		}
	}
	all := &s.ImportAccounts{Member: "DELTA", Accounts: []s.ImportedAccount{good, row("empty", "g", "0.00"), row("c", "", "")}}
	events := r.Do(all)
	assert.Equal(t, "accounts", len(sessiontest.Of[s.AccountSet](events)), 3)
	assert.Equal(t, "credits", told(events), "new deposit 1000.00")
	r.Refuse(s.ReasonNotAllowed, all)
}

func TestGroupsAreImportedAllOrNone(t *testing.T) {
	r := withClient(t)
	good := s.DealingGroupEdit{Group: "new", Instrument: sessiontest.USD}
	for want, bad := range map[string]s.DealingGroupEdit{
		"it has no instrument":     {Group: "bare"},
		"not traded here":          {Group: "new", Instrument: "RUB/AMD"},
		"max_leverage must be":     {Group: "new", MaxLeverage: new(dealing.Leverage(dealing.MaxLeverage + 1))},
		"set for one instrument":   {Group: "new", TermsEdit: dealing.TermsEdit{CloseOnly: new(true)}},
		"accounting cannot change": {Group: "g", Accounting: new(dealing.Hedging)},
	} {
		text := r.Refuse(s.ReasonNotAllowed, &s.ImportDealingGroups{Member: "DELTA", Edits: []s.DealingGroupEdit{good, bad}})
		if !strings.Contains(text, want) {
			t.Errorf("the refusal lacks %q: %s", want, text)
		}
	}
	r.Do(&s.ImportDealingGroups{Member: "DELTA", Edits: []s.DealingGroupEdit{good, {Group: "new", Instrument: sessiontest.EUR}}})
	assert.Equal(t, "instruments of the new group", len(r.Market().DealingGroups[1].Instruments), 2)
}

func TestTheMostGroupsOfOneDealer(t *testing.T) {
	r := sessiontest.New(t, sessiontest.Market())
	group := func(dealer s.MemberID, n int) s.Command {
		return scripted(t, fmt.Sprintf("dealing-group member=%s id=g%d instrument=USD/AMD", dealer, n))[0]
	}
	for n := range dealing.MaxGroups {
		r.Do(group("DELTA", n))
	}
	if text := r.Refuse(s.ReasonNotAllowed, group("DELTA", dealing.MaxGroups)); !strings.Contains(text, "more than 32 groups") {
		t.Errorf("the refusal is: %s", text)
	}
	r.Do(group("GAMMA", 0))
}

func TestAnImportCountsItsOwnAccountsTowardsTheMost(t *testing.T) {
	x, c := withClient(t).Exchange, &s.ImportAccounts{Member: "DELTA"}
	for n := range dealing.MaxAccounts {
		c.Accounts = append(c.Accounts, s.ImportedAccount{AccountSetup: s.AccountSetup{Account: s.AccountID(fmt.Sprint("a", n)), Group: "g"}})
	}
	wantRefusal(t, x.Apply(x.Now(), c),
		`limit: nothing is imported, because of "a199999": DELTA would have more than 200,000 accounts, the most for one dealer`)
}

func TestEdition1HasNoDealing(t *testing.T) {
	_, err := s.NewAt(withClient(t).Market(), s.Edition1)
	assert.Fails(t, err, "cannot run under edition 1")

	x, err := s.NewAt(sessiontest.Market(), s.Edition1)
	assert.OK(t, err)
	for _, c := range []s.Command{
		&s.SetDealingGroup{}, &s.ImportDealingGroups{}, &s.RemoveDealingGroup{}, &s.SetAccount{}, &s.ImportAccounts{}, &s.FundAccount{},
		&s.ShowAccount{}, &s.PlaceDeal{}, &s.SetDealLevels{}, &s.CancelDeal{}, &s.RequestQuote{}, &s.CorrectAccount{},
	} {
		assert.Equal(t, catalog.Commands.Of(c).Name, sessiontest.Of[s.Rejected](x.Apply(0, c))[0].Reason, s.ReasonEdition)
	}
}
