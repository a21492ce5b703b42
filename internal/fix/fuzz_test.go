package fix

import (
	"slices"
	"strings"
	"testing"
)

// FuzzParse reads its input as a stream, and again as a body with a right length and checksum, which random bytes
// would seldom have.
func FuzzParse(f *testing.F) {
	f.Add(heartbeat+"noise"+order, uint8(3))
	f.Add("35=D|"+header+"453=2|448=A|802=1|523=x|448=B|452=17|18=1 G|200=202612|"+orderBody, uint8(0))
	f.Add("35=A|"+header+"98=0|108=30|95=7|96=|10=00||554=x|93=1|89=||", uint8(9))
	f.Add("35=V|"+header+"262=a|263=1|264=0|267=1|269=0|146=1|55=USD/AMD|", uint8(40))
	f.Add("35=0|010=00|", uint8(0))
	f.Fuzz(func(t *testing.T, input string, piece uint8) {
		stream := input + framed(input)
		frames, _ := cut(stream, len(stream))
		if split, _ := cut(stream, int(piece)+1); !slices.Equal(frames, split) {
			t.Fatalf("whole: %q\nsplit: %q", frames, split)
		}
		var m Message
		for _, frame := range append(frames, input) {
			if m.Parse([]byte(frame)) == nil {
				exercise(t, &m)
			}
		}
	})
}

func exercise(t *testing.T, m *Message) {
	for tag, value := range m.All() {
		for entry := range m.Group(tag) {
			entry.Get(PartyID)
		}
		if units, err := ParseDecimal(value, 4); err == nil {
			var b Builder
			b.Decimal(Price, units, 4, 0)
			if again, err := ParseDecimal(strings.Trim(string(b.Bytes()[3:]), "\x01"), 4); again != units || err != nil {
				t.Fatalf("%q is %d, and %q is %d, %v", value, units, b.Bytes(), again, err)
			}
		}
	}
	if fault, valid := m.Validate(); !valid && fault.Reason.String() == "" {
		t.Fatalf("%v: nameless fault %d", m, fault.Reason)
	}
	var b Builder
	echo := testHeader
	echo.Type = Logout
	b.Begin(nil, echo)
	b.String(Text, m.String()[:min(len(m.String()), 1000)])
	resent, _ := b.Resend(nil, b.End(), 0)
	frames, _ := cut(string(resent), len(resent))
	if fault, valid := parsed(t, frames[0]).Validate(); !valid {
		t.Fatalf("quoting %v: %+v", m, fault)
	}
}
