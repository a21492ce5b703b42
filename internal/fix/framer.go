package fix

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"slices"
)

var (
	// ErrGarbled reports input that is not a FIX message. The standard says to ignore it and read on.
	ErrGarbled = errors.New("garbled message")
	// ErrTooLarge reports a message of more than MaxSize bytes.
	ErrTooLarge = errors.New("message is larger than 65536 bytes")
)

const (
	frameStart  = "8=FIX"
	maxPreamble = 40 // BeginString and BodyLength, with room for zero padding
	trailerSize = len("10=000\x01")
)

// A Framer cuts a byte stream into messages, however the stream was split. The zero value is ready to use.
type Framer struct {
	buf  []byte
	next int
}

// Add appends input. It ends the life of the frames returned so far.
func (f *Framer) Add(input []byte) {
	f.compact()
	f.buf = append(f.buf, input...)
}

// Fill reads from r once. It ends the life of the frames returned so far.
func (f *Framer) Fill(r io.Reader) error {
	f.compact()
	f.buf = slices.Grow(f.buf, MaxSize)
	n, err := r.Read(f.buf[len(f.buf):cap(f.buf)])
	f.buf = f.buf[:len(f.buf)+n]
	if n > 0 {
		return nil
	}
	return err
}

// Buffered returns the number of bytes that Next has not yet consumed.
func (f *Framer) Buffered() int { return len(f.buf) - f.next }

func (f *Framer) compact() {
	if f.next > 0 {
		f.buf = f.buf[:copy(f.buf, f.buf[f.next:])]
		f.next = 0
	}
}

// Next returns the next message, whose BodyLength and checksum are right, or nil if it needs more input.
// With ErrGarbled or ErrTooLarge it has skipped some input, and can be called again.
func (f *Framer) Next() ([]byte, error) {
	data := f.buf[f.next:]
	n, err := measure(data)
	f.next += n
	if err != nil || n == 0 {
		return nil, err
	}
	return data[:n:n], nil
}

// measure returns the size of the message or the rubbish that data starts with, or 0 if it cannot tell yet.
func measure(data []byte) (int, error) {
	if len(data) < len(frameStart) {
		return 0, nil
	}
	if string(data[:len(frameStart)]) != frameStart {
		if i := bytes.Index(data, []byte(frameStart)); i > 0 {
			return i, ErrGarbled
		}
		return len(data) - len(frameStart) + 1, ErrGarbled
	}
	end, err := bodyEnd(data)
	if err != nil {
		return len(frameStart), err
	}
	if end == 0 || len(data) < end+trailerSize {
		return 0, nil
	}
	if want := trailer(data[:end]); data[end-1] != soh || [trailerSize]byte(data[end:]) != want {
		// Skipping the whole declared body keeps a message quoted inside a data field from being obeyed.
		return end, ErrGarbled
	}
	return end + trailerSize, nil
}

// bodyEnd returns where BodyLength says that the checksum starts, or 0 if BodyLength has not arrived.
func bodyEnd(data []byte) (int, error) {
	head := data[:min(len(data), maxPreamble)]
	if i := bytes.IndexByte(head, soh) + 1; i > 0 && len(head) > i+2 {
		if head[i] != '9' || head[i+1] != '=' || head[i+2] == soh {
			return 0, ErrGarbled
		}
		length := 0
		for i += 2; i < len(head) && isDigit(head[i]); i++ {
			if length = length*10 + int(head[i]-'0'); i+2+length+trailerSize > MaxSize {
				return 0, ErrTooLarge
			}
		}
		if i < len(head) {
			if head[i] != soh {
				return 0, ErrGarbled
			}
			return i + 1 + length, nil
		}
	}
	if len(head) == maxPreamble {
		return 0, ErrGarbled
	}
	return 0, nil
}

// trailer returns the CheckSum field that ends the message.
func trailer(message []byte) [trailerSize]byte {
	sum := checksum(message)
	return [...]byte{'1', '0', '=', '0' + sum/100, '0' + sum/10%10, '0' + sum%10, soh}
}

// checksum adds up bytes modulo 256, eight at a time in four 16-bit lanes.
func checksum(data []byte) byte {
	const lowBytes = 0x00ff00ff00ff00ff
	var lanes uint64
	for ; len(data) >= 8; data = data[8:] {
		word := binary.LittleEndian.Uint64(data)
		lanes = (lanes + word&lowBytes + word>>8&lowBytes) & lowBytes
	}
	sum := byte(lanes + lanes>>16 + lanes>>32 + lanes>>48)
	for _, b := range data {
		sum += b
	}
	return sum
}
