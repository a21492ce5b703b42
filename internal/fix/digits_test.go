package fix

import (
	"bytes"
	"math/big"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
)

func TestNumbersAreSpelledAsTheStandardLibraryDoes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for n := range uint64(200_000) {
		round := uint64(1)
		for range random.IntN(19) {
			round *= 10
		}
		for _, v := range []uint64{n, n * 10_000, random.Uint64() >> random.IntN(64), round - n%2, round * (n % 10)} {
			if got := appendUint([]byte("x"), v); string(got) != "x"+strconv.FormatUint(v, 10) {
				t.Fatalf("%d is spelled %q", v, got)
			}
		}
	}
}

func TestDecimalsAreExactAtEveryScale(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 50_000 {
		units, scale, least := random.Uint64()>>random.IntN(64)/100*[]uint64{1, 10, 100}[random.IntN(3)], random.IntN(19), random.IntN(10)
		want := new(big.Rat).SetFrac(new(big.Int).SetUint64(units), new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(scale)), nil)).FloatString(scale)
		for decimals := scale; decimals > least && strings.HasSuffix(want, "0"); decimals-- {
			want = want[:len(want)-1]
		}
		if got := appendDecimal([]byte("x"), units, scale, least); string(got) != "x"+strings.TrimSuffix(want, ".") {
			t.Fatalf("%d at scale %d, with at least %d decimals, is spelled %q and not %q", units, scale, least, got, want)
		}
	}
}

func TestIndexAgreesWithTheStandardLibrary(t *testing.T) {
	const alphabet = "\x00\x01\x01110==5\x81"
	random, found := rand.New(rand.NewPCG(1, 3)), 0
	for range 100_000 {
		text := make([]byte, random.IntN(80))
		for i := range text {
			text[i] = alphabet[random.IntN(len(alphabet))]
		}
		for _, pattern := range []string{"\x0110=", "\x01150="} {
			want := bytes.Index(text, []byte(pattern))
			if got := Index(text, pattern); got != want {
				t.Fatalf("%q is at %d of %q, not %d", pattern, want, text, got)
			}
			found += min(want+1, 1)
		}
	}
	if found < 1000 {
		t.Errorf("only %d texts had a pattern", found)
	}
}
