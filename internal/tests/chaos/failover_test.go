//go:build unix

package chaos

import (
	"cmp"
	"context"
	"crypto/tls"
	"fmt"
	"io"
	"net"
	"net/http"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/luma-fx/luma/internal/host/certs"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/exchangetest"
	"github.com/luma-fx/luma/internal/web/admin"
)

func TestTradersOnSurvivorsStayConnected(t *testing.T) {
	c := threeNodes(t)
	f := c.trade(1)
	leader := c.leader()
	logons := map[*dealer]int{}
	for _, d := range f.dealers {
		if int(c.session(d.name).Node) != c.id(leader) {
			logons[d] = d.Logons()
		}
	}
	if len(logons) == 0 {
		t.Fatal("every trader is on the leader")
	}
	leader.Kill()
	f.moves()
	for d, before := range logons {
		assert.Equal(t, "logons of "+d.name, d.Logons(), before)
	}
	f.settle(nil)
}

func TestRollingRestartRefusesNoOrder(t *testing.T) {
	c := threeNodes(t)
	f, o := c.trade(2), c.openOffice(2)
	leader := c.leader()
	for _, n := range append([]*node{leader}, c.others(leader)...) {
		n.Stop()
		f.moves()
		c.start(n)
		if output := n.Output(); strings.Contains(output, "no node took over") || strings.Contains(output, "may not have been committed") {
			t.Errorf("node %d did not hand over", c.id(n))
		}
	}
	o.close()
	f.settle(o)
}

func TestNodeWithoutQuorumServesNothing(t *testing.T) {
	long(t)
	c := plan(t, 3, market)
	network := c.wire()
	c.start()
	c.openDay()
	alone := c.leader()
	stranded := c.Connect(exchangetest.Session{Trader: "ALPHA", Addresses: []string{alone.FIX}})
	mobile := c.Connect(exchangetest.Session{Trader: "BETA", Addresses: c.AddressesFrom(alone)})
	c.AwaitLogons()

	network.set(stalled, around(alone))
	stranded.Send(buy("stranded", 1000, "400"))
	mobile.Send(sell("mobile", 1000, "400"))
	const deposit = "deposit member=DELTA currency=AMD amount=5"
	exchangetest.Eventually(t, func() error {
		_, err := c.tell(t.Context(), c.others(alone)[0], "majority", deposit)
		return err
	})
	if members, err := ask[[]admin.Member](c, alone, "members?member=DELTA"); err == nil {
		t.Errorf("it shows a balance of %s, and the majority has 5.00", freeOf(members, "AMD"))
	}
	if outcome, err := c.tell(t.Context(), alone, "minority", deposit); err == nil {
		t.Errorf("it answers a deposit: %v", outcome.Events)
	}
	mobile.Await(1, "150=0|11=mobile")
	exchangetest.Eventually(t, func() error {
		conn, err := net.Dial("tcp", alone.FIX)
		if err == nil {
			conn.Close()
		}
		if err == nil || stranded.LoggedOn() {
			return fmt.Errorf("it takes connections (%t) or keeps its trader (%t)", err == nil, stranded.LoggedOn())
		}
		return nil
	})
	assert.Equal(t, "/readyz", c.probe(alone, "/readyz"), http.StatusServiceUnavailable)
	assert.Equal(t, "/healthz", c.probe(alone, "/healthz"), http.StatusOK)
	assert.Equal(t, "reports to its trader", len(stranded.Received("35=8")), 0)

	network.heal()
	stranded.Await(1, "150=F")
	drain(stranded)
	assert.Equal(t, "reports once it is back", len(stranded.Received("35=8")), 2)
	assert.Equal(t, "balance", c.free(alone, "DELTA", "AMD"), "5.00")
}

func (c *cluster) trust() *tls.Config {
	c.t.Helper()
	pool, err := certs.LoadPool(c.settings(c.Nodes[0]).Path("ca.pem"))
	assert.OK(c.t, err)
	return &tls.Config{RootCAs: pool}
}

