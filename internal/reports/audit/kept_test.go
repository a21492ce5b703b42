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

// TestKeptBundles holds each release to verifying what the earlier ones wrote. What is kept is never written again.
func TestKeptBundles(t *testing.T) {
	if *keep != "" {
		keepRun(t, filepath.Join("testdata", *keep))
	}
	keys, err := filepath.Glob(filepath.Join("testdata", "*", "audit.pub"))
	assert.OK(t, err)
	if len(keys) == 0 {
		t.Skip("no bundle is kept: add this release's with -keep NAME")
	}
	for _, path := range keys {
		key, err := auditkey.LoadPublic(path)
		assert.OK(t, err)
		if _, err := Verify(t.Context(), []string{filepath.Dir(path)}, key, nil); err != nil {
			t.Error(err)
		}
	}
}

func keepRun(t *testing.T, dir string) {
	assert.OK(t, os.Mkdir(dir, 0o755))
	private, public, err := auditkey.New()
	assert.OK(t, err)
	secret := filepath.Join(t.TempDir(), "audit.key")
	assert.OK(t, os.WriteFile(secret, private, 0o600))
	assert.OK(t, os.WriteFile(filepath.Join(dir, "audit.pub"), public, 0o644))
	key, err := auditkey.LoadPrivate(secret)
	assert.OK(t, err)
	writeRun(t, dir, key, reporttest.Journals(t, reporttest.Script)...)
}
