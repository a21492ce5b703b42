package admin

import (
	"fmt"
	"time"

	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/web/push"
	"github.com/luma-fx/luma/session"
)

// These topics are the same for every listener, so they name no member.

const streamDepth, streamTrades = 25, 50

var (
	_ = declareTopic("status", anyone, sharedTopic("status", 100*time.Millisecond, (*call).drawStatus))
	_ = declareTopic("market", insiders, sharedTopic("market", 50*time.Millisecond, (*call).drawMarket))
	_ = declareTopic("tape", insiders, sharedTopic("tape", 200*time.Millisecond, (*call).drawTape))
)

// sharedTopic draws as a login that may see nobody's figures, whoever listens.
func sharedTopic(key string, pace time.Duration, draw func(*call, *push.Frame) error) func(*call) (push.Topic, error) {
	return func(c *call) (push.Topic, error) {
		nobody := &call{Server: c.Server, login: venue.Login{Role: venue.ClientRole, Member: "-"}}
		return push.Topic{Key: key, Pace: pace, Draw: func(f *push.Frame) error { return draw(nobody, f) }}, nil
	}
}

func (c *call) drawStatus(f *push.Frame) error {
	status, err := c.status()
	if err != nil {
		return err
	}
	// These two come with each beat. A nil field hides the one that it shadows.
	f.Value("status", struct {
		Status
		Time  *time.Time `json:"time,omitempty"`
		Login *Login     `json:"login,omitempty"`
	}{Status: status.(Status)})
	return nil
}

// A Listing says what is traded, and how.
type Listing struct {
	Phase     string           `json:"phase"`
	Addressed bool             `json:"addressed"`
	Symbols   []session.Symbol `json:"symbols"`
}

func (c *call) drawMarket(f *push.Frame) error {
	var listing Listing
	var instruments []Instrument
	c.read(func(x *session.Exchange) {
		listing.Phase, listing.Addressed = x.Phase().String(), x.AddressedOn()
		for _, i := range x.Instruments() {
			listing.Symbols, instruments = append(listing.Symbols, i.Symbol), append(instruments, instrumentOf(x, &i, streamDepth))
		}
	})
	f.Value("listing", listing)
	push.List(f, "instruments", instruments, func(i Instrument) string { return string(i.Symbol) })
	return nil
}

// A ChartBar is a bar of one instrument's chart, with its width.
type ChartBar struct {
	Instrument session.Symbol `json:"instrument"`
	Millis     float64        `json:"millis"`
	Bar
}

func (c *call) drawTape(f *push.Frame) error {
	var instruments []session.InstrumentState
	c.read(func(x *session.Exchange) { instruments = x.Instruments() })
	var trades []Trade
	var bars []ChartBar
	for _, i := range instruments {
		all, chart, err := c.tape.Read(i.Symbol)
		if err != nil {
			return err
		}
		for _, t := range all[max(len(all)-streamTrades, 0):] {
			trades = append(trades, c.tradeOf(t, i.Decimals()))
		}
		for _, b := range barsOf(chart, &i.Instrument) {
			bars = append(bars, ChartBar{i.Symbol, float64(chart.Width) / 1000, b})
		}
	}
	push.List(f, "trades", trades, func(t Trade) string { return fmt.Sprint(t.Number) })
	push.List(f, "bars", bars, func(b ChartBar) string { return fmt.Sprint(b.Instrument, " ", b.Time.UnixMicro()) })
	return nil
}
