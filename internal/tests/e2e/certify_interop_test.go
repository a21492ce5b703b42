//go:build interop

package e2e

import (
	"os"
	"os/exec"
	"testing"
)

func TestInteropCertification(t *testing.T) {
	program := buildConsole(t)
	certify(t, "quickfix.cfg", func(dir, password string) candidate {
		cmd := exec.CommandContext(t.Context(), program, "quickfix.cfg")
		cmd.Dir, cmd.Env = dir, append(os.Environ(), "LUMA_PASSWORD="+password)
		c := startConsole(t, cmd, "ALPHA")
		// It logs out at the end of its input.
		return candidate{send: c.Send, logOut: func() { c.stdin.Close() }}
	})
}
