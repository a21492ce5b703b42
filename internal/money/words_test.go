package money

import (
	"math"
	"testing"
)

func TestAmountsInWords(t *testing.T) {
	for amount, want := range map[Amount]string{
		99:                    "zero",
		-19_50:                "nineteen",
		100_00:                "one hundred",
		1_000_021_00:          "one million twenty-one",
		340_015_000_00:        "three hundred forty million fifteen thousand",
		50_000_000_000_000_00: "fifty trillion",
	} {
		if got := amount.Words(AMD); got != want {
			t.Errorf("%d is %q, want %q", amount, got, want)
		}
	}
	if got, want := Amount(math.MinInt64).Words("JPY"), "nine quintillion "; got[:len(want)] != want {
		t.Errorf("the least amount is %q", got)
	}
}
