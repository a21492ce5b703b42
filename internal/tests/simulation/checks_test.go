package simulation

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/luma-fx/luma/internal/batch"
	"github.com/luma-fx/luma/internal/dealing"
	"github.com/luma-fx/luma/internal/machine/archive"
	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/internal/records/link"
	"github.com/luma-fx/luma/session"
)

// digestInterval is how many batches lie between two comparisons of the replicas, replays included.
const digestInterval = 16

// checkBatch follows each batch that a replica applies.
func (n *node) checkBatch(b *batch.Batch) {
	if ahead := b.Time - n.world.clock(); ahead > (goodClock + batch.MaxSkew).Microseconds() {
		n.failf("wrong clocks took the exchange %d µs into the future", ahead)
	}
	if n.venue.ClocksLeapt() {
		n.happened[leapRefused] = true
	}
	if b.Index > n.batches {
		if n.now-n.moved > 2*time.Second || n.world.clock()-b.Time > 2*time.Second.Microseconds() {
			n.stood = session.Time(n.world.clock() + 2*time.Second.Microseconds())
		}
		n.batches, n.moved = b.Index, n.now
	}
	if b.Index%digestInterval == 0 {
		n.checkDigest(b.Index)
	}
}

func (n *node) checkDigest(index uint64) {
	digest := n.venue.Digest()
	if first, ok := n.digests[index]; ok && first != digest {
		n.failf("replicas differ: after batch %d, %v has the digest %v, and another had %v", index, n, digest, first)
	}
	n.digests[index] = digest
	n.tracef("%v: digest %v after batch %d", n, digest, index)
}

// check holds what everybody sent and was told against what the replicas have stored.
func (w *world) check() {
	for _, n := range w.nodes {
		for ; n.applied < len(w.log.entries); n.applied++ {
			n.apply(w.log.entries[n.applied])
		}
		n.checkDigest(w.nodes[0].sequencer.Index())
		all, err := n.venue.Export(archive.Whole)
		w.must(err)
		_, err = all.WriteTo(io.Discard)
		w.must(errors.Join(err, all.Close(), n.venue.Archive().Damage().Err()))
	}
	journals := w.nodes[0].journals()
	for _, n := range w.nodes[1:] {
		same(w, fmt.Sprintf("the journals of %v and of node 1", n), n.journals(), journals)
	}
	h := w.readHistory(journals)
	same(w, "the operator's results and the journal's", w.operator.acts, h.acts)
	same(w, "the dealer's requests and the journal's", w.dealer.done, h.requests[desk])
	if !maps.Equal(h.paidOut, w.operator.paidIn) {
		w.failf("money is not conserved: %v came in, and %v went out", w.operator.paidIn, h.paidOut)
	}
	for _, n := range w.nodes {
		n.checkAccounts(h)
	}
	for _, t := range w.traders {
		t.checkRequests(h)
		t.checkReports(h)
		archived := w.nodes[0].archived(t.Trader)
		for _, n := range w.nodes[1:] {
			same(w, fmt.Sprintf("%s's messages on %v and on node 1", t.Trader, n), slices.Concat(n.archived(t.Trader)...), slices.Concat(archived...))
		}
		t.checkTold(archived)
		t.checkBusts(slices.Concat(archived...))
	}
}

// same fails at the first difference between two lists.
func same[T comparable](w *world, what string, a, b []T) {
	w.t.Helper()
	item := func(list []T, i int) string {
		if i >= len(list) {
			return "nothing"
		}
		return fmt.Sprintf("%.400q", spell(fmt.Sprintf("%+v", list[i])))
	}
	for i := range max(len(a), len(b)) {
		if i >= len(a) || i >= len(b) || a[i] != b[i] {
			w.failf("%s differ at item %d:\n%s\n%s", what, i+1, item(a, i), item(b, i))
		}
	}
}

func (n *node) journals() (journals []string) {
	days, err := n.venue.Days()
	n.must(err)
	for _, day := range days {
		_, r, err := n.venue.Journal(day.Date)
		n.must(err)
		data, err := io.ReadAll(r)
		n.must(err)
		if sha256.Sum256(data) != day.JournalHash {
			n.failf("the journal of %v on %v does not match its hash", day.Date, n)
		}
		journals = append(journals, string(data))
	}
	return journals
}

