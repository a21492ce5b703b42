package money_test

import (
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"regexp"
	"testing"

	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/tests/assert"
)

func TestFiguresInACurrency(t *testing.T) {
	for _, c := range []struct {
		figure   money.Figure
		currency money.Currency
		want     string
		err      error
	}{
		{"1000.5", "AMD", "1000.50", nil},
		{"-0.01", "AMD", "-0.01", nil},
		{"+007.", "USD", "7.00", nil},
		{".5", "KWD", "0.500", nil},
		{"12.000", "JPY", "12", nil},
		{"-0", "AMD", "0.00", nil},
		{"92233720368547758.07", "AMD", "92233720368547758.07", nil},
		{"92233720368547758.08", "AMD", "0.00", money.ErrTooLarge},
		{"0.001", "AMD", "0.00", money.ErrTooFine},
		{"0.5", "JPY", "0", money.ErrTooFine},
	} {
		if got, err := c.figure.In(c.currency); got.Format(c.currency) != c.want || !errors.Is(err, c.err) {
			t.Errorf("%s %s: got %s, %v; want %s, %v", c.figure, c.currency, got.Format(c.currency), err, c.want, c.err)
		}
	}
}

var plainDecimal = regexp.MustCompile(`^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)$`)

func FuzzParsePrice(f *testing.F) {
	for _, text := range []string{
		"387.5000", "-0.0001", "0.00001", "922337203685477.5807", "922337203685477.5808", "", ".", "-", "--1", "1e3", "1,000",
		" 1", "1.2.3", "٣",
	} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		var want money.Price
		wantErr := money.ErrSyntax
		if plainDecimal.MatchString(text) {
			exact, _ := new(big.Rat).SetString(text)
			exact.Mul(exact, big.NewRat(10_000, 1))
			switch {
			case !exact.IsInt():
				wantErr = money.ErrTooFine
			case exact.Num().BitLen() > 63:
				wantErr = money.ErrTooLarge
			default:
				want, wantErr = money.Price(exact.Num().Int64()), nil
			}
		}
		got, err := money.ParsePrice(text)
		if got != want || !errors.Is(err, wantErr) || money.Figure(text).Valid() != plainDecimal.MatchString(text) {
			t.Fatalf("%q: got %d, %v; want %d, %v", text, got, err, want, wantErr)
		}
		if again, err := money.ParsePrice(got.String()); again != got || err != nil {
			t.Fatalf("%s was read back as %s, %v", got, again, err)
		}
	})
}

func TestAnOrdersUnfitFiguresAreLeftToTheRules(t *testing.T) {
	for text, want := range map[string]money.Qty{
		"1000.0": 1000, "-5": -5, "0": money.UnfitQty, "0.5": money.UnfitQty,
		"99999999999999999999": money.HugeQty, "-99999999999999999999": money.UnfitQty,
	} {
		if got, err := money.OrderQty(text); got != want || err != nil {
			t.Errorf("the quantity %s: got %d, %v", text, got, err)
		}
	}
	for text, want := range map[string]money.Price{
		"387.50000": 3_875_000, "0.0": money.UnfitPrice, "1.00001": money.UnfitPrice, "99999999999999999999": money.UnfitPrice,
	} {
		if got, err := money.OrderPrice(text); got != want || err != nil {
			t.Errorf("the price %s: got %d, %v", text, got, err)
		}
	}
	_, notQty := money.OrderQty("ten")
	if _, notPrice := money.OrderPrice(""); notQty == nil || notPrice == nil {
		t.Error("what is no number was read")
	}
}

func TestWriting(t *testing.T) {
	for _, c := range [][2]string{
		{money.Price(3_875_000).String(), "387.50"},
		{money.Price(45_001).String(), "4.5001"},
		{money.Price(4_000_000).Format(0), "400"},
		{money.Price(500).Step().String(), "0.01"},
		{money.Price(50_000).Step().String(), "1.00"},
		{money.Percent(5000).String(), "0.005"},
		{money.Amount(math.MinInt64).Format("AMD"), "-92233720368547758.08"},
		{money.Total{Hi: 1}.Format("KWD"), "18446744073709551.616"},
		{money.TotalOf(money.Amount(-5)).Format("AMD"), "-0.05"},
		{money.Grouped("-123456.7891"), "-123,456.7891"},
		{money.Grouped("1000"), "1,000"},
		{money.Grouped("999"), "999"},
		{money.Currency("JPY").Limit().Format("JPY"), "100000000000000"},
		{string(money.Symbol("USD/AMD").Currency() + money.Symbol("X").Currency()), "USDX"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %s, want %s", c[0], c[1])
		}
	}
}

