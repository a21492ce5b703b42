package gateway_test

import (
	"fmt"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/session"
)

// matrices are FIX 4.4's order state matrices that apply, by their references. Each begins with the order X for 10,000,
// unless its first step is "-". A step is a request ("G Y X 38=…" is id Y about order X), an answer ("<"), a fill
// ("hit"), or the operator's. The exchange answers at once, so it has no pending states: where a matrix has a fill
// during one, the fill comes first.
var matrices = map[string][]string{
	"A.1.a": {"hit 2000", "< 150=F|39=1|14=2000|151=8000|32=2000", "hit 8000", "< 150=F|39=2|14=10000|151=0|32=8000"},
	"A.1.b": {"hit 2000", "< 39=1", "end", "< 150=C|39=C|38=10000|14=2000|151=0", "< 35=h"},
	"B.1.a": {"F Y X", "< 150=4|39=4|11=Y|41=X|38=10000|14=0|151=0"},
	"B.1.b": {"hit 2000", "hit 3000", "F Y X", "< 11=X|14=2000", "< 11=X|14=5000", "< 150=4|39=4|11=Y|41=X|14=5000|151=0"},
	"B.1.c": {"hit 10000", "F Y X", "< 39=2", "< 35=9|11=Y|41=X|39=2|434=1|102=0"},
	"B.1.d": {"-", "D X", "F Y X", "< 150=0|11=X", "< 150=4|39=4|11=Y|41=X"},
	"B.1.e": {"F Y X", "< 150=4|39=4|11=Y|41=X|151=0"},
	"B.1.f": {"-", "F Y X", "< 35=9|37=NONE|11=Y|41=X|39=8|102=1"},
	"C.1.a": {"G Y X 38=11000", "< 150=5|39=0|11=Y|41=X|38=11000|151=11000", "hit 1000", "< 11=Y|39=1|151=10000"},
	"C.1.b": {"hit 1000", "G Y X 38=12000", "< 11=X", "< 150=5|39=1|38=12000|14=1000|151=11000", "hit 11000", "< 11=Y|39=2"},
	"C.1.c": {"hit 10000", "G Y X 38=12000", "< 39=2", "< 35=9|39=2|434=2|102=0"},
	"C.2.a": {"hit 10000", "G Y X 44=401", "< 39=2|11=X", "< 35=9|11=Y|41=X|39=2|102=0"},
	"C.3.a": {"hit 2000", "G Y X 38=8000", "< 11=X", "< 150=5|39=1|38=8000|151=6000", "hit 6000", "< 11=Y|39=2|14=8000"},
	"C.3.b": {
		"hit 7000", "G Y X 38=7000", "< 11=X", "< 150=5|39=2|11=Y|41=X|38=7000|14=7000|151=0", "H Y", "< 150=I|39=2|38=7000", "empty",
	},
	"C.3.c": {"hit 8000", "G Y X 38=7000", "< 11=X", "< 150=5|39=2|11=Y|41=X|38=8000|14=8000|151=0", "empty"},
	"D.1.a": {"G Y X 38=8000", "< 150=5|11=Y|41=X", "hit 1000", "G Z Y 38=6000", "< 11=Y", "< 150=5|11=Z|41=Y|38=6000|151=5000"},
	"D.1.b": {"G Y X 38=8500", "< 35=9|11=Y|41=X|39=0", "G Z X 38=6000", "< 150=5|11=Z|41=X|38=6000"},
	"D.2.a": {"G Y X 38=8000", "G Z Y 38=7000", "< 150=5|11=Y|41=X|38=8000", "< 150=5|11=Z|41=Y|38=7000"},
	"D.2.c": {"G Y X 38=8500", "G Z Y 38=7000", "< 35=9|11=Y|39=0", "< 35=9|11=Z|102=1", "H X", "< 39=0|38=10000|11=X"},
	"E.1.a": {"-", "terminal", "< 150=0|39=0|11=T"},
	"E.1.b": {"hit 1000", "< 39=1", "pull", "< 150=4|39=4|11=X|41=|14=1000|151=0"},
	"E.1.f": {"D S 40=4 99=400", "< 150=0|39=0|636=N", "hit 1000", "< 11=X|150=F", "< 11=S|150=D|39=0|636=Y"},
	"F.1.a": {"hit 1000", "D X 38=20000", "< 39=1", "< 150=8|39=1|103=6|37=1|38=10000|14=1000|151=9000"},
	"F.1.b": {
		"D X 97=Y", "< 150=I|39=0|38=10000|151=10000", "D X 38=20000", "< 150=8|39=0|38=10000|151=10000|103=6",
		"D Y 97=Y 38=15000", "< 150=0|11=Y|38=15000",
	},
	"G.1.a": {"H Y", "< 150=I|39=8|103=5|14=0|151=0"},
	"G.1.b": {"H X", "< 150=I|39=0|14=0|151=10000|17=0"},
	"G.1.c": {"-", "D X", "H X", "< 150=0", "< 150=I|39=0", "hit 2000", "H X", "< 150=F", "< 150=I|39=1|14=2000",
		"G Y X 38=12000", "H X", "< 150=5", "< 150=I|11=Y|38=12000|151=10000"},
	"I.1.a": {"-", "offer", "D X 59=4", "< 150=0", "< 150=4|39=4|14=0|151=0"},
	"I.1.b": {"-", "offer", "D X 59=3", "< 150=0", "< 150=F|39=1|14=1000", "< 150=4|39=4|14=1000|151=0"},
	"K.1.a": {"-", "D X 18=J", "< 150=0", "halt", "< 35=B", "< 35=f|326=2", "resume", "< 35=B", "< 35=f|326=3", "hit 10000", "< 39=2"},

	"a repeated cancel":       {"F Y X", "F Y X 97=Y", "< 150=4", "< 150=I|11=Y|39=4"},
	"a repeated amendment":    {"G Y X 38=8000", "G Z Y 38=6000", "G Y X 97=Y 38=8000", "< 11=Y", "< 11=Z", "< 150=I|11=Y|38=6000"},
	"the id of a filled one":  {"hit 10000", "D X", "< 39=2", "< 150=8|39=2|14=10000|103=6"},
	"a cut to zero":           {"G Y X 38=0", "< 35=9|58=lot_size", "hit 1000", "G Y X 38=0", "< 39=1", "< 150=5|39=2|38=1000", "empty"},
	"a cut during a halt":     {"hit 2000", "halt", "G Y X 38=1500", "< 39=1", "< 35=B", "< 35=f", "< 150=5|39=2|38=2000", "empty"},
	"a cancel of another":     {"F Y X 55=EUR/AMD", "F Y X 54=2", "F Y X 37=7", "< 35=9|39=0|58=not_allowed", "< 35=9", "< 35=9"},
	"a cancel's account":      {"D A 1=own", "F Y A 1=other", "F Y X 1=any", "< 150=0", "< 35=9", "< 150=4"},
	"a cancel with the id":    {"F Y X 55=[N/A] 54=2 37=NONE", "< 150=4"},
	"an amendment of another": {"G Y X 37=7", "G Y X 1=c", "G Y X 37=1", "< 35=9|58=not_allowed", "< 35=9", "< 150=5"},
}

