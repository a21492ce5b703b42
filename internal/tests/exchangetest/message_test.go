package exchangetest

import (
	"slices"
	"testing"
)

func TestHas(t *testing.T) {
	const m Message = "35=8|150=F|32=1000|58=funds: too little|"
	for want, has := range map[Message]bool{
		"35=8": true, "32=1000|150=F": true, "58=funds:*": true, "41=": true, "32=*": true,
		"35=9": false, "32=100": false, "50=F": false, "58=tick:*": false, "32=": false, "41=*": false, "qty=": false,
	} {
		if m.Has(want) != has {
			t.Errorf("Has(%q) is %t", want, !has)
		}
	}
}

func TestEntries(t *testing.T) {
	got := Message("35=W|268=2|269=0|270=1|269=1|270=2|10=000|").Entries(269)
	if want := []Message{"269=0|270=1", "269=1|270=2"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
