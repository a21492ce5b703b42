package fix

import (
	"errors"
	"slices"
	"strings"
	"testing"
)

func parsed(t testing.TB, frame string) *Message {
	t.Helper()
	m := new(Message)
	if err := m.Parse([]byte(frame)); err != nil {
		t.Fatalf("%q: %v", frame, err)
	}
	return m
}

func TestFieldAccess(t *testing.T) {
	m := parsed(t, framed("35=D|43=Y|"+header+orderBody))
	seq, _ := m.Uint(MsgSeqNum)
	qty, _ := m.Int(OrderQty)
	price, _ := m.Decimal(Price, 4)
	sent, _ := m.Time(SendingTime)
	if m.Type() != NewOrderSingle || m.Get(Symbol) != "USD/AMD" || m.Char(Side) != '1' || !m.Bool(PossDupFlag) ||
		seq != 2 || qty != 1000 || price != 3_875_000 || sent != 1_797_838_200_123_000 {
		t.Errorf("%v gave %d, %d, %d, %d", m, seq, qty, price, sent)
	}
	if err := m.Parse([]byte(heartbeat)); err != nil || m.Has(Symbol) || m.Get(-1) != "" || m.Has(5000) {
		t.Errorf("a reused message keeps old fields: %v, %v", m, err)
	}
}

func TestDataFieldsHoldAnyBytes(t *testing.T) {
	m := parsed(t, framed("35=5|"+header+"354=11|355=a|10=000|b=|58=after|93=3|89=x|y|"))
	if m.Get(EncodedText) != "a\x0110=000\x01b=" || m.Get(Text) != "after" || m.Get(Signature) != "x\x01y" {
		t.Errorf("got %q", m)
	}
	if m = parsed(t, framed("35=5|"+header+"354=9999|355=a|")); m.Get(EncodedText) != "a" {
		t.Errorf("a length past the end gave %q", m.Get(EncodedText))
	}
}

func TestParseRefusesGarbledFields(t *testing.T) {
	for _, body := range []string{"34=2|35=0|", "35=0|4x9=A|", "35=0|=A|", "35=0|49|", "35=0||", "35=0|12345678901=A|"} {
		var m Message
		if err := m.Parse([]byte(framed(body))); !errors.Is(err, ErrGarbled) || m.Type() != "" {
			t.Errorf("%s: %v", body, err)
		}
	}
}

func TestGroup(t *testing.T) {
	m := parsed(t, framed("35=D|"+header+"453=3|448=A|452=1|802=1|523=x|448=B|448=C|447=D|452=17|"+orderBody))
	var got []string
	for party := range m.Group(NoPartyIDs) {
		got = append(got, party.Get(PartyID)+":"+party.Get(PartyRole))
	}
	for range m.Group(NoRelatedSym) {
		t.Error("an absent group has an entry")
	}
	if want := []string{"A:1", "B:", "C:17"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestStringHidesSecrets(t *testing.T) {
	got := parsed(t, framed("35=A|"+header+"95=6|96=secret|554=secret|925=secret|")).String()
	if strings.Contains(got, "secret") || !strings.Contains(got, "|49=ALPHA|") || !strings.Contains(got, "|554=***|") {
		t.Error(got)
	}
}
