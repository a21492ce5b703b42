package certify

import (
	"context"
	"fmt"
	"strings"
	"time"

	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/session"
)

// An engine that takes a message says nothing, so a probe follows: a TestRequest, which it answers only after all
// that came before. A node sends none on demand, and the relay cannot add one without shifting every later number.
// So the operator announces a band that has not changed, and the relay puts the TestRequest in the News's place.

func (t *trial) probe(ctx context.Context) error {
	return t.exchange.operate(ctx, &session.SetBand{Instrument: "USD/AMD"})
}

func isProbe(e *event) bool {
	return e.got(fix.News) && strings.Contains(e.Get(fix.Text), "band_percent=")
}

// makeTestRequest replaces a probe's News. The TestReqID is its number.
func makeTestRequest(e *event) {
	var b fix.Builder
	b.Begin(nil, fix.Header{
		Type: fix.TestRequest, Sender: compID, Target: e.Get(fix.TargetCompID), Seq: e.seq(), Time: time.Now().UnixMicro(),
	})
	b.Uint(fix.TestReqID, e.seq())
	_ = e.Parse(b.End()) // It has just been built.
}

// confirm returns once the engine has shown that it has read, and not rejected, all that it has been sent.
func (t *trial) confirm(ctx context.Context, after string) error {
	last := t.lastToEngine
	if err := t.probe(ctx); err != nil {
		return err
	}
	overdue := fmt.Sprintf("The engine did not answer the TestRequest (35=1) after %s: "+
		"it must send a Heartbeat with the same TestReqID (112).", after)
	return t.await(ctx, overdue, func(e *event) (bool, error) {
		if e.got(fix.Logon) || isProbe(e) { // The probe may have been lost with a connection, or dropped ahead of a gap.
			return false, t.probe(ctx)
		}
		return e.sent(fix.Heartbeat) && e.number(fix.TestReqID) > last, nil
	})
}
