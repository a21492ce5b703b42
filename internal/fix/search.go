package fix

import (
	"encoding/binary"
	"math/bits"
)

// Index returns where a pattern of four or more bytes first occurs, or -1. It is for a separator and a tag, whose first
// bytes are too common for [bytes.Index] to be quick. It tries eight places at a time.
func Index(text []byte, pattern string) int {
	const ones, highs = 0x0101010101010101, 0x8080808080808080
	last := len(pattern) - 1
	first, second, closing := ones*uint64(pattern[0]), ones*uint64(pattern[1]), ones*uint64(pattern[last-1])
	at := 0
	for ; at+8+last <= len(text); at += 8 {
		window := text[at : at+8+last]
		differs := binary.LittleEndian.Uint64(window) ^ first | (binary.LittleEndian.Uint64(window[1:]) ^ second) |
			(binary.LittleEndian.Uint64(window[last-1:]) ^ closing)
		for likely := (differs - ones) &^ differs & highs; likely != 0; likely &= likely - 1 {
			if i := bits.TrailingZeros64(likely) / 8; view(window[i:][:len(pattern)]) == pattern {
				return at + i
			}
		}
	}
	for ; at+last < len(text); at++ {
		if text[at] == pattern[0] && view(text[at:][:len(pattern)]) == pattern {
			return at
		}
	}
	return -1
}
