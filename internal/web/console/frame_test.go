package console_test

import (
	"path/filepath"
	"syscall"
	"testing"

	"github.com/luma-fx/luma/examples"
	"github.com/luma-fx/luma/internal/tests/browsertest"
	"github.com/luma-fx/luma/internal/tests/exchangetest"
)

func TestTheFrame(t *testing.T) {
	b := browsertest.New(t)
	x := exchangetest.Start(t, exchangetest.Options{Market: string(examples.Market)})
	x.Luma("logins", "add", "gamma-risk", "--role", "member", "--member", "GAMMA")
	x.Exec("open date=2026-12-21")

	b.Open("https://" + x.Nodes[0].HTTP)
	b.Submit("Log in", "login", "operator", "password", "wrong")
	b.Shows("The login or the password is wrong.", "model-written and unreviewed")
	b.Check("login")
	b.LogIn(x.Profile)
	b.Until(`document.cookie === ""`)
	b.Visit("cluster", "21 Dec 2026", "Leader node 1", "Edition 2", "● live", "All is well.")
	b.Check("cluster")

	// A request that the cookie alone sends changes nothing.
	forged := `fetch("api/v1/commands", {method: "POST", headers: {"Idempotency-Key": "k"}, body: '{"line": "settle"}'}).then((r) => r.status)`
	if status := browsertest.Eval[int](b, forged); status != 403 {
		t.Errorf("a request without the token got %d", status)
	}

	x.Nodes[0].Signal(syscall.SIGSTOP)
	b.Shows("These figures are stale")
	b.Screenshot("stale")
	x.Nodes[0].Signal(syscall.SIGCONT)
	b.Gone("These figures are stale")

	b.Language("hy")
	b.Shows("21.12.2026", "նախաառևտուր", "ստուգված չեն")
	b.Check("cluster-hy")
	b.Language("en")

	b.LogOut()
	b.LogIn(filepath.Join(x.Dir, "logins", "gamma-risk.toml"))
	b.Until(`(location.hash = "cluster") !== "" && document.querySelector("#nav [aria-current]").hash === "#market"`)
	b.Shows("gamma-risk · GAMMA", "USD/AMD")
	b.Hides("Controls", "Cluster", "Leader")
}
