package invoice

import (
	"fmt"
	"slices"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/marketmaking"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/session"
)

// A Note says why a maker gets less than its presence alone would earn.
type Note struct {
	Item      string
	Programme session.ProgrammeID // empty for the cap, which is over all of them
	Amount    session.Total       // what it adds to the sum that is due; a void window has been left out already
	Text      string
}

// Notes explains each void window, and then the cap if it takes anything. A month of edition 1 has no notes.
func (i *Invoice) Notes() (notes []Note) {
	if i.Edition == edition.First {
		return nil
	}
	for _, r := range i.Rewards {
		for _, v := range r.Voids {
			notes = append(notes, Note{Item: "void window", Programme: r.Programme, Text: whyVoid(r.Programme, &v)})
		}
	}
	if excess := i.Cap.Excess(); !excess.IsZero() {
		notes = append(notes, Note{Item: "rebate cap", Amount: excess, Text: i.whyCapped()})
	}
	return notes
}

func whyVoid(id session.ProgrammeID, v *marketmaking.Void) string {
	where := ""
	if v.Cause.Programme != id {
		where = fmt.Sprintf(" in %s, which is in the same group, %s", v.Cause.Programme, v.Cause.Group)
	}
	return fmt.Sprintf("%s earns nothing in %s this month: it was missed too often%s (missed %d, allowed %d).",
		v.Window, id, where, v.Cause.Misses, v.Cause.AllowedMisses)
}

func (i *Invoice) whyCapped() string {
	text := fmt.Sprintf("Rebates of %s are cut to %s, the fees on the trades that they are worked out from.",
		i.Cap.Rebates.Format(money.AMD), i.Cap.Fees.Format(money.AMD))
	if i.hasLine(func(l marketmaking.Line) bool { return !l.SharedFees.IsZero() }) {
		text += " A trade that is in several programmes counts once."
	}
	if i.hasLine(func(l marketmaking.Line) bool { return !l.Capped }) {
		text += " The days before the upgrade to edition 2 are paid in full, and are in neither figure."
	}
	return text
}

func (i *Invoice) hasLine(is func(marketmaking.Line) bool) bool {
	return slices.ContainsFunc(i.Rewards, func(r marketmaking.Reward) bool { return slices.ContainsFunc(r.Lines, is) })
}
