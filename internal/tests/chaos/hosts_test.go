//go:build hosts

package chaos

import (
	"fmt"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/quickfixgo/quickfix/config"

	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/exchangetest"
)

const standbyDelay = 50 * time.Millisecond

// TestTheDrillOnSeparateHosts drops all packets for a while, and then loses the main site under trading. It reports what
// it measures, and asserts no speed.
func TestTheDrillOnSeparateHosts(t *testing.T) {
	host := exchangetest.Host
	exchangetest.Hosts(t, 4)
	c := adopt(t, exchangetest.Init(t, exchangetest.Options{Nodes: 3, Market: market, Flags: []string{"--hosts", host(1) + "," + host(2) + "," + host(3)}}))
	for i, n := range c.Nodes {
		n.Binary = exchangetest.OnHost(t, i+1, c.Binary)
	}
	c.start()
	standby := c.addFarStandby(4)
	f := c.trade(1)
	c.Exec("deposit member=DELTA currency=USD amount=1000")
	site := func(in bool) {
		for n := range 3 {
			exchangetest.Plug(t, n+1, in)
		}
	}

	site(false)
	time.Sleep(14 * time.Second)
	site(true)
	back := time.Now()
	exchangetest.Eventually(t, func() error {
		_, err := c.Try("", "note", "back", "--timeout", "1ms")
		return err
	})
	t.Logf("after 14 s without packets, a command was committed %v after they flowed again", time.Since(back).Round(10*time.Millisecond))
	f.moves()
	c.awaitMatching()
	time.Sleep(2 * time.Second)

	site(false)
	lost := time.Now()
	f.halt()
	standby.Stop()
	backup, dir := filepath.Join(t.TempDir(), "standby.backup"), filepath.Join(t.TempDir(), "exchange2")
	t.Log("\n" + c.Luma("backup", "--offline", standby.Dir, backup))
	c.Luma("restore", backup, dir, "--hosts", host(4), "--base-port", "9900")
	next := adopt(t, c.Deployed(dir))
	next.Nodes[0].Binary = standby.Binary
	next.start()
	next.Luma("resume", "USD/AMD")
	delta := next.Connect(exchangetest.Session{Trader: "DELTA", Settings: map[string]string{config.ResetOnLogon: "Y"}})
	delta.AwaitLogon(1)
	place(delta, sell("rests", 1000, "400.50"))
	t.Logf("an order was accepted %v after the loss", time.Since(lost).Round(10*time.Millisecond))
	next.awaitMatching()
	t.Logf("matching resumed %v after the loss", time.Since(lost).Round(10*time.Millisecond))

	told := f.dealers[0].Received("150=F")
	site(true)
	for _, n := range c.Nodes[:3] {
		c.stopsWith(n, "has been replaced")
	}
	next.Exec("phase post-trading", "phase closed", "settle")
	kept := next.report(today).lines("trades.csv", "trade buy_id")
	missing := slices.DeleteFunc(slices.Clone(told), func(fill message) bool { return slices.Contains(kept, pickFields(fill, 527, 11)) })
	t.Logf("of %d fills that ALPHA had been told, the standby lacked %d", len(told), len(missing))
	assert.Equal(t, "only the last are lost", slices.Equal(missing, told[len(told)-len(missing):]), true)
	assert.Equal(t, "some are kept", len(missing) < len(told), true)
}

// addFarStandby adds a standby whose messages take standbyDelay each way.
func (c *cluster) addFarStandby(id int) *node {
	add := []string{"node", "add", "--standby", "--host", exchangetest.Host(id)}
	c.Luma(append(add, "--no-wait")...)
	standby := c.AddNode(filepath.Join(c.Dir, fmt.Sprint("node", id)))
	standby.FIX, standby.HTTP = exchangetest.Host(id)+standby.FIX, exchangetest.Host(id)+standby.HTTP
	c.enrol(standby)
	standby.Binary = exchangetest.OnHost(c.t, id, c.Binary)
	c.wireAt(exchangetest.Hub, around(standby)).delay(standbyDelay, everywhere)
	for _, n := range c.Nodes[:id-1] { // They read their routes at the start.
		n.Stop()
		c.start(n)
	}
	standby.Start()
	c.Luma(add...)
	return standby
}
