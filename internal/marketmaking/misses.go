package marketmaking

import (
	"slices"

	"github.com/luma-fx/luma/internal/wire"
	"github.com/luma-fx/luma/participants"
)

// A post is one maker's window under one programme. A window is known by its hours, whatever its weekday.
type post struct {
	programme ProgrammeID
	maker     participants.MemberID
	window    Window
}

// A record is a post's month, as its latest result left it.
type record struct {
	post
	misses int
	voids  GroupID // the programme's group, once the misses are too many
}

// records has a month's posts that have had a miss, in the sequence of their first.
type records []record

func (all records) index(p post) int {
	return slices.IndexFunc(all, func(r record) bool { return r.post == p })
}

func (all records) misses(p post) int {
	if i := all.index(p); i >= 0 {
		return all[i].misses
	}
	return 0
}

// note takes in a result, whose count of misses includes its own.
func (all *records) note(p *Presence) {
	r := record{post: p.post(), misses: p.Misses}
	if p.tooManyMisses() {
		r.voids = p.Group
	}
	if i := all.index(r.post); i >= 0 {
		(*all)[i] = r
	} else if r.misses > 0 {
		*all = append(*all, r)
	}
}

// voidIn returns the programme in which misses have made a window void: its own, another of its group, or "".
// p is the window's latest result.
func (all records) voidIn(p *Presence) ProgrammeID {
	if p.tooManyMisses() {
		return p.Programme
	}
	for _, r := range all {
		if p.Group != "" && r.voids == p.Group && r.maker == p.Member && r.window == p.Window {
			return r.programme
		}
	}
	return ""
}

func (all *records) code(c *wire.Coder) {
	wire.Slice(c, (*[]record)(all), func(c *wire.Coder, r *record) {
		wire.String(c, &r.programme)
		wire.String(c, &r.maker)
		codeWindow(c, &r.window)
		wire.Int(c, &r.misses)
	})
}

func (all records) voidAGroup() bool {
	return slices.ContainsFunc(all, func(r record) bool { return r.voids != "" })
}

// codeGroups codes what edition 2 added to each record.
func (all records) codeGroups(c *wire.Coder) {
	for i := range all {
		wire.String(c, &all[i].voids)
	}
}
