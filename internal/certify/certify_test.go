package certify

import (
	"context"
	"crypto/tls"
	"fmt"
	"io"
	"net"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/fix/client"
	"github.com/luma-fx/luma/internal/host/ports"
	"github.com/luma-fx/luma/internal/tests/assert"
)

func options(t *testing.T) Options {
	base, err := ports.Base()
	assert.OK(t, err)
	return Options{Host: "127.0.0.1", BasePort: base, NoTLS: true, Trader: "MYBANK", Password: "a long password", Wait: time.Minute}
}

func start(t *testing.T, o Options) *Sandbox {
	s, err := Start(t.Context(), o)
	assert.OK(t, err)
	t.Cleanup(func() {
		assert.OK(t, s.Close())
		if _, err := os.Stat(s.scratch); err == nil {
			t.Errorf("%s is left", s.scratch)
		}
	})
	return s
}

func buy(id string, qty int, price string) string {
	return fmt.Sprintf("35=D|11=%s|55=USD/AMD|54=1|40=2|38=%d|44=%s", id, qty, price)
}

func cancel(id string) string { return "35=F|11=undo-" + id + "|41=" + id + "|55=USD/AMD|54=1" }

// A play is what an engine's application sends at each prompt of a step.
type play map[string][][]string

func plainPlay() play {
	return play{"order": {{buy("a", 10000, "400")}}, "resend": {{buy("b", 1000, "399")}}, "cancel": {{cancel("a")}}}
}

// try takes an engine through the steps, and returns all that it was told, a note to a line.
func try(t *testing.T, h habits, p play) string {
	var running sync.WaitGroup
	t.Cleanup(running.Wait)
	s := start(t, options(t))
	e := newEngine(h, s.Invitation)
	running.Go(func() { e.run(t.Context().Done()) })
	var told strings.Builder
	outcomes, err := s.Run(t.Context(), func(n Note) {
		fmt.Fprintf(&told, "%s %s: %s\n", n.Step, n.Kind, n.Text)
		switch {
		case n.Kind != Prompt:
		case n.Step == "logout":
			e.stop()
		case len(p[n.Step]) > 0:
			for _, text := range p[n.Step][0] {
				e.request(text)
			}
			p[n.Step] = p[n.Step][1:]
		case n.Step == "partial fill" && h.stalls, n.Step == "failover" && h.oneAddress:
			s.options.Wait = 2 * time.Second // Only a time-out shows these.
		}
	})
	assert.OK(t, err)
	if i := slices.IndexFunc(outcomes, func(n Note) bool { return n.Kind != Passed }); i >= 0 {
		for _, n := range outcomes[i+1:] {
			assert.Equal(t, n.Step, n.Kind, NotReached)
		}
	}
	return told.String()
}

func wantAll(t *testing.T, told string, wants ...string) {
	t.Helper()
	for _, want := range wants {
		if !strings.Contains(told, want) {
			t.Errorf("no %q in\n%s", want, told)
		}
	}
}

func TestVerdictsOnEngines(t *testing.T) {
	for name, c := range map[string]struct {
		habits
		want []string
	}{
		"correct":           {habits{}, []string{"resend passed: Logged on again, and resent", "logout passed"}},
		"uses 789":          {habits{nextExpected: true}, []string{"logout passed"}},
		"fills gaps":        {habits{gapFills: true}, []string{"resend passed: Gap-filled", "logout passed"}},
		"old store":         {habits{expects: 40}, []string{"logon failed", "empty the engine's store"}},
		"stalls on a fill":  {habits{stalls: true}, []string{"partial fill failed", "did not answer the TestRequest"}},
		"rejects fills":     {habits{rejectsFills: true}, []string{"partial fill failed", "(35=8) for tag 851: Unknown tag"}},
		"ignores gaps":      {habits{ignoresGaps: true}, []string{"gap failed: The engine did not ask for message"}},
		"resets at a Logon": {habits{resets: true}, []string{"resend failed", "ResetSeqNumFlag"}},
		"forgets numbers":   {habits{forgetsNumbers: true}, []string{"resend failed", "with MsgSeqNum 1, but"}},
		"resets over gaps":  {habits{resetsOverGaps: true}, []string{"resend failed", "without GapFillFlag"}},
		"no PossDupFlag":    {habits{noPossDup: true}, []string{"resend failed", "without PossDupFlag"}},
		"no 122":            {habits{noOrigTime: true}, []string{"resend failed", "for tag 122"}},
		"one address":       {habits{oneAddress: true}, []string{"failover failed", "Give it all three"}},
		"hangs up":          {habits{hangsUp: true}, []string{"logout failed: The engine hung up"}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			wantAll(t, try(t, c.habits, plainPlay()), c.want...)
		})
	}
}

