package session

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/wire"
)

// Thresholds say what surveillance takes for small, large, soon and far. Zero leaves one at its default.
// No rule reads them: the exchange keeps them so that every node, and whoever reads a signed day, finds the same alerts.
type Thresholds struct {
	SmallMultiples   int // so many lot multiples are small on any day
	LargeTimes       int // so many times the day's median order is large
	RoundTripMinutes int
	CloseMinutes     int
	SpoofSeconds     int // from the trade to the cancellation
	SpoofLifeMinutes int // from the order to its cancellation
	SpoofTimes       int // how much larger than the member's other side
	HuntMinutes      int

	Flat     Percent // by how much the legs of a round trip may differ
	Close    Percent
	Hunt     Percent
	OffBook  Percent
	OffPrice Percent
	OffRate  Percent
}

// A threshold is one of them, with its key in the market file and its default.
type threshold[T any] struct {
	key       string
	value     *T
	otherwise T
	help      string
}

func (t threshold[T]) explanation() string {
	return fmt.Sprintf("%s (at first %v)", t.help, t.otherwise)
}

const largestCount = 100_000

func (t *Thresholds) counts() []threshold[int] {
	return []threshold[int]{
		{"small_multiples", &t.SmallMultiples, 5, "a quantity of up to this many lot multiples is small on any day"},
		{"large_times", &t.LargeTimes, 3, "this many times the day's median trade is large, and the median divided by it is small"},
		{"round_trip_minutes", &t.RoundTripMinutes, 60, "how long an amount may take to pass round the members of a round trip"},
		{"close_minutes", &t.CloseMinutes, 30, "how near the end of trading a trade marks the close"},
		{"spoof_seconds", &t.SpoofSeconds, 120, "how soon after its trade a spoofing member cancels its large orders"},
		{"spoof_life_minutes", &t.SpoofLifeMinutes, 15, "how long a spoofing member's large orders may have stood"},
		{"spoof_times", &t.SpoofTimes, 3, "how many times larger those orders are than the member's order on the other side"},
		{"hunt_minutes", &t.HuntMinutes, 30, "how long before a close-out or a stop a member moved the price"},
	}
}

func (t *Thresholds) percents() []threshold[Percent] {
	const one = money.OnePercent
	return []threshold[Percent]{
		{"flat_percent", &t.Flat, 10 * one, "by how much the legs of a round trip may differ"},
		{"close_percent", &t.Close, one / 2, "how far a trade that marks the close is from the day's prices"},
		{"hunt_percent", &t.Hunt, one / 4, "how far a member moved the price before a close-out or a stop"},
		{"off_book_percent", &t.OffBook, one / 2, "how far a trade is outside the best bid and ask"},
		{"off_price_percent", &t.OffPrice, 3 * one / 2, "how far a trade is from the latest five prices"},
		{"off_rate_percent", &t.OffRate, 2 * one, "how far a trade is from the central bank's rate, or else from the reference price"},
	}
}

// InForce returns the thresholds with the default in place of each zero.
func (t Thresholds) InForce() Thresholds {
	for _, c := range t.counts() {
		*c.value = cmp.Or(*c.value, c.otherwise)
	}
	for _, p := range t.percents() {
		*p.value = cmp.Or(*p.value, p.otherwise)
	}
	return t
}

// Over returns the thresholds with base's in place of each zero.
func (t Thresholds) Over(base Thresholds) Thresholds {
	for i, c := range t.counts() {
		*c.value = cmp.Or(*c.value, *base.counts()[i].value)
	}
	for i, p := range t.percents() {
		*p.value = cmp.Or(*p.value, *base.percents()[i].value)
	}
	return t
}

// Figures returns each threshold under its key in the market file.
func (t Thresholds) Figures() map[string]Figure {
	figures := map[string]Figure{}
	for _, c := range t.counts() {
		figures[c.key] = Figure(strconv.Itoa(*c.value))
	}
	for _, p := range t.percents() {
		figures[p.key] = Figure(p.value.String())
	}
	return figures
}

// Check returns what is wrong with the thresholds, if anything, naming the market file's key.
func (t Thresholds) Check() error {
	for _, c := range t.counts() {
		if *c.value < 0 || *c.value > largestCount {
			return fmt.Errorf("%s must be from 1 to 100,000", c.key)
		}
	}
	for _, p := range t.percents() {
		if *p.value < 0 || *p.value > money.Whole {
			return fmt.Errorf("%s must be above 0 and at most 100", p.key)
		}
	}
	return nil
}

func (t *Thresholds) code(w *wire.Coder) {
	for _, c := range t.counts() {
		wire.Int(w, c.value)
	}
	for _, p := range t.percents() {
		wire.Int(w, p.value)
	}
}

// SetThresholds changes the thresholds that are not zero, for what happens from now on.
type SetThresholds struct{ Thresholds Thresholds }

// ThresholdsSet is the [Change] that it makes.
const ThresholdsSet Change = "thresholds-set"

var setThresholdsCommand = declareCommand[SetThresholds](catalog.Command{
	Entry:   catalog.Entry{Number: 81, Name: "thresholds", Since: edition.Second},
	GivenBy: catalog.Operator,
	Guarded: true, // or one operator could blind the supervisor
	Verbs: []*catalog.Verb{{
		Does:  "Change the thresholds of surveillance, for what happens from now on",
		Notes: "Two thirds of off-price-percent is enough for an addressed deal, or if the next trade comes back.",
		CLI:   catalog.Usage{"alerts set": {"--spoof-seconds 30 --off-book-percent 0.8"}},
	}},
})

var (
	positiveCountKey = form.New("N", func(s string) (int, error) {
		n, err := strconv.Atoi(s)
		if err != nil || n <= 0 {
			return 0, fmt.Errorf("%.80q is not a whole number above zero", s)
		}
		return n, nil
	}, strconv.Itoa)

	positivePercentKey = form.Numeric(form.Shown("PERCENT", func(s string) (Percent, error) {
		p, err := money.ParsePercent(s)
		if err == nil && p <= 0 {
			err = errors.New("a threshold is above zero")
		}
		return p, err
	}))
)

func (*SetThresholds) declared() *catalog.Entry { return setThresholdsCommand }

func (c *SetThresholds) code(w *wire.Coder) { c.Thresholds.code(w) }

func (c *SetThresholds) keys(f *form.Form) {
	for _, n := range c.Thresholds.counts() {
		form.May(f, strings.ReplaceAll(n.key, "_", "-"), n.value, positiveCountKey.Explained(n.explanation()))
	}
	for _, p := range c.Thresholds.percents() {
		form.May(f, strings.ReplaceAll(p.key, "_", "-"), p.value, positivePercentKey.Explained(p.explanation()))
	}
	if c.Thresholds == (Thresholds{}) {
		f.Fail(errors.New("give at least one threshold, such as spoof-seconds"))
	}
}

func (c *SetThresholds) apply(x *Exchange) *Rejected {
	return x.changeMarket(ThresholdsSet, "", func(m *Market) { m.Surveillance = c.Thresholds.Over(m.Surveillance) })
}
