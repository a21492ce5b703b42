package e2e

import (
	"bytes"
	"encoding/base64"
	"encoding/json"
	"encoding/pem"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/files/profilefile"
	"github.com/luma-fx/luma/internal/reports/report"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/exchangetest"
	"github.com/luma-fx/luma/internal/web/admin"
)

func filesIn(t *testing.T, dir string) map[string][]byte {
	t.Helper()
	entries, err := os.ReadDir(dir)
	assert.OK(t, err)
	files := map[string][]byte{}
	for _, e := range entries {
		files[e.Name()], err = os.ReadFile(filepath.Join(dir, e.Name()))
		assert.OK(t, err)
	}
	return files
}

func TestReportsFromALiveExchange(t *testing.T) {
	x := startTrading(t, 3)
	alpha, beta := x.Trader("ALPHA"), x.Trader("BETA")
	x.AwaitLogons()
	place(beta, sell("b1", 10000, "400.50"))
	place(alpha, buy("=1+1", 10000, "400.50"))
	var login struct{ Password, Profile string }
	added := x.Luma("logins", "add", "back-office", "--role", "member", "--member", "ALPHA", "--json")
	assert.OK(t, json.Unmarshal([]byte(added), &login))
	const end = "phase post-trading\nphase closed\nsettle"
	x.Exec(end)

	run := t.TempDir()
	first := filepath.Join(run, today)
	if out := x.Luma("report", today, "--out", first); !strings.Contains(out, "-4,005,000.00") {
		t.Errorf("the net obligations are not in\n%s", out)
	}
	files := filesIn(t, first)
	noCredentialIn(t, x, files, login.Password)
	aMemberGetsOnlyItsOwn(t, x, login.Profile)

	// More days than a node keeps the reports of.
	for day := 22; day <= 26; day++ {
		date := fmt.Sprint("2026-12-", day)
		x.Exec("open date="+date, "phase trading", end)
		x.Luma("report", date, "--out", filepath.Join(run, date))
	}
	x.Luma("report", today, "--out", first)
	x.Nodes[0].Stop() // which has served so far
	x.Leader()
	again := t.TempDir()
	x.Luma("report", today, "--out", again)
	for name, content := range filesIn(t, again) {
		if !bytes.Equal(content, files[name]) {
			t.Errorf("another node, on a later day, gives another %s", name)
		}
	}
	if _, err := x.Try("", "report", "2026-12-27", "--out", t.TempDir()); err == nil || !strings.Contains(err.Error(), "not a settled day") {
		t.Errorf("for a day that has not been: %v", err)
	}

	x.Nodes[1].Kill()
	x.Nodes[2].Kill()
	verify := []string{"audit", "verify", run, "--key", filepath.Join(x.Dir, "audit.pub")}
	if out := x.Luma(verify...); strings.Count(out, "2026-12-") != 6 {
		t.Errorf("the audit of six days printed\n%s", out)
	}
	assert.OK(t, os.RemoveAll(filepath.Join(run, "2026-12-23")))
	out, err := x.Try("", append(verify, "--json")...)
	if exit, _ := errors.AsType[*exec.ExitError](err); exit == nil || exit.ExitCode() != 1 ||
		!strings.HasPrefix(out, `{"verified":false,"difference":"a day is missing`) {
		t.Errorf("with a day missing, the audit printed %s: %v", out, err)
	}
}

func noCredentialIn(t *testing.T, x *exchangetest.Exchange, files map[string][]byte, password string) {
	operator, err := profilefile.Load(x.Profile)
	assert.OK(t, err)
	keyFile, err := os.ReadFile(filepath.Join(x.Dir, "audit.key"))
	assert.OK(t, err)
	key, _ := pem.Decode(keyFile)
	for what, secret := range map[string]string{
		"a login's password": password, "the operator's password": operator.Password,
		"a trader's password": x.TraderProfile("ALPHA").Password, "a password's hash": "$argon2", "a FIX message": "8=FIX",
		"the key": string(key.Bytes[len(key.Bytes)-32:]), "the key's file": base64.StdEncoding.EncodeToString(key.Bytes),
	} {
		for name, content := range files {
			if bytes.Contains(content, []byte(secret)) {
				t.Errorf("%s holds %s", name, what)
			}
		}
	}
}

func aMemberGetsOnlyItsOwn(t *testing.T, x *exchangetest.Exchange, profile string) {
	dir, invoices := t.TempDir(), t.TempDir()
	if out := x.Luma("report", today, "--out", dir, "--profile", profile, "--json"); strings.Contains(out, "BETA") {
		t.Errorf("ALPHA is told of BETA: %s", out)
	}
	own := filesIn(t, dir)
	for name, content := range own {
		if report.Owner(name) != "ALPHA" || bytes.Contains(content, []byte("BETA")) {
			t.Errorf("ALPHA got %s", name)
		}
	}
	x.Luma("invoice", "2026-12", "--out", invoices, "--profile", profile)
	if got := filesIn(t, invoices); len(got) != 2 || !bytes.Contains(got["invoice-2026-12-ALPHA.csv"], []byte(",200.25,")) ||
		!bytes.Contains(own["statement-ALPHA.csv"], []byte(",200.25,buy,ALPHA,'=1+1,")) {
		t.Errorf("ALPHA's invoices are %q, and its statement %q", got, own["statement-ALPHA.csv"])
	}

	p, err := profilefile.Load(profile)
	assert.OK(t, err)
	client, err := admin.NewClient(p)
	assert.OK(t, err)
	defer client.Close()
	day := "days/" + today + "/reports/"
	for _, path := range []string{day + "trades.csv", day + "day.journal", day + "statement-BETA.csv", "invoices/2026-12/BETA.csv"} {
		err := client.Download(t.Context(), path, func(io.Reader) error { return nil })
		if e, _ := errors.AsType[*admin.Error](err); e == nil || e.Status != http.StatusForbidden {
			t.Errorf("ALPHA asks for %s: %v", path, err)
		}
	}
}
