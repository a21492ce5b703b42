//go:build unix

package chaos

import (
	"crypto/tls"
	"errors"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/files/settings"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/exchangetest"
)

// admits reports why a listener refuses a client's certificate. Under TLS 1.3 that shows only at the first read.
func admits(address string, security *tls.Config, own tls.Certificate) error {
	security.GetClientCertificate = func(*tls.CertificateRequestInfo) (*tls.Certificate, error) { return &own, nil }
	conn, err := tls.Dial("tcp", address, security)
	if err != nil {
		return err
	}
	defer conn.Close()
	if err = conn.SetDeadline(time.Now().Add(time.Second)); err == nil {
		_, err = conn.Read(make([]byte, 1))
	}
	if errors.Is(err, os.ErrDeadlineExceeded) {
		return nil
	}
	return err
}

func TestTheAuthorityChangesUnderTrading(t *testing.T) {
	long(t)
	c := adopt(t, exchangetest.Init(t, exchangetest.Options{Nodes: 3, Market: market, Flags: []string{"--client-certificates"}}))
	network := c.wire()
	before := t.TempDir()
	assert.OK(t, os.CopyFS(before, os.DirFS(c.Dir)))
	oldNode, err := tls.LoadX509KeyPair(filepath.Join(before, "node1", "node.pem"), filepath.Join(before, "node1", "node.key"))
	assert.OK(t, err)
	oldTrader, err := c.TraderProfile("DELTA").TLS()
	assert.OK(t, err)
	c.start()
	f := c.trade(5)

	// The nodes run in the deployment's folder, so one that is not given a step is one whose files are put back.
	last := c.Nodes[2]
	refusedWithout := func(step, want string, names ...string) {
		t.Helper()
		given := map[string][]byte{}
		for _, name := range names {
			old, err := os.ReadFile(filepath.Join(before, "node3", name))
			assert.OK(t, err)
			given[name], err = os.ReadFile(filepath.Join(last.Dir, name))
			assert.OK(t, errors.Join(err, settings.Write(filepath.Join(last.Dir, name), old, settings.Secret)))
		}
		_, err := c.Try("", "certificates", "rotate", step)
		assert.Fails(t, err, want)
		for _, name := range names {
			assert.OK(t, settings.Write(filepath.Join(last.Dir, name), given[name], settings.Secret))
		}
	}
	take := func(step string) {
		t.Helper()
		for range 2 {
			assert.Equal(t, step, c.Luma("certificates", "rotate", step, "--json"), `{"behind":[],"step":"`+step+`"}`+"\n")
		}
		for _, n := range c.Nodes {
			c.enrol(n)
		}
		f.moves()
	}

	refusedWithout("issue", "rotate trust")
	take("trust")
	refusedWithout("finish", "rotate issue")
	refusedWithout("issue", "node 3 does not trust", "ca.pem")
	refusedWithout("issue", "node 3 does not trust", "traders-ca.pem")
	take("issue")
	assert.OK(t, admits(last.FIX, c.trust(), oldTrader.Certificates[0]))
	assert.OK(t, admits(c.settings(last).Raft.Listen, c.trust(), oldNode))
	refusedWithout("finish", "node 3 shows its old certificate", "node.key", "node.pem")
	take("finish")
	f.stop() // The dealers have their first profiles, which could not log on again.

	// The nodes must meet again, under the new authority alone.
	network.set(broken, func(way) bool { return true })
	if _, err := ask[any](c, last, "status"); err == nil {
		t.Error("the nodes' old connections still carry a quorum")
	}
	network.heal()
	for _, n := range c.Nodes {
		view[any](c, n, "status")
	}

	for _, n := range c.Nodes {
		assert.Fails(t, admits(n.FIX, c.trust(), oldTrader.Certificates[0]), "unknown certificate authority")
		assert.Fails(t, admits(c.settings(n).Raft.Listen, c.trust(), oldNode), "unknown certificate authority")
	}
	c.Trader("DELTA").AwaitLogon(1)
	// With the new authority behind its own, the old folder can still reach the nodes.
	old, errOld := os.ReadFile(filepath.Join(before, "ca.pem"))
	now, errNow := os.ReadFile(filepath.Join(c.Dir, "ca.pem"))
	assert.OK(t, errors.Join(errOld, errNow, os.WriteFile(filepath.Join(before, "ca.pem"), append(old, now...), 0o600)))
	_, err = c.Try("", "logins", "recover", "operator", "--from", before)
	assert.Fails(t, err, "not signed with this deployment's key")
	c.allRun()
	c.agree("phase post-trading")
	c.Luma("logins", "recover", "operator", "--from", c.Dir)
}
