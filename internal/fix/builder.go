package fix

import (
	"bytes"
	"slices"
	"strconv"
	"strings"
	"time"
)

// A Header is what every message begins with.
type Header struct {
	Type   MsgType
	Sender string
	Target string
	Seq    uint64
	Time   int64 // SendingTime, in Unix microseconds
}

// A Builder appends one message at a time to its caller's buffer:
//
//	b.Begin(out, header)
//	b.String(fix.ClOrdID, id)
//	out = b.End()
//
// Between Reset and Bytes it renders bare fields instead, for Raw to put into messages later.
// The zero value is ready to use. Keep a Builder: it remembers how it spelled the last second.
type Builder struct {
	buf   []byte
	start int // of the message in buf

	second  int64
	spelled []byte // second, as "20060102-15:04:05."
}

// preamble leaves room for the three digits that most BodyLengths have.
const preamble = "8=" + Version + "\x019=000\x01"

// Begin starts a message at the end of dst. Further header fields, if any, must be the first to be added.
func (b *Builder) Begin(dst []byte, h Header) {
	b.open(dst)
	b.String(MsgTypeTag, string(h.Type))
	b.String(SenderCompID, h.Sender)
	b.String(TargetCompID, h.Target)
	b.Uint(MsgSeqNum, h.Seq)
	b.Time(SendingTime, h.Time)
}

func (b *Builder) open(dst []byte) {
	b.buf, b.start = dst, len(dst)
	b.buf = append(b.buf, preamble...)
}

// End fills in BodyLength, adds the checksum, and returns Begin's dst with the message appended.
func (b *Builder) End() []byte {
	body := b.start + len(preamble)
	if n := len(b.buf) - body; n >= 100 && n <= 999 {
		b.buf[body-4], b.buf[body-3], b.buf[body-2] = '0'+byte(n/100), '0'+byte(n/10%10), '0'+byte(n%10)
	} else {
		var digits [20]byte
		b.buf = slices.Replace(b.buf, body-4, body-1, strconv.AppendInt(digits[:0], int64(n), 10)...)
	}
	sum := trailer(b.buf[b.start:])
	b.buf = append(b.buf, sum[:]...)
	return b.buf
}

// Reset starts a run of bare fields at the end of dst.
func (b *Builder) Reset(dst []byte) { b.buf = dst }

// Bytes returns Reset's dst with the fields appended.
func (b *Builder) Bytes() []byte { return b.buf }

// tagged returns the buffer with "tag=" appended.
func (b *Builder) tagged(tag Tag) []byte {
	if !tag.inRange() {
		return b.taggedCustom(tag)
	}
	return appendWord(b.buf, spelledTags[tag], int(spelledTags[tag]>>56))
}

func (b *Builder) taggedCustom(tag Tag) []byte {
	return append(strconv.AppendInt(b.buf, int64(tag), 10), '=')
}

// String adds a field, unless the value is empty, which FIX forbids. A field separator in it becomes a space.
func (b *Builder) String(tag Tag, value string) {
	if value != "" {
		b.text(tag, value)
	}
}

func (b *Builder) text(tag Tag, value string) {
	if strings.IndexByte(value, soh) >= 0 {
		value = strings.ReplaceAll(value, "\x01", " ")
	}
	b.buf = append(append(b.tagged(tag), value...), soh)
}

// Char adds a one-character field. A field separator becomes a space.
func (b *Builder) Char(tag Tag, value byte) {
	if value == soh {
		value = ' '
	}
	b.buf = append(b.tagged(tag), value, soh)
}

// Bool adds Y or N.
func (b *Builder) Bool(tag Tag, value bool) {
	if value {
		b.Char(tag, 'Y')
	} else {
		b.Char(tag, 'N')
	}
}

// Int adds a whole number.
func (b *Builder) Int(tag Tag, value int64) { b.buf = append(appendUint(b.signed(tag, value)), soh) }

// signed is tagged with a number's sign. It returns the magnitude too.
func (b *Builder) signed(tag Tag, value int64) ([]byte, uint64) {
	if value < 0 {
		return append(b.tagged(tag), '-'), -uint64(value)
	}
	return b.tagged(tag), uint64(value)
}

// Uint adds a number without a sign.
func (b *Builder) Uint(tag Tag, value uint64) { b.buf = append(appendUint(b.tagged(tag), value), soh) }

