package main

import (
	"context"
	"slices"
	"time"

	"github.com/luma-fx/luma/internal/fix/client"
	"github.com/luma-fx/luma/session"
)

// failover times kill -9 of the leader to the next acknowledged order. The trader is on the leader, which is the
// worst place: it has to find another node and log on again, too.
func (b *bench) failover() error {
	c, err := b.startCluster(3, market())
	defer c.stop()
	if err != nil {
		return err
	}
	var millis samples
	if err := interleave(b.pick(5, 20), []contender{{&millis, c.killLeader}}); err != nil {
		return err
	}
	b.add("failover_ms", millis.median(), "<= 300", "kill -9 of the leader to the next acknowledged order: the median")
	b.add("failover_worst_ms", slices.Max(millis), "<= 1000", "and the worst")
	return nil
}

func (c *cluster) killLeader() (millis float64, err error) {
	leader, err := c.leader()
	if err != nil {
		return 0, err
	}
	config, err := client.LoadProfile(c.TraderFile(c.credentials[0].Trader))
	if err != nil {
		return 0, err
	}
	config.Addresses = slices.Concat(config.Addresses[leader:], config.Addresses[:leader])
	ctx, cancel := context.WithTimeout(c.ctx, patience)
	defer cancel()
	trader, err := client.Dial(ctx, config, client.Handlers{})
	if err != nil {
		return 0, err
	}
	defer trader.Close()
	order := client.Order{Instrument: symbol, Side: session.Buy, Qty: lot, Price: middle}
	if _, err := trader.Enter(ctx, order); err != nil {
		return 0, err
	}
	start := time.Now()
	kill(c.processes[leader])
	if _, err := trader.Enter(ctx, order); err != nil {
		return 0, err
	}
	return float64(time.Since(start)) / float64(time.Millisecond), c.start(leader)
}
