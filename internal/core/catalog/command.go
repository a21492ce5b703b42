package catalog

import (
	"fmt"
	"reflect"
	"strings"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/wire"
)

// A Command declares a type of command.
type Command struct {
	Entry
	GivenBy Roles
	// Guarded makes it wait for a second operator, while approvals are on. It never holds up a member or the exchange.
	Guarded bool
	// Verbs are the script lines that give it. A command that no line can give, such as an import, has a Summary.
	Verbs []*Verb
	// Unlisted leaves it out of the reports' list of actions. That is for a command that decides nothing.
	Unlisted bool
	// Upgrades marks the one command that an earlier edition takes, since it is how that edition ends.
	Upgrades bool

	// Package session fills these in from the command's own methods.
	Code    func(any, *wire.Coder)
	Keys    func(any, *form.Form)
	Variant func(any) any // what tells its verbs apart
	Summary func(any) string
	Owner   func(any) string // the member that it is about, or ""
	Account func(any) string // the dealing account that it is about, or ""
}

// Allows reports whether an actor may give a command.
func (d *Command) Allows(a Actor, command any) bool {
	return d.GivenBy.admits(a, d.Owner(command)) && (a.Role != Holder || a.Account == d.Account(command))
}

// OpenTo reports whether an actor may give the command at all, if only for its own member.
func (d *Command) OpenTo(a Actor) bool { return d.GivenBy.admits(a, a.Member) }

// Needs returns the first edition that has the command, and every field of it that is used.
func (d *Command) Needs(command any) edition.Edition {
	c := wire.Writer(nil)
	d.Code(command, &c)
	return max(d.Since, c.Needs())
}

// Fits returns an error if an exchange at an edition cannot take a command.
func (d *Command) Fits(at edition.Edition, command any) error {
	if at == edition.Newest || d.Upgrades {
		return nil
	}
	needs := d.Needs(command)
	if needs <= at {
		return nil
	}
	verb, _, _ := strings.Cut(d.Line(command), " ")
	if d.Since <= at {
		verb += " with these terms"
	}
	return TooNew(verb, needs, at)
}

// TooNew returns the error for something that needs a later edition than the exchange is at.
func TooNew(what string, needs, at edition.Edition) error {
	return fmt.Errorf("%s needs edition %d, and the exchange is at edition %d", what, needs, at)
}

// Line returns a command as a script's line, or its summary in the same manner.
func (d *Command) Line(command any) string {
	v := d.VerbOf(command)
	if v == nil {
		return d.Summary(command)
	}
	var f form.Form
	d.Keys(command, &f)
	return f.Line(v.Name)
}

// VerbOf returns the verb that gives a command, or nil.
func (d *Command) VerbOf(command any) *Verb {
	for _, v := range d.Verbs {
		if d.Variant(v.Preset) == d.Variant(command) {
			return v
		}
	}
	return nil
}

// A Verb is one way for people to give a command: a script's line, and whatever the command line and the console offer.
type Verb struct {
	Name   string // the first word of the line; by default the command's name
	Preset any    // what the command starts as, before its keys are read; by default empty
	Does   string // one line for the help, in the imperative
	Notes  string // whole sentences that follow it in the command's own help and in the manual
	// Consequence is what the console tells a person before it gives the command. Without one it does not ask.
	Consequence string
	// Irreversible says that nothing can undo it, so a person at a terminal is asked first.
	Irreversible bool

	CLI     Usage
	Section Section // the heading in the help, if a path has only one word
	Console Button
}

// New returns a copy of the verb's preset.
func (v *Verb) New() any {
	preset := reflect.ValueOf(v.Preset).Elem()
	fresh := reflect.New(preset.Type())
	fresh.Elem().Set(preset)
	return fresh.Interface()
}

// Usage gives a verb's paths on the command line, such as "members suspend", each with the arguments of its examples.
type Usage map[string][]string

// A Section is a heading in the command line's help.
type Section string

// The sections that verbs are in.
const (
	Cluster Section = "Run the exchange"
	Day     Section = "Operate the day"
	Money   Section = "Move money"
)

// A Button puts a verb on a card of the console. Verbs on one card share a form, of the keys that they all have.
type Button struct {
	Page  Page   `json:"page"`
	Card  string `json:"card"`
	Label string `json:"label"`
}

// A Page is a page of the console that has cards for verbs.
type Page string

// The pages.
const (
	Controls Page = "controls"
	Clients  Page = "clients"
	Dealing  Page = "dealing"
)
