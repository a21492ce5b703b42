package clearing_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/luma-fx/luma/clearing"
)

func Example() {
	const alpha, beta, dollar = 0, 1, 1
	var day clearing.Day
	day.Add(clearing.Trade{Buyer: alpha, Seller: beta, Currency: dollar, Delivered: 5000_00, Paid: 1_937_500_00, Fee: 96_88})
	day.Add(clearing.Trade{Buyer: beta, Seller: alpha, Currency: dollar, Delivered: 2000_00, Paid: 776_000_00, Fee: 38_80})

	fmt.Println("USD", day.Obligation(alpha, dollar).Net().Format("USD"))
	fmt.Println("AMD", day.Obligation(alpha, clearing.Dram).Net().Format("AMD"))
	fmt.Println("fees", day.Fees(alpha).Format("AMD"))
	// Output:
	// USD 3000.00
	// AMD -1161500.00
	// fees 135.68
}

func TestEachCurrencyNetsToZero(t *testing.T) {
	var day clearing.Day
	for n := range 1000 {
		day.Add(clearing.Trade{
			Buyer: clearing.Member(n % 3), Seller: clearing.Member(3 + n%7), Currency: clearing.Currency(1 + n%4),
			Delivered: clearing.Amount(n + 1), Paid: math.MaxInt64 - clearing.Amount(n),
		})
	}
	for c := range clearing.Currency(5) {
		var net, gross clearing.Total
		for m := range clearing.Member(10) {
			net, gross = net.Plus(day.Obligation(m, c).Net()), gross.Plus(day.Obligation(m, c).Pays)
		}
		if !net.IsZero() || gross.IsZero() || c == clearing.Dram && gross.String() != "9223372036854775307500" {
			t.Errorf("currency %d nets to %s, of %s paid", c, net, gross)
		}
	}
}

func TestWhoeverDidNotTradeOwesNothing(t *testing.T) {
	var none, day clearing.Day
	day.Add(clearing.Trade{Buyer: 2, Seller: 0, Currency: 2, Delivered: 1, Paid: 2, Fee: 3})
	for _, o := range []clearing.Obligation{
		none.Obligation(0, 0), day.Obligation(1, 0), day.Obligation(3, 0), day.Obligation(2, 1), day.Obligation(2, 3),
	} {
		if o != (clearing.Obligation{}) {
			t.Errorf("got %+v", o)
		}
	}
	if got := fmt.Sprint(day.Fees(0), day.Fees(1), day.Fees(2), day.Fees(3)); got != "3 0 3 0" {
		t.Errorf("the fees are %s", got)
	}
}
