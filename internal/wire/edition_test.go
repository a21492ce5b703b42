package wire

import (
	"fmt"
	"testing"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/tests/assert"
)

type grown struct {
	old, added int
}

func (g *grown) Code(c *Coder) {
	Int(c, &g.old)
	if c.Added(edition.Second, g.added != 0) {
		Int(c, &g.added)
	}
}

func TestAnAddedFieldIsStoredOnlyWhereItIsUsed(t *testing.T) {
	for value, want := range map[grown]string{{old: 1}: "0102 needs 1", {old: 1, added: 2}: "020204 needs 2"} {
		w := Writer(nil)
		Framed(&w, &value)
		assert.Equal(t, "written", fmt.Sprintf("%x needs %d", w.Buffer(), w.Needs()), want)

		var read grown
		r := Reader(w.Buffer())
		Framed(&r, &read)
		assert.OK(t, r.Finish())
		assert.Equal(t, "read", read, value)
		assert.Equal(t, "edition of what was read", r.Needs(), w.Needs())
	}
}