func TestOrderStateMatrices(t *testing.T) {
	t.Parallel()
	for name, steps := range matrices {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			c := open(t, setup{}).logon(alpha, 1)
			if steps[0] != "-" {
				steps = append([]string{"D X", "< 150=0|39=0|38=10000|14=0|151=10000"}, steps...)
			}
			for _, step := range steps {
				c.play(strings.Fields(step))
			}
			c.expectNothing()
		})
	}
}

func (c *client) play(words []string) {
	x := c.x
	x.t.Helper()
	operate := func(command session.Command) { x.do(venue.Action{Command: command}) }
	fields := message(order(words[min(1, len(words)-1)], "1")).set("38", "10000")
	switch words[0] {
	case "<":
		c.expect(message(words[1]))
	case "hit":
		qty, _ := strconv.Atoi(words[1])
		x.hit(qty)
	case "offer":
		other := x.logon(beta, 1)
		other.send("D", sell("b1"))
		other.expect("150=0")
	case "terminal":
		other := x.dial(alpha)
		other.send("A", "57=TERMINAL|"+greeting+"141=Y|")
		other.send("D", buy("T"))
	case "end":
		operate(&session.Advance{To: session.PostTrading})
	case "halt", "resume":
		operate(&session.Halt{Instrument: "USD/AMD", Lift: words[0] == "resume"})
	case "pull":
		operate(&session.Cancel{Member: "ALPHA", ID: "X"})
	case "empty":
		assert.Equal(x.t, "open orders", x.openOrders(), 0)
	case "H":
		c.send("H", "11="+words[1]+"|55=USD/AMD|54=1|")
	case "D":
		c.sendWith("D", fields, words[2:])
	case "F":
		c.sendWith("F", message(cancel(words[1], words[2])), words[3:])
	case "G":
		c.sendWith("G", fields.set("41", words[2]), words[3:])
	}
}

