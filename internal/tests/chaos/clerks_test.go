//go:build unix

package chaos

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"sync"
	"time"

	"github.com/anishathalye/porcupine"
	"github.com/shopspring/decimal"

	"github.com/luma-fx/luma/internal/tests/exchangetest"
	"github.com/luma-fx/luma/internal/web/admin"
)

// An office is operators who deposit to, withdraw from and read one balance, of a member that does not trade. They
// ask any node, a cut-off one too, and repeat a change under its key until some node answers.
type office struct {
	c     *cluster
	began time.Time
	halt  func()

	mu      sync.Mutex
	history []porcupine.Operation
	repeats int // changes that an earlier attempt turned out to have made
}

const (
	clerks       = 4
	clerksMember = "DELTA"
)

type errand struct {
	verb  string // "deposit", "withdraw" or "read"
	drams int64
}

type result struct {
	refused bool
	balance int64
}

// account is what a balance does when it is used by one clerk at a time.
var account = porcupine.Model{
	Init: func() any { return int64(0) },
	Step: func(state, input, output any) (bool, any) {
		balance, e, r := state.(int64), input.(errand), output.(result)
		switch {
		case e.verb == "read":
			return r.balance == balance, balance
		case e.verb == "deposit":
			return !r.refused, balance + e.drams
		case e.drams > balance:
			return r.refused, balance
		}
		return !r.refused, balance - e.drams
	},
}

func (c *cluster) openOffice(seed uint64) *office {
	o := &office{c: c, began: time.Now()}
	o.halt = c.inBackground(clerks, func(ctx context.Context, clerk int) {
		r := rand.New(rand.NewPCG(seed, uint64(len(dealers)+clerk)))
		for ctx.Err() == nil {
			// Withdrawals are the larger, so that many are refused.
			e := []errand{{"deposit", 1 + r.Int64N(1000)}, {"withdraw", 1 + r.Int64N(2000)}, {"read", 0}}[r.IntN(3)]
			if err := o.run(clerk, e, r); err != nil {
				c.t.Errorf("%v: %v", e, err)
				return
			}
			time.Sleep(time.Duration(r.IntN(100)) * time.Millisecond)
		}
	})
	return o
}

func (o *office) run(clerk int, e errand, r *rand.Rand) error {
	call, key := time.Since(o.began), admin.NewKey()
	for {
		// Some attempts are given up early, so that their repeats race with them.
		patience := time.Duration(1+r.IntN(1000)) * time.Millisecond
		answer, repeated, err := o.try(o.c.Nodes[r.IntN(len(o.c.Nodes))], key, e, patience)
		now := time.Since(o.began)
		if err != nil && now-call < exchangetest.Patience {
			continue
		} else if err != nil {
			return err
		}
		o.mu.Lock()
		defer o.mu.Unlock()
		if repeated {
			o.repeats++
		}
		o.history = append(o.history,
			porcupine.Operation{ClientId: clerk, Input: e, Call: int64(call), Output: answer, Return: int64(now)})
		return nil
	}
}

func (o *office) try(n *node, key admin.Key, e errand, patience time.Duration) (_ result, repeated bool, _ error) {
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	if e.verb == "read" {
		members, err := admin.Get[[]admin.Member](ctx, o.c.clients[n], "members?member="+clerksMember)
		if err != nil {
			return result{}, false, err
		}
		return result{balance: decimal.RequireFromString(freeOf(members, "AMD")).IntPart()}, false, nil
	}
	outcome, err := o.c.tell(ctx, n, key, fmt.Sprintf("%s member=%s currency=AMD amount=%d", e.verb, clerksMember, e.drams))
	return result{refused: outcome.Refusal() != nil}, outcome.Repeated, err
}

// close ends the clerks' work, and checks that it was linearizable.
func (o *office) close() {
	t := o.c.t
	t.Helper()
	o.halt()
	verdict, info := porcupine.CheckOperationsVerbose(account, o.history, exchangetest.Patience)
	if verdict != porcupine.Ok {
		longest := slices.MaxFunc(append(info.PartialLinearizationsOperations()[0], nil),
			func(a, b []porcupine.Operation) int { return len(a) - len(b) })
		t.Errorf("linearizability: porcupine's verdict is %s. Of %d operations it can order %d, ending with %+v",
			verdict, len(o.history), len(longest), longest[max(0, len(longest)-4):])
	}
}

// total returns how many drams the clerks were told had moved.
func (o *office) total(verb string) (drams decimal.Decimal) {
	for _, op := range o.history {
		if e := op.Input.(errand); e.verb == verb && !op.Output.(result).refused {
			drams = drams.Add(decimal.NewFromInt(e.drams))
		}
	}
	return drams
}
