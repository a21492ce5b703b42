package marketfile

import (
	"fmt"

	"github.com/pelletier/go-toml/v2/unstable"
)

// No market comes near these. They are checked first, since the decoder's time grows with the square of a table's keys.
const (
	longestValue = 4096 // bytes
	deepest      = 8    // tables and lists within each other, and parts of a dotted key
	mostKeys     = 500  // in one table
	mostItems    = 10_000
)

// checkBounds refuses a file that is too much to decode. It leaves faults of syntax to the decoder.
func checkBounds(name string, source []byte) error {
	var p unstable.Parser
	keys, tables := 0, 0
	for p.Reset(source); p.NextExpression(); {
		e := p.Expression()
		keys++
		if e.Kind != unstable.KeyValue {
			keys = 0
			tables++
		}
		err := bounded(e, 0)
		switch {
		case keys > mostKeys:
			err = fmt.Errorf("a table may have %d keys", mostKeys)
		case tables > mostItems:
			err = fmt.Errorf("a file may have %d tables", mostItems)
		}
		if key := e.Key(); err != nil && key.Next() {
			return fmt.Errorf("%s:%d: %.80q: %w", name, p.Shape(key.Node().Raw).Start.Line, key.Node().Data, err)
		}
	}
	return nil
}

func bounded(n *unstable.Node, depth int) error {
	most := deepest
	switch n.Kind {
	case unstable.Array:
		most, depth = mostItems, depth+1
	case unstable.InlineTable:
		most, depth = mostKeys, depth+1
	}
	if len(n.Data) > longestValue {
		return fmt.Errorf("a text may have %d bytes", longestValue)
	}
	if depth > deepest {
		return fmt.Errorf("tables and lists may be %d deep", deepest)
	}
	for count, parts := 1, n.Children(); parts.Next(); count++ {
		if count > most {
			return fmt.Errorf("it may have %d parts", most)
		}
		if err := bounded(parts.Node(), depth); err != nil {
			return err
		}
	}
	return nil
}
