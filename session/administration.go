package session

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/wire"
)

// MarketChanged gives the standing data after a change. Users see it under the name of the change:
//   - member-admitted says that a member was admitted.
//   - member-changed says that a member's name, kind or bank details were changed.
//   - member-retired says that a membership has ended.
//   - trader-removed says that a trader was barred for good.
//   - instrument-added says that an instrument was listed.
//   - instrument-changed says that an instrument's parameters were changed. "from" is "next-day" if a change waits.
//   - parameters-in-force says that an instrument's changes, which waited for this day, now hold.
//   - schedule-set says that the schedule was changed or removed.
//   - programme-set says that a market-maker programme was added or changed, from the next day.
//   - programme-ended says that a market-maker programme ends, from the next day.
//   - margin-set says that the rules of client margin were changed.
//   - dealing-groups-set says that a currency dealer's groups were changed. It needs edition 2.
//   - accounts-changed says that the exchange's own bank details were changed. It needs edition 2.
//   - thresholds-set says that the thresholds of surveillance were changed. It needs edition 2.
type MarketChanged struct {
	Change  Change
	Subject string // the id of what changed, if it has one
	Market  Market
}

var marketChangedEvent = declareEvent[MarketChanged](catalog.Event{
	Entry:  catalog.Entry{Number: 20, Name: "market-changed", Since: edition.First},
	SeenBy: catalog.Overseers,
})

func (*MarketChanged) declared() *catalog.Entry { return marketChangedEvent }

func (e *MarketChanged) code(w *wire.Coder) {
	wire.String(w, &e.Change)
	wire.String(w, &e.Subject)
	e.Market.code(w)
}

func (e *MarketChanged) describe(*Market) form.Description {
	waits := e.Change == ProgrammeSet || e.Change == ProgrammeEnded ||
		slices.ContainsFunc(e.Market.Instruments, func(i Instrument) bool {
			return e.Change == InstrumentEdited && string(i.Symbol) == e.Subject && i.NextDay != nil
		})
	return form.Describe(string(e.Change), form.Text("id", e.Subject),
		form.When(waits, form.Text("from", "next-day")))
}

// A Change names a kind of change to the standing data.
type Change string

// The changes.
const (
	MemberAdmitted    Change = "member-admitted"
	MemberEdited      Change = "member-changed"
	MemberRetired     Change = "member-retired"
	TraderRemoved     Change = "trader-removed"
	InstrumentAdded   Change = "instrument-added"
	InstrumentEdited  Change = "instrument-changed"
	ParametersInForce Change = "parameters-in-force" // those that waited for this day
	ScheduleSet       Change = "schedule-set"
	ProgrammeSet      Change = "programme-set"
	ProgrammeEnded    Change = "programme-ended"
	MarginSet         Change = "margin-set"
	DealingGroupsSet  Change = "dealing-groups-set"
)

// changeMarket edits a copy of the standing data, and adopts it if it is valid.
func (x *Exchange) changeMarket(change Change, subject string, edit func(*Market)) *Rejected {
	next := x.market.clone()
	edit(&next)
	if err := cmp.Or(next.Check(), x.checkAsCorrected(next)); err != nil {
		x.out.rejected = Rejected{Reason: ReasonNotAllowed, Text: err.Error()}
		return &x.out.rejected
	}
	x.adopt(next.clone())
	x.enrolTraders()
	x.out.emit(&MarketChanged{change, strings.Clone(subject), next})
	return nil
}

// checkAsCorrected checks standing data without the first reference prices that today's trades have given, since a bust or
// a reopening would take those back.
func (x *Exchange) checkAsCorrected(m Market) error {
	for _, i := range x.instruments {
		if !edition.Corrections.In(x.edition) || !i.closing.decides || i.closing.before != 0 {
			continue
		}
		m.Instruments = slices.Clone(m.Instruments)
		m.Instruments[i.index].Reference = 0
		if err := m.Check(); err != nil {
			return fmt.Errorf("%w: until the day is settled, %s has none but from today's trades, so set one first", err, i.Symbol)
		}
	}
	return nil
}

// put replaces the element that is the same as v, or else appends v.
func put[T any](list []T, v T, same func(T) bool) []T {
	i := slices.IndexFunc(list, same)
	if i < 0 {
		return append(list, v)
	}
	list[i] = v
	return list
}
