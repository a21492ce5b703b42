package execution

import (
	"bytes"
	"encoding/hex"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/internal/fix/codes"
	"github.com/luma-fx/luma/internal/records/link"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/session"
)

var head = Head{"LUMA", "ALPHA", 7, Moment{Time: 1_797_840_000_123_456, Date: 2026_12_21, Edition: edition.Second}}

// scatter gives about a third of the fields a value. It goes by reflection, so that a new field cannot be forgotten.
func scatter(random *rand.Rand, v reflect.Value) {
	switch {
	case v.Kind() == reflect.Struct:
		for _, field := range v.Fields() {
			scatter(random, field)
		}
	case v.Kind() == reflect.Pointer && !v.IsNil():
		scatter(random, v.Elem())
	case random.IntN(3) > 0:
	case v.Kind() == reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		scatter(random, v.Elem())
	case v.Kind() == reflect.String:
		v.SetString(strings.Repeat(string(rune('a'+random.IntN(2))), 1+random.IntN(2)*150))
	case v.Kind() == reflect.Bool:
		v.SetBool(true)
	case v.Kind() == reflect.Uint8:
		v.SetUint(1)
	case v.CanUint():
		v.SetUint(random.Uint64() >> random.IntN(64))
	default:
		v.SetInt(random.Int64() >> random.IntN(63))
	}
}

func randomReport(random *rand.Rand) *Report {
	r := &Report{Order: new(session.OrderState)}
	scatter(random, reflect.ValueOf(r))
	r.Kind = []byte{codes.ExecNew, codes.ExecTrade, codes.ExecRestated, codes.ExecTradeCancel}[random.IntN(4)]
	r.Order.Instrument, r.Order.Status = "USD/AMD", session.Status(random.IntN(int(session.StatusExpired)+1))
	return r
}

func TestABriefRendersAsItsReportDoes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	var b fix.Builder
	var want [][]byte
	var records []byte
	for h, headed := head, false; len(want) < 5000; h.Next++ {
		header := fix.Header{Type: fix.ExecutionReport, Sender: h.Exchange, Target: string(h.Trader), Seq: uint64(h.Next), Time: int64(h.Time)}
		r := randomReport(random)
		r.Echo.Routing, r.Echo.Parties = strings.Repeat("57=desk\x01", random.IntN(9)/8), strings.Repeat("448=own\x01", random.IntN(9)/8)
		b.Begin(nil, header)
		r.Add(&b, &h.Moment)
		want = append(want, b.End())
		switch {
		case random.IntN(10) == 0:
			records, headed = append(records, want[len(want)-1]...), false
			h.Time += 1000
		case headed:
			records = r.Append(records)
		default:
			records, headed = r.Append(h.Append(records)), true
		}
	}
	var reader Reader
	reader.Reset(records)
	for n, message := range want {
		if random.IntN(4) == 0 {
			assert.OK(t, reader.Skip())
		} else if got, err := reader.Append(nil); err != nil || !bytes.Equal(got, message) {
			t.Fatalf("message %d is (%v)\n%q, and should be\n%q", n, err, got, message)
		}
	}
	if reader.More() {
		t.Error("there are more messages than were written")
	}
}

// stored is how edition 2 archives an acceptance, a fill, a copy of a stop's cancel, an iceberg's amendment, a triggered
// stop, and the bust of an addressed deal. Never change it.
const stored = "0119044c554d4105414c50484107808990e987c8b106caa5a91304021800301e0c026131075553442f414d44000000904ef0d5e703022c" +
	"05461f0c026131075553442f414d44000000904ef0d5e703a01fa0c6e70304a01fa0c6e70380fd964cb43e00025f0a34200d0263320745" +
	"55522f414d44010004d00f84878d0402733109726571756573746564e08f8e04000006636c69656e7406414c504841320835373d646573" +
	"6b0103726566153434383d6f776e013434373d44013435323d3131010100000119044c554d4105414c5048410a808990e987c8b106caa5" +
	"a91304022e0a35210e026931075553442f414d44000000d08c01f0d5e7030269300000f02e000005414c50484100000000000002430a44" +
	"220f027332075553442f414d44000100d00fa0c0e90300167468652073746f70207761732074726967676572656490f2e8030000000541" +
	"4c504841000000000038024d0e482310026431075553442f414d440100040080a4e8030012636f7272656374696f6e3a206120736c6970" +
	"02d00f80a4e80380e89226a01f00000004424554410005414c504841000000001400"

