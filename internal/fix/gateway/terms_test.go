package gateway_test

import (
	"cmp"
	"fmt"
	"net"
	"strings"
	"testing"

	"github.com/quickfixgo/quickfix/datadictionary"

	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/internal/fix/dialect"
	"github.com/luma-fx/luma/internal/records/link"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/exchangetest"
	"github.com/luma-fx/luma/session"
)

// plain returns a request of each type that is accepted while the order "rests" is open.
func plain(msgType, id string) string {
	return map[string]string{
		"D": buy(id), "G": "41=rests|" + buy(id), "F": cancel(id, "rests"), "q": "11=" + id + "|530=1|55=USD/AMD|" + now,
		"AY": withdrawal(id),
	}[msgType]
}

func TestTermsThatMatter(t *testing.T) {
	t.Parallel()
	const refused = "58=not_allowed: the exchange does not offer "
	for request, want := range map[string]message{
		"D 15=AMD|":                           "150=8|103=11|" + refused + "Currency (15) AMD",
		"D 15=EUR|":                           "150=8",
		"D 63=3|":                             refused + "SettlType (63) 3",
		"D 64=20261223|":                      refused + "the date 2026-12-23",
		"D 75=20261221|64=20261223|":          refused + "more than one date",
		"D 432=20261222|":                     "150=8",
		"D 126=20261221-09:00:00|":            "150=8",
		"D 168=20261221-09:00:00|":            "150=8",
		"D 120=EUR|":                          "150=8",
		"D 152=400000|":                       refused + "CashOrderQty (152)",
		"D 18=1 K|":                           "150=8",
		"D 48=EUR/AMD|":                       "150=8",
		"D 386=1|336=post-trading|":           "150=8",
		"D 453=1|448=X|452=37|":               "150=8",
		"D 111=1000|210=2000|":                "150=8",
		"D 210=0|":                            "150=0|111=",
		"D 111=0|":                            "150=0|111=",
		"D 210=1000|59=3|":                    "150=0|111=",
		"G 15=AMD|":                           "35=9",
		"G 64=20261223|":                      "35=9",
		"G 453=1|448=BETA|452=17|":            "35=9",
		"q 336=post-trading|":                 "35=r|531=0",
		"AY 64=20261223|":                     "905=3",
		"AY 1=client|":                        "905=3",
		"AY 453=1|448=X|452=32|":              "905=3",
		"AY 64=20261221|55=[N/A]|":            "905=1",
		"D 211=0|110=0.00|78=0|21=1|":         "150=0",
		"D 15=USD|63=1|64=20261221|":          "150=0",
		"D 120=AMD|167=FOR|460=04|":           "150=0",
		"D 48=USDAMD|231=1.0|18=1 B|":         "150=0",
		"D 168=20261221-07:00:00|":            "150=0",
		"D 386=1|336=trading|625=2026-12-21|": "150=0",
	} {
		t.Run(request, func(t *testing.T) {
			t.Parallel()
			c := open(t, setup{}).logon(alpha, 1)
			c.place("rests")
			msgType, more, _ := strings.Cut(request, " ")
			c.send(msgType, plain(msgType, "id")+more)
			c.expect(want)
		})
	}
}

func TestMaxShowMakesAnIceberg(t *testing.T) {
	t.Parallel()
	c := open(t, setup{}).logon(alpha, 1)
	c.sendWith("D", message(buy("a1")), []string{"38=5000", "210=1000"})
	c.expect("150=0|111=1000")
	for _, shown := range []string{"210=2000", "210=5000"} {
		c.sendWith("G", message("41=a1|"+buy("a2")), []string{"38=5000", shown})
		c.expect("35=9|58=not_allowed")
	}
}

func TestAMassCancelForAllTakesNoSymbol(t *testing.T) {
	t.Parallel()
	c := open(t, setup{}).logon(alpha, 1)
	c.send("q", "11=m1|530=7|55=EUR/AMD|"+now)
	c.send("q", "11=m1|530=7|55=[N/A]|"+now)
	c.expectAll("35=r|531=0", "35=r|531=7")
}

// sample spells a field of the standard with a value that is not zero, and a group with one entry.
func sample(f *datadictionary.FieldDef) string {
	value := map[string]string{
		"BOOLEAN": "Y", "UTCTIMESTAMP": "20261221-09:00:00", "LOCALMKTDATE": "20261223", "MONTHYEAR": "202703",
	}[f.Type]
	for enum := range f.Enums {
		value = max(value, enum)
	}
	text := fmt.Sprintf("%d=%s|", f.Tag(), cmp.Or(value, "1"))
	if f.IsGroup() {
		text += sample(f.Fields[0])
	}
	return text
}

// The stock dictionary lists the fields, so one that the exchange's tables forgot would be met too.
func TestEveryFieldIsRefusedOrChangesNothing(t *testing.T) {
	t.Parallel()
	stock, err := datadictionary.Parse(exchangetest.DictionaryFile(t))
	assert.OK(t, err)
	for msgType, accepted := range map[string]message{
		"D": "150=0|38=1000|44=400.00|59=0|111=", "G": "150=5|38=1000|44=400.00", "F": "150=4", "q": "150=4", "AY": "905=1|53=100.00",
	} {
		c := open(t, setup{}).logon(alpha, 1)
		for tag, f := range stock.Messages[msgType].Fields {
			use := dialect.UseOf(fix.MsgType(msgType), fix.Tag(tag))
			if use != dialect.Refused && use != dialect.Harmless || message(plain(msgType, "")).has(fmt.Sprint(tag)) {
				continue
			}
			id := fmt.Sprint(tag)
			c.place("rests" + id)
			c.send(msgType, strings.Replace(plain(msgType, id), "rests", "rests"+id, 1)+sample(f))
			if use == dialect.Refused {
				c.expect("58=not_allowed")
			} else {
				c.expect(accepted)
			}
			c.send("q", "11=clear"+id+"|530=7|"+now)
			for c.expect("56=TW").get("11") != "clear"+id {
				continue
			}
		}
	}
}

func TestCustomTags(t *testing.T) {
	t.Parallel()
	c := open(t, setup{}).logon(alpha, 1)
	c.send("D", buy("a1")+"5001=x|")
	c.expect("35=3|371=5001")

	c = open(t, setup{access: link.Access{CustomTags: true}}).dial(alpha)
	c.send("A", "9999=x|"+greeting)
	c.next++
	c.send("D", "20001=x|453=2|448=A|5001=x|452=11|448=B|452=3|"+buy("early")+"5001=y|")
	c.next = 2
	c.send("D", buy("a1")+"1138=1000|") // a later version's DisplayQty, which is not custom
	c.expectAll("35=A", "35=2", "35=3|371=1138", "150=0|11=early|453=2")
}

func TestEdition1IsAsItWasReleased(t *testing.T) {
	t.Parallel()
	x := open(t, setup{edition: session.Edition1})
	c := x.logon(alpha, 1)
	c.send("D", "50=desk|"+buy("a1")+"15=AMD|526=ref|")
	c.send("D", "97=Y|"+buy("a1"))
	c.send("D", buy("a1"))
	c.send("AD", "568=t|") // which is not valid
	c.expectAll("150=0|57=|15=|75=|526=", "150=8|39=8|37=NONE", "35=j|380=3|379=")
	c.vanish()
	x.tooLow().expect("35=5|34=5")
	x.wantNumbers(6, 5)

	c = x.logon(alpha, 6)
	c.write(c.compose("0", "").set("9", "5000") + c.compose("0", ""))
	x.must(c.Conn.(*net.TCPConn).CloseWrite())
	c.expectEnd() // with no ResendRequest
}
