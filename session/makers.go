package session

import (
	"slices"

	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/marketmaking"
	"github.com/luma-fx/luma/internal/wire"
)

// Makers returns each maker's standing at a moment of the open day, or at the end of the last one.
func (x *Exchange) Makers(now Time) []MakerStanding {
	all := x.services.makers.Standings(max(now, x.now))
	for i := range all {
		s := &all[i]
		s.Traders = slices.DeleteFunc(s.Traders, func(id TraderID) bool {
			t := x.register.Trader(id)
			return t == nil || t.Member.ID != s.Member
		})
	}
	return all
}

// SetProgramme adds a market-maker programme or replaces one, from the next day that opens.
type SetProgramme struct{ Programme Programme }

var setProgrammeCommand = declareCommand[SetProgramme](catalog.Command{
	Entry:   catalog.Entry{Number: 30, Name: "set-programme", Since: edition.First},
	GivenBy: catalog.Operator,
})

func (*SetProgramme) declared() *catalog.Entry { return setProgrammeCommand }

func (c *SetProgramme) code(w *wire.Coder) { wire.Framed(w, &c.Programme) }

func (c *SetProgramme) summary() string {
	return "set-programme id=" + form.Quote(string(c.Programme.ID))
}

func (c *SetProgramme) apply(x *Exchange) *Rejected {
	for _, id := range c.Programme.Traders {
		if t := x.register.Trader(id); t != nil && (t.Removed || x.market.Members[t.Member.Index].Retired) {
			return x.refuse(ReasonNotAllowed, `programme "{}": traders: {} can no longer trade, so take it off the list`,
				word(c.Programme.ID), word(id))
		}
	}
	return x.changeMarket(ProgrammeSet, string(c.Programme.ID), func(m *Market) {
		m.Programmes = put(m.Programmes, c.Programme, func(p Programme) bool { return p.ID == c.Programme.ID })
	})
}

// EndProgramme ends a programme, from the next day that opens.
type EndProgramme struct{ ID ProgrammeID }

var endProgrammeCommand = declareCommand[EndProgramme](catalog.Command{
	Entry:   catalog.Entry{Number: 31, Name: "end-programme", Since: edition.First},
	GivenBy: catalog.Operator,
	Verbs: []*catalog.Verb{{
		Does: "End a market-maker programme, from the next day",
		CLI:  catalog.Usage{"programmes end": {"usd"}},
	}},
})

func (*EndProgramme) declared() *catalog.Entry { return endProgrammeCommand }

func (c *EndProgramme) code(w *wire.Coder) { wire.String(w, &c.ID) }

func (c *EndProgramme) keys(f *form.Form) {
	form.Need(f, "id", &c.ID, form.Word[ProgrammeID]("PROGRAMME"))
}

func (c *EndProgramme) apply(x *Exchange) *Rejected {
	i := slices.IndexFunc(x.market.Programmes, func(p Programme) bool { return p.ID == c.ID })
	if i < 0 {
		return x.refuse(ReasonNotAllowed, `there is no programme "{}"`, word(c.ID))
	}
	return x.changeMarket(ProgrammeEnded, string(c.ID), func(m *Market) {
		m.Programmes = slices.Delete(m.Programmes, i, i+1)
	})
}

// Presence gives a market maker's result in one window of its programme. When the day closes, there is one for each
// maker and each window of that weekday.
type Presence struct{ marketmaking.Presence }

var presenceEvent = declareEvent[Presence](catalog.Event{
	Entry:     catalog.Entry{Number: 23, Name: "presence", Since: edition.First},
	SeenBy:    catalog.Overseers | catalog.Owner,
	IgnoredBy: catalog.SecondCheck,
	Brief:     map[string][]string{"presence": {"member", "programme", "window", "percent", "index"}},
})

func (*Presence) declared() *catalog.Entry { return presenceEvent }

func (e *Presence) owner() MemberID { return e.Member }

func (e *Presence) code(w *wire.Coder) { e.Code(w) }

func (e *Presence) describe(*Market) form.Description {
	return form.Describe("presence", form.Text("member", e.Member), form.Text("programme", e.Programme),
		form.Named("window", e.Window), form.Text("percent", e.Percent()), form.Text("index", e.Index()),
		form.Whole("misses", e.Misses), form.When(e.Volatile, form.Flag("volatile", true)),
		form.When(e.Group != "", form.Text("group", e.Group)))
}
