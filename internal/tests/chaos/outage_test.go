//go:build unix

package chaos

import (
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"encoding/pem"
	"os"
	"path/filepath"
	"strconv"
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/node/deploy"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/exchangetest"
)

func TestNothingFromBeforeAnOutageTrades(t *testing.T) {
	for name, strike := range map[string]func(*node) func(){"frozen": freeze, "killed": crash} {
		t.Run(name, func(t *testing.T) {
			c := threeNodes(t)
			c.openDay()
			c.Luma("traders", "set", "BETA", "--cancel-on-disconnect", "--grace", "1h")
			leader := c.leader()
			on := func(trader string) *exchangetest.Trader {
				return c.Connect(exchangetest.Session{Trader: trader, Addresses: []string{leader.FIX}})
			}
			alpha, beta, gamma := on("ALPHA"), on("BETA"), on("GAMMA")
			c.AwaitLogons()
			place(beta, sell("quote", 1000, "400"))
			place(gamma, sell("stays", 1000, "400"))

			others := c.others(leader)
			ends := []func(){strike(others[0]), strike(others[1])}
			time.Sleep(20 * time.Millisecond)
			alpha.Send(buy("ioc", 1000, "400") + "|59=3")
			time.Sleep(5 * time.Second)
			ends[0]()
			ends[1]()

			alpha.Await(1, "11=ioc|150=8|103=8")
			beta.Await(1, "11=quote|150=4")
			gamma.Await(1, "35=B")
			c.awaitMatching()
			assert.Equal(t, "fills", len(gamma.Received("150=F")), 0)
			c.awaitSession("ALPHA", alpha)
			place(alpha, buy("anew", 1000, "400"))
			gamma.Await(1, "11=stays|150=F")
		})
	}
}

func TestAnotherNodesCertificateAndDiskRaiseAlarms(t *testing.T) {
	long(t)
	c := plan(t, 3, market)
	n := c.Nodes[2]
	c.start()
	free, err := strconv.ParseFloat(c.metric(n, `luma_disk_free_bytes{volume="archive"}`), 64)
	assert.OK(t, err)
	n.Stop()
	c.configure(n, func(s *deploy.Node) { s.Raft.MinFreeMiB = uint64(free) * 2 / 3 >> 20 })
	c.start(n)
	c.awaitAlarm(c.Nodes[0], "disk", "node 3 has")

	authority, err := tls.LoadX509KeyPair(filepath.Join(c.Dir, "ca.pem"), filepath.Join(c.Dir, "ca.key"))
	assert.OK(t, err)
	own, err := tls.LoadX509KeyPair(filepath.Join(n.Dir, "node.pem"), filepath.Join(n.Dir, "node.key"))
	assert.OK(t, err)
	own.Leaf.NotAfter = time.Now().Add(-time.Minute)
	expired, err := x509.CreateCertificate(rand.Reader, own.Leaf, authority.Leaf, own.Leaf.PublicKey, authority.PrivateKey)
	assert.OK(t, err)
	assert.OK(t, os.WriteFile(filepath.Join(n.Dir, "node.pem"), pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: expired}), 0o600))
	c.awaitAlarm(c.Nodes[0], "certificate", "node 3's certificate ended")
}
