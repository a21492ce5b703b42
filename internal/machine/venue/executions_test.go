package venue

import (
	"slices"
	"testing"

	"github.com/luma-fx/luma/session"
)

func TestACloseOutIsNotTakenForACommandsOwnWork(t *testing.T) {
	own, clients := session.OrderState{Number: 1}, session.OrderState{Number: 2}
	events := []session.Event{
		&session.Cancelled{Reason: session.ReasonRequested}, &session.MarginAlert{},
		&session.Cancelled{Reason: session.ReasonCloseOut}, &session.Trade{Sell: clients},
	}
	if n := requestedCancels(events); n != 1 {
		t.Errorf("%d orders were cancelled on request, want 1", n)
	}
	if slices.ContainsFunc(events, fills(&own)) || !slices.ContainsFunc(events, fills(&clients)) {
		t.Error("the trade was put down to the wrong order")
	}
}
