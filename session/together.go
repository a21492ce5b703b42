package session

import (
	"fmt"
	"slices"

	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/wire"
)

// Together does all of its steps or none, as an import from a bank's file must.
type Together struct {
	Payments []MarkPayment
	Bands    []SetBand
	Source   Source
}

var togetherCommand = declareCommand[Together](catalog.Command{
	Entry:   catalog.Entry{Number: 40, Name: "together", Since: edition.First},
	GivenBy: catalog.Operator,
	Guarded: true,
})

func (*Together) declared() *catalog.Entry { return togetherCommand }

func (c *Together) code(w *wire.Coder) {
	wire.Slice(w, &c.Payments, func(w *wire.Coder, p *MarkPayment) { framed(w, p) })
	wire.Slice(w, &c.Bands, func(w *wire.Coder, b *SetBand) { framed(w, b) })
	c.Source.codeAdded(w)
}

func (c *Together) summary() string {
	return fmt.Sprintf("import payments=%d prices=%d%s", len(c.Payments), len(c.Bands), c.Source.keys())
}

func (c *Together) apply(x *Exchange) *Rejected {
	// The steps are tried on a copy of what they change, which is little.
	trial := &Exchange{date: x.date, payments: x.payments.Clone(), register: x.register}
	trial.office.voided = x.VoidedPayments()
	for _, i := range x.instruments {
		trial.instruments = append(trial.instruments, &instrument{Instrument: new(*i.Instrument)})
	}
	var steps []Command
	for i := range c.Payments {
		steps = append(steps, &c.Payments[i])
	}
	for i := range c.Bands {
		steps = append(steps, &c.Bands[i])
	}
	if slices.ContainsFunc(steps, func(step Command) bool { return step.apply(trial) != nil }) {
		x.out.rejected = Rejected{trial.out.rejected.Reason, "nothing is imported: " + trial.out.rejected.Text}
		return &x.out.rejected
	}
	for _, step := range steps {
		_ = step.apply(x) // it passed the trial
	}
	return nil
}
