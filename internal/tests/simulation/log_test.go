package simulation

import (
	"bytes"
	"hash/crc32"
	"slices"
	"time"
)

// A log stands in for Raft. It promises only that what is committed stays so, in one order for all.
type log struct {
	*world
	entries   [][]byte
	pending   []proposal
	electedAt time.Duration // when there is a leader again; zero while there is one
}

type proposal struct {
	entry []byte
	due   time.Duration
}

func (l *log) propose(entry []byte) {
	copies := 1
	if l.percent(l.weather.mishaps) {
		l.note(proposalDropped, "log")
		return
	}
	if l.percent(l.weather.mishaps) {
		l.note(proposalDoubled, "log")
		copies++
	}
	for range copies {
		longest := 10 * time.Millisecond
		if l.percent(l.weather.mishaps) {
			longest = pick(l.world, 200*time.Millisecond, 5*time.Second)
		}
		l.pending = append(l.pending, proposal{bytes.Clone(entry), l.now + l.weather.slowness + l.between(0, longest)})
	}
}

func (l *log) step() {
	if l.now < l.electedAt {
		return
	}
	if l.electedAt != 0 {
		l.elect()
	}
	waiting := l.pending[:0]
	for _, p := range l.pending {
		if p.due > l.now {
			waiting = append(waiting, p)
			continue
		}
		if len(waiting) > 0 {
			l.happened[proposalOvertaken] = true
		}
		l.entries = append(l.entries, p.entry)
		l.tracef("log: entry %d, %08x", len(l.entries), crc32.ChecksumIEEE(p.entry))
	}
	l.pending = waiting
}

// elect brings in a leader, which has some of what was proposed to the last.
func (l *log) elect() {
	l.electedAt = 0
	l.pending = slices.DeleteFunc(l.pending, func(proposal) bool { return l.percent(70) })
	for _, n := range l.nodes {
		if n.process != nil {
			n.sender.Resend()
		}
	}
}
