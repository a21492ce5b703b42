//go:build interop

package e2e

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/exchangetest"
)

// A desk is ALPHA's folder, with the exchange's own dictionary. QuickFIX/C++ keeps its numbers and messages there.
type desk struct {
	t   *testing.T
	cmd *exec.Cmd
}

func newDesk(t *testing.T, x *exchangetest.Exchange, program string) desk {
	d := desk{t, workplace(t, x, x.Nodes[0], "ALPHA", "quickfix.cfg", program)}
	x.Luma("fix", "dictionary", "--out", filepath.Join(d.cmd.Dir, "FIX44.xml"))
	return d
}

func (d desk) start() *console {
	cmd := exec.CommandContext(d.t.Context(), d.cmd.Path, d.cmd.Args[1:]...)
	cmd.Dir, cmd.Env = d.cmd.Dir, d.cmd.Env
	return startConsole(d.t, cmd, "ALPHA")
}

func (d desk) edit(name string, change func(string) string) {
	path := filepath.Join(d.cmd.Dir, name)
	text, err := os.ReadFile(path)
	assert.OK(d.t, err)
	assert.OK(d.t, os.WriteFile(path, []byte(change(string(text))), 0o600))
}

// loseCount makes the engine's next Logon one too low.
func (d desk) loseCount() {
	d.edit("store/FIX.4.4-ALPHA-LUMA.seqnums", func(text string) string {
		var out, in int
		_, err := fmt.Sscanf(text, "%d : %d", &out, &in)
		assert.OK(d.t, err)
		return fmt.Sprintf("%010d : %010d", out-1, in)
	})
}

func (c *console) stop() {
	assert.OK(c.t, c.stdin.Close())
	<-c.ended
}

func TestInteropAResetReplaysNothing(t *testing.T) {
	program := buildConsole(t)
	x := startTrading(t, 3)
	alpha := newDesk(t, x, program).start()
	alpha.logons.Expect("35=A")
	place(alpha, buy("monday", 1000, "400"))
	ask(alpha, withdraw("w1", "USD", "500"), "905=1")
	x.Exec(settling, "open date=2026-12-22", "phase trading",
		"deposit member=ALPHA currency=AMD amount=1000000", "deposit member=ALPHA currency=USD amount=1000")

	x.Luma("trader", "balances", "--profile", filepath.Join(x.Dir, "traders", "ALPHA.toml"))
	alpha.Send("35=g|335=undisturbed|263=0")
	alpha.SkipTo("35=h|335=undisturbed")
	assert.Equal(t, "Logons", len(alpha.logons.Received("35=A")), 1)

	x.Luma("traders", "reset", "ALPHA")
	// The engine reconnects until the exchange's number has caught up with its own, and then resends from 1.
	alpha.SkipTo("35=5|58=the operator has reset*")
	alpha.logons.Expect("35=A|141=")
	alpha.SkipTo("150=8|11=monday|103=8")
	alpha.Expect("35=AZ|902=w1|905=3|58=stale:*")
	alpha.Send("35=BB|909=after")
	alpha.SkipTo("35=BA|15=AMD|899=1000000.00")
	alpha.Expect("15=EUR", "15=USD|900=1000.00")
}

func TestInteropARefusedLogonLosesNoFill(t *testing.T) {
	program := buildConsole(t)
	for name, fillsFirst := range map[string]bool{"before the fill": false, "after the fill": true} {
		t.Run(name, func(t *testing.T) {
			x := startTrading(t, 3)
			d, beta := newDesk(t, x, program), x.Trader("BETA")
			d.edit("quickfix.cfg", func(text string) string {
				return strings.Replace(text, "ReconnectInterval=1", "ReconnectInterval=5", 1)
			})
			alpha := d.start()
			alpha.logons.Expect("35=A")
			x.AwaitLogons()
			place(alpha, buy("a1", 1000, "400")+"|526=ticket|453=1|448=dealer|447=D|452=11|802=1|523=floor|803=25")
			alpha.stop()

			d.loseCount()
			if fillsFirst {
				place(beta, sell("b1", 1000, "400"))
			}
			alpha = d.start()
			alpha.Expect("35=5|58=MsgSeqNum too low*")
			if !fillsFirst {
				place(beta, sell("b1", 1000, "400"))
			}
			alpha.Expect("150=F|11=a1|32=1000|523=floor")
			ask(alpha, "35=AD|568=all|569=0", "35=AQ|748=1", "35=AE|11=a1|526=ticket|523=floor|912=Y")
		})
	}
}
