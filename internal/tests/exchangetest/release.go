package exchangetest

import (
	"archive/zip"
	"bytes"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/needtest"
)

// releaseCommit is the release of edition 1.
const releaseCommit = "b881b6d53c4f5e8a090b851fefb51c1da09e879e"

// Root returns the folder of this checkout.
func Root(t testing.TB) string { return moduleDir(t, module) }

// ReleaseSource returns a folder with the source of edition 1's release, from git. It is kept in the user's cache,
// so that Go need not compile it again for each run.
func ReleaseSource(t testing.TB) string {
	t.Helper()
	cache, err := os.UserCacheDir()
	if err != nil {
		cache = t.TempDir()
	}
	dir := filepath.Join(cache, "luma-releases", releaseCommit)
	if _, err := os.Stat(dir); err == nil {
		return dir
	}
	archive, err := exec.Command(needtest.Program(t, "git"), "-C", Root(t), "archive", "--format=zip", releaseCommit).Output()
	if err != nil {
		needtest.Missing(t, "git has no commit "+releaseCommit+": the test needs a clone with its history")
	}
	files, err := zip.NewReader(bytes.NewReader(archive), int64(len(archive)))
	assert.OK(t, err)
	partial := fmt.Sprint(dir, ".", rand.Text())
	defer os.RemoveAll(partial)
	assert.OK(t, os.CopyFS(partial, files))
	if err := os.Rename(partial, dir); !errors.Is(err, fs.ErrExist) { // Another test may have been quicker.
		assert.OK(t, err)
	}
	return dir
}

// ReleaseBinary returns the luma program of edition 1's release.
func ReleaseBinary(t testing.TB) string {
	t.Helper()
	return build(t, ReleaseSource(t), "cmd/luma", "luma-edition1")
}