func (c *cluster) get(n *node, path string) (status int, body string, err error) {
	client := http.Client{Transport: &http.Transport{TLSClientConfig: c.trust(), DisableKeepAlives: true}}
	response, err := client.Get("https://" + n.HTTP + path)
	if err != nil {
		return 0, "", err
	}
	defer response.Body.Close()
	data, err := io.ReadAll(response.Body)
	return response.StatusCode, string(data), err
}

func (c *cluster) probe(n *node, path string) int {
	c.t.Helper()
	status, _, err := c.get(n, path)
	assert.OK(c.t, err)
	return status
}

// metric returns one of a node's metrics, or "0" if it gives none.
func (c *cluster) metric(n *node, name string) string {
	_, all, _ := c.get(n, "/metrics")
	_, rest, _ := strings.Cut(all, "\n"+name+" ")
	value, _, _ := strings.Cut(rest, "\n")
	return cmp.Or(value, "0")
}

func TestDepositsCutShortByAFailoverAreCreditedOnce(t *testing.T) {
	c := threeNodes(t)
	c.openDay()
	const deposit, streams = "deposit member=DELTA currency=AMD amount=1", 8
	key := func(stream, i int) admin.Key { return admin.Key(fmt.Sprint(stream, "-", i)) }
	leader := c.leader()
	var answered [streams]int // and one more of each stream was cut short
	var total atomic.Int32
	halt := c.inBackground(streams, func(_ context.Context, stream int) {
		for {
			if _, err := c.tell(t.Context(), leader, key(stream, answered[stream]), deposit); err != nil {
				return
			}
			answered[stream]++
			total.Add(1)
		}
	})
	exchangetest.Eventually(t, func() error {
		if n := total.Load(); n < 3*streams {
			return fmt.Errorf("%d deposits have been answered", n)
		}
		return nil
	})
	leader.Kill()
	halt()

	survivor := c.leader()
	for stream, n := range answered {
		for i := range n + 1 {
			exchangetest.Eventually(t, func() error {
				outcome, err := c.tell(t.Context(), survivor, key(stream, i), deposit)
				if err == nil && i < n && !outcome.Repeated {
					t.Errorf("the deposit %s had been answered, and was made anew", key(stream, i))
				}
				return err
			})
		}
	}
	assert.Equal(t, "balance", c.free(survivor, "DELTA", "AMD"), fmt.Sprint(total.Load()+streams, ".00"))
}

func TestCertificatesAreRenewedWithoutARestart(t *testing.T) {
	long(t)
	c := plan(t, 3, market)
	network := c.wire()
	c.start()
	f := c.trade(3)
	serials := func() (all []string) {
		for _, n := range c.Nodes {
			s, security := c.settings(n), c.trust()
			own, err := tls.LoadX509KeyPair(s.Path("node.pem"), s.Path("node.key"))
			assert.OK(t, err)
			security.Certificates = []tls.Certificate{own} // Raft asks for one
			for _, address := range []string{n.FIX, n.HTTP, s.Raft.Listen} {
				exchangetest.Eventually(t, func() error {
					conn, err := tls.Dial("tcp", address, security)
					if err != nil {
						return err
					}
					defer conn.Close()
					if shown := conn.ConnectionState().PeerCertificates[0]; !shown.Equal(own.Leaf) {
						return fmt.Errorf("%s shows another certificate than its node's file has", address)
					}
					return nil
				})
			}
			all = append(all, own.Leaf.SerialNumber.String())
		}
		return all
	}
	before := serials()
	c.Luma("certificates", "renew")
	for i, serial := range serials() {
		if serial == before[i] {
			t.Errorf("node %d has its old certificate", i+1)
		}
	}

	// The nodes must meet again, under the new certificates.
	network.set(broken, func(way) bool { return true })
	if _, err := ask[admin.Status](c, c.Nodes[0], "status"); err == nil {
		t.Error("the nodes' old connections still carry a quorum")
	}
	network.heal()
	f.moves()
	c.allRun()
	c.agree("phase post-trading")
}
