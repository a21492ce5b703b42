package wire

import (
	"bytes"
	"encoding/binary"
	"math/rand/v2"
	"testing"
)

func TestVarintsAreThoseOfTheStandardLibrary(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for width := range 65 {
		for _, v := range []uint64{1<<width - 1, 1 << width, random.Uint64() >> width} {
			for spare := range 12 {
				want := binary.AppendUvarint([]byte{0xff}, v)
				if got := AppendUvarints(append(make([]byte, 0, 1+spare), 0xff), v); !bytes.Equal(got, want) {
					t.Fatalf("%d is written as %x, and should be %x", v, got, want)
				}
				w := Writer(append(make([]byte, 0, 1+spare), 0xff))
				Uint(&w, &v)
				if !bytes.Equal(w.Buffer(), want) {
					t.Fatalf("%d is coded as %x, and should be %x", v, w.Buffer(), want)
				}
				c := Reader(append(want[1:], bytes.Repeat([]byte{0x81, 0x7f}, 6)[:spare]...))
				if got := c.long(); got != v || len(c.Buffer()) != spare || c.Err() != nil {
					t.Fatalf("%d is read as %d, with %d bytes left of %d: %v", v, got, len(c.Buffer()), spare, c.Err())
				}
			}
		}
	}
}
