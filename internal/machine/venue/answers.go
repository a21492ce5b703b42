package venue

import (
	"maps"
	"slices"
	"strings"

	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/internal/wire"
)

// answers are the bodies of messages, by the id of the request that each answered.
type answers map[string]string

func (a *answers) keep(id, body string) {
	if *a == nil {
		*a = answers{}
	}
	(*a)[strings.Clone(id)] = strings.Clone(body)
}

// repeat answers a PossResend as its original was answered.
func (v *Venue) repeat(l *line, kind fix.MsgType, body string) {
	b := v.reply(l, kind)
	b.Bool(fix.PossResend, true)
	b.Text(body)
	v.end(l)
}

func (a *answers) codeIDs(c *wire.Coder) {
	ids := slices.Sorted(maps.Keys(*a))
	wire.Slice(c, &ids, wire.String)
	if c.Reading() {
		for _, id := range ids {
			a.keep(id, "")
		}
	}
}

// codeBodies comes after codeIDs.
func (a *answers) codeBodies(c *wire.Coder) {
	for _, id := range slices.Sorted(maps.Keys(*a)) {
		body := (*a)[id]
		wire.String(c, &body)
		if c.Reading() {
			(*a)[id] = body
		}
	}
}
