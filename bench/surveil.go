package main

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"time"

	"github.com/luma-fx/luma/internal/files/script"
	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/internal/reports/surveil"
	"github.com/luma-fx/luma/session"
)

// surveil times the detectors on one day, as a journal and as a script. Its cancels come on top of its orders.
func (b *bench) surveil() error {
	orders, target := b.pick(50_000, 1_000_000), "< 10"
	if b.quick {
		target = ""
	}
	lines := surveilledDay(plainWorkload(b.seed, 2*orders, 1000), orders)
	day, err := journalOf(lines)
	if err != nil {
		return err
	}
	start := time.Now()
	read, err := surveil.ReadJournal(bytes.NewReader(day), surveil.Options{})
	if err != nil {
		return err
	}
	alerts := len(read.Alerts())
	b.add("surveil_s", time.Since(start).Seconds(), target, fmt.Sprintf("every detector on a journal of %d orders (%d alerts)", orders, alerts))

	seconds, err := b.surveilScript(lines)
	b.add("surveil_script_s", seconds, target, "luma surveil on that day as a script, which it must also read and run")
	return err
}

// surveilledDay returns a whole day with so many of a workload's orders, spread over four hours.
func surveilledDay(w *workload, orders int) (lines []script.Line) {
	give := func(commands ...session.Command) {
		for _, c := range commands {
			lines = append(lines, script.Line{Command: c})
		}
	}
	for _, c := range opening(2026_12_21, market()) {
		if deposits, ok := c.(*session.Import); ok { // No line gives an import.
			for i := range deposits.Deposits {
				give(&deposits.Deposits[i])
			}
		} else {
			give(c)
		}
	}
	const opens, seconds = 11 * 60 * 60, 4 * 60 * 60
	var clock session.Clock
	for n, given := 0, 0; given < orders; n++ {
		if now := session.Clock(opens + seconds*given/orders); now != clock {
			clock, lines = now, append(lines, script.Line{Clock: &now})
		}
		if o, member := &w.ops[n], memberID(int(w.ops[n].member)); o.action == cancel {
			give(&session.Cancel{Member: member, ID: w.id(int(o.target))})
		} else {
			give(&session.Order{Member: member, ID: w.id(n), Instrument: symbol, Side: o.side, TimeInForce: o.tif, Qty: o.qty, Price: o.price})
			given++
		}
	}
	give(&session.Advance{To: session.PostTrading}, &session.Advance{To: session.Closed}, &session.Settle{})
	return lines
}

func journalOf(lines []script.Line) ([]byte, error) {
	runner, err := script.NewRunner(market(), session.NewestEdition())
	if err != nil {
		return nil, err
	}
	var encoder journal.Encoder
	day := journal.AppendHeader(nil, journal.Header{Day: 1, Opening: runner.Exchange().Snapshot().State})
	runner.Journal = func(r *journal.Record) { day = encoder.Append(day, r) }
	for _, line := range lines {
		runner.Run(line)
	}
	return day, nil
}

func (b *bench) surveilScript(lines []script.Line) (seconds float64, err error) {
	var text []byte
	for _, line := range lines {
		if line.Clock != nil {
			text = fmt.Appendln(text, "time", line.Clock)
		} else {
			text = fmt.Appendln(text, script.Format(line.Command))
		}
	}
	toml := fmt.Appendf(nil, "[[instrument]]\nsymbol = %q\ntick = %q\nreference_price = %q\n", symbol, tick, middle)
	for n := range members {
		toml = fmt.Appendf(toml, "[[member]]\nid = %q\n", memberID(n))
	}
	dayPath, marketPath := filepath.Join(b.dir, "surveilled.day"), filepath.Join(b.dir, "surveilled.toml")
	if err := errors.Join(b.build(), os.WriteFile(dayPath, text, 0o600), os.WriteFile(marketPath, toml, 0o600)); err != nil {
		return 0, err
	}
	start := time.Now()
	if out, err := exec.CommandContext(b.ctx, b.luma, "surveil", "--json", "--market", marketPath, dayPath).CombinedOutput(); err != nil {
		return 0, fmt.Errorf("luma surveil: %w: %s", err, out)
	}
	return time.Since(start).Seconds(), nil
}
