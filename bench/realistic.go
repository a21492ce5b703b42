package main

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"os"
	"time"

	"github.com/luma-fx/luma/session"
)

// leastCheckpoints is how many a realistic run must cross.
const leastCheckpoints = 3

// realistic measures the headline load: three instruments, UUIDs, TLS, 50 full-depth subscribers, and a run that is
// long enough to checkpoint.
func (b *bench) realistic() error {
	commands := b.pick(4_400_000, 6_000_000)
	w := realisticWorkload(b.seed, commands)
	for _, nodes := range []int{1, 3} {
		rate, pause, err := b.realisticOn(nodes, w, commands)
		if err != nil {
			return err
		}
		b.add(fmt.Sprint("market_throughput_", nodes), rate, "", fmt.Sprint("commands a second of the realistic load, on ", nodes))
		b.add(map[int]string{1: "stall_worst_ms", 3: "stall_worst_3_ms"}[nodes], 1000*pause.Seconds(), "<= 100",
			"the longest that no command was answered meanwhile")
	}
	fsync, err := b.fsyncCost()
	b.add("fsync_us", fsync/1000, "", "to append 4 KiB to a file on this disk, and sync it")
	return err
}

func (b *bench) realisticOn(nodes int, w *workload, commands int) (rate float64, pause time.Duration, err error) {
	luma, err := b.startLoadedOver(overTLS, nodes, withAllInstruments(market()), w)
	defer luma.stop()
	if err != nil {
		return 0, 0, err
	}
	before, err := luma.metric(0, "luma_checkpoints_total")
	if err != nil {
		return 0, 0, err
	}
	if rate, err = luma.watched(commands); err != nil {
		return 0, 0, err
	}
	after, err := luma.metric(0, "luma_checkpoints_total")
	if err == nil && after-before < leastCheckpoints {
		err = fmt.Errorf("the run crossed %v checkpoints, and should cross %d", after-before, leastCheckpoints)
	}
	luma.load.mu.Lock()
	pause = luma.load.longestPause
	luma.load.mu.Unlock()
	return rate, pause, cmp.Or(err, luma.check(luma.load))
}

func withAllInstruments(m session.Market) session.Market {
	for _, s := range symbols[1:] {
		i := m.Instruments[0]
		i.Symbol = s
		m.Instruments = append(m.Instruments, i)
	}
	return m
}

// realisticWorkload shuffles a plain workload for each instrument into one. They have 60%, 30% and 10% of the commands.
func realisticWorkload(seed uint64, commands int) *workload {
	var books [len(symbols)]*workload
	var turns []uint8 // whose op comes next
	for i, percent := range []int{60, 30, 10} {
		books[i] = plainWorkload(seed+uint64(i), (commands*percent+99)/100, 1000)
		for range books[i].warm {
			turns = append(turns, uint8(i))
		}
	}
	w := &workload{warm: len(turns)}
	for i, book := range books {
		for range book.ops[book.warm:] {
			turns = append(turns, uint8(i))
		}
	}
	later := turns[w.warm:]
	rand.New(rand.NewPCG(seed, 2)).Shuffle(len(later), func(i, j int) { later[i], later[j] = later[j], later[i] })
	var moved [len(symbols)][]int32 // where each of a book's ops has gone
	for n, i := range turns {
		o := books[i].ops[len(moved[i])]
		if o.instrument, moved[i] = i, append(moved[i], int32(n)); o.action == cancel {
			o.target = moved[i][o.target]
		}
		w.ops = append(w.ops, o)
	}
	return w.withUUIDs(seed)
}

// fsyncCost returns the median nanoseconds. Every commit waits for one, so figures from another disk will differ.
func (b *bench) fsyncCost() (float64, error) {
	file, err := os.CreateTemp(b.dir, "fsync")
	if err != nil {
		return 0, err
	}
	defer file.Close()
	block := make([]byte, 4<<10)
	return medianOf(1000, func() error {
		_, err := file.Write(block)
		return cmp.Or(err, file.Sync())
	})
}
