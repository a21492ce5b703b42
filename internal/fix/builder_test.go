package fix

import (
	"errors"
	"math"
	"strings"
	"testing"
)

var testHeader = Header{Type: NewOrderSingle, Sender: "ALPHA", Target: "LUMA", Seq: 2, Time: 1_797_838_200_123_456}

func TestBuilderAppendsMessagesOfAnyLength(t *testing.T) {
	var b Builder
	for n := 1; n < 1100; n++ {
		text := strings.Repeat("é", n/2) + strings.Repeat("x", n%2)
		b.Begin([]byte("before"), testHeader)
		b.String(Text, text)
		if got, want := string(b.End()), "before"+framed("35=D|"+header+"58="+text+"|"); got != want {
			t.Fatalf("got %q, want %q", got, want)
		}
	}
}

func TestBuilderFields(t *testing.T) {
	var b Builder
	b.Reset(nil)
	b.String(Account, "a\x0144=1")
	b.String(Text, "")
	b.Char(Side, soh)
	b.Bool(PossDupFlag, true)
	b.Bool(GapFillFlag, false)
	b.Int(RefTagID, -1)
	b.Date(TradeDate, testHeader.Time)
	b.TimeOfDay(MDEntryTime, testHeader.Time)
	b.Time(TransactTime, testHeader.Time+1_900_000)
	b.Raw([]byte("7=1\x01"))
	want := "1=a 44=1|54= |43=Y|123=N|371=-1|75=20261221|273=07:30:00.123|60=20261221-07:30:02.023|7=1|"
	if got := strings.ReplaceAll(string(b.Bytes()), "\x01", "|"); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestBuilderDecimal(t *testing.T) {
	for _, c := range []struct {
		units      int64
		scale, min int
		want       string
	}{
		{3_875_000, 4, 2, "387.50"}, {3_875_125, 4, 2, "387.5125"}, {3_870_000, 4, 0, "387"}, {0, 4, 2, "0.00"},
		{0, 4, 0, "0"}, {-5, 2, 2, "-0.05"}, {1000, 0, 2, "1000"}, {math.MinInt64, 18, 0, "-9.223372036854775808"},
	} {
		var b Builder
		b.Decimal(Price, c.units, c.scale, c.min)
		if string(b.Bytes()) != "44="+c.want+"\x01" {
			t.Errorf("%+v: got %q", c, b.Bytes())
		}
	}
}

func TestResendKeepsTheBodyInOrder(t *testing.T) {
	const body = "128=DESK|453=2|448=B|452=17|448=A|452=1|58=52=x|11=a1|"
	var b Builder
	got, err := b.Resend([]byte("before"), []byte(framed("35=8|"+header+body)), testHeader.Time+60e6)
	want := "before" + framed("35=8|49=ALPHA|56=LUMA|34=2|43=Y|52=20261221-07:31:00.123|122=20261221-07:30:00.123|"+body)
	if string(got) != want || err != nil {
		t.Errorf("got %q, %v\nwant %q", got, err, want)
	}
	for _, damaged := range []string{"", "8=FIX.4.4\x0135=", framed("35=8|34=2|")} {
		if _, err := b.Resend(nil, []byte(damaged), 0); !errors.Is(err, ErrGarbled) {
			t.Errorf("%q: %v", damaged, err)
		}
	}
}

func TestTypeOf(t *testing.T) {
	if got := TypeOf([]byte(framed("35=AZ|" + header))); got != CollateralResponse || TypeOf(nil) != "" {
		t.Errorf("got %q", got)
	}
}

func lastParty(m *Message) (id string) {
	for party := range m.Group(NoPartyIDs) {
		id = party.Get(PartyID)
	}
	return id
}

// roundTrip returns a function that renders, frames, parses, validates and resends an order.
func roundTrip(t testing.TB) func() {
	var (
		b          Builder
		f          Framer
		m          Message
		out, again []byte
	)
	h := testHeader
	return func() {
		h.Time += 1000
		b.Begin(out[:0], h)
		b.String(ClOrdID, "order-1")
		b.Int(NoPartyIDs, 1)
		b.String(PartyID, "BETA")
		b.Int(PartyRole, 17)
		b.String(Symbol, "USD/AMD")
		b.Char(Side, '1')
		b.Time(TransactTime, h.Time)
		b.Int(OrderQty, 1000)
		b.Char(OrdType, '2')
		b.Decimal(Price, 3_875_000, 4, 2)
		out = b.End()
		f.Add(out)
		frame, _ := f.Next()
		parseErr := m.Parse(frame)
		_, valid := m.Validate()
		valid = valid && lastParty(&m) == "BETA"
		var err error
		if again, err = b.Resend(again[:0], frame, h.Time); parseErr != nil || !valid || err != nil {
			t.Fatal(&m, parseErr, valid, err)
		}
	}
}

func TestSteadyStateAllocatesNothing(t *testing.T) {
	run := roundTrip(t)
	// One run of many messages, so that a rare allocation is not rounded away.
	if n := testing.AllocsPerRun(1, func() {
		for range 3000 {
			run()
		}
	}); n != 0 {
		t.Errorf("%v allocations", n)
	}
}

func BenchmarkRoundTrip(b *testing.B) {
	run := roundTrip(b)
	for b.Loop() {
		run()
	}
}
