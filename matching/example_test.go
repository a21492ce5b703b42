package matching_test

import (
	"fmt"

	"github.com/luma-fx/luma/matching"
)

// An iceberg's next slice goes behind the order that was waiting at its price.
func Example() {
	book := matching.NewBook(100) // a tick of 0.01 drams
	book.Rest(&matching.Order{Ref: 1, Side: matching.Sell, Price: 387_5000, Open: 5000, Slice: 2000})
	book.Rest(&matching.Order{Ref: 2, Side: matching.Sell, Price: 387_5000, Open: 1000})

	incoming := &matching.Order{Owner: 1, Side: matching.Buy, Price: 388_0000, Open: 4000}
	for resting, qty := book.Match(incoming); resting != nil; resting, qty = book.Match(incoming) {
		fmt.Println(qty, "at", resting.Price, "from order", resting.Ref)
	}
	// Output:
	// 2000 at 387.50 from order 1
	// 1000 at 387.50 from order 2
	// 1000 at 387.50 from order 1
}

// The VWAP is rounded half up to the tick's decimals, and need not be on a tick.
func ExampleTally_VWAP() {
	var tally matching.Tally
	tally.Add(440_0500, 1000)
	tally.Add(440_0000, 1000)
	fmt.Println(tally.Low, tally.High, tally.VWAP(500))
	// Output: 440.00 440.05 440.03
}
