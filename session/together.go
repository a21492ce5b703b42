package session

import "slices"

// Together does all of its steps or none, as an import from a bank's file must.
type Together struct {
	Payments []MarkPayment
	Bands    []SetBand
}

func (c *Together) apply(x *Exchange) *Rejected {
	// The steps are tried on a copy of what they change, which is little.
	trial := &Exchange{date: x.date, payments: x.payments.Clone()}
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
