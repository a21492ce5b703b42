// Package reporttest makes journals for the tests of reports and audits, without a running exchange.
package reporttest

import (
	"bufio"
	"bytes"
	"crypto/ed25519"
	"crypto/sha256"
	_ "embed" // for the market and its days
	"io"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/luma-fx/luma/internal/files/marketfile"
	"github.com/luma-fx/luma/internal/files/script"
	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/internal/reports/auditkey"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/session"
)

var (
	//go:embed market.toml
	market []byte
	// Script is three days that use every kind of row.
	//go:embed three.day
	Script string
	// Dealing is two days of two dealers' accounts, with every kind of entry.
	//go:embed dealing.day
	Dealing string
)

// Key signs the tests' bundles.
var Key = auditkey.Private{Key: ed25519.NewKeyFromSeed(make([]byte, ed25519.SeedSize))}

// Exchange returns an idle exchange, with a market maker, client margin and awkward names.
func Exchange(t testing.TB) *session.Exchange { return exchangeAt(t, session.NewestEdition(), market) }

func exchangeAt(t testing.TB, e session.Edition, market []byte) *session.Exchange {
	file, err := marketfile.Parse("market.toml", market)
	assert.OK(t, err)
	x, err := session.NewAt(file.Market, e)
	assert.OK(t, err)
	return x
}

func author(c session.Command) journal.Author {
	switch c := c.(type) {
	case *session.Cancel:
		return journal.Author{Role: journal.Trader, Name: string(c.Member)}
	case *session.Order:
		return journal.Author{Role: journal.Trader, Name: string(c.Member)}
	case *session.Amend:
		return journal.Author{Role: journal.Trader, Name: string(c.Member)}
	}
	return journal.Author{Role: journal.Operator, Name: "operator"}
}

// Journals runs a script, and returns the journal of each day that it settles.
func Journals(t testing.TB, text string) [][]byte {
	return JournalsFrom(t, session.NewestEdition(), text)
}

// JournalsFrom is Journals for an exchange that starts at an edition.
func JournalsFrom(t testing.TB, e session.Edition, text string) [][]byte {
	return play(t, exchangeAt(t, e, market), text, alone)
}

func alone(c session.Command) []*journal.Record {
	return []*journal.Record{{By: author(c), Command: c}}
}

// play runs a script. For each line, give returns the commands that the journal gets, with their authors.
func play(t testing.TB, x *session.Exchange, text string, give func(session.Command) []*journal.Record) (days [][]byte) {
	lines, err := script.Parse("script", []byte(text))
	assert.OK(t, err)
	now := x.Zone().At(2026_12_21, 0)
	var encoder journal.Encoder
	day := journal.AppendHeader(nil, journal.Header{Day: 1, Opening: x.Snapshot().State})
	for _, line := range lines {
		if open, ok := line.Command.(*session.Open); ok {
			now = x.Zone().At(open.Date, 0)
		} else if line.Clock != nil {
			now = x.Zone().At(x.Date(), *line.Clock)
			continue
		}
		for _, r := range give(line.Command) {
			r.At, r.Events = now, x.Apply(now, r.Command)
			day = encoder.Append(day, r)
			if _, settled := r.Settled(); settled {
				days = append(days, day)
				day = journal.AppendHeader(nil,
					journal.Header{Day: uint32(len(days) + 1), Previous: sha256.Sum256(day), Opening: x.Snapshot().State})
			}
		}
	}
	return days
}

// Edited returns a journal with its header and each record as the functions leave them. Either may be nil.
func Edited(t testing.TB, day []byte, header func(*journal.Header), record func(*journal.Record)) []byte {
	in, err := journal.NewReader(bytes.NewReader(day))
	assert.OK(t, err)
	if header != nil {
		header(&in.Header)
	}
	var encoder journal.Encoder
	edited := journal.AppendHeader(nil, in.Header)
	for r, err := in.Next(); err != io.EOF; r, err = in.Next() { //nolint:errorlint // Next returns it bare.
		assert.OK(t, err)
		if record != nil {
			record(r)
		}
		edited = encoder.Append(edited, r)
	}
	return edited
}

// Rechained returns a run of journals with each record as a function leaves it, and with hashes that agree again.
func Rechained(t testing.TB, days [][]byte, record func(*journal.Record)) (edited [][]byte) {
	for n, day := range days {
		edited = append(edited, Edited(t, day, func(h *journal.Header) {
			if n > 0 {
				h.Previous = sha256.Sum256(edited[n-1])
			}
		}, record))
	}
	return edited
}

// BusyDay writes the journal of a day with so many accepted orders. ALPHA buys, the others sell, and each order that
// is still open 2,000 orders later is cancelled.
func BusyDay(t testing.TB, w io.Writer, orders int) {
	const lifetime = 2000
	x, out, random := Exchange(t), bufio.NewWriter(w), rand.New(rand.NewPCG(1, 2))
	now := x.Zone().At(2026_12_21, 11*60*60)
	var encoder journal.Encoder
	record := journal.AppendHeader(nil, journal.Header{Day: 1, Opening: x.Snapshot().State})
	apply := func(c session.Command) {
		events := x.Apply(now, c)
		if refusal, ok := events[0].(*session.Rejected); ok {
			t.Fatal(refusal)
		}
		record = encoder.Append(record, &journal.Record{At: now, By: author(c), Command: c, Events: events})
		_, _ = out.Write(record) // Flush tells.
		record = record[:0]
	}
	apply(&session.Open{Date: 2026_12_21})
	apply(&session.Deposit{Member: "ALPHA", Currency: "AMD", Amount: "90000000000000"})
	apply(&session.Deposit{Member: "BETA", Currency: "USD", Amount: "90000000000"})
	apply(&session.Deposit{Member: "GAMMA", Currency: "USD", Amount: "90000000000"})
	apply(&session.Advance{To: session.Trading})
	name := func(n int) (session.MemberID, session.OrderID) {
		return []session.MemberID{"ALPHA", "BETA", "ALPHA", "GAMMA"}[n%4], session.OrderID("20261221-" + strconv.Itoa(1e7+n))
	}
	middle := 40_000
	for n := range orders {
		now += session.Time(4 * 60 * 60 * 1e6 / orders)
		if n%(orders/400+1) == 0 {
			middle += random.IntN(5) - 2
		}
		o := session.Order{Instrument: "USD/AMD", Side: session.Side(n % 2), Qty: session.Qty(1000 * (1 + random.IntN(5)))}
		o.Member, o.ID = name(n)
		o.Price = session.Price(100 * (middle + random.IntN(21) - 10 + (n%2*2-1)*4))
		apply(&o)
		if n < lifetime {
			continue
		}
		member, id := name(n - lifetime)
		if old, ok := x.Order(session.TraderID(member), id); ok && old.Status.Open() {
			apply(&session.Cancel{Member: member, ID: id})
		}
	}
	apply(&session.Advance{To: session.PostTrading})
	apply(&session.Advance{To: session.Closed})
	apply(&session.Settle{})
	assert.OK(t, out.Flush())
}