// Decimal adds units × 10^-scale exactly, for a scale up to 18. It drops trailing zeros down to minDecimals,
// which counts as the scale if it is more.
func (b *Builder) Decimal(tag Tag, units int64, scale, minDecimals int) {
	buf, magnitude := b.signed(tag, units)
	b.buf = append(appendDecimal(buf, magnitude, scale, minDecimals), soh)
}

// Time adds a UTC timestamp, to the millisecond, from Unix microseconds.
func (b *Builder) Time(tag Tag, micros int64) {
	stamp, ms := b.spell(micros)
	b.buf = append(append(b.tagged(tag), stamp...), '0'+byte(ms/100), '0'+byte(ms/10%10), '0'+byte(ms%10), soh)
}

// Date adds the UTC date of a time in Unix microseconds.
func (b *Builder) Date(tag Tag, micros int64) {
	stamp, _ := b.spell(micros)
	b.buf = append(append(b.tagged(tag), stamp[:len("20060102")]...), soh)
}

// TimeOfDay adds the UTC time of day, to the millisecond, of a time in Unix microseconds.
func (b *Builder) TimeOfDay(tag Tag, micros int64) {
	b.Time(tag, micros)
	stamp := len(b.buf) - len("20060102-15:04:05.000\x01")
	b.buf = slices.Delete(b.buf, stamp, stamp+len("20060102-"))
}

// spell returns a time up to its decimal point, and the milliseconds that follow.
func (b *Builder) spell(micros int64) ([]byte, int64) {
	micros = max(micros, 0)
	if second := micros / 1e6; second != b.second || b.spelled == nil {
		b.second = second
		b.spelled = append(time.Unix(second, 0).UTC().AppendFormat(b.spelled[:0], "20060102-15:04:05"), '.')
	}
	return b.spelled, micros / 1e3 % 1e3
}

// Raw adds whole fields that a Builder rendered earlier.
func (b *Builder) Raw(fields []byte) { b.buf = append(b.buf, fields...) }

// Text adds whole fields that a Builder rendered earlier, and that were kept as a string.
func (b *Builder) Text(fields string) { b.buf = append(b.buf, fields...) }

// Copy adds those of the tags that a message has, with their values.
func (b *Builder) Copy(from *Message, tags ...Tag) {
	for _, tag := range tags {
		b.String(tag, from.Get(tag))
	}
}

// Resend appends to dst the repeat of a message that a Builder made: marked PossDup, with its first SendingTime as
// OrigSendingTime, and every other field as and where it was. It returns ErrGarbled if sent is not such a message.
func (b *Builder) Resend(dst, sent []byte, now int64) ([]byte, error) {
	fields := fieldsOf(sent)
	before, after, found := bytes.Cut(fields, []byte("\x0152="))
	if !found {
		return dst, ErrGarbled
	}
	b.open(dst)
	b.Raw(fields[:len(before)+1])
	b.Bool(PossDupFlag, true)
	b.Time(SendingTime, now)
	b.buf = append(b.tagged(OrigSendingTime), after...)
	return b.End(), nil
}

// AfterHeader returns the fields of a message that a Builder made, without the [Header] and the checksum.
func AfterHeader(sent []byte) []byte {
	_, rest, _ := bytes.Cut(fieldsOf(sent), []byte("\x0152="))
	_, rest, _ = bytes.Cut(rest, []byte{soh})
	return rest
}

// TypeOf returns the type of a framed message without parsing the rest, or "".
func TypeOf(frame []byte) MsgType {
	field, _, _ := strings.Cut(view(fieldsOf(frame)), "\x01")
	return MsgType(strings.TrimPrefix(field, "35="))
}

// fieldsOf returns a frame from MsgType up to the checksum, or nil.
func fieldsOf(frame []byte) []byte {
	start, end := bytes.Index(frame, []byte("\x0135="))+1, len(frame)-trailerSize
	if start == 0 || start > end {
		return nil
	}
	return frame[start:end]
}

// View returns the fields that were added after the buffer had a length. They last until the buffer is used again.
func (b *Builder) View(from int) string { return view(b.buf[from:]) }

// CutMessage splits off the first of some messages that a Builder made, in which no value has a separator.
func CutMessage(messages []byte) (first, rest []byte) {
	const trailer = "\x0110=000\x01"
	end := Index(messages, trailer[:4]) + len(trailer)
	return messages[:end], messages[end:]
}
