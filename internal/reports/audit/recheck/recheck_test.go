package recheck

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/reporttest"
	"github.com/luma-fx/luma/session"
)

// A fault stands for an engine that is wrong, which a replay would not notice. It returns false to drop the event.
type fault func(session.Event) bool

func in[E any](edit func(*E)) fault {
	return func(event session.Event) bool {
		if e, ok := any(event).(*E); ok {
			edit(e)
		}
		return true
	}
}

func without[E any](event session.Event) bool {
	_, is := any(event).(*E)
	return !is
}

func check(t *testing.T, day []byte, f fault) error {
	journal, err := journal.NewReader(bytes.NewReader(day))
	assert.OK(t, err)
	x, err := journal.Header.Exchange()
	assert.OK(t, err)
	books := New(x.Market())
	books.CarryAccounts(x.DealingBalances())
	for {
		r, err := journal.Next()
		if errors.Is(err, io.EOF) {
			return nil
		}
		assert.OK(t, err)
		if err := books.Check(r.Command, slices.DeleteFunc(r.Events, func(e session.Event) bool { return !f(e) })); err != nil {
			return err
		}
	}
}

func TestFaultsOfAnEngine(t *testing.T) {
	days := reporttest.Journals(t, reporttest.Script)
	for _, day := range days {
		assert.OK(t, check(t, day, func(session.Event) bool { return true }))
	}
	asAlpha := func(o *session.OrderState) {
		if o.ID == "g2" {
			o.Member = "ALPHA"
		}
	}
	for want, f := range map[string]fault{
		"order 1: lot: 1500 is not a positive multiple of 1000": in(func(e *session.Accepted) { e.Order.Qty += 500 }),
		"trade 1: lot: 9500":                     in(func(e *session.Trade) { e.Qty -= 500 }),
		"pre-deposit: ALPHA has -1000000.00 AMD": without[session.Deposited],
		"pre-deposit: BETA has 1000000.00 AMD, and its open orders need 1197000.00 AMD": in(func(e *session.Accepted) { e.Order.Qty *= 3 }),
		"order 3: pre-deposit: GAMMA has 20000.00 USD, and its open orders need 21000.00 USD": in(func(e *session.Amended) {
			e.Order.Qty = 21_000
		}),
		"pre-deposit: GAMMA has -6797500.00 AMD": in(func(e *session.Payment) { e.Amount *= 10 }),
		"trade 3: self-match: ALPHA is on both sides": func(e session.Event) bool {
			return in(func(e *session.Accepted) { asAlpha(&e.Order) })(e) && in(func(e *session.Trade) { asAlpha(&e.Buy) })(e)
		},
		"400.24 is beyond the limit of order 3":           in(func(e *session.Trade) { e.Price -= 100 }),
		"order 3 has 10000 left, not 11000":               in(func(e *session.Trade) { e.Qty += 1000 }),
		"is not an open sell of BETA":                     in(func(e *session.Trade) { e.Sell.Member = "BETA" }),
		"amount: 10000 lots at 400.25 are not 4002500.01": in(func(e *session.Trade) { e.Amount++ }),
		"fee: it is 200.13 AMD, not 200.12 AMD":           in(func(e *session.Trade) { e.Fee-- }), // 200.125
		"the trades in USD/AMD give 400.29, not 400.30":   in(func(e *session.VWAP) { e.Price += 100 }),
		"trade 4: VWAP: it is at 400.29 in post-trading":  without[session.VWAP],
		"netting: by its trades ALPHA receives 800000.00 AMD and pays 6405290.00 AMD": in(func(e *session.Obligation) {
			e.Pays.Add(1)
		}),
		"has no obligation in it":                without[session.Obligation],
		"fee: by its trades ALPHA owes 360.27":   in(func(e *session.Fee) { e.Amount.Add(1) }),
		"is not billed":                          without[session.Fee],
		"post-trading begins with orders open":   without[session.Cancelled],
		"settlement: ALPHA is not paid 0.01 AMD": in(func(e *session.Payment) { e.Amount-- }),
	} {
		if err := check(t, days[0], f); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("the check says: %v\nwant: %s", err, want)
		}
	}
}

func TestADayThatClosesTwiceIsCheckedTwice(t *testing.T) {
	books, closing := New(session.Market{}), []session.Event{&session.PhaseChanged{Phase: session.Closed}}
	assert.OK(t, books.Check(nil, closing))
	alpha := books.member("ALPHA")
	books.account(alpha, dram)
	alpha.fees.SetInt64(1)
	if err := books.Check(nil, closing); err == nil || !strings.Contains(err.Error(), "ALPHA is not billed 0.01 AMD") {
		t.Errorf("the check says: %v", err)
	}
}
