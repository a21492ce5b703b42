package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"sync"
	"sync/atomic"
	"time"

	"github.com/luma-fx/luma/internal/web/admin"
	"github.com/luma-fx/luma/session"
)

const crowdSize = 500

// A crowd reads the public market. Each reader has a connection of its own, and asks again as soon as it is answered.
type crowd struct {
	root   string
	client *http.Client
	served atomic.Int64
	took   time.Duration // in all of its rounds
}

// crowdOf makes a market public, and returns its readers.
func crowdOf(l loaded) (*crowd, error) {
	return &crowd{
		root:   "http://" + l.Sites[0].HTTP() + admin.Prefix + "public/",
		client: &http.Client{Transport: &http.Transport{MaxIdleConnsPerHost: crowdSize}, Timeout: patience},
	}, l.command(&session.SetPublic{On: true})
}

func (c *crowd) read(ctx context.Context, path string) error {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, c.root+path, nil)
	if err != nil {
		return err
	}
	request.Header.Set("Accept-Encoding", "gzip") // So it is not unpacked here, on the node's processors.
	response, err := c.client.Do(request)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	if _, err := io.Copy(io.Discard, response.Body); err != nil {
		return err
	}
	if response.StatusCode == http.StatusOK {
		c.served.Add(1)
	} else if response.Header.Get("Retry-After") == "" {
		return fmt.Errorf("%s: %s", path, response.Status)
	}
	return nil
}

// during takes a measurement while the crowd reads, once it has gathered.
func (c *crowd) during(b *bench, measure func() (float64, error)) (float64, error) {
	var readers sync.WaitGroup
	var over atomic.Bool
	faults, began, before := make([]error, crowdSize), time.Now(), c.served.Load()
	for n := range crowdSize {
		path := []string{"market", "chart?instrument=" + string(symbol)}[n%2]
		readers.Go(func() {
			for faults[n] == nil && !over.Load() {
				faults[n] = c.read(b.ctx, path)
			}
		})
	}
	errGather := b.await("the crowd to be served", func() bool { return c.served.Load() >= before+2*crowdSize })
	figure, err := measure()
	over.Store(true)
	readers.Wait()
	c.took += time.Since(began)
	return figure, errors.Join(cmp.Or(faults...), errGather, err)
}

// crowd measures trading on one node with a crowd of public readers, and with none.
func (b *bench) crowd() error {
	// A round lasts longer than a shared answer does, so it has its share of the rebuilding.
	rounds, commands, paced := b.pick(3, 7), b.pick(200_000, 450_000), b.pick(2000, 4000)
	const rate = 2000
	luma, err := b.startLoaded(1, market(), plainWorkload(b.seed, rounds*(2*commands+5*paced), 1000))
	defer luma.stop()
	if err != nil {
		return err
	}
	// Readers of another exchange show what it costs merely to share the machine with a crowd.
	other, err := b.startLoaded(1, market(), plainWorkload(b.seed, 0, 1000))
	defer other.stop()
	if err != nil {
		return err
	}
	c, errHere := crowdOf(luma)
	defer c.client.CloseIdleConnections()
	neighbours, errThere := crowdOf(other)
	defer neighbours.client.CloseIdleConnections()
	if err := errors.Join(errHere, errThere); err != nil {
		return err
	}
	latency := func(percentile float64) func() (float64, error) {
		return func() (float64, error) {
			h, err := luma.load.measure(paced, rate)
			return float64(h.ValueAtQuantile(percentile)), err
		}
	}
	var alone, crowded [3]samples
	var elsewhere samples
	contenders := []contender{{&elsewhere, func() (float64, error) { return neighbours.during(b, latency(50)) }}}
	for i, measure := range []func() (float64, error){latency(50), latency(99), func() (float64, error) { return luma.load.saturate(commands) }} {
		contenders = append(contenders,
			contender{&alone[i], measure}, contender{&crowded[i], func() (float64, error) { return c.during(b, measure) }})
	}
	if err := interleave(rounds, contenders); err != nil {
		return err
	}
	b.add("crowd_p50", crowded[0].over(alone[0]), "<= 1.25", "an order's median round trip at 2,000 a second with 500 public readers, over none")
	b.add("crowd_p50_elsewhere", elsewhere.over(alone[0]), "", "the same when they read another exchange on this machine")
	b.add("crowd_p99", crowded[1].over(alone[1]), "", "the 99th percentile with the readers, over none")
	b.add("crowd_throughput", crowded[2].over(alone[2]), ">= 0.8", "commands a second with them, over none")
	b.add("crowd_answers", float64(c.served.Load())/c.took.Seconds(), "", "answers a second that they got")
	return luma.check(luma.load)
}
