package audit

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/luma-fx/luma/internal/files/script"
	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/internal/reports/audit/recheck"
	"github.com/luma-fx/luma/session"
)

// replay gives the journal's commands to the exchange, up to the settlement, and returns how many there were.
// Each must give the events that the journal has, and those must pass the second check.
func replay(ctx context.Context, in *journal.Reader, x *session.Exchange) (commands int64, err error) {
	second := recheck.New(x.Market())
	second.Carry(x.Payments(), x.VoidedPayments(), x.Claims())
	second.CarryAccounts(x.DealingBalances())
	var c eventComparer
	for settled := false; !settled; {
		r, err := in.Next()
		if errors.Is(err, io.EOF) {
			return commands, errors.New("the journal ends before its day is settled")
		} else if err = errors.Join(err, ctx.Err()); err != nil {
			return commands, err
		}
		commands++
		if err = c.compare(r.Events, x.Apply(r.At, r.Command), x); err == nil {
			err = second.Check(r.Command, r.Events)
		}
		if err != nil {
			return commands, fmt.Errorf("journal record %d (%.200s): %w", commands, script.Format(r.Command), err)
		}
		_, settled = r.Settled()
	}
	return commands, nil
}

// An eventComparer compares events in this release's encoding, whichever release stored them.
type eventComparer struct {
	codec              session.Codec
	recorded, replayed []byte
	rejected           session.Rejected
	cancelled          session.Cancelled
}

// encode leaves out the sentence of a refusal: its reason is a rule, but its wording may improve.
func (c *eventComparer) encode(dst []byte, events []session.Event, i int) []byte {
	if i >= len(events) {
		return dst[:0]
	}
	one := [...]session.Event{events[i]}
	switch e := one[0].(type) {
	case *session.Rejected:
		c.rejected, one[0] = session.Rejected{Reason: e.Reason}, &c.rejected
	case *session.Cancelled:
		c.cancelled, one[0] = *e, &c.cancelled
		c.cancelled.Text = ""
	}
	return c.codec.AppendEvents(dst[:0], one[:])
}

func (c *eventComparer) compare(recorded, replayed []session.Event, x *session.Exchange) error {
	for i := range max(len(recorded), len(replayed)) {
		c.recorded, c.replayed = c.encode(c.recorded, recorded, i), c.encode(c.replayed, replayed, i)
		if bytes.Equal(c.recorded, c.replayed) {
			continue
		}
		market := x.Market()
		has, gives := describe(recorded, i, &market), describe(replayed, i, &market)
		if has == gives { // They differ in what users are not shown.
			has, gives = fmt.Sprintf("%+v", recorded[i]), fmt.Sprintf("%+v", replayed[i])
		}
		return fmt.Errorf("event %d is not what the rules give\n  the journal has:  %s\n  the replay gives: %s", i+1, has, gives)
	}
	return nil
}

func describe(events []session.Event, i int, m *session.Market) string {
	if i >= len(events) {
		return "nothing"
	}
	return script.Describe(events[i], m).String()
}
