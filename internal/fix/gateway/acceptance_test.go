package gateway_test

import (
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/machine/venue"
)

// TestStockScripts runs the FIX 4.4 server scripts of quickfixgo. They were written for an echo server with no password,
// so the runner adapts them:
//
//   - Each gets a new exchange in trading, with a funded trader. A log in memory stands in for Raft.
//   - Every Logon gets a password, and an operator resets the numbers before a reconnection.
//   - An order is made one that the rules accept, with a unique id, and its acknowledgement is expected in place of its echo.
//   - Messages are compared by tag, in any order. Text (58) need only start with the script's, and 58 and 371 may be extra.
//   - The clock stands still, and is moved on wherever a script waits for a time to pass.
//   - Five scripts have amendments.
func TestStockScripts(t *testing.T) {
	t.Parallel()
	const module = "github.com/quickfixgo/quickfix"
	if out, err := exec.Command("go", "mod", "download", module).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	dir, err := exec.Command("go", "list", "-m", "-f", "{{.Dir}}", module).Output()
	if err != nil {
		t.Fatal(err)
	}
	paths, _ := filepath.Glob(filepath.Join(strings.TrimSpace(string(dir)), "_test/definitions/server/fix44/*.def"))
	if len(paths) != 59 {
		t.Fatalf("found %d scripts, want 59", len(paths))
	}
	for _, path := range paths {
		if strings.HasPrefix(filepath.Base(path), "21_") {
			continue // It expects a SecurityDefinition to be echoed, which is its own application's doing.
		}
		t.Run(strings.TrimSuffix(filepath.Base(path), ".def"), func(t *testing.T) {
			t.Parallel()
			text, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			r := runner{x: open(t, setup{}), clients: map[string]*client{}, ids: map[string]string{}, reports: map[string]string{}}
			for line := range strings.Lines(amended(t, filepath.Base(path), strings.ReplaceAll(string(text), "\x01", "|"))) {
				if line = strings.TrimSpace(line); line != "" && line[0] != '#' {
					t.Log(line)
					r.run(line)
				}
			}
		})
	}
}

// amendments change the few lines in which a script relies on what the standard, or a market for currency, forbids.
var amendments = map[string][2]string{
	// Three log out over a gap, and expect no ResendRequest for it.
	"1a_ValidLogonMsgSeqNumTooHigh.def": {
		"I8=FIX.4.4|35=5|", "I8=FIX.4.4|35=4|34=1|49=TW|52=<TIME>|56=ISLD|123=Y|36=5|\nI8=FIX.4.4|35=5|",
	},
	"2m_BodyLengthValueNotCorrect.def": {"I8=FIX.4.4|35=5|34=7|", "I8=FIX.4.4|35=5|34=6|"},
	"RejectResentMessage.def":          {"35=5|34=11|", "35=5|34=5|"},
	// It expects no answer to a PossResend, where the order state matrices give a status.
	"19a_PossResendMessageThatHAsAlreadyBeenSent.def": {
		"E8=FIX.4.4|9=49|35=5|34=3|", "S35=8|34=3|150=I|39=0|\nE8=FIX.4.4|9=49|35=5|34=4|",
	},
	"14e_IncorrectEnumValue.def": {"167=CS|", "167=FOR|"}, // It orders shares.
}

func amended(t *testing.T, name, script string) string {
	change, listed := amendments[name]
	if !listed {
		return script
	}
	if !strings.Contains(script, change[0]) {
		t.Fatalf("the script has no %q", change[0])
	}
	return strings.ReplaceAll(script, change[0], change[1])
}

// A runner plays one script.
type runner struct {
	x       *exchange
	clients map[string]*client
	used    bool // there has been a connection

	ids     map[string]string // by the script's ClOrdID, the one last sent for it
	reports map[string]string // by number, the ClOrdID of each execution report

	interval time.Duration
	lastSent message
	tested   bool // the last thing to happen was a TestRequest from the exchange
}

var (
	scriptLine = regexp.MustCompile(`^([iIeES])(?:(\d),)?(.*)$`)
	scriptTime = regexp.MustCompile(`<TIME([+-]\d+)?>`)
)

