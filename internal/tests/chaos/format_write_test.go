//go:build unix

package chaos

import (
	"bytes"
	"cmp"
	"errors"
	"flag"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/lni/dragonboat/v4/raftpb"
	"github.com/quickfixgo/quickfix/config"

	server "github.com/luma-fx/luma/internal/node"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/exchangetest"
)

var writeData = flag.String("write-data", "", "the `folder` in which TestWriteData puts a sample of this release's format")

// The sample's days. They are past on any host, so that its clock is never behind the exchange's.
const (
	settledDay = "2025-03-03"
	openDay    = "2025-03-04"
)

func initPlain(t *testing.T) *exchangetest.Exchange {
	t.Helper()
	return exchangetest.Init(t, exchangetest.Options{Market: market + programme, Flags: []string{"--no-tls"}})
}

// TestWriteData writes a sole node's data, a backup of it, and the settings and profiles that go with them.
// Then it opens them as a later release would.
func TestWriteData(t *testing.T) {
	t.Parallel()
	sample := cmp.Or(*writeData, filepath.Join(t.TempDir(), "sample"))
	c := adopt(t, initPlain(t))
	var behind atomic.Int64
	noon := func(date string) {
		at, err := time.Parse(time.RFC3339, date+"T12:00:00+04:00")
		assert.OK(t, err)
		behind.Store(int64(time.Since(at)))
	}
	noon(settledDay)
	n, err := server.Start(c.Nodes[0].Dir, server.Options{
		Clock: func() time.Time { return time.Now().Add(-time.Duration(behind.Load())).Round(0) },
	})
	assert.OK(t, err)
	view[any](c, c.Nodes[0], "status")
	var traders []*exchangetest.Trader
	for _, name := range dealers {
		traders = append(traders, c.Connect(exchangetest.Session{Trader: name, Settings: map[string]string{config.CheckLatency: "N"}}))
	}
	alpha, beta, gamma := traders[0], traders[1], traders[2]

	c.Exec("open date="+settledDay, "phase trading", "deposit member=DELTA currency=USD amount=7 reference=R1")
	c.fund()
	c.AwaitLogons()
	place(beta, sell("old-sell", 3000, "400.10"))
	place(alpha, buy("old-buy", 2000, "400.10"))
	c.Exec("phase post-trading", "phase closed", "settle")

	noon(openDay)
	c.Exec("open date="+openDay, "phase trading", "client member=GAMMA id=c1",
		"client-deposit member=GAMMA client=c1 asset=USD amount=5000", "client-fee member=GAMMA client=c1 asset=AMD amount=1000")
	c.fund()
	c.Luma("deposit", "DELTA", "AMD", "1234.56", "--key", "kept")
	place(alpha, buy("bid", 2000, "399"), sell("ask", 2000, "402"))
	place(beta, sell("amended", 1000, "401"), sell("iceberg", 2000, "401")+"|111=1000")
	place(gamma, sell("client", 1000, "401")+"|1=c1", "35=D|11=stop|55=USD/AMD|54=2|38=1000|40=4|99=399|44=399")
	beta.Send("35=G|11=larger|41=amended|55=USD/AMD|54=2|38=2000|40=2|44=401") // to the back of the queue
	beta.Await(1, "150=5")
	for _, trader := range traders {
		trader.LogOut()
	}
	c.Luma("backup", filepath.Join(c.Dir, "luma.backup"))
	assert.OK(t, n.Close())

	anonymise(t, c.Nodes[0])
	assert.OK(t, os.Mkdir(sample, 0o755))
	assert.OK(t, os.WriteFile(filepath.Join(sample, ".gitattributes"), []byte("* binary\n"), 0o644))
	eachFile(t, c.Dir, func(path string, content []byte) {
		name := strings.TrimPrefix(path, c.Dir+"/")
		for _, kept := range []string{"node1/data/", "node1/node.toml", "node1/started", "operator.toml", "traders/", "luma.backup"} {
			if !strings.HasPrefix(name, kept) {
				continue
			}
			if bytes.Contains(content, []byte(os.TempDir())) || bytes.Contains(content, []byte("PRIVATE KEY")) {
				t.Errorf("%s holds a path or a key", name)
			}
			copied := filepath.Join(sample, name)
			assert.OK(t, errors.Join(os.MkdirAll(filepath.Dir(copied), 0o755), os.WriteFile(copied, content, 0o644)))
		}
	})
	checkSample(unpack(t, sample))
}

// anonymise takes the host's name and paths out of a stopped node's Raft folder. Dragonboat notes them, and needs neither.
func anonymise(t *testing.T, n *node) {
	t.Helper()
	db := openLog(t, n, nil)
	it := db.NewIter(nil)
	for it.First(); it.Valid(); it.Next() {
		if bytes.Contains(it.Value(), []byte(os.TempDir())) {
			var snapshot raftpb.Snapshot
			assert.OK(t, snapshot.Unmarshal(it.Value()))
			snapshot.Filepath = filepath.Join("/former-host", filepath.Base(snapshot.Filepath))
			assert.OK(t, db.Set(it.Key(), raftpb.MustMarshal(&snapshot), nil))
		}
	}
	assert.OK(t, errors.Join(it.Close(), db.Compact([]byte{0}, []byte{0xff}, false), db.Close()))
	assert.OK(t, openLog(t, n, nil).Close()) // which deletes the write-ahead files that were kept for reuse

	dir := filepath.Join(n.Dir, "data", "raft")
	eachFile(t, dir, func(path string, _ []byte) {
		if name := filepath.Base(path); name == "dragonboat.ds" || name == "snapshot.metadata" {
			assert.OK(t, os.Remove(path))
		}
	})
	host, err := os.Hostname()
	assert.OK(t, err)
	assert.OK(t, os.Rename(filepath.Join(dir, host), filepath.Join(dir, "former-host")))
}
