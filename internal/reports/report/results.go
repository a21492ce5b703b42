package report

import (
	"slices"

	"github.com/luma-fx/luma/clearing"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/session"
)

// results is what a closed day has announced. A correction may announce some again, so they are listed on settling.
type results struct {
	closed      cell // when
	obligations []session.Obligation
	presence    []session.Presence
}

// replace puts a result in the place of the one that is about the same thing, or else last.
func replace[T any](all []T, result T, same func(T) bool) []T {
	if i := slices.IndexFunc(all, same); i >= 0 {
		all[i] = result
		return all
	}
	return append(all, result)
}

func (d *day) noteObligation(e *session.Obligation) {
	if !edition.Corrections.In(d.edition) {
		d.obligation(e)
		return
	}
	d.results.closed = d.when
	d.results.obligations = replace(d.results.obligations, *session.Clone(e), func(o session.Obligation) bool {
		return o.Member == e.Member && o.Currency == e.Currency
	})
}

func (d *day) notePresence(e *session.Presence) {
	if !edition.Corrections.In(d.edition) {
		d.presence.add(presenceRow(&e.Presence)...)
		return
	}
	d.results.presence = replace(d.results.presence, *session.Clone(e), func(p session.Presence) bool {
		return p.Programme == e.Programme && p.Member == e.Member && p.Window == e.Window
	})
}

// listResults comes before the day's payouts, which the obligations lead up to in a member's account.
func (d *day) listResults() {
	d.when = d.results.closed
	for _, o := range d.results.obligations {
		if o.Obligation != (clearing.Obligation{}) {
			d.obligation(&o)
		}
	}
	for _, p := range d.results.presence {
		d.presence.add(presenceRow(&p.Presence)...)
	}
}