func TestOrdersThatWillNotDoAreExplained(t *testing.T) {
	t.Parallel()
	p := plainPlay()
	p["order"] = [][]string{{
		buy("odd", 1500, "400"), buy("ioc", 9000, "400") + "|59=3", buy("custom", 9000, "400") + "|9999=x",
		buy("small", 1000, "390"), buy("a", 10000, "390"),
	}}
	// So far above the first that the spread guard would keep the house from trading with that one.
	p["resend"] = [][]string{{buy("b", 1000, "410")}}
	wantAll(t, try(t, habits{}, p), "refused the order odd: lot_size", "The order ioc does not rest", "for tag 9999",
		"The order small is too small", "order passed: The order a rests", "which leaves 9000", "logout passed")
}

func TestAnOrderThatIsCancelledEarlyIsAskedForAgain(t *testing.T) {
	t.Parallel()
	p := plainPlay()
	p["resend"], p["failover"], p["cancel"] = [][]string{{cancel("a")}}, [][]string{{buy("b", 2000, "400")}}, [][]string{{cancel("b")}}
	wantAll(t, try(t, habits{}, p), "failover prompt: No order rests", "cancel passed: Cancelled the order b", "logout passed")
}

func TestALogonThatFailsIsExplained(t *testing.T) {
	t.Parallel()
	o := options(t)
	o.NoTLS = false
	s := start(t, o)
	config, err := client.LoadProfile(s.Invitation.Profile)
	assert.OK(t, err)

	const logon = "35=A|98=0|108=30"
	good := logon + "|554=" + o.Password
	type attempt struct {
		security *tls.Config
		frame    []byte
		want     string
	}
	attempts := []attempt{
		{nil, compose("MYBANK", "LUMA", 1, good), "without TLS"},
		{&tls.Config{ServerName: o.Host}, nil, "must trust this run's ca.pem"},
		{config.TLS, []byte("hello there"), "not a FIX message"},
		{config.TLS, compose("MYBANK", "LUMA", 1, "35=0"), "must be a Logon"},
		{config.TLS, compose("MYBANK", "OTHER", 1, good), `TargetCompID (56) is "OTHER": set it to LUMA`},
		{config.TLS, compose("MYBANK", "LUMA-MD", 1, logon), "they need TargetCompID LUMA"},
		{config.TLS, compose("ALPHA", "LUMA", 1, good), `SenderCompID (49) is "ALPHA": set it to MYBANK`},
		{config.TLS, compose("MYBANK", "LUMA", 1, logon), "has no Password"},
		{config.TLS, compose("MYBANK", "LUMA", 1, logon+"|554=another"), "Password (554) is wrong"},
		{config.TLS, compose("MYBANK", "LUMA", 1, good+"|789=9"), "empty the engine's store"},
	}
	config.TLS.ServerName = o.Host
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	var want string
	outcomes, err := s.Run(ctx, func(n Note) {
		if n.Kind == Remark {
			wantAll(t, n.Text, want)
		}
		if len(attempts) == 0 || n.Kind != Prompt && n.Kind != Remark {
			interrupt()
			return
		}
		a := attempts[0]
		attempts, want = attempts[1:], a.want
		conn, err := net.Dial("tcp", s.Invitation.Addresses[0])
		assert.OK(t, err)
		defer conn.Close()
		if a.security != nil {
			conn = tls.Client(conn, a.security)
		}
		if _, err := conn.Write(a.frame); err == nil {
			_, _ = io.Copy(io.Discard, conn) // until the sandbox hangs up
		}
	})
	assert.Fails(t, err, "context canceled")
	assert.Equal(t, "attempts left", len(attempts), 0)
	assert.Equal(t, "an interrupted step", outcomes[0].Kind, NotReached)
}

func TestTheAuthorityIsKeptAndAnotherIsNotOverwritten(t *testing.T) {
	dir := t.TempDir()
	first, err := authorityIn(dir)
	assert.OK(t, err)
	second, err := authorityIn(dir)
	assert.OK(t, err)
	assert.Equal(t, "certificate", string(second.Certificate), string(first.Certificate))
	assert.OK(t, os.Remove(filepath.Join(dir, keyName)))
	_, err = authorityIn(dir)
	assert.Fails(t, err, "is not overwritten")
}

func TestWhatCannotStartSaysWhy(t *testing.T) {
	t.Parallel()
	for want, change := range map[string]func(*Options){
		"in the clear":        func(o *Options) { o.Host = "sandbox.example" },
		"another --base-port": func(o *Options) { o.BasePort-- }, // The first port is then the one that ports.Base holds.
		"a password has":      func(o *Options) { o.Password = "short" },
	} {
		o := options(t)
		change(&o)
		_, err := Start(t.Context(), o)
		assert.Fails(t, err, want)
	}
}
