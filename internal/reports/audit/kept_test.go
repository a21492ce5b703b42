package audit

import (
	"bytes"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/reports/auditkey"
	"github.com/luma-fx/luma/internal/reports/report"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/reporttest"
)

var keep = flag.String("keep", "", "add this release's bundles to testdata, under this `name`")

// kept has the digest of each release's sample.
var kept = map[string]string{"v1": "a321d6c26fa4f3ec", "v2": "820e633ba0c37591"}

// TestKeptBundles holds each release to verifying what the earlier ones wrote. What is kept is never written again.
func TestKeptBundles(t *testing.T) {
	if *keep != "" {
		keepRun(t, filepath.Join("testdata", *keep))
	}
	for name, digest := range kept {
		dir := filepath.Join("testdata", name)
		assert.Kept(t, dir, digest)
		verifyKept(t, dir)
	}
}

// TestASampleCanBeKept keeps the writer of the next sample working.
func TestASampleCanBeKept(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "sample")
	keepRun(t, dir)
	assert.Equal(t, "changes of key", len(verifyKept(t, dir).KeyChanges), 1)
}

func verifyKept(t *testing.T, dir string) Result {
	t.Helper()
	key, err := auditkey.LoadPublic(filepath.Join(dir, "audit.pub"))
	assert.OK(t, err)
	r, err := Verify(t.Context(), []string{dir}, key, nil)
	assert.OK(t, err)
	return r
}

// keepRun signs the sample's days. The key changes after the second, and audit.pub has the first key.
func keepRun(t *testing.T, dir string) {
	assert.OK(t, os.Mkdir(dir, 0o755))
	key := auditkey.New()
	assert.OK(t, os.WriteFile(filepath.Join(dir, "audit.pub"), key.Public().File(), 0o644))
	for n, day := range reporttest.Sample(t) {
		s, err := report.Write(t.Context(), filepath.Join(dir, fmt.Sprint("day", n+1)), bytes.NewReader(day), edition.Newest, key, nil)
		assert.OK(t, err)
		if m := s.Manifest; m.Day == 2 {
			key = key.Next(time.Now(), auditkey.Day{Number: m.Day, Date: m.Date, Journal: m.Journal})
		}
	}
}
