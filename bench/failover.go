package main

import (
	"cmp"
	"context"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/luma-fx/luma/internal/fix/client"
	"github.com/luma-fx/luma/session"
)

// failover times kill -9 of the leader to the next acknowledged order. The trader is on the leader, which is the
// worst place: it has to find another node and log on again, too.
func (b *bench) failover() error {
	c, err := b.startCluster(plainText, 3, market())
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
	var crowded samples
	if err := interleave(b.pick(3, 10), []contender{{&crowded, b.failoverOfAll}}); err != nil {
		return err
	}
	b.add("failover_50_ms", crowded.median(), "<= 500", "the same until the last of 50 busy traders has one, over TLS: the median")
	b.add("failover_50_worst_ms", slices.Max(crowded), "<= 500", "and the worst")
	return nil
}

func (c *cluster) killLeader() (millis float64, err error) {
	leader, err := c.leader()
	if err != nil {
		return 0, err
	}
	ctx, cancel := context.WithTimeout(c.ctx, patience)
	defer cancel()
	trader, err := c.traderOn(ctx, leader, 0)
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

// traderOn logs a member's trader on to a node. When that fails, it tries the next.
func (c *cluster) traderOn(ctx context.Context, node, member int) (*client.Client, error) {
	config, err := client.LoadProfile(c.TraderFile(c.credentials[member].Trader))
	if err != nil {
		return nil, err
	}
	config.Addresses = slices.Concat(config.Addresses[node:], config.Addresses[:node])
	return client.Dial(ctx, config, client.Handlers{})
}

// failoverOfAll kills a leader on which every trader sends one order after another, and times the last of them to have
// one acknowledged that it sent afterwards. The cluster is new, so the survivors have never seen their passwords.
func (b *bench) failoverOfAll() (millis float64, err error) {
	c, err := b.startCluster(overTLS, 3, market())
	defer c.stop()
	if err != nil {
		return 0, err
	}
	leader, err := c.leader()
	if err != nil {
		return 0, err
	}
	ctx, cancel := context.WithTimeout(b.ctx, patience)
	defer cancel()
	var traders sync.WaitGroup
	var dead atomic.Bool
	var orders, back atomic.Int64
	faults := make([]error, members)
	for n := range members {
		trader, err := c.traderOn(ctx, leader, n)
		if err != nil {
			return 0, err
		}
		defer trader.Close()
		traders.Go(func() {
			order := client.Order{Instrument: symbol, Side: session.Side(n % 2), Qty: lot, Price: middle}
			// Those that are back go on trading, and so stand in the way of the rest.
			for counted := false; faults[n] == nil && back.Load() < members; orders.Add(1) {
				afterwards := dead.Load()
				if _, faults[n] = trader.Enter(ctx, order); afterwards && !counted {
					counted = true
					back.Add(1)
				}
			}
		})
	}
	busy := orders.Load() + 100*members
	err = b.await("the traders to be busy", func() bool { return orders.Load() >= busy || ctx.Err() != nil })
	start := time.Now()
	kill(c.processes[leader])
	dead.Store(true)
	traders.Wait()
	return float64(time.Since(start)) / float64(time.Millisecond), cmp.Or(err, cmp.Or(faults...))
}
