package main

import (
	"cmp"
	"fmt"
	"time"

	"github.com/luma-fx/luma/session"
)

// days measures how memory and the time to restart grow, within a day and from day to day.
func (b *bench) days() error {
	small := b.pick(50_000, 1_000_000)
	w := plainWorkload(b.seed, 10*small, 1000)
	var seconds [2]float64
	for i, commands := range []int{small, 10 * small} {
		var err error
		if seconds[i], err = b.oneDay(w, commands); err != nil {
			return err
		}
	}
	b.add("day_growth", seconds[1]/seconds[0], "<= 12", "the time that ten times the commands take")
	return b.manyDays(w, small/4)
}

func (b *bench) oneDay(w *workload, commands int) (seconds float64, err error) {
	luma, err := b.startLoaded(1, market(), w)
	defer luma.stop()
	if err != nil {
		return 0, err
	}
	rate, err := luma.load.saturate(commands)
	if err != nil {
		return 0, err
	}
	return float64(commands) / rate, cmp.Or(luma.check(luma.load),
		luma.footprint(fmt.Sprintf("day_%dk", commands/1000), fmt.Sprintf("at the end of a day of %d commands", commands)))
}

func (c *cluster) residentMiB() (float64, error) {
	bytes, err := c.metric(0, "luma_process_resident_memory_bytes")
	return bytes / (1 << 20), err
}

// footprint reports the node's memory, and how long it takes to serve again after kill -9.
func (c *cluster) footprint(key, when string) error {
	memory, err := c.residentMiB()
	if err != nil {
		return err
	}
	kill(c.processes[0])
	start := time.Now()
	err = cmp.Or(c.start(0), c.awaitReady(0))
	c.add(key+"_memory_mib", memory, "", "resident "+when)
	c.add(key+"_restart_s", time.Since(start).Seconds(), "", "from kill -9 then, until it is ready")
	return err
}

func (b *bench) manyDays(w *workload, commands int) error {
	luma, err := b.startLoaded(1, market(), w)
	defer luma.stop()
	if err != nil {
		return err
	}
	var memory samples
	for day := range session.Date(20) {
		if day > 0 {
			luma.load.rewind()
			if err := luma.command(opening(2026_12_01+day, market())...); err != nil {
				return err
			}
		}
		resident, err := luma.tradeAndSettle(commands)
		if err != nil {
			return err
		}
		memory.add(resident)
	}
	target := "<= 1.1"
	if b.quick {
		target = "" // Memory levels off only after more history than these days make.
	}
	b.add("days_memory_growth", memory[15:].median()/memory[5:10].median(), target, "resident on days 16 to 20, over days 6 to 10")
	return luma.footprint("days_20", fmt.Sprintf("after 20 days of %d commands", commands))
}

// tradeAndSettle runs the open day to its end, and returns the node's memory then.
func (l loaded) tradeAndSettle(commands int) (mib float64, err error) {
	if _, err := l.load.saturate(commands); err != nil {
		return 0, err
	}
	if err := l.check(l.load); err != nil {
		return 0, err
	}
	if err := l.command(&session.Advance{To: session.PostTrading}, &session.Advance{To: session.Closed}, &session.Settle{}); err != nil {
		return 0, err
	}
	return l.residentMiB()
}
