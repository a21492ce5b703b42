package session

import (
	"fmt"
	"slices"

	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/wire"
)

// An Edition selects the commands, the rules and the stored formats. Editions count from 1. At a given edition, every
// release gives the same events for the same commands.
type Edition = edition.Edition

// The editions.
const (
	Edition1 = edition.First
	Edition2 = edition.Second
)

// RulesVersion is the edition at which [New] starts an exchange. It stays 1, so that a program keeps its results.
const RulesVersion = 1

// NewestEdition returns the latest edition that this release has.
func NewestEdition() Edition { return edition.Newest }

// Edition returns the edition that is in force.
func (x *Exchange) Edition() Edition { return x.edition }

// Rules returns [Exchange.Edition] as a plain number.
func (x *Exchange) Rules() int { return int(x.edition) }

// Upgrade moves an idle exchange to a later edition. There is no way back. To name the edition that is in force
// changes nothing.
type Upgrade struct{ To Edition }

var upgradeCommand = declareCommand[Upgrade](catalog.Command{
	Entry:    catalog.Entry{Number: 41, Name: "upgrade", Since: edition.Second},
	GivenBy:  catalog.Operator | catalog.Exchange,
	Upgrades: true,
	Verbs: []*catalog.Verb{{
		Preset:       &Upgrade{To: edition.Newest},
		Does:         "Move to the newest edition for good: at once when idle, or else at the next opening",
		Notes:        "A script that runs in memory can upgrade only between days.",
		Irreversible: true,
		CLI:          catalog.Usage{"upgrade": {""}},
		Section:      catalog.Cluster,
	}},
})

func (*Upgrade) declared() *catalog.Entry { return upgradeCommand }

func (c *Upgrade) code(w *wire.Coder) { wire.Edition(w, &c.To) }

func (c *Upgrade) keys(f *form.Form) {
	form.May(f, "edition", &c.To, form.Shown("N", edition.Parse).Explained("the edition to move to, if not the newest"))
}

func (c *Upgrade) apply(x *Exchange) *Rejected {
	switch {
	case c.To < x.edition:
		return x.refuse(ReasonEdition, "the exchange is at edition {}, and cannot go back", number(int(x.edition)))
	case c.To > edition.Newest:
		return x.refuse(ReasonEdition, c.To.Check().Error())
	case c.To == x.edition:
		x.out.emit(&Noted{fmt.Sprintf("the exchange is at edition %d already", x.edition)})
		return nil
	case x.phase != Idle:
		return x.refuse(ReasonPhase, "a day has one edition, and {} is still in {}",
			word(x.date.String()), word(x.phase.String()))
	}
	if !edition.TrackedPayments.In(x.edition) {
		x.trackEarlierPayments()
	}
	if !edition.Marks.In(x.edition) {
		for _, i := range x.instruments {
			i.marks = marksAt(i.Reference, 0)
		}
	}
	x.edition = c.To
	x.adoptServices()
	x.out.emit(&Upgraded{c.To})
	return nil
}

// Upgraded gives the edition that is in force from now on.
type Upgraded struct{ Edition Edition }

var upgradedEvent = declareEvent[Upgraded](catalog.Event{
	Entry:     catalog.Entry{Number: 30, Name: "upgraded", Since: edition.Second},
	SeenBy:    catalog.Everyone,
	IgnoredBy: catalog.SecondCheck,
	Brief:     map[string][]string{"upgraded": nil},
})

func (*Upgraded) declared() *catalog.Entry { return upgradedEvent }

func (e *Upgraded) code(w *wire.Coder) { wire.Edition(w, &e.Edition) }

func (e *Upgraded) describe(*Market) form.Description {
	return form.Describe("upgraded", form.Whole("edition", e.Edition))
}

// orderPathGrown says that an edition has added a field to an order or a cancel. Until one has, they fit
// every edition, and need not be looked at.
var orderPathGrown = func() bool {
	w := wire.Writer(nil)
	for _, c := range []Command{new(Order), new(Cancel)} {
		c.code(&w)
	}
	return w.Grown()
}()

// inEdition refuses a command that came with a later edition, or that uses a field which did.
func (x *Exchange) inEdition(c Command) *Rejected {
	switch c.(type) {
	case *Order, *Cancel:
		if !orderPathGrown {
			return nil
		}
	}
	if err := catalog.Commands.Of(c).Fits(x.edition, c); err != nil {
		return x.refuse(ReasonEdition, err.Error())
	}
	return nil
}

// dropLaterEvents leaves out the events that came with a later edition, so an older command may simply emit them.
func (x *Exchange) dropLaterEvents() {
	x.out.events = slices.DeleteFunc(x.out.events, func(e Event) bool { return e.declared().Since > x.edition })
}
