package e2e

import (
	"context"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/tests/exchangetest"
)

// workplace returns a command that runs in an engine's folder, with a configuration of
// examples/quickfix. The ports in it are changed to the test's own, and the trader to the one given.
func workplace(t *testing.T, x *exchangetest.Exchange, first *exchangetest.Node, trader, cfg, program string, args ...string) *exec.Cmd {
	t.Helper()
	read := func(path string) string {
		content, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		return string(content)
	}
	settings := strings.ReplaceAll(read(filepath.Join("..", "..", "..", "examples", "quickfix", cfg)), "ALPHA", trader)
	addresses := x.AddressesFrom(first)
	for i, written := range []string{"=9801\n", "=9804\n", "=9807\n"} {
		_, port, _ := net.SplitHostPort(addresses[i])
		if !strings.Contains(settings, written) {
			t.Fatalf("%s has no port %s", cfg, written)
		}
		settings = strings.ReplaceAll(settings, written, "="+port+"\n")
	}
	dir := t.TempDir()
	for name, content := range map[string]string{
		cfg: settings, "ca.pem": read(filepath.Join(x.Dir, "ca.pem")), "FIX44.xml": read(exchangetest.DictionaryFile(t)),
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	ctx, cancel := context.WithTimeout(t.Context(), 2*exchangetest.Patience)
	t.Cleanup(cancel)
	cmd := exec.CommandContext(ctx, program, append([]string{cfg}, args...)...)
	cmd.Dir, cmd.Env = dir, append(os.Environ(), "LUMA_PASSWORD="+x.TraderProfile(trader).Password)
	return cmd
}

func TestTheExampleClient(t *testing.T) {
	if testing.Short() {
		t.Skip("runs three nodes")
	}
	x := startTrading(t, 3)
	client := exchangetest.Build(t, "examples/client")
	beta := x.Trader("BETA")
	x.AwaitLogons()
	place(beta, sell("b1", 3000, "400.25"))
	x.Nodes[1].Kill() // the client's first address
	x.Leader()

	first := workplace(t, x, x.Nodes[1], "ALPHA", "quickfixgo.cfg", client, "buy", "5000", "USD/AMD", "400.50")
	out, err := first.CombinedOutput()
	if want := "accepted\nfilled 3000 at 400.25\ncancelled: ioc\n"; err != nil || string(out) != want {
		t.Fatalf("got %q (%v), want %q", out, err, want)
	}

	// A second run carries on from the stored sequence numbers.
	second := workplace(t, x, x.Nodes[2], "ALPHA", "quickfixgo.cfg", client, "buy", "1500", "USD/AMD", "400.50")
	if err := os.CopyFS(filepath.Join(second.Dir, "store"), os.DirFS(filepath.Join(first.Dir, "store"))); err != nil {
		t.Fatal(err)
	}
	if out, err := second.CombinedOutput(); err == nil || !strings.HasPrefix(string(out), "refused: lot_size:") {
		t.Errorf("got %q (%v), want a refusal", out, err)
	}
}
