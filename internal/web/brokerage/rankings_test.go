package brokerage_test

import (
	"fmt"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/luma-fx/luma/internal/files/marketfile"
	"github.com/luma-fx/luma/internal/files/script"
	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/web/brokerage"
	"github.com/luma-fx/luma/internal/web/paging"
	"github.com/luma-fx/luma/session"
)

// A source is an exchange in memory that counts how often it is held up.
type source struct {
	x        *session.Exchange
	progress venue.Progress
	reads    int
}

func (s *source) Read(read func(*session.Exchange)) error { s.reads++; read(s.x); return nil }
func (s *source) Progress() venue.Progress                { return s.progress }
func (s *source) Now() session.Time                       { return s.x.Now() }

func (s *source) give(t testing.TB, text string) {
	lines, err := script.Parse("test.day", []byte(text))
	assert.OK(t, err)
	for _, line := range lines {
		if refusal, refused := s.x.Apply(1, line.Command)[0].(*session.Rejected); refused {
			t.Fatal(refusal)
		}
	}
}

func withPortfolios(t testing.TB, count int) *source {
	file, err := marketfile.Parse("market.toml", []byte(`
[[instrument]]
symbol = "USD/AMD"
tick = "0.01"
reference_price = "400"
[[member]]
id = "ALPHA"
[[margin.asset]]
asset = "USD"
fall_percent = "10"
rise_percent = "10"`))
	assert.OK(t, err)
	s := new(source)
	s.x, err = session.NewAt(file.Market, session.NewestEdition())
	assert.OK(t, err)
	s.give(t, "open date=2026-12-21")
	for n := range count {
		s.give(t, fmt.Sprintf(`client member=ALPHA id=c%[1]d
client-deposit member=ALPHA client=c%[1]d asset=AMD amount=%[2]d
client-deposit member=ALPHA client=c%[1]d asset=USD amount=%[3]d`, n, 1+n*7919%100_000, 1+n*104_729%1000))
	}
	return s
}

func riskOf(s *session.PortfolioStatement) session.PortfolioStatement {
	return session.PortfolioStatement{Risk: s.Risk}
}

func TestPortfoliosAreValuedOnlyWhenThatIsWorthIt(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := withPortfolios(t, 3)
		rankings := brokerage.NewRankings(s, riskOf)
		expect := func(when string, reads, rows int) {
			t.Helper()
			ranking, err := rankings.Of("ALPHA")
			assert.OK(t, err)
			if s.reads != reads || len(ranking.Rows) != rows {
				t.Errorf("%s: %d valuations and %d rows, want %d and %d", when, s.reads, len(ranking.Rows), reads, rows)
			}
		}
		var askers sync.WaitGroup
		for range 20 {
			askers.Go(func() { _, _ = rankings.Of("ALPHA") })
		}
		askers.Wait()
		expect("for many at once", 1, 3)
		s.progress.Journal.Offset++
		expect("just after a trade", 1, 3)
		time.Sleep(2 * time.Second)
		expect("a while after it", 2, 3)
		time.Sleep(30 * time.Second)
		expect("with nothing new", 2, 3)
		for n := range 2 {
			s.give(t, fmt.Sprint("client member=ALPHA id=new", n))
			s.progress.Actions++
			time.Sleep(time.Millisecond)
			expect("after a login's change", 3+n, 4+n)
		}
		time.Sleep(2 * time.Minute)
		expect("once it has been forgotten", 5, 5)
	})
}

func BenchmarkTenThousandPortfolios(b *testing.B) {
	s := withPortfolios(b, 10_000)
	b.Run("TradingWaits", func(b *testing.B) {
		for b.Loop() {
			s.x.Portfolios("ALPHA")
		}
	})
	b.Run("Valuation", func(b *testing.B) {
		for value := s.x.Portfolios("ALPHA"); b.Loop(); {
			value()
		}
	})
	ranking, err := brokerage.NewRankings(s, riskOf).Of("ALPHA")
	assert.OK(b, err)
	type row = session.PortfolioStatement
	table := paging.Table[row]{Columns: []paging.Column[row]{
		paging.Text("client", func(r *row) session.PortfolioID { return r.Portfolio }),
		paging.Figure("value", func(r *row) session.Figure { return r.Value }),
	}}
	for _, c := range []struct{ name, search, order string }{{"Search", "c9999", ""}, {"SortByName", "", "client"}, {"SortByValue", "", "-value"}} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				if rows, err := table.Choose(ranking.Rows, c.search, c.order); err != nil || len(rows) == 0 {
					b.Fatal(len(rows), err)
				}
			}
		})
	}
}
