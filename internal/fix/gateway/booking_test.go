package gateway_test

import (
	"fmt"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/fix/gateway"
	"github.com/luma-fx/luma/internal/tests/assert"

	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/records/link"
	"github.com/luma-fx/luma/session"
)

const (
	ownHeader  = "50=desk|57=spot|115=branch|"
	ownParties = "448=ann|447=D|452=11|802=1|523=floor|803=25|448=client|452=3|"
	ownBody    = "526=ticket|453=2|448=ann|452=011|447=D|802=1|523=floor|803=25|448=client|452=3|"
	routed     = "57=desk|50=spot|128=branch|"
	dated      = "15=USD|75=20261221|64=20261221|"
)

func (x *exchange) addTrader(id session.TraderID, dropCopy bool) *client {
	access := link.Access{Trader: id, PasswordHash: cheapHash(secret), DropCopy: dropCopy}
	x.do(venue.Action{SetTrader: &venue.SetTrader{Member: "ALPHA", Access: access}})
	return x.logon(string(id), 1)
}

func (c *client) expectText(want message, text string) message {
	c.x.t.Helper()
	m := c.expect(want)
	if !strings.Contains(string(m), text) {
		c.x.t.Fatalf("%s lacks %s", m, text)
	}
	return m
}

func TestReportsCarryWhatABankBooksBy(t *testing.T) {
	t.Parallel()
	x := open(t, setup{})
	c, copies := x.logon(alpha, 1), x.addTrader("COPY", true)
	c.sendWith("D", message(ownHeader+buy("a1")+ownBody), []string{"38=3000"})
	c.expect("150=0")
	x.hit(1000)
	c.expectText("150=F|526=ticket|"+routed+dated, "453=2|"+ownParties)
	copies.expect("150=0|797=Y|" + dated)
	copies.expectText("150=F|526=ticket|"+routed+dated, "453=3|448=TW|447=D|452=12|"+ownParties)

	c.sendWith("G", message("41=a1|"+buy("a2")), []string{"38=3000", "526=other"})
	c.expect("150=5|526=other|453=2|" + routed)
	c.send("F", "50=night|"+cancel("a3", "a2"))
	c.expect("150=4|57=night|128=|526=other")
	c.send("D", buy("b1"))
	c.expect("150=0|57=|526=|453=")

	for request, answer := range map[[2]string]message{
		{"D", string(message(buy("x")).set("38", "1")) + ownBody}: "150=8|526=ticket|453=2|",
		{"F", cancel("x", "unknown") + ownBody}:                   "35=9|526=ticket|",
		{"q", "11=x|530=1|55=EUR/AMD|526=ticket|" + now}:          "35=r|526=ticket|",
		{"AY", withdrawal("x") + "526=ticket|"}:                   "35=AZ|526=ticket|",
		{"g", "335=x|263=0|"}:                                     "35=h|",
	} {
		c.send(request[0], ownHeader+request[1])
		c.expect(answer + routed)
	}
	c.send("D", buy("long")+"453=1|448="+strings.Repeat("x", 1024)+"|")
	c.expect("35=j|58=limit:")
}

