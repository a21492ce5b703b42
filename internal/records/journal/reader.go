package journal

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/luma-fx/luma/internal/wire"
	"github.com/luma-fx/luma/session"
)

// A Reader reads a journal as a stream, holding one record at a time.
type Reader struct {
	Header Header

	in     *bufio.Reader
	frame  bytes.Buffer
	codec  session.Codec
	record Record
	count  int
}

// NewReader reads a journal's header.
func NewReader(in io.Reader) (*Reader, error) {
	r := &Reader{in: bufio.NewReaderSize(in, 1<<16)}
	var start [len(magic) + 1]byte
	if _, err := io.ReadFull(r.in, start[:]); err != nil || string(start[:len(magic)]) != magic {
		return nil, cmp.Or(unlessEOF(err), errors.New("this is not a journal"))
	}
	if format := start[len(magic)]; format > Format {
		return nil, fmt.Errorf("the journal has format %d, and this release reads up to %d: use a newer one", format, Format)
	}
	frame, err := r.nextFrame()
	if err == nil {
		c := wire.Reader(slices.Clone(frame))
		r.Header.code(&c)
		err = c.Finish()
	}
	if err != nil {
		return nil, fmt.Errorf("the journal's header: %w", err)
	}
	return r, nil
}

func unlessEOF(err error) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return nil
	}
	return err
}

// Next returns the next record, or io.EOF after the last. The record and every string in it are valid until the
// next call: whoever keeps a string, as a map's key for instance, must clone it.
func (r *Reader) Next() (*Record, error) {
	if _, err := r.in.Peek(1); errors.Is(err, io.EOF) {
		return nil, io.EOF
	}
	r.count++
	frame, err := r.nextFrame()
	if err == nil {
		err = r.decode(frame)
	}
	if err != nil {
		return nil, fmt.Errorf("journal record %d: %w", r.count, err)
	}
	return &r.record, nil
}

func (r *Reader) decode(frame []byte) (err error) {
	c := wire.Reader(frame)
	r.record.codeStamp(&c)
	if c.Err() != nil {
		return c.Err()
	}
	if r.record.Command, frame, err = r.codec.Command(c.Buffer()); err != nil {
		return err
	}
	r.record.Events, err = r.codec.Events(frame)
	return err
}

func (r *Reader) nextFrame() ([]byte, error) {
	n, err := binary.ReadUvarint(r.in)
	if err == nil && n > math.MaxInt64 {
		err = wire.ErrMalformed
	}
	r.frame.Reset()
	// The buffer grows as data arrives, so a false length cannot claim memory.
	for left := int64(n); err == nil && left > 0; {
		var part []byte
		part, err = r.in.Peek(int(min(left, int64(r.in.Size()))))
		r.frame.Write(part)
		left -= int64(len(part))
		_, _ = r.in.Discard(len(part)) // cannot fail for what was just peeked
	}
	if errors.Is(err, io.EOF) {
		err = io.ErrUnexpectedEOF
	}
	return r.frame.Bytes(), err
}

// Clone returns a copy of a record's text that outlasts the record.
func Clone[T ~string](text T) T { return T(strings.Clone(string(text))) }
