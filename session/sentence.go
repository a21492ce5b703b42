package session

import (
	"strconv"
	"strings"

	"github.com/luma-fx/luma/internal/money"
)

// A figure fills one "{}" of a sentence. Refusals are part of ordinary trading, and fmt would allocate for each.
type figure struct {
	write func(dst []byte, f figure) []byte
	text  string
	n     int64
	width int
}

// longestWord keeps a sentence short, whatever a command held.
const longestWord = 80

// The generic figures name their writers, because a closure in a generic function is allocated.

func word[T ~string](text T) figure { return figure{text: string(text), write: writeWord} }

func writeWord(dst []byte, f figure) []byte {
	if len(f.text) > longestWord {
		return append(append(dst, strings.ToValidUTF8(f.text[:longestWord], "")...), "..."...)
	}
	return append(dst, f.text...)
}

func number[T Qty | int](n T) figure { return figure{n: int64(n), write: writeNumber} }

func writeNumber(dst []byte, f figure) []byte {
	var plain [32]byte
	return money.AppendGrouped(dst, strconv.AppendInt(plain[:0], f.n, 10))
}

func percent(p Percent) figure {
	return figure{n: int64(p), write: func(dst []byte, f figure) []byte {
		return append(Percent(f.n).Append(dst), '%')
	}}
}

func amount(a Amount, c Currency) figure {
	return figure{n: int64(a), text: string(c), write: func(dst []byte, f figure) []byte {
		var plain [32]byte
		return money.AppendGrouped(dst, Amount(f.n).Append(plain[:0], Currency(f.text)))
	}}
}

func (i *instrument) price(p Price) figure {
	return figure{n: int64(p), width: i.Decimals(), write: func(dst []byte, f figure) []byte {
		return Price(f.n).Append(dst, f.width)
	}}
}

// sentences writes sentences one after another into large blocks, so that they cost no allocation each.
type sentences struct {
	block   strings.Builder
	scratch []byte
	off     bool // a service is asking, and needs only the reason
}

const sentenceBlock = 32 << 10

func (s *sentences) write(template string, figures []figure) string {
	if s.off {
		return ""
	}
	text := s.scratch[:0]
	for _, f := range figures {
		var before string
		before, template, _ = strings.Cut(template, "{}")
		text = f.write(append(text, before...), f)
	}
	text = append(text, template...)
	s.scratch = text
	if s.block.Cap()-s.block.Len() < len(text) {
		s.block.Reset()
		s.block.Grow(sentenceBlock)
	}
	s.block.Write(text)
	return s.block.String()[s.block.Len()-len(text):]
}

// refuse returns a refusal, which is valid until the next.
func (x *Exchange) refuse(reason Reason, template string, figures ...figure) *Rejected {
	x.out.rejected = Rejected{Reason: reason, Text: x.sentences.write(template, figures)}
	return &x.out.rejected
}
