package wire

import (
	"encoding/binary"
	"math/bits"
)

// These give the same bytes as encoding/binary, eight at a time and without a loop. Half of a journal is varints.

const moreBits = 0x8080808080808080

// AppendUvarints appends the values, and may overwrite a few bytes of the spare capacity beyond them.
func AppendUvarints(buf []byte, values ...uint64) []byte {
	for _, v := range values {
		switch at := len(buf); {
		case v < 0x80:
			buf = append(buf, byte(v))
		case v < 1<<56 && cap(buf)-at >= 8:
			width := uint(bits.Len64(v)+6) / 7
			v = v&0x000000000fffffff | v&0x00fffffff0000000<<4
			v = v&0x00003fff00003fff | v&0x0fffc0000fffc000<<2
			v = v&0x007f007f007f007f | v&0x3f803f803f803f80<<1
			binary.LittleEndian.PutUint64(buf[at:at+8], v|moreBits&(1<<((8*width-8)%64)-1))
			buf = buf[:at+int(width)]
		default:
			buf = binary.AppendUvarint(buf, v)
		}
	}
	return buf
}

func (c *Coder) uvarint() uint64 {
	if len(c.buf) > 0 && c.buf[0] < 0x80 {
		v := c.buf[0]
		c.buf = c.buf[1:]
		return uint64(v)
	}
	if len(c.buf) >= 8 {
		v := binary.LittleEndian.Uint64(c.buf)
		if ends := ^v & moreBits; ends != 0 {
			c.buf = c.buf[bits.TrailingZeros64(ends)/8+1:]
			v &= ends ^ (ends - 1)
			v = v&0x007f007f007f007f | v&0x7f007f007f007f00>>1
			v = v&0x00003fff00003fff | v&0x3fff00003fff0000>>2
			return v&0x000000000fffffff | v&0x0fffffff00000000>>4
		}
	}
	v, n := binary.Uvarint(c.buf)
	if n <= 0 {
		c.Fail(ErrMalformed)
		return 0
	}
	c.buf = c.buf[n:]
	return v
}
