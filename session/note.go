package session

import (
	"strings"

	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/wire"
)

// Note records something that was done outside the rules, such as a change of password.
type Note struct{ Text string }

var noteCommand = declareCommand[Note](catalog.Command{
	Entry:   catalog.Entry{Number: 25, Name: "note", Since: edition.First},
	GivenBy: catalog.Operator,
	Verbs: []*catalog.Verb{{
		Does:    "Put a remark in the day's journal",
		CLI:     catalog.Usage{"note": {`"BETA reports a line fault"`}},
		Section: catalog.Day,
	}},
})

func (*Note) declared() *catalog.Entry { return noteCommand }

func (c *Note) code(w *wire.Coder) { wire.String(w, &c.Text) }

func (c *Note) keys(f *form.Form) { form.Need(f, "text", &c.Text, textKey) }

func (c *Note) apply(x *Exchange) *Rejected {
	if c.Text == "" || len(c.Text) > longestNote {
		return x.refuse(ReasonNotAllowed, "a note has 1 to {} bytes", number(longestNote))
	}
	x.out.emit(&Noted{strings.Clone(c.Text)})
	return nil
}

const longestNote = 500

// Noted repeats the remark that [Note] put in the journal.
type Noted struct{ Text string }

var notedEvent = declareEvent[Noted](catalog.Event{
	Entry:     catalog.Entry{Number: 21, Name: "note", Since: edition.First},
	SeenBy:    catalog.Overseers | catalog.Giver,
	IgnoredBy: catalog.Reports | catalog.SecondCheck,
})

func (*Noted) declared() *catalog.Entry { return notedEvent }

func (e *Noted) code(w *wire.Coder) { wire.String(w, &e.Text) }

func (e *Noted) describe(*Market) form.Description {
	return form.Describe("note", form.Text("text", e.Text))
}
