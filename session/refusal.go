package session

import (
	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/wire"
)

// Rejected says that a command was refused, and changed nothing. It is that command's only event.
type Rejected struct {
	Reason Reason
	Text   string // a sentence with the figures
}

var rejectedEvent = declareEvent[Rejected](catalog.Event{
	Entry:     catalog.Entry{Number: 1, Name: "rejected", Since: edition.First},
	SeenBy:    catalog.Overseers | catalog.Giver,
	IgnoredBy: catalog.SecondCheck,
	Brief:     map[string][]string{"rejected": {"reason"}},
})

func (*Rejected) declared() *catalog.Entry { return rejectedEvent }

func (e *Rejected) code(w *wire.Coder) {
	wire.View(w, &e.Reason)
	wire.View(w, &e.Text)
}

func (e *Rejected) describe(*Market) form.Description {
	return form.Describe("rejected", form.Text("reason", e.Reason), form.Text("text", e.Text))
}

// Error returns the reason, a colon and the sentence.
func (e *Rejected) Error() string { return string(e.Reason) + ": " + e.Text }
