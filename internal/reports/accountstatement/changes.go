package accountstatement

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/dealing"
	"github.com/luma-fx/luma/session"
)

// A Change is one condition that has another value.
type Change struct {
	Instrument session.Symbol `json:"instrument,omitempty"`
	Key        string         `json:"key" doc:"as the commands dealing-group and account have it"`
	From       string         `json:"from,omitempty"`
	To         string         `json:"to,omitempty"`
	Waits      bool           `json:"waits,omitempty" doc:"it holds from the next opening"`
}

// Waiting returns the changes of a group that hold from the next opening.
func Waiting(c *dealing.Conditions) []Change {
	changes := groupChanges(&c.Group, cmp.Or(c.Next, &c.Group))
	for i := range changes {
		changes[i].Waits = true
	}
	return changes
}

func groupChanges(was, now *dealing.Group) (changes []Change) {
	before, after := conditionsOf(was), conditionsOf(now)
	for _, c := range after {
		at := slices.IndexFunc(before, func(b Change) bool { return b.Instrument == c.Instrument && b.Key == c.Key })
		if at >= 0 {
			c.From = before[at].To
		}
		if c.From != c.To {
			changes = append(changes, c)
		}
	}
	for _, t := range was.Instruments {
		if now.Terms(t.Symbol) == nil {
			changes = append(changes, Change{Instrument: t.Symbol, Key: "instrument", From: string(t.Symbol)})
		}
	}
	return changes
}

// conditionsOf lists all of a group's, under the keys by which a dealer sets them.
func conditionsOf(g *dealing.Group) (all []Change) {
	for n, edit := range g.Edits() {
		command := &session.SetDealingGroup{DealingGroupEdit: edit}
		var f form.Form
		catalog.Commands.Of(command).Keys(command, &f)
		var symbol session.Symbol
		for _, key := range f.Keys() {
			if key.Name == "instrument" { // The keys from here on are its own.
				symbol = edit.Instrument
			}
			if !key.Required && (n == 0 || symbol != "") {
				all = append(all, Change{Instrument: symbol, Key: key.Name, To: key.Value})
			}
		}
	}
	return all
}

func settingsChanges(was, now *session.AccountSet) (changes []Change) {
	before := settingsOf(&cmp.Or(was, new(session.AccountSet)).Settings)
	for i, c := range settingsOf(&now.Settings) {
		if c.From = before[i].To; c.From != c.To && (c.To != "" || !c.Waits) {
			changes = append(changes, c)
		}
	}
	return changes
}

func settingsOf(s *dealing.Settings) []Change {
	yes := map[bool]string{false: "no", true: "yes"}
	leverage := func(l dealing.Leverage) string {
		if l == 0 {
			return ""
		}
		return strconv.Itoa(int(l))
	}
	return []Change{
		{Key: "group", To: string(s.Group)}, {Key: "currency", To: string(s.Currency)},
		{Key: "leverage", To: leverage(s.Leverage)}, {Key: "leverage", To: leverage(s.NextLeverage), Waits: true},
		{Key: "swap-free", To: yes[s.SwapFree]}, {Key: "close-only", To: yes[s.CloseOnly]}, {Key: "blocked", To: yes[s.Blocked]},
	}
}
