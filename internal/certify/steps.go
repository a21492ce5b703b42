package certify

import (
	"context"
	"fmt"

	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/internal/fix/codes"
	"github.com/luma-fx/luma/session"
)

// A step prompts, waits for the engine, and returns a sentence on what it saw.
type step struct {
	name string
	run  func(*trial, context.Context) (string, error)
}

var steps = []step{
	{"logon", (*trial).logon},
	{"order", (*trial).order},
	{"partial fill", (*trial).partialFill},
	{"gap", (*trial).gap},
	{"resend", (*trial).resend},
	{"failover", (*trial).failover},
	{"trade cancel", (*trial).tradeCancel},
	{"cancel", (*trial).cancel},
	{"logout", (*trial).logout},
}

// leastQty is a lot for each fill of the steps, and one to cancel.
const leastQty = 5 * lot

func (t *trial) logon(ctx context.Context) (string, error) {
	t.prompt("Log on at any of the addresses, with both sequence numbers at 1.")
	err := t.until(ctx, "No Logon was accepted: check the engine's addresses.", func() bool { return t.line != nil })
	if err != nil {
		return "", err
	}
	if err := t.confirm(ctx, "its Logon"); err != nil {
		return "", err
	}
	t.established = true
	return fmt.Sprintf("Logged on at %s, and answered a TestRequest.", t.address()), nil
}

func (t *trial) address() string { return t.Invitation.Addresses[t.line.node] }

func (t *trial) order(ctx context.Context) (string, error) {
	t.prompt("Send a day limit order (35=D) for at least %d, such as to buy 10000 USD/AMD at 400.00, and leave it open.", leastQty)
	var o order
	err := t.until(ctx, "No suitable order was accepted.", func() bool {
		for _, o = range t.orders {
			if o.left >= leastQty {
				return true
			} else if o.left > 0 {
				t.remark(fmt.Sprintf("The order %s is too small for the fills to come: send one for at least %d.", o.id, leastQty))
			}
		}
		return false
	})
	if err != nil {
		return "", err
	}
	return fmt.Sprintf("The order %s rests: %s %d %s at %s.", o.id, o.side, o.left, o.instrument, o.price),
		t.confirm(ctx, "its order's report")
}

func (t *trial) partialFill(ctx context.Context) (string, error) {
	t.prompt("Take the report of a partial fill (150=F, 39=1), which comes now.")
	report, err := t.fill(ctx)
	// An order of one lot, which was too small, may stand ahead of the other.
	for err == nil && report.Get(fix.LeavesQty) == "0" {
		report, err = t.fill(ctx)
	}
	if err != nil {
		return "", err
	}
	return fmt.Sprintf("Took a fill of %s, which leaves %s.", report.Get(fix.LastQty), report.Get(fix.LeavesQty)),
		t.confirm(ctx, "the fill")
}

func (t *trial) tradeCancel(ctx context.Context) (string, error) {
	t.prompt("Take the cancellation of a fill (150=H, with its ExecID in 19), which comes now. The quantity is not restored.")
	if err := t.exchange.operate(ctx, &session.Bust{Trade: t.lastTrade, Reason: "a step of certification"}); err != nil {
		return "", err
	}
	var report *event
	err := t.await(ctx, "The engine was not there for the cancellation: it must stay logged on.", func(e *event) (bool, error) {
		report = e
		return e.got(fix.ExecutionReport) && e.Char(fix.ExecType) == codes.ExecTradeCancel, nil
	})
	if err != nil {
		return "", err
	}
	return fmt.Sprintf("Took the cancellation of the fill %s, which leaves %s filled.", report.Get(fix.ExecRefID), report.Get(fix.CumQty)),
		t.confirm(ctx, "the cancellation of a fill")
}

func (t *trial) cancel(ctx context.Context) (string, error) {
	if t.cancelled == "" {
		o, err := t.resting(ctx)
		if err != nil {
			return "", err
		}
		t.prompt("Cancel what is left of the order %s (35=F).", o.id)
	}
	err := t.until(ctx, "No order was cancelled: send an OrderCancelRequest with the order's ClOrdID in OrigClOrdID (41).",
		func() bool { return t.cancelled != "" })
	return fmt.Sprintf("Cancelled the order %s.", t.cancelled), err
}

func (t *trial) logout(ctx context.Context) (string, error) {
	t.leaving = true
	t.prompt("Log out (35=5).")
	asked := false
	err := t.await(ctx, "The engine sent no Logout.", func(e *event) (bool, error) {
		asked = asked || e.sent(fix.Logout)
		switch {
		case e.got(fix.Logout) && !asked:
			return false, faultf("The exchange logged the engine out: %s.", e.Get(fix.Text))
		case e.ended && !asked:
			return false, fault("The engine hung up without a Logout: send one, and wait for the answer.")
		}
		// Once the answer is through, the node closes the line.
		return e.ended, nil
	})
	return "Logged out.", err
}
