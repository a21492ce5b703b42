//go:build interop

package e2e

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/luma-fx/luma/internal/tests/exchangetest"
	"github.com/luma-fx/luma/internal/tests/needtest"
)

// A console is a trader on QuickFIX/C++, run as examples/quickfix/console.cpp.
type console struct {
	*exchangetest.Inbox
	t      *testing.T
	stdin  io.WriteCloser
	logons *exchangetest.Inbox
	ended  chan struct{}
}

func (c *console) Send(m message) {
	if _, err := fmt.Fprintln(c.stdin, m); err != nil {
		c.t.Fatal(err)
	}
}

func buildConsole(t *testing.T) string {
	compiler := needtest.Program(t, "g++")
	if exec.Command(compiler, "-E", "-xc++", "-std=c++14", "-include", "quickfix/Session.h", os.DevNull).Run() != nil {
		needtest.Missing(t, "libquickfix-dev is not installed")
	}
	program := filepath.Join(t.TempDir(), "console")
	out, err := exec.Command(compiler, "-std=c++14", "-Wno-deprecated", "-DHAVE_SSL=1", "-o", program,
		"../../../examples/quickfix/console.cpp", "-lquickfix", "-lssl", "-lcrypto", "-pthread").CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	return program
}

func startConsole(t *testing.T, cmd *exec.Cmd, name string) *console {
	c := &console{Inbox: exchangetest.NewInbox(t, name), t: t, logons: exchangetest.NewInbox(t, name)}
	stdin, err := cmd.StdinPipe()
	if err != nil {
		t.Fatal(err)
	}
	stdout, err := cmd.StdoutPipe()
	if err != nil {
		t.Fatal(err)
	}
	c.stdin, cmd.Stderr = stdin, os.Stderr
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	c.ended = make(chan struct{})
	go func() {
		defer close(c.ended)
		for lines := bufio.NewScanner(stdout); lines.Scan(); {
			switch m := message(lines.Text()); {
			case m.Type() == "": // the engine's remarks on certificates
			case m.Type() == "A":
				c.logons.Add(m)
			case m.Get(49) == name:
				t.Errorf("the engine rejected a message: %s", m)
			default:
				c.Add(m)
			}
		}
	}()
	t.Cleanup(func() {
		<-c.ended
		_ = cmd.Wait() // The test's context has killed it.
		if logs, _ := filepath.Glob(filepath.Join(cmd.Dir, "log", "*event*")); t.Failed() {
			for _, path := range logs {
				events, _ := os.ReadFile(path)
				t.Logf("%s\n%s", path, events)
			}
		}
	})
	return c
}

func TestInteropADayWithAFailover(t *testing.T) {
	program := buildConsole(t)
	x := exchangetest.Start(t, exchangetest.Options{Nodes: 3, Market: market})
	leader := x.Leader()
	var consoles []*console
	for _, name := range []string{"ALPHA", "BETA", "GAMMA"} {
		consoles = append(consoles, startConsole(t, workplace(t, x, leader, name, "quickfix.cfg", program), name))
	}
	feed := workplace(t, x, leader, "GAMMA", "quickfix.cfg", program)
	forMarketData(t, filepath.Join(feed.Dir, "quickfix.cfg"))
	watcher := startConsole(t, feed, "GAMMA")
	watcher.logons.Expect("35=A|141=Y")
	for _, c := range consoles {
		c.logons.Expect("35=A|34=1")
	}
	alpha, beta, gamma := consoles[0], consoles[1], consoles[2]
	tradeADay(t, x, alpha, beta, gamma, func() {
		leader.Kill()
		alpha.Send(buy("blind", 1000, "399")) // reaches the exchange by a resend
		for _, c := range consoles {
			c.logons.Expect("35=A|141=")
		}
		alpha.Expect("150=0|11=blind")
		watcher.logons.Expect("35=A|34=1")
		watcher.Send(subscribe("book", everyKind))
		watcher.SkipTo("35=W|270=399.00|270=400.50|270=400.33")
		ask(watcher, subscribe("book", everyKind), "35=Y|281=1")

		// The kinds of message that the day itself lacks, for this engine's dictionary to judge.
		x.Exec("addressed on")
		ask(alpha, "35=G|41=blind|11=more|55=USD/AMD|54=1|40=2|38=2000|44=399", "150=5|151=2000")
		ask(alpha, "35=F|41=never|11=undo|55=USD/AMD|54=1", "35=9|102=1")
		ask(alpha, "35=AF|584=all|585=7", "150=I|11=more|912=Y")
		place(alpha, buy("deal", 1000, "400")+to("GAMMA"))
		ask(alpha, "35=q|11=all|530=7", "150=4|11=more", "150=4|11=deal|448=GAMMA", "35=r|533=2")
		ask(alpha, "35=q|11=odd|530=1|55=JPY/AMD", "35=r|531=0|532=1")
		gamma.Expect("35=B", "35=B")
		ask(alpha, "35=x|320=all|559=4", "35=y|146=2")
		ask(alpha, subscribe("book", "0"), "35=j|380=3")
	})
	watcher.Await(1, "35=X|269=2|270=400.33")
}

// forMarketData changes a configuration as docs/fix/messages.md says.
func forMarketData(t *testing.T, path string) {
	settings, err := os.ReadFile(path)
	if err == nil {
		settings = bytes.Replace(settings, []byte("TargetCompID=LUMA"), []byte("TargetCompID=LUMA-MD\nResetOnLogon=Y"), 1)
		err = os.WriteFile(path, settings, 0o600)
	}
	if err != nil {
		t.Fatal(err)
	}
}
