package script

import (
	"slices"
	"strings"

	"github.com/luma-fx/luma/internal/calendar"
	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/files/textfile"
	"github.com/luma-fx/luma/internal/records/invoice"
	"github.com/luma-fx/luma/session"
)

// A Verb is the first word of a line, with what its command's declaration says of it.
type Verb struct {
	*catalog.Verb
	Command *catalog.Command // nil for the two lines that give no command

	keys func(*form.Form, *Line)
}

// verbs are the catalog's, after the two that only a script has.
var verbs = func() []*Verb {
	clock := &catalog.Verb{
		Name: "time", Does: "Set the clock",
		Notes: "The clock shows local time, starts each day at midnight and never goes back. A live exchange keeps its own " +
			"time, and refuses this line.",
	}
	all := []*Verb{
		{Verb: clock, keys: func(f *form.Form, l *Line) {
			l.Clock = new(session.Clock)
			form.Bare(f, "time", l.Clock, form.Shown("HH:MM:SS", calendar.ParseClock))
		}},
		{Verb: &catalog.Verb{Name: "invoice", Does: "Show each member's invoice"}, keys: func(f *form.Form, l *Line) {
			form.Need(f, "month", &l.Invoice, form.Shown("MONTH", invoice.ParseMonth).Explained("a month, such as 2026-12"))
		}},
	}
	for _, d := range catalog.Commands.All() {
		for _, v := range d.Verbs {
			all = append(all, &Verb{v, d, func(f *form.Form, l *Line) {
				l.Command = v.New().(session.Command)
				d.Keys(l.Command, f)
			}})
		}
	}
	return all
}()

// Verbs returns every verb.
func Verbs() []*Verb { return verbs }

// Find returns the verb of this name, or nil.
func Find(name string) *Verb {
	name = plain(name)
	if i := slices.IndexFunc(verbs, func(v *Verb) bool { return v.Name == name }); i >= 0 {
		return verbs[i]
	}
	return nil
}

func plain(name string) string { return strings.ReplaceAll(strings.ToLower(name), "_", "-") }

// Keys returns the keys that the verb takes.
func (v *Verb) Keys() []form.Key {
	var f form.Form
	v.keys(&f, new(Line))
	return f.Keys()
}

// Read makes a line of arguments that come from elsewhere than a script.
func (v *Verb) Read(given []form.Argument) (Line, error) {
	line := Line{Verb: v.Name}
	err := Fill(v.Name, given, func(f *form.Form) { v.keys(f, &line) })
	return line, err
}

// Fill reads arguments into whatever keys lists, as the values of a script's line are read. It calls keys twice.
func Fill(name string, given []form.Argument, keys func(*form.Form)) error {
	given, style := slices.Clone(given), &textfile.Style{PointByDefault: true}
	_ = fill(name, given, style, keys) // This learns how the numbers are written.
	return fill(name, given, style, keys)
}

func fill(name string, given []form.Argument, style *textfile.Style, keys func(*form.Form)) error {
	for i := range given {
		given[i].Key = plain(given[i].Key)
	}
	f := form.Reading(given, reader{style})
	keys(f)
	return f.Finish(name)
}

// A reader reads values as one file writes them.
type reader struct{ style *textfile.Style }

func (r reader) Number(text string) (session.Figure, error) {
	r.style.Show(text)
	return r.style.Number(text)
}

func (r reader) Amount(text string) (session.Figure, error)   { return r.style.Amount(text) }
func (r reader) Quantity(text string) (session.Figure, error) { return r.style.Quantity(text) }
func (reader) Date(text string) (session.Date, error)         { return textfile.Date(text) }
func (reader) Bool(text string) (bool, error)                 { return textfile.Bool(text) }

// Format returns a command as a line. One that no line can give, such as an import, is summed up in the same manner.
//
// Reports quote these lines, and audits compare them years later: the line of a given command must never change.
func Format(c session.Command) string { return catalog.Commands.Of(c).Line(c) }

// Respell writes a command's members and traders as the market does, where they differ only in letter case.
func Respell(c session.Command, m *session.Market) {
	catalog.Commands.Of(c).Keys(c, form.Respelling(func(list form.List, id string) string { return Spelling(m, list, id) }))
}

// Spelling returns the id of a member or a trader as the market writes it, if just one differs only in letter case.
func Spelling(m *session.Market, list form.List, written string) string {
	var like []string
	consider := func(id string) {
		if strings.EqualFold(id, written) {
			like = append(like, id)
		}
	}
	for i := range m.Members {
		switch list {
		case form.Members:
			consider(string(m.Members[i].ID))
		case form.Traders:
			for _, id := range m.Members[i].Traders {
				consider(string(id))
			}
		}
	}
	if len(like) == 1 {
		return like[0]
	}
	return written
}
