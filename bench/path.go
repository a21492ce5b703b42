package main

import (
	"fmt"

	"github.com/luma-fx/luma/session"
)

// A contender is one of the things that each round measures in turn.
type contender struct {
	into    *samples
	measure func() (float64, error)
}

func interleave(rounds int, contenders []contender) error {
	for range rounds {
		for _, c := range contenders {
			figure, err := c.measure()
			if err != nil {
				return err
			}
			c.into.add(figure)
		}
	}
	return nil
}

// A loaded is a cluster with its traders logged on, and its book filled.
type loaded struct {
	*cluster
	load *load
}

// startLoaded is startCluster with a load.
func (b *bench) startLoaded(nodes int, m session.Market, w *workload) (loaded, error) {
	return b.startLoadedOver(plainText, nodes, m, w)
}

func (b *bench) startLoadedOver(t transport, nodes int, m session.Market, w *workload) (l loaded, err error) {
	if l.cluster, err = b.startCluster(t, nodes, m); err == nil {
		l.load, err = l.connect(w)
	}
	if err == nil {
		_, err = l.load.saturate(w.warm)
	}
	return l, err
}

func (l loaded) stop() {
	if l.load != nil {
		l.load.close()
	}
	l.cluster.stop()
}

// path measures FIX in to FIX out on durable nodes, beside bare dragonboat on as many.
func (b *bench) path(nodes int) error {
	rounds, commands, singles := b.pick(3, 11), b.pick(200_000, 450_000)/nodes, b.pick(600, 1800)/nodes
	w := plainWorkload(b.seed, rounds*(2*commands+singles), 1000)
	luma, err := b.startLoaded(nodes, market(), w)
	defer luma.stop()
	if err != nil {
		return err
	}
	raft, err := b.startRaft(nodes)
	defer raft.stop()
	if err != nil {
		return err
	}
	var rate, raftRate, batchedRate, watchedRate, p50, raftP50, socketP50, makersRate, echoRate samples
	var makers loaded
	contenders := []contender{
		{&p50, func() (float64, error) {
			h, err := luma.load.measure(singles, 0)
			return float64(h.ValueAtQuantile(50)), err
		}},
		{&raftP50, func() (float64, error) { return b.askLeader(raft, "latency", singles) }},
		{&socketP50, func() (float64, error) { return b.socketLatency(raft, singles) }},
		{&raftRate, func() (float64, error) { return b.askLeader(raft, "throughput", commands) }},
		// It gets more commands, so that its log is flushed and compacted in every round, as Luma's is.
		{&batchedRate, func() (float64, error) { return b.askLeader(raft, "batched", 4*commands) }},
		{&rate, func() (float64, error) { return luma.load.saturate(commands) }},
	}
	if nodes == 1 {
		makers, err = b.startLoaded(1, withMakers(market()), w)
		defer makers.stop()
		if err != nil {
			return err
		}
		stop, echo, err := b.startQuickfix(w)
		if err != nil {
			return err
		}
		defer stop()
		contenders = append(contenders,
			contender{&watchedRate, func() (float64, error) { return luma.watched(commands) }},
			contender{&makersRate, func() (float64, error) { return makers.load.saturate(commands) }},
			contender{&echoRate, func() (float64, error) { return echo.saturate(commands / 40) }})
	}
	if err := interleave(rounds, contenders); err != nil {
		return err
	}

	key := func(format string) string { return fmt.Sprintf(format, nodes) }
	targets := map[int][2]string{1: {">= 0.25", "<= 1.75"}, 3: {">= 0.5", "<= 1.25"}}[nodes]
	b.add(key("throughput_%d"), rate.median(), "", key("acknowledged commands a second, FIX in to FIX out, on %d"))
	b.add(key("raft_throughput_%d"), raftRate.median(), "", "commands a second of bare dragonboat, 256 an entry")
	b.add(key("throughput_%d_vs_raft"), rate.over(raftRate), targets[0], "the first over the second")
	b.add(key("raft_batched_throughput_%d"), batchedRate.median(), "", "bare dragonboat with entries as large as Luma's")
	b.add(key("throughput_%d_vs_raft_batched"), rate.over(batchedRate), ">= 0.35", key("throughput_%d over that"))
	b.add(key("p50_%d_us"), p50.median()/1000, "", "one order's round trip")
	b.add(key("raft_p50_%d_us"), raftP50.median()/1000, "", "one commit of bare dragonboat")
	b.add(key("p50_%d_vs_raft"), p50.over(raftP50), targets[1], "the first over the second")
	b.add(key("socket_p50_%d_vs_raft"), socketP50.over(raftP50), "", "the same for bare dragonboat behind a socket, which is the floor")
	b.add(key("refused_%d_percent"), luma.load.refusedPercent(), "< 2", "as connections overtake each other")
	if nodes == 1 {
		b.add("quickfixgo_throughput", echoRate.median(), "", "a quickfixgo acceptor that echoes from memory, on one session")
		b.add("fix_vs_quickfixgo", rate.over(echoRate), ">= 20", "throughput_1 over that")
		b.add("subscribers_throughput", watchedRate.over(rate), ">= 0.85", "throughput_1 with 50 full-depth subscribers, over none")
		b.add("makers_throughput", makersRate.over(rate), ">= 0.9", "throughput_1 with five market makers, over none")
		if err := makers.check(makers.load); err != nil {
			return err
		}
	}
	return luma.check(luma.load)
}
