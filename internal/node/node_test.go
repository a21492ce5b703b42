package node_test

import (
	"bytes"
	"crypto/tls"
	"io"
	"net/http"
	"os"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/luma-fx/luma/examples"
	"github.com/luma-fx/luma/internal/files/marketfile"
	"github.com/luma-fx/luma/internal/files/profilefile"
	"github.com/luma-fx/luma/internal/host/ports"
	"github.com/luma-fx/luma/internal/node"
	"github.com/luma-fx/luma/internal/node/deploy"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/scripttest"
	"github.com/luma-fx/luma/internal/web/admin"
)

type deployment struct {
	*deploy.Deployment
	t        *testing.T
	security *tls.Config
}

func deployed(t *testing.T, nodes int) deployment {
	t.Parallel()
	file, err := marketfile.Parse("market.toml", examples.Market)
	assert.OK(t, err)
	port, err := ports.Base()
	assert.OK(t, err)
	d, _, err := deploy.Init(t.TempDir(), deploy.Options{Market: file, Layout: deploy.Layout{Nodes: nodes, BasePort: port}})
	assert.OK(t, err)
	profile, err := profilefile.Load(d.ProfileFile())
	assert.OK(t, err)
	security, err := profile.TLS()
	assert.OK(t, err)
	return deployment{d, t, security}
}

func (d deployment) start(id uint64) *node.Node {
	n, err := node.Start(d.NodeDir(id), node.Options{})
	assert.OK(d.t, err)
	return n
}

// await asks node 1 for a path, with no login, until it gives the status.
func (d deployment) await(path string, status int) string {
	d.t.Helper()
	client := http.Client{Transport: &http.Transport{TLSClientConfig: d.security, DisableKeepAlives: true}}
	for deadline := time.Now().Add(time.Minute); ; time.Sleep(20 * time.Millisecond) {
		response, err := client.Get("https://" + d.Sites[0].HTTP() + path)
		assert.OK(d.t, err)
		body, err := io.ReadAll(response.Body)
		response.Body.Close()
		assert.OK(d.t, err)
		if response.StatusCode == status {
			return string(body)
		}
		if time.Now().After(deadline) {
			d.t.Fatalf("%s: status %d, want %d: %s", path, response.StatusCode, status, body)
		}
	}
}

func TestProbesFollowTheQuorum(t *testing.T) {
	d := deployed(t, 3)
	defer d.start(1).Close()
	alone := func() {
		t.Helper()
		d.await("/readyz", 503)
		d.await("/healthz", 200)
		d.await(admin.Prefix+"status", 503)
		if metrics := d.await("/metrics", 200); !strings.Contains(metrics, "\nluma_ready 0\n") {
			t.Error("the metrics do not say that the node is not ready")
		}
	}
	alone()
	second := d.start(2)
	d.await("/readyz", 200)
	assert.OK(t, second.Close())
	alone()
}

func readFile(t *testing.T, path string) []byte {
	data, err := os.ReadFile(path)
	assert.OK(t, err)
	return data
}

func TestMetricsCountADayAndNameNoMember(t *testing.T) {
	d := deployed(t, 1)
	n := d.start(1)
	defer n.Close()
	d.await("/readyz", 200)
	untilSettling, _, _ := strings.Cut(string(readFile(t, "../../examples/whole-day.day")), "\nsettle")
	scripttest.Play(t, d.Deployment, n.Venue, untilSettling)
	metrics := d.await("/metrics", 200)
	for _, want := range []string{
		"luma_orders_total 6", "luma_trades_total 5", `luma_refusals_total{reason="spread"} 1`, "luma_phase 4", "luma_leader 1",
		`luma_alarms{kind="unreconciled"} 0`,
	} {
		if !strings.Contains(metrics, "\n"+want+"\n") {
			t.Errorf("no %s", want)
		}
	}
	if unwanted := regexp.MustCompile(`(?m)ALPHA|BETA|GAMMA|^luma_commit_seconds_count 0$`).FindString(metrics); unwanted != "" {
		t.Errorf("the metrics hold %s", unwanted)
	}

	manual := readFile(t, "../../docs/operate/monitoring.md")
	for _, family := range regexp.MustCompile(`# TYPE (\S+)`).FindAllStringSubmatch(metrics, -1) {
		name := regexp.MustCompile(`^(luma_go_|luma_process_).*`).ReplaceAllString(family[1], "$1")
		if !strings.HasPrefix(name, "luma_") || !bytes.Contains(manual, []byte("`"+name)) {
			t.Errorf("docs/operate/monitoring.md lacks %s", name)
		}
	}
	for _, name := range regexp.MustCompile(`luma_\w+`).FindAll(append(manual, readFile(t, "../../examples/alerts.yml")...), -1) {
		if !strings.Contains(metrics, "\n"+string(name)) {
			t.Errorf("there is no metric %s", name)
		}
	}
}

func TestRenewedCertificateIsServedWithoutARestart(t *testing.T) {
	d := deployed(t, 1)
	defer d.start(1).Close()
	d.await("/readyz", 200)
	serial := func(address string) string {
		conn, err := tls.Dial("tcp", address, d.security)
		assert.OK(t, err)
		defer conn.Close()
		return conn.ConnectionState().PeerCertificates[0].SerialNumber.String()
	}
	site := d.Sites[0]
	old := serial(site.HTTP())

	// Halfway through being copied, the files do not belong together.
	assert.OK(t, os.WriteFile(d.NodeDir(1)+"/node.pem", []byte("-----BEGIN"), 0o600))
	if got := serial(site.HTTP()); got != old {
		t.Errorf("certificate %s, want the old one, %s", got, old)
	}
	assert.OK(t, d.Renew())
	if http, fix := serial(site.HTTP()), serial(site.FIX()); http == old || fix != http {
		t.Errorf("certificates %s and %s, want one new one in place of %s", http, fix, old)
	}
}

func TestUnsafeSettingsStopTheStart(t *testing.T) {
	d := deployed(t, 1)
	good, err := deploy.LoadNode(d.NodeDir(1))
	assert.OK(t, err)
	anywhere := func(l *deploy.Listener) { l.Listen, l.TLS = strings.TrimPrefix(l.Listen, "127.0.0.1"), false }
	for _, c := range []struct {
		want string
		edit func(*deploy.Node)
	}{
		{"in the clear", func(n *deploy.Node) { anywhere(&n.HTTP) }},
		{"in the clear", func(n *deploy.Node) { anywhere(&n.FIX) }},
		{"client_ca needs tls", func(n *deploy.Node) { n.FIX.TLS, n.FIX.ClientCA = false, "ca.pem" }},
		{"missing.pem", func(n *deploy.Node) { n.FIX.ClientCA = "missing.pem" }},
	} {
		settings := *good
		c.edit(&settings)
		assert.OK(t, settings.Save())
		n, err := node.Start(settings.Dir, node.Options{})
		if err == nil {
			assert.OK(t, n.Close())
		}
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("error %v, want %q", err, c.want)
		}
	}
	assert.OK(t, good.Save())
	defer d.start(1).Close()
	d.await("/readyz", 200)
}