// mostResets is more than any run has.
const mostResets = 100

// archived returns all of the messages to a trader, by series.
func (n *node) archived(trader session.TraderID) (all [][]string) {
	for series := range link.Series(mostResets) {
		var messages []string
		n.must(n.venue.Sent(link.Span{Trader: trader, Series: series, From: 1, To: math.MaxInt64}, func(seq link.SeqNum, m []byte) bool {
			messages = append(messages, string(m))
			if int(seq) != len(messages) {
				n.failf("%v lacks message %d to %s", n, len(messages), trader)
			}
			return true
		}))
		all = append(all, messages)
	}
	return all
}

// A history is what the journals say.
type history struct {
	requests map[session.TraderID][]string
	reports  map[session.TraderID][]report
	trades   map[session.MemberID][]uint64
	opened   session.Time            // the day that has been read so far
	dayOf    map[string]session.Time // by trader and request, when its day was opened
	paused   bool
	acts     []act
	paidOut  map[session.Currency]session.Amount
	accounts map[dealing.Owner]session.DealingBalance
}

// readHistory also replays each journal on an exchange that has never been restarted.
func (w *world) readHistory(journals []string) *history {
	h := &history{
		requests: map[session.TraderID][]string{}, reports: map[session.TraderID][]report{},
		trades: map[session.MemberID][]uint64{}, dayOf: map[string]session.Time{},
		paidOut: map[session.Currency]session.Amount{}, accounts: map[dealing.Owner]session.DealingBalance{},
	}
	x, err := session.NewAt(genesis().Market, genesis().Edition)
	w.must(err)
	var codec session.Codec
	for _, data := range journals {
		r, err := journal.NewReader(strings.NewReader(data))
		w.must(err)
		for record, err := r.Next(); !errors.Is(err, io.EOF); record, err = r.Next() {
			w.must(err)
			if !bytes.Equal(codec.AppendEvents(nil, x.Apply(record.At, record.Command)), codec.AppendEvents(nil, record.Events)) {
				w.failf("the journal's %T %+[1]v gives other events when it is replayed", record.Command)
			}
			h.add(w, record)
		}
	}
	return h
}

func (h *history) add(w *world, record *journal.Record) {
	reportsDue(h.reports, record)
	switch record.By.Role {
	case journal.Trader:
		id := session.TraderID(strings.Clone(record.By.Name))
		h.requests[id] = append(h.requests[id], describe(record.Command))
		h.dayOf[fmt.Sprint(id, describe(record.Command))] = h.opened
	case journal.Operator:
		h.acts = append(h.acts, newAct(record.At, record.Command, record.Events))
	case journal.Exchange:
		if _, absent := record.Command.(*session.CancelAll); absent {
			w.happened[absentCancelled] = true
		}
	}
	for _, event := range record.Events {
		h.followMoney(w, event)
		switch e := event.(type) {
		case *session.Trade:
			w.happened[traded] = true
			if h.paused {
				w.failf("trade %d was made in the pause after an outage", e.Number)
			}
			h.capture(e)
		case *session.Busted:
			w.happened[busted] = true
			h.capture(&e.Trade)
		case *session.AccountEntry:
			h.followAccount(w, e)
		case *session.Paused:
			w.happened[outageEnded], h.paused = true, e.Until != 0
		case *session.Reopened:
			w.happened[reopened] = true
		case *session.PhaseChanged:
			if _, opens := record.Command.(*session.Open); opens {
				h.opened, h.paused = record.At, false
			}
		}
	}
}

// capture notes that trade capture must give both sides a report of a trade.
func (h *history) capture(t *session.Trade) {
	for _, member := range []session.MemberID{t.Buy.Member, t.Sell.Member} {
		member = session.MemberID(strings.Clone(string(member)))
		h.trades[member] = append(h.trades[member], uint64(t.Number))
	}
}
