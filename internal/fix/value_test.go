package fix

import (
	"errors"
	"math"
	"testing"
	"time"
)

func TestParseDecimal(t *testing.T) {
	for _, c := range []struct {
		text  string
		scale int
		want  int64
		err   error
	}{
		{"387.5", 4, 3_875_000, nil},
		{"387.500000000000000000000000", 4, 3_875_000, nil},
		{"000000000000000000000001000.0", 0, 1000, nil},
		{"1000.", 2, 100_000, nil},
		{".5", 1, 5, nil},
		{"-7", 2, -700, nil},
		{"9223372036854775807", 0, math.MaxInt64, nil},
		{"9223372036854775808", 0, 0, ErrOverflow},
		{"922337203685478", 4, 0, ErrOverflow},
		{"18446744073709551617", 0, 0, ErrOverflow},
		{"387.50001", 4, 0, ErrTooFine},
		{"1000.5", 0, 0, ErrTooFine},
		{"", 0, 0, ErrNotDecimal},
		{".", 0, 0, ErrNotDecimal},
		{"-", 0, 0, ErrNotDecimal},
		{"+1", 0, 0, ErrNotDecimal},
		{"1e3", 0, 0, ErrNotDecimal},
		{"1.0.0", 0, 0, ErrNotDecimal},
	} {
		if got, err := ParseDecimal(c.text, c.scale); got != c.want || !errors.Is(err, c.err) {
			t.Errorf("ParseDecimal(%q, %d) = %d, %v; want %d, %v", c.text, c.scale, got, err, c.want, c.err)
		}
	}
}

func TestParseInt(t *testing.T) {
	for text, want := range map[string]int64{"0": 0, "007": 7, "-12": -12, "9223372036854775807": math.MaxInt64} {
		if got, ok := ParseInt(text); got != want || !ok {
			t.Errorf("ParseInt(%q) = %d, %v", text, got, ok)
		}
	}
	for _, text := range []string{"", "-", "+1", "1.0", "9223372036854775808", "18446744073709551617"} {
		if got, ok := ParseInt(text); ok {
			t.Errorf("ParseInt(%q) = %d", text, got)
		}
	}
}

func TestParseTimeAgreesWithPackageTime(t *testing.T) {
	for at := time.Date(1899, 1, 1, 0, 0, 0, 0, time.UTC); at.Year() < 2102; at = at.Add(23*time.Hour + 61_001_001_000) {
		text := at.Format("20060102-15:04:05.999999")
		if got, ok := ParseTime(text); !ok || got != at.UnixMicro() {
			t.Fatalf("ParseTime(%q) = %d, %v; want %d", text, got, ok, at.UnixMicro())
		}
	}
	for text, want := range map[string]bool{
		"20161231-23:59:60": true, "20261221-07:30:00.123456789": true,
		"20260229-00:00:00": false, "21000229-00:00:00": false, "20240230-00:00:00": false, "20261301-00:00:00": false,
		"20261200-00:00:00": false, "20261221-24:00:00": false, "20261221-07:60:00": false, "20261221-07:30:00.": false,
		"20261221-07:30:00Z": false, "20261221 07:30:00": false, "20261221": false, "2026122x-07:30:00": false,
	} {
		if _, ok := ParseTime(text); ok != want {
			t.Errorf("ParseTime(%q): %v", text, ok)
		}
	}
}
