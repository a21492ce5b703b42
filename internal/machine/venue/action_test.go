package venue

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/session"
)

func TestKeyMakesAnActionHappenOnce(t *testing.T) {
	c := newCluster(t, 3, plainMarket)
	c.do("open date=2026-12-21")
	deposit := Action{Key: "k", Command: c.parse("deposit member=ALPHA currency=AMD amount=100")[0]}
	c.commit(c.encode(deposit), c.encode(deposit))
	at := c.via.Now()

	c.nodes[1].crashAhead()
	c.nodes[2].jumpTo(c.nodes[0])
	c.setClock("2026-12-21 12:00:00")
	for _, c.via = range c.nodes {
		r := c.act(deposit)
		if _, ok := r.Events[0].(*session.Deposited); !ok || !r.Repeated || r.At != at {
			t.Errorf("node %d answers %+v, want the first result again", c.via.id, r)
		}
		assert.Equal(t, "balance", c.via.free("ALPHA", "AMD"), "100.00")
	}

	other := Action{Key: "k", Command: c.parse("deposit member=ALPHA currency=AMD amount=200")[0]}
	c.refused(c.act(other), `duplicate_key: the key "k" was used for another action`)
	c.do("phase trading\n" + restOfDay + "\nopen date=2026-12-22")
	assert.Equal(t, "repeated on a later day", c.act(deposit).Repeated, true)
	assert.Equal(t, "balance", c.via.free("ALPHA", "AMD"), "0.00")
}

func TestRefusalIsRepeatedToo(t *testing.T) {
	c := newCluster(t, 1, plainMarket)
	early := Action{Key: "k", Command: c.parse("deposit member=ALPHA currency=AMD amount=100")[0]}
	c.refused(c.act(early), "phase")
	c.do("open date=2026-12-21")
	c.refused(c.act(early), "phase")
	assert.Equal(t, "balance", c.via.free("ALPHA", "AMD"), "0.00")
}

func TestActionThatCannotBeLoggedIsNotProposed(t *testing.T) {
	c := newCluster(t, 1, plainMarket)
	long := strings.Repeat("x", longestText+1)
	for want, a := range map[string]Action{
		"1 to 300 bytes":         {Command: &session.Settle{}},
		"an idempotency":         {Key: strings.Repeat("k", MaxKeyLength+1), Command: &session.Settle{}},
		"MiB: split it":          {Key: "k", Command: &session.Import{Deposits: slices.Repeat([]session.Deposit{{Reference: long[1:]}}, 5000)}},
		"the text has 1001":      {Key: "k", Command: &session.Note{Text: long}},
		"the reference has":      {Key: "k", Command: &session.Import{Deposits: []session.Deposit{{}, {Reference: long}}}},
		"the name has":           {Key: "k", SetLogin: &Login{Name: long}},
		"the why has":            {Key: "k", Decision: &Decision{Why: long}},
		"the passwordhashes has": {Key: "k", Decision: &Decision{PasswordHashes: map[string]string{long: "h"}}},
		"no list may":            {Key: "k", Command: &session.Import{Deposits: make([]session.Deposit, longestList+1)}},
	} {
		if _, err := c.via.Do(t.Context(), a); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want %q", err, want)
		}
	}
	assert.Equal(t, "batches", len(c.log), 1)
}

func TestDoGivesUpWithTheOutcomeOpen(t *testing.T) {
	c := newCluster(t, 1, plainMarket)
	open := Action{Key: "k", By: "root", Command: &session.Open{Date: 20261221}}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := c.via.Do(ctx, open); !errors.Is(err, context.Canceled) {
		t.Fatalf("error %v, want the context's", err)
	}
	assert.Equal(t, "waiters left", len(c.via.waiters.all), 0)
	c.commit()
	assert.Equal(t, "it took effect all the same", c.act(open).Repeated, true)
}

func TestFirstGenesisCounts(t *testing.T) {
	c := &cluster{t: t}
	c.setClock("2026-12-21 09:00:00")
	c.via = c.addNode()
	if _, err := c.via.Do(t.Context(), Action{Key: "k", Command: &session.Settle{}}); !errors.Is(err, ErrNotFounded) {
		t.Errorf("error %v, want ErrNotFounded", err)
	}
	c.commit()
	c.via.RequestCheckpoint()
	c.via.crash()
	c.commit(genesisOf(t, plainMarket, edition.Newest), genesisOf(t, plainMarket+"[[member]]\nid = 'DELTA'", edition.Newest))
	assert.Equal(t, "traders", len(c.via.Traders()), 3)
}

func TestResultBoundsItsCancellations(t *testing.T) {
	c := newCluster(t, 1, plainMarket)
	c.do("open date=2026-12-21\ndeposit member=BETA currency=USD amount=20000000\nphase trading")
	beta := c.logOn("BETA")
	order := *c.parse("order member=BETA id=b instrument=USD/AMD side=sell qty=1000 price=400")[0].(*session.Order)
	var orders [][]byte
	for i := range maxResultMany + 5 {
		order.ID = session.OrderID(fmt.Sprint(i))
		orders = append(orders, beta.request(&order))
	}
	c.commit(orders...)
	r := c.try("cancel-all member=BETA")
	assert.Equal(t, "events", len(r.Events), maxResultMany)
	assert.Equal(t, "omitted", r.Omitted, 5)
	assert.Equal(t, "cancellations that the trader can ask for again",
		strings.Count(strings.Join(c.via.resends("BETA"), ""), "|150=4|"), maxResultMany+5)
}
