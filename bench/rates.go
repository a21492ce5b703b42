package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/HdrHistogram/hdrhistogram-go"
)

var (
	offered   = []int{1000, 10_000, 50_000, 100_000}
	quantiles = []struct {
		name  string
		value float64
	}{{"p50", 50}, {"p99", 99}, {"p999", 99.9}}
)

// A curve is one cluster's latency at each offered rate, and then at each quantile, in microseconds.
type curve [][]float64

func (b *bench) addLatency(prefix, what string, h *hdrhistogram.Histogram) (figures []float64) {
	for _, q := range quantiles {
		figures = append(figures, float64(h.ValueAtQuantile(q.value))/1000)
		b.add(prefix+"_"+q.name+"_us", figures[len(figures)-1], "", what)
		what = ""
	}
	return figures
}

// rates measures latency at fixed offered rates, from when each command was due, so that no stall is left out.
func (b *bench) rates() error {
	millis := b.pick(500, 5000)
	w := plainWorkload(b.seed, 171*millis, 1000)
	var curves []curve
	for _, nodes := range []int{1, 3} {
		c, err := b.ratesOn(nodes, w, millis)
		if err != nil {
			return err
		}
		curves = append(curves, c)
	}
	if b.chart == "" {
		return nil
	}
	return writeChart(b.chart, curves)
}

func (b *bench) ratesOn(nodes int, w *workload, millis int) (c curve, err error) {
	luma, err := b.startLoaded(nodes, market(), w)
	defer luma.stop()
	if err != nil {
		return nil, err
	}
	for _, rate := range offered {
		h, err := luma.load.measure(rate*millis/1000, rate)
		if err != nil {
			return nil, err
		}
		c = append(c, b.addLatency(fmt.Sprintf("rate_%d_%dk", nodes, rate/1000), fmt.Sprintf("%d commands a second on %d", rate, nodes), h))
	}
	h, err := luma.duringSnapshots(10*millis, 10_000)
	if err != nil {
		return nil, err
	}
	b.addLatency(fmt.Sprintf("snapshot_%d_10k", nodes), "10000 a second while snapshots are taken and streamed, one after another", h)
	return c, luma.check(luma.load)
}

// duringSnapshots measures while backups are taken. Each is a checkpoint, and then a copy of the whole archive.
func (l loaded) duringSnapshots(commands, rate int) (*hdrhistogram.Histogram, error) {
	ctx, stop := context.WithCancel(l.ctx)
	ended := make(chan error)
	go func() {
		for {
			// Each download runs to its end, so at least one whole snapshot is behind the figure.
			err := l.operator.Download(l.ctx, "backup", func(r io.Reader) error { _, err := io.Copy(io.Discard, r); return err })
			if err != nil || ctx.Err() != nil {
				ended <- err
				return
			}
			time.Sleep(100 * time.Millisecond)
		}
	}()
	h, err := l.load.measure(commands, rate)
	stop()
	return h, errors.Join(err, <-ended)
}
