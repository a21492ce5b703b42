package matching_test

import (
	"slices"
	"testing"

	"github.com/luma-fx/luma/matching"
)

func TestStopsActivateInTheSequenceOfEntry(t *testing.T) {
	stops := matching.NewStops(1)
	orders := []matching.Order{
		{Side: matching.Buy, Stop: 900_000}, // far outside the window of the others
		{Side: matching.Buy, Stop: 103},
		{Side: matching.Sell, Stop: 99},
		{Side: matching.Buy, Stop: 101},
		{Side: matching.Buy, Stop: 102}, // removed
		{Side: matching.Sell, Stop: 98}, // never reached
	}
	for i := range orders {
		orders[i].Ref = uint32(i)
		stops.Add(&orders[i])
	}
	stops.Remove(&orders[4])
	if stops.Passed(matching.Sell, 100) || stops.Next() != nil {
		t.Fatal("a stop triggered before any trade")
	}

	stops.Trade(101)
	stops.Trade(103)
	got := []uint32{stops.Next().Ref}
	stops.Trade(99) // these two are the first stop's trades, so what they trigger goes behind the second
	stops.Trade(900_000)
	for o := stops.Next(); o != nil; o = stops.Next() {
		got = append(got, o.Ref)
	}
	if want := []uint32{1, 3, 0, 2}; !slices.Equal(got, want) {
		t.Errorf("the stops came as %v, want %v", got, want)
	}
	if waiting := stops.Waiting(); len(waiting) != 1 || waiting[0] != &orders[5] {
		t.Errorf("%v are still waiting", waiting)
	}
}
