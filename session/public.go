package session

import (
	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/wire"
)

// SetPublic says whether anyone may see prices, charts and past bulletins without a login.
type SetPublic struct{ On bool }

var setPublicCommand = declareCommand[SetPublic](catalog.Command{
	Entry:   catalog.Entry{Number: 100, Name: "public", Since: edition.Second},
	GivenBy: catalog.Operator,
	Verbs: []*catalog.Verb{{
		Does:        "Show prices, charts and past bulletins to anyone, or stop showing them",
		Consequence: "While it is on, anyone who can reach a node sees prices, charts and past bulletins, with no member's name.",
		Console:     catalog.Button{Page: catalog.Controls, Card: "The public market", Label: "Set"},
	}},
})

func (*SetPublic) declared() *catalog.Entry { return setPublicCommand }

func (c *SetPublic) code(w *wire.Coder) { wire.Bool(w, &c.On) }

func (c *SetPublic) keys(f *form.Form) { form.Bare(f, "switch", &c.On, form.Toggle("on", "off")) }

func (c *SetPublic) apply(x *Exchange) *Rejected {
	x.public = c.On
	x.out.emit(&PublicSet{c.On})
	return nil
}

// PublicSet says that the public market was switched on or off.
type PublicSet struct{ On bool }

var publicSetEvent = declareEvent[PublicSet](catalog.Event{
	Entry:     catalog.Entry{Number: 100, Name: "public", Since: edition.Second},
	SeenBy:    catalog.Overseers,
	IgnoredBy: catalog.Reports | catalog.SecondCheck,
	Brief:     map[string][]string{"public": nil},
})

func (*PublicSet) declared() *catalog.Entry { return publicSetEvent }

func (e *PublicSet) code(w *wire.Coder) { wire.Bool(w, &e.On) }

func (e *PublicSet) describe(*Market) form.Description {
	return form.Describe("public", form.Flag("on", e.On))
}

// Public reports whether anyone may see prices without a login.
func (x *Exchange) Public() bool { return x.public }
