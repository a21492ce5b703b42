package main

import (
	"cmp"
	"fmt"
	"os"
	"runtime"
	"slices"
	"time"

	"github.com/luma-fx/luma/internal/fix/codes"
	"github.com/luma-fx/luma/internal/fix/feed"
	"github.com/luma-fx/luma/internal/fix/gateway"
	"github.com/luma-fx/luma/internal/machine/archive"
	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/records/link"
	"github.com/luma-fx/luma/internal/web/metrics"
	"github.com/luma-fx/luma/replication"
	"github.com/luma-fx/luma/session"
)

// serialCost returns the nanoseconds for each command that the goroutine which applies the log takes, on the node that
// has the traders. It has a real archive, whose own goroutines have the other processors. Nobody subscribes, and no
// checkpoint falls due.
func (b *bench) serialCost(w *workload) (float64, error) {
	dir, err := os.MkdirTemp(b.dir, "serial")
	if err != nil {
		return 0, err
	}
	defer os.RemoveAll(dir)
	v, out := venue.New(venue.Config{Node: 1, Archive: archive.Options{Dir: dir}}), new(outlet)
	v.Connect(out, feed.New(v.Read), metrics.New())
	if _, err := v.Open(); err != nil {
		return 0, err
	}
	defer v.Close()
	batch := replication.Batch{Node: 1, Time: time.Now().UnixMicro()}
	apply := func(commands [][]byte) error {
		for batch.Commands = range slices.Chunk(commands, fullEntry) {
			batch.Index, batch.Time = batch.Index+1, batch.Time+1000
			batch.Stamp = batch.Time
			if err := v.Apply(&batch); err != nil {
				return err
			}
		}
		return nil
	}
	prelude, err := founding(market())
	if err != nil {
		return 0, err
	}
	commands := logOf(w, session.Time(batch.Time))
	if err := cmp.Or(apply(prelude), apply(commands[:w.warm])); err != nil {
		return 0, err
	}
	runtime.GC()
	start := time.Now()
	err = apply(commands[w.warm:])
	took := time.Since(start)
	var trades uint64
	err = cmp.Or(err, v.Read(func(x *session.Exchange) { trades = x.Instruments()[0].Trading.Trades }))
	if err == nil && (int(trades) != w.want.trades || out.delivered < len(w.ops)) {
		err = fmt.Errorf("the venue made %d trades of %d, and sent %d bytes", trades, w.want.trades, out.delivered)
	}
	return float64(took) / float64(len(w.ops)-w.warm), err
}

// An outlet copies what it is given, as a connection does, and sends it nowhere.
type outlet struct {
	gateway.Router
	copied    [members + 1][]byte
	delivered int
}

func (o *outlet) Deliver(c link.Conn, messages []byte) {
	o.copied[c], o.delivered = append(o.copied[c][:0], messages...), o.delivered+len(messages)
}

// founding returns the log of an exchange up to its first order: it is trading, and every trader is logged on.
func founding(m session.Market) (log [][]byte, err error) {
	const operator = "operator"
	genesis := venue.Genesis{
		CompID: compID, Market: m, Edition: session.NewestEdition(), Logins: []venue.Login{{Name: operator, Role: venue.Operator}},
	}
	command, err := genesis.Command()
	log = append(log, command)
	for n, c := range opening(2026_12_21, m) {
		command, errAction := (&venue.Action{Key: fmt.Sprint(n), By: operator, Command: c}).Encode()
		log, err = append(log, command), cmp.Or(err, errAction)
	}
	for n := range members {
		log = append(log, new(link.Codec).Append(nil, &link.Command{
			Kind: link.Logon, Trader: session.TraderID(memberID(n)), Conn: link.Conn(n + 1), NextIn: 2, Password: new(link.Access).PasswordTag(),
		}))
	}
	return log, err
}

// logOf returns a workload as a gateway would put it in the log, in the workload's own sequence.
func logOf(w *workload, sent session.Time) (commands [][]byte) {
	var codec link.Codec
	var traders [members]session.TraderID
	var sequence [members]link.SeqNum
	for n := range traders {
		traders[n], sequence[n] = session.TraderID(memberID(n)), 2
	}
	log := make([]byte, 0, 2*commandBytes*len(w.ops))
	for n, o := range w.ops {
		sequence[o.member]++
		c := link.Command{Kind: link.Trade, Trader: traders[o.member], Conn: link.Conn(o.member + 1), NextIn: sequence[o.member]}
		c.Terms.Side, c.Timing.Sent = codes.Side(o.side), sent
		if o.action == cancel {
			c.Request, c.Terms.Symbol = &session.Cancel{ID: w.id(int(o.target)), RequestID: w.id(n)}, symbol
		} else {
			c.Request = &session.Order{ID: w.id(n), Instrument: symbol, Side: o.side, TimeInForce: o.tif, Qty: o.qty, Price: o.price}
		}
		start := len(log)
		log = codec.Append(log, &c)
		commands = append(commands, log[start:])
	}
	return commands
}