func TestDatesAndCurrencies(t *testing.T) {
	for text, valid := range map[string]bool{
		"2028-02-29": true, "9999-12-31": true, "2027-02-29": false, "0999-01-01": false, "2026-1-2": false, "": false,
	} {
		if d, err := money.ParseDate(text); (err == nil) != valid || valid && d.String() != text {
			t.Errorf("%q: got %s, %v", text, d, err)
		}
	}
	if money.Date(2026_13_01).Valid() || money.Date(0).Valid() {
		t.Error("a day that is not in the calendar is valid")
	}
	for c, valid := range map[money.Currency]bool{"USD": true, "usd": false, "US": false, "US@": false, "USDT": false} {
		if c.Valid() != valid {
			t.Errorf("%q: valid is %v", c, !valid)
		}
	}
}

func TestRoundingAtTheEdges(t *testing.T) {
	if got := money.Percent(5000).Of(1_937_500_00); got != 96_88 { // 96.875
		t.Errorf("the fee is %d", got)
	}
	if below, above := money.OnePercent.Below(387_5001), money.OnePercent.Above(387_5001); below != 383_6251 || above != 391_3751 {
		t.Errorf("the corridor is %s to %s", below, above)
	}
	if !money.WholeLuma(1000, 1) || !money.WholeLuma(4, 25) || money.WholeLuma(10, 1) {
		t.Error("a whole luma is misjudged")
	}
	if got := money.Average(money.Total{}, money.Total{}, 1); got != 0 {
		t.Errorf("no lots average %s", got)
	}
}

func TestArithmeticAgreesWithBigIntegers(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	upTo := func(most int64) int64 { return max(most>>r.IntN(63)-r.Int64N(3), 0) >> r.IntN(2) / (1 + r.Int64N(3)) }
	times := func(a, b int64) *big.Int { return new(big.Int).Mul(big.NewInt(a), big.NewInt(b)) }
	over := func(a *big.Int, b int64) *big.Int { return new(big.Int).Div(a, big.NewInt(b)) }
	halfUp := func(a, b *big.Int) *big.Int {
		n := new(big.Int).Lsh(a, 1)
		return n.Div(n.Add(n, b), new(big.Int).Lsh(b, 1))
	}
	for range 20_000 {
		n, price, percent := upTo(math.MaxInt64), 1+upTo(1e9-1), upTo(1e8)
		same := func(what string, got int64, want *big.Int, most int64) {
			if want.Cmp(big.NewInt(most)) > 0 {
				want = big.NewInt(most)
			}
			if got != want.Int64() {
				t.Fatalf("%s of %d, at %d or %d: got %d, want %s", what, n, price, percent, got, want)
			}
		}
		same("Cost", int64(money.Cost(money.Qty(n), money.Price(price))), over(times(n, price), 100), math.MaxInt64)
		same("Affordable", int64(money.Affordable(money.Amount(n), money.Price(price))), over(times(n, 100), price), 1e14)
		same("Of", int64(money.Percent(percent).Of(money.Amount(n))), halfUp(times(n, percent), big.NewInt(1e8)), math.MaxInt64)

		luma, step := over(times(n, price), 100), []int64{1, 100, 10_000}[r.IntN(3)]
		if n > 0 {
			got := money.Average(money.TotalOfBig(luma), money.TotalOf(money.Qty(n)), money.Price(step))
			same("Average", int64(got)/step, halfUp(new(big.Int).Mul(luma, big.NewInt(100)), times(n, step)), math.MaxInt64)
		}

		a, b := times(n, -upTo(math.MaxInt64)), times(n, upTo(math.MaxInt64))
		sum, difference := money.TotalOfBig(a).Plus(money.TotalOfBig(b)), money.TotalOfBig(a).Minus(money.TotalOfBig(b))
		if sum.Big().Cmp(new(big.Int).Add(a, b)) != 0 || difference.Big().Cmp(new(big.Int).Sub(a, b)) != 0 {
			t.Fatalf("%s and %s: the sum is %s and the difference %s", a, b, sum, difference)
		}
	}
}

func TestBlendRoundsHalfUp(t *testing.T) {
	assert.Equal(t, "a tie on the way down", money.Blend(400_0000, 199_000, 399_9900, 1000), 400_0000)
	assert.Equal(t, "a tie on the way up", money.Blend(400_0000, 199_000, 400_0100, 1000), 400_0001)
	assert.Equal(t, "just short of a tie", money.Blend(1, 2, 2, 1), 1)
	assert.Equal(t, "the largest weights", money.Blend(money.MaxPrice, 1<<62-1, 2, 1<<62-1), money.MaxPrice/2+1)
}
