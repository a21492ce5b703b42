package e2e

import (
	"bufio"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/quickfixgo/quickfix"

	"github.com/luma-fx/luma/internal/host/ports"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/exchangetest"
)

// A candidate is an engine under certification.
type candidate struct {
	send   func(message)
	logOut func()
}

// certify runs 'luma certify', and does as it prompts with an engine whose configuration is from examples/quickfix.
// Only its ports are changed. The engine must pass every step.
func certify(t *testing.T, cfg string, start func(dir, password string) candidate) {
	dir, scratch := t.TempDir(), t.TempDir()
	base, err := ports.Base()
	assert.OK(t, err)
	settings, err := os.ReadFile(filepath.Join("..", "..", "..", "examples", "quickfix", cfg))
	assert.OK(t, err)
	moved := strings.NewReplacer("=9801", fmt.Sprint("=", base+1), "=9804", fmt.Sprint("=", base+4), "=9807", fmt.Sprint("=", base+7))
	assert.OK(t, os.WriteFile(filepath.Join(dir, cfg), []byte(moved.Replace(string(settings))), 0o600))

	cmd := exec.CommandContext(t.Context(), exchangetest.Binary(t), "certify", "--json", "--dir", dir,
		"--base-port", strconv.Itoa(base), "--wait", exchangetest.Patience.String())
	cmd.Env, cmd.Stderr = append(os.Environ(), "TMPDIR="+scratch), os.Stderr
	stdout, err := cmd.StdoutPipe()
	assert.OK(t, err)
	assert.OK(t, cmd.Start())
	var engine candidate
	var passed []string
	for lines := bufio.NewScanner(stdout); lines.Scan(); {
		t.Log(lines.Text())
		var note struct{ Kind, Step, Password string }
		assert.OK(t, json.Unmarshal(lines.Bytes(), &note))
		switch note.Kind + " " + note.Step {
		case "invitation ":
			engine = start(dir, note.Password)
		case "prompt order":
			engine.send(buy("first", 10000, "400"))
		case "prompt resend":
			engine.send(buy("second", 1000, "399"))
		case "prompt cancel":
			engine.send("35=F|11=undo|41=first|55=USD/AMD|54=1")
		case "prompt logout":
			engine.logOut()
		case "passed " + note.Step:
			passed = append(passed, note.Step)
		}
	}
	assert.OK(t, cmd.Wait())
	assert.Equal(t, "passed", strings.Join(passed, ", "), "logon, order, partial fill, gap, resend, failover, trade cancel, cancel, logout")
	left, err := os.ReadDir(scratch)
	assert.OK(t, err)
	assert.Equal(t, "temporary files", len(left), 0)
}

// A passwordApp is the least that an application of quickfixgo must do.
type passwordApp string

func (passwordApp) OnCreate(quickfix.SessionID)                       {}
func (passwordApp) OnLogon(quickfix.SessionID)                        {}
func (passwordApp) OnLogout(quickfix.SessionID)                       {}
func (passwordApp) ToApp(*quickfix.Message, quickfix.SessionID) error { return nil }

func (p passwordApp) ToAdmin(m *quickfix.Message, _ quickfix.SessionID) {
	if m.IsMsgTypeOf("A") {
		m.Body.SetString(554, string(p))
	}
}

func (passwordApp) FromAdmin(*quickfix.Message, quickfix.SessionID) quickfix.MessageRejectError {
	return nil
}

func (passwordApp) FromApp(*quickfix.Message, quickfix.SessionID) quickfix.MessageRejectError {
	return nil
}

func TestQuickFIXGoIsCertified(t *testing.T) {
	t.Parallel()
	certify(t, "quickfixgo.cfg", func(dir, password string) candidate {
		text, err := os.ReadFile(filepath.Join(dir, "quickfixgo.cfg"))
		assert.OK(t, err)
		inDir := strings.NewReplacer("=ca.pem", "="+dir+"/ca.pem", "=FIX44.xml", "="+dir+"/FIX44.xml")
		settings, err := quickfix.ParseSettings(strings.NewReader(inDir.Replace(string(text))))
		assert.OK(t, err)
		initiator, err := quickfix.NewInitiator(passwordApp(password), quickfix.NewMemoryStoreFactory(), settings, quickfix.NewNullLogFactory())
		assert.OK(t, err)
		assert.OK(t, initiator.Start())
		t.Cleanup(initiator.Stop)
		return candidate{logOut: initiator.Stop, send: func(text message) {
			m := quickfix.NewMessage()
			m.Header.SetString(35, text.Type())
			m.Body.SetField(60, quickfix.FIXUTCTimestamp{Time: time.Now()})
			for _, tag := range []int{11, 38, 40, 41, 44, 54, 55} {
				if value := text.Get(tag); value != "" {
					m.Body.SetString(quickfix.Tag(tag), value)
				}
			}
			assert.OK(t, quickfix.SendToTarget(m, quickfix.SessionID{BeginString: "FIX.4.4", SenderCompID: "ALPHA", TargetCompID: "LUMA"}))
		}}
	})
}
