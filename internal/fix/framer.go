package fix

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"slices"
	"strings"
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
	// Trusting has it wait for as many bytes as BodyLength says, even past a checksum.
	Trusting bool

	buf  []byte
	next int

	walked    int  // how much of the message at next is known to hold no checksum
	overrun   int  // how far past next the last wrong BodyLength reaches
	straddles bool // the last message began within that reach, and ended beyond it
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
	n, err := f.measure(data)
	if n == 0 {
		return nil, nil
	}
	f.straddles = f.overrun > 0 && f.overrun < n
	f.next, f.walked, f.overrun = f.next+n, 0, max(f.overrun-n, 0)
	if err != nil {
		return nil, err
	}
	return data[:n:n], nil
}

// Straddles reports whether the BodyLength of a garbled message ended inside the message that Next has just returned.
// Most engines lose such a message, so its sender may repeat it unasked.
func (f *Framer) Straddles() bool { return f.straddles }

// measure returns the size of the message or the rubbish that data starts with, or 0 if it cannot tell yet.
func (f *Framer) measure(data []byte) (int, error) {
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
	if end == 0 {
		return 0, nil
	}
	declared := view(data[:min(len(data), end+trailerSize)])
	// The whole of a good message has one checksum, at its end, and so needs no walk.
	if !f.Trusting && (len(declared) < end+trailerSize || Index(data[:len(declared)], "\x0110=") != end-1) {
		if early := f.earlyEnd(declared); early > 0 && early < end+trailerSize {
			f.overrun = end
			return early, ErrGarbled
		}
	}
	if len(declared) < end+trailerSize {
		return 0, nil
	}
	if want := trailer(data[:end]); data[end-1] != soh || [trailerSize]byte(data[end:]) != want {
		// Skipping the whole declared body keeps a message quoted inside a data field from being obeyed.
		return end, ErrGarbled
	}
	return end + trailerSize, nil
}

// earlyEnd looks for a checksum within a declared body, whose BodyLength is then too long. It returns where that
// field ends, or 0. It passes over data fields, which may quote a message.
func (f *Framer) earlyEnd(body string) int {
	for at := f.walked; at < len(body); f.walked = at {
		tag, value, next := cutField(body, at, 0)
		if strings.HasPrefix(body[at:], "10=") {
			return next
		} else if next == 0 || len(body)-next < len("10=0") {
			return 0 // too little has come to tell what follows
		}
		if following, _ := scanTag(body, next); following.isData() && following.length() == tag {
			size, _ := parseCount(value)
			if _, _, next = cutField(body, next, int(min(size, MaxSize))); next == 0 {
				return 0
			}
		}
		at = next
	}
	return 0
}

// cutField reads the field at text[at:], whose value has at least a given size. next is 0 if it has not ended.
func cutField(text string, at, size int) (tag Tag, value string, next int) {
	tag, start := scanTag(text, at)
	start = max(start, at)
	from := min(start+size, len(text))
	i := strings.IndexByte(text[from:], soh)
	if i < 0 {
		return tag, "", 0
	}
	return tag, text[start : from+i], from + i + 1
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
	for ; len(data) >= 32; data = data[32:] {
		a, b := binary.LittleEndian.Uint64(data), binary.LittleEndian.Uint64(data[8:])
		c, d := binary.LittleEndian.Uint64(data[16:]), binary.LittleEndian.Uint64(data[24:])
		lanes = (lanes + a&lowBytes + a>>8&lowBytes + b&lowBytes + b>>8&lowBytes + c&lowBytes + c>>8&lowBytes + d&lowBytes + d>>8&lowBytes) & lowBytes
	}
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
