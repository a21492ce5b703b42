package audit

import (
	"flag"
	"os"
	"path/filepath"
	"testing"

	"github.com/luma-fx/luma/internal/reports/auditkey"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/reporttest"
)

var keep = flag.String("keep", "", "add this release's bundles to testdata, under this `name`")

// kept has the digest of each release's sample.
var kept = map[string]string{"v1": "a321d6c26fa4f3ec"}

// TestKeptBundles holds each release to verifying what the earlier ones wrote. What is kept is never written again.
func TestKeptBundles(t *testing.T) {
	if *keep != "" {
		keepRun(t, filepath.Join("testdata", *keep))
	}
	for name, digest := range kept {
		dir := filepath.Join("testdata", name)
		assert.Kept(t, dir, digest)
		key, err := auditkey.LoadPublic(filepath.Join(dir, "audit.pub"))
		assert.OK(t, err)
		if _, err := Verify(t.Context(), []string{dir}, key, nil); err != nil {
			t.Error(err)
		}
	}
}

func keepRun(t *testing.T, dir string) {
	assert.OK(t, os.Mkdir(dir, 0o755))
	key := auditkey.New()
	assert.OK(t, os.WriteFile(filepath.Join(dir, "audit.pub"), key.Public().File(), 0o644))
	writeRun(t, dir, key, reporttest.Journals(t, reporttest.Script)...)
}
