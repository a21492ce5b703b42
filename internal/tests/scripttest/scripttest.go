// Package scripttest plays day scripts: in memory, or on a node that runs in the test's own process.
package scripttest

import (
	"crypto/rand"
	"fmt"
	"testing"

	"github.com/luma-fx/luma/internal/files/script"
	"github.com/luma-fx/luma/internal/fix/client"
	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/node/deploy"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/session"
)

// Play gives each order over FIX, as its member's trader, and every other line as the login "operator".
// It returns the refusals.
func Play(t testing.TB, d *deploy.Deployment, v *venue.Venue, text string) (refusals []error) {
	t.Helper()
	lines, err := script.Parse("script", []byte(text))
	assert.OK(t, err)
	traders := map[session.MemberID]*client.Client{}
	trader := func(member session.MemberID) *client.Client {
		if traders[member] == nil {
			config, err := client.LoadProfile(d.TraderFile(session.TraderID(member)))
			assert.OK(t, err)
			traders[member], err = client.Dial(t.Context(), config, client.Handlers{})
			assert.OK(t, err)
		}
		return traders[member]
	}
	for _, line := range lines {
		var refusal error
		if o, ok := line.Command.(*session.Order); ok {
			_, refusal = trader(o.Member).Enter(t.Context(), client.Order{
				ID: o.ID, Instrument: o.Instrument, Side: o.Side, Qty: o.Qty, Price: o.Price, Stop: o.Stop,
				Visible: o.Visible, TimeInForce: o.TimeInForce, To: o.To, Account: o.Account,
			})
		} else {
			r, err := v.Do(t.Context(), venue.Action{Key: rand.Text(), By: "operator", Command: line.Command})
			assert.OK(t, err)
			if r.Refusal() != nil {
				refusal = r.Refusal()
			}
		}
		if refusal != nil {
			refusals = append(refusals, fmt.Errorf("line %d: %w", line.Number, refusal))
		}
	}
	for _, c := range traders {
		c.Close()
	}
	return refusals
}
