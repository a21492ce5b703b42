package fix

import (
	"encoding/binary"
	"math/bits"
	"slices"
	"strconv"
)

// Most of a message is numbers, so they are spelled eight digits at a time, in the bytes of one word.

const (
	eightDigits = 100_000_000
	zeros       = 0x3030303030303030
)

// digitsOf returns the eight digits of n, which has no more, with the first in the lowest byte. They count from 0, not '0'.
func digitsOf(n uint64) uint64 {
	fours := n/10_000 | n%10_000<<32
	high := fours * 10486 >> 20 & 0x7f_0000007f // each divided by 100
	twos := high | (fours-100*high)<<16
	high = twos * 103 >> 10 & 0xf_000f_000f_000f // each divided by 10
	return high | (twos-10*high)<<8
}

// appendWord appends the first n bytes of a word, and overwrites the spare capacity up to its eighth.
func appendWord(buf []byte, word uint64, n int) []byte {
	return binary.LittleEndian.AppendUint64(buf, word)[:len(buf)+n]
}

func appendUint(buf []byte, n uint64) []byte {
	if n >= eightDigits {
		return strconv.AppendUint(buf, n, 10)
	}
	digits := digitsOf(n)
	leading := bits.TrailingZeros64(digits|1<<56) / 8
	return appendWord(buf, (digits+zeros)>>(8*leading%64), 8-leading)
}

var powersOfTen = [...]uint64{1, 10, 100, 1000, 10_000, 100_000, 1_000_000, 10_000_000, eightDigits}

// appendDecimal is [Builder.Decimal] for a magnitude.
func appendDecimal(buf []byte, units uint64, scale, minDecimals int) []byte {
	if scale >= len(powersOfTen) {
		return appendLongDecimal(buf, units, scale, minDecimals)
	}
	buf = appendUint(buf, units/powersOfTen[scale])
	fraction := digitsOf(units % powersOfTen[scale] * powersOfTen[8-scale])
	if decimals := max((bits.Len64(fraction)+7)/8, min(minDecimals, scale)); decimals > 0 {
		buf = appendWord(append(buf, '.'), fraction+zeros, decimals)
	}
	return buf
}

func appendLongDecimal(buf []byte, units uint64, scale, minDecimals int) []byte {
	for ; scale > minDecimals && units%10 == 0; scale-- {
		units /= 10
	}
	start := len(buf)
	for buf = appendUint(buf, units); len(buf)-start <= scale; {
		buf = slices.Insert(buf, start, '0')
	}
	if scale > 0 {
		buf = slices.Insert(buf, len(buf)-scale, '.')
	}
	return buf
}

// spelledTags has "tag=" for each tag of the standard, with its length in the highest byte.
var spelledTags = func() (tags [lastTag + 1]uint64) {
	for tag := range tags {
		var word [8]byte
		word[7] = byte(copy(word[:], strconv.Itoa(tag)+"="))
		tags[tag] = binary.LittleEndian.Uint64(word[:])
	}
	return tags
}()
