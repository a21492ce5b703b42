package admin

import (
	"context"
	"errors"
	"net/http"
	"slices"
	"strings"
	"sync"
	"time"

	"golang.org/x/time/rate"

	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/reports/report"
	"github.com/luma-fx/luma/internal/web/public"
	"github.com/luma-fx/luma/session"
)

var _ = declare(
	Route{
		Method: "GET", Path: "public", Roles: insiders, Does: "Say whether the public market is on",
		Answer: Publicity{}, answer: func(c *call) (any, error) { return Publicity{c.Venue.Public()}, nil },
	},
	Route{
		Method: "GET", Path: "public/market", Cached: true, Does: "Show anyone the prices",
		Query: "format", Answer: PublicMarket{}, answer: published((*call).sharedMarket),
		Notes: "Each instrument has its figures for trading and for post-trading, and its best five bids and asks. The CSV " +
			"file has only the best of each. `time` is when the prices were read.",
	},
	Route{
		Method: "GET", Path: "public/chart", Cached: true, Does: "Show anyone a chart of today's trading in an instrument",
		Query: "instrument format", Answer: PublicChart{}, answer: published((*call).sharedChart),
		Notes: "There are up to 160 `bars`, of `bar_millis` each. A bar's `vwap` is that of the day's trading up to the " +
			"bar's end.",
	},
	Route{
		Method: "GET", Path: "public/bulletins", Cached: true, Does: "Show anyone the days that have a bulletin",
		Query: "format", Answer: PublicDays{}, answer: published((*call).sharedDays),
		Notes: "The newest comes first.",
	},
	Route{
		Method: "GET", Path: "public/bulletins/{date}", Cached: true, Does: "Show anyone a settled day's bulletin",
		Query: "format", Answer: public.PastBulletin{}, answer: published((*call).sharedBulletin),
		Notes: "Its figures are those of the day's signed `bulletin.csv`.",
	},
)

// Publicity says whether anyone may see prices without a login.
type Publicity struct {
	On bool `json:"on"`
}

// A showcase has the answers that all readers without a login share.
type showcase struct {
	market    *public.Live[PublicMarket]
	days      *public.Live[PublicDays]
	charts    sync.Map // *public.Live[PublicChart], by symbol
	bulletins *public.Bulletins

	complaints rate.Sometimes // A crowd must not fill the log.
}

func newShowcase(s *Server) *showcase {
	return &showcase{
		market: public.NewLive(s.publicMarket), days: public.NewLive(s.publicDays),
		complaints: rate.Sometimes{Interval: time.Minute},
		bulletins: public.NewBulletins(func(ctx context.Context, date session.Date) ([]report.BulletinLine, error) {
			_, journal, err := s.Venue.Journal(date)
			if err != nil {
				return nil, err
			}
			return report.ReadBulletin(ctx, journal)
		}),
	}
}

// answerAnyone makes a reader without a login wait for its turn, before anything is made of its request.
func (c *call) answerAnyone(route Route) (any, error) {
	c.w.Header().Set("Access-Control-Allow-Origin", "*")
	c.w.Header().Set("Access-Control-Expose-Headers", "Age, ETag, Retry-After")
	if err := c.gate.Enter(c.r.Context()); err != nil {
		return nil, c.askAgain(http.StatusTooManyRequests, err.Error())
	}
	return c.answer(route)
}

func (c *call) askAgain(status int, why string) error {
	c.w.Header().Set("Retry-After", "2")
	return &Error{Status: status, Message: why}
}

// published sends a shared answer, while the market is public and the node can know that it is.
func published[D public.Document](find func(*call) (*public.Answer[D], error)) func(*call) (any, error) {
	return func(c *call) (any, error) {
		if !c.Replica.Ready() {
			return nil, c.askAgain(http.StatusServiceUnavailable, "this node has no current prices: ask again, or ask another")
		}
		if !c.Venue.Public() {
			return nil, failure(http.StatusNotFound, "the market is not public: an operator switches that on with 'luma public on'")
		}
		asCSV, err := c.wantsCSV()
		if err != nil {
			return nil, err
		}
		answer, err := find(c)
		if err != nil {
			return nil, c.toldToAnyone(err)
		}
		format := public.JSON
		if asCSV {
			format = public.CSV
		}
		answer.Send(c.w, c.r, format)
		return nil, nil
	}
}

// toldToAnyone keeps a fault's own words, which may name a file or a member, from the public.
func (c *call) toldToAnyone(err error) error {
	if _, meant := errors.AsType[*Error](err); meant {
		return err
	}
	if errors.Is(err, public.ErrBusy) {
		return c.askAgain(http.StatusServiceUnavailable, err.Error())
	}
	c.showcase.complaints.Do(func() { c.Log.Error("a public answer failed", "route", c.r.Pattern, "error", err) })
	return c.askAgain(http.StatusServiceUnavailable, "this node cannot show that now: ask another")
}

func (c *call) sharedMarket() (*public.Answer[PublicMarket], error) {
	return c.showcase.market.Get(c.r.Context())
}

func (c *call) sharedDays() (*public.Answer[PublicDays], error) {
	return c.showcase.days.Get(c.r.Context())
}

func (c *call) sharedChart() (*public.Answer[PublicChart], error) {
	symbol := session.Symbol(strings.ToUpper(c.r.URL.Query().Get("instrument")))
	if symbol == "" {
		return nil, badRequest("instrument must name one, as in instrument=USD/AMD")
	}
	market, err := c.sharedMarket()
	if err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(market.Document.Instruments, func(i PublicInstrument) bool { return i.Symbol == symbol }) {
		return nil, failure(http.StatusNotFound, "%.80q is not traded here", symbol)
	}
	s := c.Server
	chart, _ := s.showcase.charts.LoadOrStore(symbol, public.NewLive(func() (PublicChart, error) { return s.publicChart(symbol) }))
	return chart.(*public.Live[PublicChart]).Get(c.r.Context())
}

func (c *call) sharedBulletin() (*public.Answer[public.PastBulletin], error) {
	date, err := money.ParseDate(c.r.PathValue("date"))
	if err != nil {
		return nil, badRequest("%v", err)
	}
	days, err := c.sharedDays()
	if err != nil {
		return nil, err
	}
	if !slices.Contains(days.Document.Dates, date.String()) {
		return nil, failure(http.StatusNotFound, "%s is not a settled day: public/bulletins lists those that are", date)
	}
	return c.showcase.bulletins.Get(c.r.Context(), date)
}