func TestTradeCaptureRecoversWhatAResetLost(t *testing.T) {
	t.Parallel()
	x := open(t, setup{})
	c := x.logon(alpha, 1)
	c.send("AD", "568=none|569=0|")
	c.expect("35=AQ|568=none|748=0|749=0|750=1")
	c.sendWith("D", message(buy("a1")+ownBody), []string{"38=3000", "1=book"})
	c.expect("150=0")
	c.vanish()
	x.hit(1000)
	x.reopen(20261222)
	second := x.addTrader("SECOND", false)
	second.place("s1")
	x.hit(1000)
	fill := second.expect("150=F")

	c = x.dial(alpha)
	c.send("A", greeting+"141=Y|")
	c.send("AD", ownHeader+"568=all|569=0|")
	c.send("H", "11=a1|790=h|55=USD/AMD|54=1|")
	c.send("H", "11=s1|55=USD/AMD|54=1|")
	c.expectAll("35=A", "35=AQ|568=all|748=2|749=0|750=0|"+routed)
	c.expectText("35=AE|568=all|912=N|527=1|55=USD/AMD|54=1|32=1000|31=400.00|37=1|11=a1|526=ticket|1=book|381=400000.00|"+
		dated+routed, "453=3|448=TW|447=D|452=12|"+ownParties)
	c.expect(message("35=AE|912=Y|748=2|75=20261222|448=SECOND|17=" + fill.get("17")))
	c.expectAll("150=I|790=h|37=1|39=C|38=3000|14=1000|151=0|526=ticket|"+dated, "150=I|39=8|103=5")

	c.place("a1")
	c.send("H", "11=a1|55=USD/AMD|54=1|")
	c.expect("150=I|39=0|75=20261222")
	copies := x.addTrader("COPY", true)
	x.settle()
	copies.expectAll("150=C", "35=h", "35=h", "35=h")
	copies.send("H", "11=s1|55=USD/AMD|54=1|")
	copies.expect("150=I|39=2|797=Y|448=SECOND")

	for filter, want := range map[string]message{
		"569=1|580=1|75=20261221|":             "748=1",
		"569=1|580=2|75=20261221|75=20261222|": "748=2",
		"569=1|580=2|75=20261222|75=20261221|": "750=2|58=date:",
		"569=1|715=20261222|":                  "748=1",
		"569=1|55=EUR/AMD|":                    "748=0",
		"569=1|54=2|":                          "748=0",
		"569=1|880=2|":                         "748=1",
		"569=1|828=1|":                         "750=2|58=not_allowed",
		"569=2|":                               "749=8|750=2",
	} {
		copies.send("AD", "568=some|"+filter)
		count, _ := strconv.Atoi(copies.expect("35=AQ|" + want).get("748"))
		for range count {
			copies.expect("35=AE")
		}
	}
	other := x.dial(beta)
	other.send("A", greeting+"141=Y|")
	other.send("AD", "568=own|569=0|")
	other.expectAll("35=A", "748=2", "54=2|448=BETA", "54=2|448=BETA")
}

func TestTradeCaptureReachesAsFarAsResends(t *testing.T) {
	t.Parallel()
	x := open(t, setup{})
	for day := range session.Date(7) {
		c := x.logon(alpha, int(x.state().NextIn))
		c.place("a1")
		c.vanish()
		x.hit(1000)
		if day < 6 {
			x.reopen(20261222 + day)
		}
	}
	c := x.logon(alpha, int(x.state().NextIn))
	c.send("AD", "568=old|569=0|580=1|75=20261221|")
	c.send("AD", "568=all|569=0|")
	c.expectAll("750=2|58=date: trade capture reaches back only to the days after 2026-12-21", "748=6", "75=20261222")
}

func TestATradeCaptureSubscription(t *testing.T) {
	t.Parallel()
	x := open(t, setup{})
	c, office := x.logon(alpha, 1), x.addTrader("OFFICE", false)
	c.sendWith("D", message(buy("a1")), []string{"38=9000"})
	c.expect("150=0")
	x.hit(1000)
	office.send("AD", "568=live|569=0|263=1|")
	office.send("AD", "568=live|569=0|263=1|")
	office.expectAll("35=AQ|748=1|750=0", "35=AE|527=1|912=Y|325=N", "750=2|58=duplicate_id")
	for trade := 2; trade < 4; trade++ {
		x.hit(1000)
		x.pass(time.Second)
		office.expect(message(fmt.Sprint("35=AE|568=live|325=Y|912=|527=", trade)))
	}
	later := x.addTrader("LATER", false)
	x.pass(time.Second)
	office.expectNothing()
	later.sendWith("D", message(buy("l1")), []string{"44=401"})
	later.expect("150=0")
	x.hit(1000)
	x.pass(time.Second)
	office.expect("35=AE|11=l1|448=LATER")
	office.send("AD", "568=live|569=0|263=2|")
	office.expect("35=AQ|750=1")
	x.hit(1000)
	x.pass(time.Second)
	office.expectNothing()
	office.expectNothing()
}

