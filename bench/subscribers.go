package main

import (
	"bytes"
	"cmp"
	"fmt"
	"strconv"
	"sync/atomic"
	"time"

	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/internal/fix/codes"
	"github.com/luma-fx/luma/internal/fix/gateway"
)

// A subscriber takes every kind of entry, to the full depth. It shares the machine with the exchange, so it looks into
// a message only as far as it must to show that it has kept up.
type subscriber struct {
	*connection
	snapshots, volume atomic.Int64
	fault             atomic.Pointer[error]
}

func subscribe(d door, member, instruments int) (*subscriber, error) {
	c, err := logOn(d, member, compID+gateway.FeedSuffix)
	if err != nil {
		return nil, err
	}
	b := c.begin(new(fix.Builder), fix.MarketDataRequest, time.Now().UnixMicro())
	b.String(fix.MDReqID, fmt.Sprint("all", member))
	b.Char(fix.SubscriptionRequestType, codes.Subscribe)
	b.Int(fix.MarketDepth, 0)
	b.Int(fix.NoMDEntryTypes, int64(len(codes.Entries)))
	for _, kind := range []byte(codes.Entries) {
		b.Char(fix.MDEntryType, kind)
	}
	b.Int(fix.NoRelatedSym, int64(instruments))
	for _, s := range symbols[:instruments] {
		b.String(fix.Symbol, string(s))
	}
	s := &subscriber{connection: c}
	go func() { s.fault.Store(new(s.read())) }()
	_, err = c.Write(b.End())
	return s, err
}

// read follows the day's volume, which is the last entry of a message that changes it.
func (s *subscriber) read() error {
	volumes := map[string]int64{}
	return s.listen(func(message []byte) error {
		switch string(field(message, "\x0135=")) {
		case "A":
		case "W":
			s.snapshots.Add(1)
		case "X":
			if _, entry, found := bytes.Cut(message[max(len(message)-64, 0):], []byte("\x01269=B")); found {
				instrument := string(field(entry, "\x0155="))
				lots, _ := strconv.ParseInt(string(field(entry, "\x01271=")), 10, 64) // A wrong one fails the check.
				s.volume.Add(lots - volumes[instrument])
				volumes[instrument] = lots
			}
		default:
			return fmt.Errorf("the feed said %q", message)
		}
		return nil
	}, func() {})
}

// watched saturates the exchange while every member subscribes to every instrument. The time runs until the last of
// them has heard of the last trade.
func (l loaded) watched(commands int) (rate float64, err error) {
	d, err := l.leadersDoor()
	if err != nil {
		return 0, err
	}
	var all []*subscriber
	for n := range members {
		s, err := subscribe(d, n, l.instruments)
		if err != nil {
			return 0, err
		}
		defer s.Close()
		all = append(all, s)
	}
	awaitAll := func(what string, holds func(*subscriber) bool) (err error) {
		for _, s := range all {
			err = cmp.Or(err, l.await(what, func() bool { return err != nil || s.fault.Load() != nil || holds(s) }))
			if fault := s.fault.Load(); fault != nil {
				return fmt.Errorf("a subscriber's connection ended: %w", *fault)
			}
		}
		return err
	}
	if err := awaitAll("the snapshots", func(s *subscriber) bool { return s.snapshots.Load() == int64(l.instruments) }); err != nil {
		return 0, err
	}
	start := time.Now()
	if _, err := l.load.saturate(commands); err != nil {
		return 0, err
	}
	err = awaitAll("the subscribers to hear of every trade", func(s *subscriber) bool { return 2*s.volume.Load() == l.load.filled.Load() })
	return float64(commands) / time.Since(start).Seconds(), err
}
