//go:build unix

package chaos

import (
	"bytes"
	"cmp"
	_ "embed"
	"errors"
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lni/dragonboat/v4/raftpb"

	server "github.com/luma-fx/luma/internal/node"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/exchangetest"
)

var writeData = flag.String("write-data", "", "the `folder` in which TestWriteData puts a sample of this release's format")

// The sample's days. They are past on any host, so that its clock is never behind the exchange's.
const (
	coldDay    = "2025-02-24"
	settledDay = "2025-03-03"
	openDay    = "2025-03-04"
)

//go:embed testdata/sample.toml
var sampleMarket string

func initPlain(t *testing.T) *exchangetest.Exchange {
	t.Helper()
	return exchangetest.Init(t, exchangetest.Options{Market: market + programme + sampleMarket, Flags: []string{"--no-tls"}})
}

// TestWriteData writes a sole node's data, a backup of it, and the settings and profiles that go with them.
// Then it opens them as a later release would.
func TestWriteData(t *testing.T) {
	t.Parallel()
	sample := cmp.Or(*writeData, filepath.Join(t.TempDir(), "sample"))
	p := &past{cluster: adopt(t, initPlain(t))}
	p.setNoon("2025-02-23")
	n, err := server.Start(p.Nodes[0].Dir, server.Options{Clock: p.now})
	assert.OK(t, err)
	view[any](p.cluster, p.Nodes[0], "status")
	p.live()
	p.Luma("backup", filepath.Join(p.Dir, "luma.backup"))
	assert.OK(t, n.Close())

	anonymise(t, p.Nodes[0])
	keepFiles(t, p.Dir, sample)
	checkFormat2(unpack(t, sample), sample)
	checkFormat2Backup(unpack(t, sample), sample)
}

// keepFiles copies a deployment without its keys.
func keepFiles(t *testing.T, dir, sample string) {
	t.Helper()
	assert.OK(t, os.Mkdir(sample, 0o755))
	assert.OK(t, os.WriteFile(filepath.Join(sample, ".gitattributes"), []byte("* binary\n"), 0o644))
	eachFile(t, dir, func(path string, content []byte) {
		name := strings.TrimPrefix(path, dir+"/")
		for _, kept := range []string{
			"node1/data/", "node1/cold/", "node1/node.toml", "node1/started", "operator.toml", "logins/", "traders/", "luma.backup", sentFile,
		} {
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
