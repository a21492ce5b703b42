package wire

import (
	"encoding/binary"
	"math/bits"
)

// These give the same bytes as encoding/binary, eight at a time and without a loop. Half of a journal is varints.

const moreBits = 0x8080808080808080

// spread gives each seven bits of v, which has at most 56, a byte of their own.
func spread(v uint64) uint64 {
	v = v&0x000000000fffffff | v&0x00fffffff0000000<<4
	v = v&0x00003fff00003fff | v&0x0fffc0000fffc000<<2
	return v&0x007f007f007f007f | v&0x3f803f803f803f80<<1
}

func gather(v uint64) uint64 {
	v = v&0x007f007f007f007f | v&0x7f007f007f007f00>>1
	v = v&0x00003fff00003fff | v&0x3fff00003fff0000>>2
	return v&0x000000000fffffff | v&0x0fffffff00000000>>4
}

// appendSpread appends what spread gave, and overwrites the spare capacity up to the eighth byte.
func appendSpread(buf []byte, word uint64) []byte {
	last := uint(bits.Len64(word|1)-1) & 56 // where the last byte starts
	return binary.LittleEndian.AppendUint64(buf, word|moreBits&(1<<last-1))[:len(buf)+int(last/8)+1]
}

// AppendUvarints appends the values, and may overwrite a few bytes of the spare capacity beyond them.
func AppendUvarints(buf []byte, values ...uint64) []byte {
	for _, v := range values {
		switch {
		case v < 0x80:
			buf = append(buf, byte(v))
		case v < 1<<56 && cap(buf)-len(buf) >= 8:
			buf = appendSpread(buf, spread(v))
		default:
			buf = binary.AppendUvarint(buf, v)
		}
	}
	return buf
}

// put writes a varint of more than one byte.
func (c *Coder) put(v uint64) {
	if v < 1<<56 && cap(c.buf)-len(c.buf) >= 8 {
		c.buf = c.buf[:len(appendSpread(c.buf, spread(v)))]
	} else {
		c.buf = binary.AppendUvarint(c.buf, v)
	}
}

// short reads a varint if it has one byte. Unlike long, it is inlined.
func (c *Coder) short() (v uint64, ok bool) {
	if uint(c.at) < uint(len(c.buf)) && c.buf[c.at] < 0x80 {
		v, ok = uint64(c.buf[c.at]), true
		c.at++
	}
	return v, ok
}

// long reads any varint.
func (c *Coder) long() uint64 {
	rest := c.buf[c.at:]
	if len(rest) >= 8 {
		word := binary.LittleEndian.Uint64(rest)
		if ends := ^word & moreBits; ends != 0 {
			c.at += bits.TrailingZeros64(ends)/8 + 1
			return gather(word & (ends ^ (ends - 1)))
		}
	}
	v, n := binary.Uvarint(rest)
	if n <= 0 {
		c.Fail(ErrMalformed)
		return 0
	}
	c.at += n
	return v
}