func TestStoredBriefsStillRenderAsTheyWereSent(t *testing.T) {
	records, err := hex.DecodeString(stored)
	assert.OK(t, err)
	messages, err := Render(records)
	assert.OK(t, err)
	const want = "8=FIX.4.4|9=202|35=8|49=LUMA|56=ALPHA|34=7|52=20261221-08:00:00.123|37=12|11=a1|17=30|150=0|39=0|55=USD/AMD|" +
		"54=1|38=5000|44=399.50|40=2|59=0|15=USD|75=20261221|64=20261221|151=5000|14=0|6=0.00|60=20261221-08:00:00.123|" +
		"10=128|8=FIX.4.4|9=273|35=8|49=LUMA|56=ALPHA|34=8|52=20261221-08:00:00.123|37=12|11=a1|17=31|150=F|39=1|" +
		"55=USD/AMD|54=1|38=5000|44=399.50|40=2|59=0|15=USD|75=20261221|64=20261221|151=3000|14=2000|6=399.40|" +
		"60=20261221-08:00:00.123|32=2000|31=399.40|527=4|381=798800.00|12=39.94|13=3|479=AMD|851=2|10=223|8=FIX.4.4|" +
		"9=311|35=8|49=LUMA|56=ALPHA|34=9|52=20261221-08:00:00.123|57=desk|37=13|11=c2|526=ref|797=Y|17=32|150=4|39=4|" +
		"1=client|55=EUR/AMD|54=2|38=1000|44=430.125|40=4|59=0|99=431.00|15=EUR|75=20261221|64=20261221|151=0|14=0|" +
		"6=0.00|60=20261221-08:00:00.123|41=s1|58=requested|453=2|448=ALPHA2|447=D|452=12|448=own|447=D|452=11|10=188|" +
		"8=FIX.4.4|9=218|35=8|49=LUMA|56=ALPHA|34=10|52=20261221-08:00:00.123|37=14|11=i1|17=33|150=5|39=0|55=USD/AMD|" +
		"54=1|38=9000|44=399.50|40=2|59=0|111=3000|15=USD|75=20261221|64=20261221|151=9000|14=0|6=0.00|" +
		"60=20261221-08:00:00.123|41=i0|10=155|8=FIX.4.4|9=251|35=8|49=LUMA|56=ALPHA|34=11|52=20261221-08:00:00.123|" +
		"37=15|11=s2|17=34|150=D|39=0|55=USD/AMD|54=1|38=1000|44=401.00|40=4|59=3|99=400.50|15=USD|75=20261221|" +
		"64=20261221|636=Y|151=1000|14=0|6=0.00|60=20261221-08:00:00.123|378=8|58=the stop was triggered|10=004|" +
		"8=FIX.4.4|9=309|35=8|49=LUMA|56=ALPHA|34=12|52=20261221-08:00:00.123|37=16|11=d1|453=1|448=BETA|447=D|452=17|" +
		"17=35|150=H|39=4|55=USD/AMD|54=2|38=0|44=400.00|15=USD|75=20261221|64=20261221|151=0|14=0|6=0.00|" +
		"60=20261221-08:00:00.123|19=20|32=1000|31=400.00|527=2|381=400000.00|12=20.00|13=3|479=AMD|851=1|" +
		"58=correction: a slip|10=189|"
	if got := strings.ReplaceAll(string(messages), "\x01", "|"); got != want {
		t.Errorf("they render as\n%s\nand were sent as\n%s", got, want)
	}
}

func TestARecordThatIsCutShortIsAnError(t *testing.T) {
	brief := (&Report{Order: &session.OrderState{Instrument: "USD/AMD"}, Echo: link.Echo{Reference: "r"}}).Append(nil)
	records := append(head.Append(nil), brief...)
	for size := 1; size < len(records); size++ {
		if messages, err := Render(records[:size]); err == nil {
			t.Errorf("%d bytes of %d render as %q", size, len(records), messages)
		}
	}
	if messages, err := Render(brief); err == nil {
		t.Errorf("a brief with no head renders as %q", messages)
	}
}
