package admin

import (
	"bytes"
	"fmt"
	"log/slog"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"
)

func TestDelaysGrowAndAreForgotten(t *testing.T) {
	var log bytes.Buffer
	g, now := newGuesses(slog.New(slog.NewTextHandler(&log, nil))), time.Unix(1e9, 0)
	var delays []time.Duration
	for n := range 1000 {
		delays = append(delays, g.add("10.0.0.1", fmt.Sprint("secret", n), false, now))
		if n == suspiciousGuesses-2 && (g.alarming(now) != 0 || g.suspect("10.0.0.1", now)) {
			t.Error("a few slips are taken for guessing")
		}
	}
	if !slices.IsSorted(delays) || delays[0] != firstDelay || delays[1] <= firstDelay || delays[999] != longestDelay {
		t.Errorf("the delays start %v, and end at %v", delays[:3], delays[999])
	}
	if lines := strings.Count(log.String(), "\n"); lines != 109 || strings.Contains(log.String(), "secret") {
		t.Errorf("%d lines were logged: %.300s", lines, &log)
	}
	if got := g.alarming(now.Add(14 * time.Minute)); got != 1000 {
		t.Errorf("the alarm counts %d", got)
	}
	now = now.Add(guessMinutes * time.Minute)
	if g.alarming(now) != 0 || g.add("10.0.0.1", "operator", true, now) > firstDelay+delayStep {
		t.Error("the guesses are not forgotten")
	}
	if g.add("10.0.0.2", "operator", true, now) == firstDelay {
		t.Error("another address starts afresh on the same login")
	}
}

func TestOnlySoManyAreDelayed(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		g := newGuesses(slog.New(slog.DiscardHandler))
		var answered atomic.Int64
		var all sync.WaitGroup
		for range mostDelayed + 10 {
			all.Go(func() {
				g.wait(t.Context(), longestDelay)
				answered.Add(1)
			})
		}
		synctest.Wait()
		if answered.Load() != 10 {
			t.Errorf("%d were answered at once, want 10", answered.Load())
		}
		all.Wait()
	})
}
