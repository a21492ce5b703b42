package dealingmodel

import (
	"encoding/json"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/files/marketfile"
	"github.com/luma-fx/luma/internal/files/script"
	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/session"
)

// An exchange is the real one. It has a twin that is often restored from a snapshot, and must never differ from it.
type exchange struct {
	t         *testing.T
	market    session.Market
	runner    *script.Runner
	twin      *session.Exchange
	chance    *rand.Rand
	histories map[string]history // by dealer and account
	events    []printed
	met       map[string]int
}

// A history is an account's entries, added up.
type history struct {
	entries int
	sum     number
}

func newExchange(t *testing.T, marketFile string, seed uint64, met map[string]int) *exchange {
	file, err := marketfile.Parse("market.toml", []byte(marketFile))
	assert.OK(t, err)
	x := &exchange{t: t, market: file.Market, chance: rand.New(rand.NewPCG(seed, 1)), histories: map[string]history{}, met: met}
	x.runner, err = script.NewRunner(file.Market, edition.Newest)
	assert.OK(t, err)
	x.runner.Journal = x.record
	x.restoreTwin()
	return x
}

// apply returns the essential events of a line.
func (x *exchange) apply(text string) []printed {
	lines, err := script.Parse("line", []byte(text))
	assert.OK(x.t, err)
	x.events = nil
	for _, l := range lines {
		x.runner.Run(l)
	}
	return x.events
}

func (x *exchange) record(r *journal.Record) {
	for _, e := range r.Events {
		if entry, ok := e.(*session.AccountEntry); ok {
			x.addUp(entry)
		}
		if brief, essential := script.Describe(e, &x.market).Brief(); essential {
			x.print(brief)
		}
	}
	x.compareTwin(r)
}

func (x *exchange) print(e script.Event) {
	data, err := json.Marshal(e)
	assert.OK(x.t, err)
	p, err := readEvent(data)
	assert.OK(x.t, err)
	x.events = append(x.events, p)
	if e.Name == "account" {
		sum := x.histories[words(p["member"], p["account"])].sum
		assert.Equal(x.t, "the balance that is shown", decimal(p.get("balance")).String(), sum.String())
	}
}

func (x *exchange) addUp(e *session.AccountEntry) {
	owner := words(e.Member, e.Account)
	h := x.histories[owner]
	h = history{h.entries + 1, h.sum.plus(luma.by(int(e.Change)))}
	x.histories[owner] = h
	assert.Equal(x.t, "the number of an entry of "+owner, int(e.Number), h.entries)
	assert.Equal(x.t, "the balance of "+owner, luma.by(int(e.Balance)).String(), h.sum.String())
}

func (x *exchange) compareTwin(r *journal.Record) {
	original := x.runner.Exchange()
	if events := x.twin.Apply(r.At, r.Command); len(events)+len(r.Events) > 0 && !reflect.DeepEqual(events, r.Events) {
		x.t.Fatalf("after a restore, %s gives other events", script.Format(r.Command))
	}
	unfinished := original.TickDue(r.At)
	assert.Equal(x.t, "a tick is due after a restore", x.twin.TickDue(r.At), unfinished)
	if unfinished {
		x.met["restored between ticks"]++
	} else if x.chance.IntN(10) > 0 {
		return
	}
	if !reflect.DeepEqual(x.twin.Snapshot(), original.Snapshot()) {
		x.t.Fatalf("after a restore, the state differs by %s", script.Format(r.Command))
	}
	x.restoreTwin()
	assert.Equal(x.t, "a tick is due on restoring", x.twin.TickDue(r.At), unfinished)
}

func (x *exchange) restoreTwin() {
	twin, err := session.Restore(x.runner.Exchange().Snapshot())
	assert.OK(x.t, err)
	x.twin = twin
}