func TestALongTradeCaptureIsPacedAndWhole(t *testing.T) {
	t.Parallel()
	const trades = 5000
	x := open(t, setup{access: link.Access{RateLimit: 2 * trades}, limits: gateway.Limits{Backlog: 2 << 20}})
	c := x.logon(alpha, 1)
	c.unchecked = true
	for i := 0; i < trades; i += 1000 {
		c.sendWith("D", message(buy(fmt.Sprint(i))), []string{"38=1000000", "111=1000"})
		c.expect("150=0")
		x.hit(1_000_000)
		for range 1000 {
			c.expect("150=F")
		}
	}
	c.send("AD", "568=all|569=0|")
	c.expect(message(fmt.Sprint("748=", trades)))
	for i := range trades {
		c.expect(message(fmt.Sprint("35=AE|527=", i+1)))
	}
	c.expectNothing()
}

func TestAStatusRequestSeesTheOrderJustBeforeIt(t *testing.T) {
	t.Parallel()
	x := open(t, setup{})
	c := x.logon(alpha, 1)
	c.place("a1")
	c.vanish()
	x.reopen(20261222)
	c = x.logon(alpha, int(x.state().NextIn))
	c.write(c.compose("D", buy("a1")) + c.compose("H", "11=a1|55=USD/AMD|54=1|"))
	c.expectAll("150=0", "150=I|39=0")
}

func TestQuestionsForTheArchiveHoldUpNoCancelAndNoSubscription(t *testing.T) {
	t.Parallel()
	x := open(t, setup{access: link.Access{RateLimit: 100_000}})
	c := x.logon(alpha, 1)
	c.unchecked = true
	for i := range 1000 {
		c.place(fmt.Sprint("old", i))
	}
	c.vanish()
	x.reopen(20261222)
	c = x.logon(alpha, int(x.state().NextIn))
	c.send("AD", "568=live|569=0|263=1|")
	c.expect("35=AQ")
	var burst message
	for i := range 1500 { // The clock stands still, so the archive's allowance runs out.
		burst += c.compose("H", fmt.Sprint("11=never", i, "|55=USD/AMD|54=1|"))
	}
	c.write(burst + c.compose("q", "11=all|530=7|"+now))
	refused := 0
	for m := message(""); m.get("35") != "r"; {
		if m = c.expect("56=TW"); m.get("35") == "j" && strings.HasPrefix(m.get("58"), "limit:") {
			refused++
		}
	}
	assert.Equal(t, "some were refused", refused > 0, true)

	c.place("a1")
	x.hit(1000)
	x.pass(time.Second)
	for m := message(""); m.get("35") != "AE"; {
		m = c.expect("56=TW")
	}
}

func TestInstrumentsAreAnnounced(t *testing.T) {
	t.Parallel()
	x := open(t, setup{})
	c := x.logon(alpha, 1)
	added := session.DefaultInstrument()
	added.Symbol, added.Tick = "GBP/AMD", 500
	x.do(venue.Action{Command: &session.AddInstrument{Instrument: added}})
	x.do(venue.Action{Command: &session.Halt{Instrument: "GBP/AMD"}})
	x.do(venue.Action{Command: &session.SetBand{Instrument: "GBP/AMD", Reference: 500_0000}})
	for _, symbol := range []string{"GBP/AMD", "USD/AMD", "XXX"} {
		c.send("e", "324=s|263=0|55="+symbol+"|")
	}
	c.expectAll("35=d|55=GBP/AMD|15=GBP|561=1000|58=tick=0.05", "35=B", "35=f|55=GBP/AMD|326=2|325=Y", "35=B",
		"35=f|324=s|326=2", "35=f|326=17", "35=f|326=20")
}