func (r *runner) run(line string) {
	parts := scriptLine.FindStringSubmatch(line)
	if parts == nil {
		r.x.t.Fatalf("cannot read %q", line)
	}
	verb, name, rest := parts[1], cmp.Or(parts[2], "1"), parts[3]
	switch c := r.clients[name]; {
	case verb == "I":
		r.send(c, message(rest))
	case verb == "E":
		r.expect(c, message(rest))
	case verb == "S": // some of a message's fields
		c.expect(message(rest))
	case rest == "CONNECT":
		if r.used && len(r.clients) == 0 {
			r.x.do(venue.Action{ResetSequence: alpha})
		}
		r.clients[name], r.used = r.x.dial(alpha), true
	default:
		if r.tested {
			r.x.pass(r.interval + r.interval/5)
		}
		if verb == "e" {
			c.expectEnd()
		}
		c.Close()
		delete(r.clients, name)
	}
}

func (r *runner) send(c *client, m message) {
	m = message(scriptTime.ReplaceAllStringFunc(string(m), func(mark string) string {
		seconds, _ := strconv.Atoi(mark[len("<TIME") : len(mark)-1])
		return r.x.now().Add(time.Duration(seconds) * time.Second).Format(stampLayout)
	}))
	switch msgType := m.get("35"); {
	case msgType == "A":
		m = m.set("554", secret)
		r.interval, _ = time.ParseDuration(m.get("108") + "s")
	case msgType == "D" && !m.has("9") && !m.has("10"):
		m = r.tradable(m)
	}
	r.lastSent, r.tested = m, false
	_, _ = c.Write(m.sealed().wire()) // some scripts answer a Logout, when the connection may be gone
}

// tradable makes an order one that the rules accept, and keeps whatever is wrong with it as FIX.
func (r *runner) tradable(m message) message {
	if id := m.get("11"); id != "" {
		if m.get("97") != "Y" || r.ids[id] == "" {
			r.ids[id] = id + "-" + m.get("34")
		}
		m = m.set("11", r.ids[id])
	}
	if m.get("40") == "1" {
		m = m.set("40", "2")
	}
	if !m.has("38") || m.get("38") == "100" {
		m = m.set("38", "1000")
	}
	return m.set("55", "USD/AMD").set("44", "400")
}

func (r *runner) expect(c *client, want message) {
	r.tested = want.get("35") == "1"
	switch {
	case r.tested:
		r.x.pass(r.interval / 5)
	case want.get("35") == "0" && !want.has("112"):
		r.x.eventually("the last message is in the log", func() bool {
			return r.lastSent.get("34") == fmt.Sprint(r.x.state().NextIn-1)
		})
		r.x.pass(r.interval)
	case want.get("35") == "D":
		r.expectReport(c, want)
		return
	}
	var exact message
	for _, field := range want.fields() {
		if tag, _, _ := strings.Cut(field, "="); !slices.Contains([]string{"9", "10", "52", "122"}, tag) {
			exact += message(field + "|")
		}
	}
	got := c.expect(exact)
	for _, field := range got.fields() {
		if tag, _, _ := strings.Cut(field, "="); !want.has(tag) && !slices.Contains([]string{"9", "10", "58", "371"}, tag) {
			r.x.t.Fatalf("tag %s is not expected in %s", tag, got)
		}
	}
	r.wantDated(want, got)
}

// expectReport takes an order's acknowledgement where the script expects its echo.
func (r *runner) expectReport(c *client, echo message) {
	want := message("35=8|150=0|")
	for _, tag := range []string{"8", "34", "43", "49", "54", "56"} {
		want = want.set(tag, echo.get(tag))
	}
	if echo.has("43") {
		want = want.set("11", r.reports[echo.get("34")])
	}
	got := c.expect(want)
	if !strings.HasPrefix(got.get("11"), echo.get("11")+"-") {
		r.x.t.Fatalf("%s is not about the order in %s", got, echo)
	}
	r.reports[got.get("34")] = got.get("11")
	r.wantDated(echo, got)
}

func (r *runner) wantDated(want, got message) {
	for _, tag := range []string{"52", "122"} {
		if _, err := time.Parse(stampLayout, got.get(tag)); want.has(tag) != (err == nil) {
			r.x.t.Fatalf("tag %s differs\nwant %s\n got %s", tag, want, got)
		}
	}
}
