package certify

import (
	"context"
	"fmt"

	"github.com/luma-fx/luma/internal/fix"
)

// In these steps something is lost, and the engine must recover it.

func (t *trial) gap(ctx context.Context) (string, error) {
	t.prompt("Two more fills come now, and the first one's report is lost: ask for it with a ResendRequest (35=2).")
	t.relay.set(isFill)
	lost, err := t.fill(ctx)
	if err != nil {
		return "", err
	}
	t.relay.set(nil)
	t.hole = hole{seq: lost.seq()}
	if _, err := t.fill(ctx); err != nil {
		return "", err
	}
	return fmt.Sprintf("Asked for message %d, and took the fill that was resent.", t.hole.seq), t.regain(ctx)
}

// regain returns once the engine has asked for the message that was kept from it, and taken it.
func (t *trial) regain(ctx context.Context) error {
	advice := fmt.Sprintf("The engine did not ask for message %d, a fill that it never got. When a MsgSeqNum is higher "+
		"than expected, a Logon's too, send a ResendRequest (35=2) from the number that was expected.", t.hole.seq)
	// An engine that answers a probe from beyond the hole is not going to ask, so there is no need to wait.
	if err := t.probe(ctx); err != nil {
		return err
	}
	if !t.hole.resent {
		err := t.await(ctx, advice, func(e *event) (bool, error) {
			if !t.hole.asked && e.sent(fix.Heartbeat) && e.number(fix.TestReqID) > t.hole.seq {
				return false, fault(advice)
			}
			return t.hole.resent, nil
		})
		if err != nil {
			return err
		}
	}
	return t.confirm(ctx, "the resend")
}

func (t *trial) resend(ctx context.Context) (string, error) {
	var dead *line
	t.relay.set(func(e *event) bool {
		if dead == nil && e.fromEngine && !e.Type().Admin() && !e.resent() {
			dead = e.line
		}
		return e.line == dead
	})
	t.prompt("Send a second order, which will be lost with its connection: log on again, and resend it when asked.")
	var lost *event
	err := t.await(ctx, "The engine sent no request.", func(e *event) (bool, error) {
		lost = e
		return e.lost && e.fromEngine && !e.Type().Admin(), nil
	})
	if err != nil {
		return "", err
	}
	t.doomed = lost.line
	lost.line.cut()
	overdue := "The engine did not log on again: it must reconnect by itself when its connection is cut."
	if err := t.until(ctx, overdue, func() bool { return t.line != lost.line }); err != nil {
		return "", err
	}
	repeated, err := t.awaitRepeat(ctx, lost)
	switch {
	case err != nil:
		return "", err
	case !repeated:
		return fmt.Sprintf("Gap-filled message %d. That is allowed, but the request never took effect: "+
			"the engine's application must learn of that.", lost.seq()), t.confirm(ctx, "its gap fill")
	}
	err = t.await(ctx, "The request that was resent had no answer.", func(e *event) (bool, error) {
		if e.got(fix.Reject) && e.number(fix.RefSeqNum) == lost.seq() {
			return false, faultf("The exchange rejected the resent %s. Resend a valid message as it was, with "+
				"PossDupFlag (43=Y) and its first SendingTime in OrigSendingTime (122).", describeReject(e))
		}
		return !e.fromEngine && !e.ended && !e.Type().Admin(), nil
	})
	if err != nil {
		return "", err
	}
	return fmt.Sprintf("Logged on again, and resent message %d with PossDupFlag.", lost.seq()), t.confirm(ctx, "its resend")
}

// awaitRepeat reports whether the engine resends a request that was lost, or fills its gap.
func (t *trial) awaitRepeat(ctx context.Context, lost *event) (repeated bool, err error) {
	overdue := fmt.Sprintf("The engine did not answer the ResendRequest: it must resend message %d, or fill its gap.", lost.seq())
	err = t.await(ctx, overdue, func(e *event) (bool, error) {
		switch {
		case e.sent(fix.SequenceReset):
			return e.seq() <= lost.seq() && lost.seq() < e.number(fix.NewSeqNo), nil
		case !e.fromEngine || e.seq() != lost.seq():
			return false, nil
		case !e.resent():
			return false, faultf("The engine resent message %d without PossDupFlag: add 43=Y, and OrigSendingTime (122).", e.seq())
		case e.Type() != lost.Type() || e.Get(fix.ClOrdID) != lost.Get(fix.ClOrdID):
			return false, faultf("The engine resent another request as message %d: keep its MsgType and ClOrdID.", e.seq())
		}
		repeated = true
		return true, nil
	})
	return repeated, err
}

func (t *trial) failover(ctx context.Context) (string, error) {
	if _, err := t.resting(ctx); err != nil {
		return "", err
	}
	t.doomed = t.line
	dying, stopped := t.line.node, t.address()
	t.prompt("The node at %s stops now, and the order trades meanwhile: log on at another address, "+
		"with the numbers kept, and recover the fill.", stopped)
	// The line goes dead before it closes, or a quick engine would be back in time for the fill.
	t.relay.set(func(e *event) bool { return e.line.node == dying })
	t.relay.listeners[dying].Close()
	lost, err := t.fill(ctx)
	if err != nil {
		return "", err
	}
	t.hole = hole{seq: lost.seq()}
	if err := t.exchange.stopNode(dying); err != nil {
		return "", err
	}
	if err := t.exchange.awaitNodes(ctx); err != nil {
		return "", err
	}
	overdue := "The engine did not log on at another address. Give it all three, to try in turn " +
		"(in QuickFIX: SocketConnectHost1 and SocketConnectPort1, and so on)."
	if err := t.until(ctx, overdue, func() bool { return t.line.node != dying }); err != nil {
		return "", err
	}
	return fmt.Sprintf("Moved from %s to %s, and recovered the fill in message %d.", stopped, t.address(), t.hole.seq), t.regain(ctx)
}
