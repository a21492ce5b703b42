// Package wire is the compact binary encoding of log entries, journals and snapshots.
//
// A type lists its fields once, in a method that takes a [Coder], and that one list both writes and reads it.
// Integers are varints. The first failure sticks, so a caller checks once, at the end.
package wire

import (
	"encoding/binary"
	"errors"
	"strings"
	"unsafe"

	"github.com/luma-fx/luma/internal/core/edition"
)

// ErrMalformed reports data that is cut short, too long or out of range.
var ErrMalformed = errors.New("malformed record")

// A Coder writes values to a buffer, or reads them from one.
type Coder struct {
	buf     []byte
	at      int // how much of it has been read
	reading bool
	err     error
	needs   edition.Edition
	grown   bool
}

// Writer returns a Coder that appends to buf.
func Writer(buf []byte) Coder { return Coder{buf: buf} }

// Reader returns a Coder that reads data.
func Reader(data []byte) Coder { return Coder{buf: data, reading: true} }

// Reading reports whether c reads.
func (c *Coder) Reading() bool { return c.reading }

// Buffer returns what has been written, or what is still to be read.
func (c *Coder) Buffer() []byte { return c.buf[c.at:] }

// More reports whether there is more to read. It is always true of a writer.
func (c *Coder) More() bool { return !c.reading || c.at < len(c.buf) }

// Err returns the first failure.
func (c *Coder) Err() error { return c.err }

// Fail records a failure. Whatever is read afterwards is zero.
func (c *Coder) Fail(err error) {
	if c.err == nil {
		c.err = err
	}
	if c.reading {
		c.buf, c.at = nil, 0
	}
}

// Finish returns the first failure, and counts unread data as one.
func (c *Coder) Finish() error {
	if c.reading && c.at < len(c.buf) {
		c.Fail(ErrMalformed)
	}
	return c.err
}

func (c *Coder) take(n uint64) []byte {
	start := c.at
	if n > uint64(len(c.buf)-start) {
		c.Fail(ErrMalformed)
		return nil
	}
	c.at += int(n)
	return c.buf[start:c.at:c.at]
}

// Uint codes an unsigned integer.
func Uint[T ~uint8 | ~uint16 | ~uint32 | ~uint64](c *Coder, v *T) {
	switch {
	case c.reading:
		u, ok := c.short()
		if !ok {
			u = c.long()
		}
		if *v = T(u); uint64(*v) != u {
			c.Fail(ErrMalformed)
		}
	case *v < 0x80:
		c.buf = append(c.buf, byte(*v))
	default:
		c.put(uint64(*v))
	}
}

// Int codes a signed integer.
func Int[T ~int | ~int32 | ~int64](c *Coder, v *T) {
	if !c.reading {
		if u := uint64(*v)<<1 ^ uint64(int64(*v)>>63); u < 0x80 {
			c.buf = append(c.buf, byte(u))
		} else {
			c.put(u)
		}
		return
	}
	u, ok := c.short()
	if !ok {
		u = c.long()
	}
	i := int64(u>>1) ^ -int64(u&1)
	if *v = T(i); int64(*v) != i {
		c.Fail(ErrMalformed)
	}
}

// Enum codes a value from zero to last.
func Enum[T ~uint8](c *Coder, v *T, last T) {
	if !c.reading && *v < 0x80 {
		c.buf = append(c.buf, byte(*v))
		return
	}
	Uint(c, v)
	if c.reading && *v > last {
		*v = 0
		c.Fail(ErrMalformed)
	}
}

// Bool codes a truth value.
func Bool(c *Coder, v *bool) {
	var b uint8
	if *v {
		b = 1
	}
	if !c.reading {
		c.buf = append(c.buf, b)
		return
	}
	Enum(c, &b, 1)
	*v = b == 1
}

// String codes a string.
func String[T ~string](c *Coder, v *T) {
	View(c, v)
	if c.reading {
		*v = T(strings.Clone(string(*v)))
	}
}

// View codes a string, and reads it without a copy: it is valid only while the data is left unchanged.
func View[T ~string](c *Coder, v *T) {
	switch {
	case c.reading:
		n, ok := c.short()
		if !ok {
			n = c.long()
		}
		b := c.take(n)
		*v = T(unsafe.String(unsafe.SliceData(b), len(b)))
	case *v == "":
		c.buf = append(c.buf, 0)
	default:
		c.buf = append(binary.AppendUvarint(c.buf, uint64(len(*v))), *v...)
	}
}

// Bytes codes a byte slice, and reads it without a copy.
func Bytes(c *Coder, v *[]byte) {
	if !c.reading {
		c.buf = append(binary.AppendUvarint(c.buf, uint64(len(*v))), *v...)
		return
	}
	*v = c.take(c.long())
}

// Fixed codes bytes whose number both sides know, such as a hash.
func Fixed(c *Coder, v []byte) {
	if !c.reading {
		c.buf = append(c.buf, v...)
		return
	}
	copy(v, c.take(uint64(len(v))))
}

// Slice codes a list, whose elements each take at least a byte.
func Slice[T any](c *Coder, list *[]T, code func(*Coder, *T)) {
	n := uint64(len(*list))
	Uint(c, &n)
	if !c.reading {
		for i := range *list {
			code(c, &(*list)[i])
		}
		return
	}
	// The list grows as it is read, so a false length cannot claim memory.
	*list = nil
	for i := uint64(0); i < n && c.err == nil; i++ {
		var zero T
		*list = append(*list, zero)
		code(c, &(*list)[i])
	}
}

// A Frame is a run of fields behind its length. A later edition can add fields to its end: see [Coder.Added].
type Frame struct {
	start int // for a writer
	outer int // for a reader, the length of the buffer around it
}

// Begin opens a frame.
func (c *Coder) Begin() Frame {
	if !c.reading {
		c.buf = append(c.buf, 0)
		return Frame{start: len(c.buf)}
	}
	n, ok := c.short()
	if !ok {
		n = c.long()
	}
	f := Frame{outer: len(c.buf)}
	if n > uint64(len(c.buf)-c.at) {
		c.Fail(ErrMalformed)
	} else {
		c.buf = c.buf[:c.at+int(n)]
	}
	return f
}

// End closes the frame that was opened last.
func (c *Coder) End(f Frame) {
	if c.reading {
		if c.Finish() == nil {
			c.buf = c.buf[:f.outer]
		}
		return
	}
	n := len(c.buf) - f.start
	if n < 0x80 {
		c.buf[f.start-1] = byte(n)
		return
	}
	var length [binary.MaxVarintLen64]byte
	width := binary.PutUvarint(length[:], uint64(n))
	c.buf = append(c.buf, length[1:width]...)
	copy(c.buf[f.start+width-1:], c.buf[f.start:f.start+n])
	copy(c.buf[f.start-1:], length[:width])
}
