package wire

import "github.com/luma-fx/luma/internal/core/edition"

// Added guards the fields that an edition adds to the end of a record. They are written only if they are used, or
// those of a later edition are, so a record that does without them keeps the bytes that older releases can read.
func (c *Coder) Added(since edition.Edition, used bool) bool {
	c.grown = true
	present := used
	if c.reading {
		present = c.More()
	}
	if present {
		c.needs = max(c.needs, since)
	}
	return present
}

// Needs returns the first edition that has all the fields which c has written or read.
func (c *Coder) Needs() edition.Edition { return max(c.needs, edition.First) }

// Grown reports whether c has come to any added fields, used or not.
func (c *Coder) Grown() bool { return c.grown }

// Edition codes an edition. To read one that this release lacks is a failure, since it cannot act as the others do.
func Edition(c *Coder, e *edition.Edition) {
	Int(c, e)
	if err := e.Check(); c.reading && err != nil {
		c.Fail(err)
	}
}