// sendWith sends a request with some fields changed or added.
func (c *client) sendWith(msgType string, fields message, changes []string) {
	for _, change := range changes {
		if tag, value, _ := strings.Cut(change, "="); tag == "97" {
			fields = message(change+"|") + fields
		} else {
			fields = fields.set(tag, value)
		}
	}
	c.send(msgType, string(fields))
}

func TestTheManualListsTheMatricesThatDoNotApply(t *testing.T) {
	t.Parallel()
	page, err := os.ReadFile("../../../docs/fix/orders.md")
	assert.OK(t, err)
	_, section, _ := strings.Cut(string(page), "These do not apply")
	listed := regexp.MustCompile(`\b[A-L]\.\d\.[a-f]\b`).FindAllString(section, -1)
	for group := range strings.FieldsSeq("A.1.b B.1.f C.1.c C.2.a C.3.c D.1.c D.2.d E.1.f F.1.c G.1.c H.1.d I.1.b J.1.d K.1.b L.1.b") {
		for letter := byte('a'); letter <= group[4]; letter++ {
			if name := fmt.Sprintf("%s%c", group[:4], letter); slices.Contains(listed, name) == (matrices[name] != nil) {
				t.Errorf("%s must be either tested or listed", name)
			}
		}
	}
}

func TestARepeatOfAMassCancelOrAWithdrawalHasNoEffect(t *testing.T) {
	t.Parallel()
	x := open(t, setup{})
	c := x.logon(alpha, 1)
	c.place("a1")
	c.send("q", "11=m1|530=7|"+now)
	c.expect("150=4")
	first := c.expect("35=r|533=1")
	c.place("a2")
	c.send("q", "97=Y|11=m1|530=7|"+now)
	c.send("q", "11=m1|530=7|"+now)
	c.expectAll(message("35=r|97=Y|533=1|37="+first.get("37")), "35=r|531=0|58=duplicate_id")
	assert.Equal(t, "open orders", x.openOrders(), 1)
	c.send("q", "97=Y|11=m2|530=7|"+now)
	c.expectAll("150=4|11=a2", "35=r|97=|533=1")

	c.send("AY", "97=Y|"+withdrawal("w1"))
	first = c.expect("35=AZ|905=1|97=")
	c.send("AY", "97=Y|"+withdrawal("w1"))
	c.send("AY", withdrawal("w1"))
	c.expectAll(message("35=AZ|905=1|97=Y|58="+first.get("58")), "905=3|58=duplicate_id")
}
