// Package exchangetest runs the real luma program for tests: nodes as processes on free loopback ports, the
// operator's commands, and traders on quickfixgo that check all they receive against the stock FIX44.xml.
//
// A package that uses it calls [Main] from its TestMain. Whatever a test starts ends with that test.
package exchangetest

import (
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/tests/assert"
)

// Patience is how long anything is awaited. Only a test that fails waits that long.
const Patience = 45 * time.Second

const module = "github.com/luma-fx/luma"

var (
	binDir string
	builds sync.Map // of func() (string, error), by name
)

// Main runs a package's tests, and then removes the programs that were built for them.
func Main(m *testing.M) {
	var err error
	if binDir, err = os.MkdirTemp("", "luma-test-"); err != nil {
		panic(err)
	}
	defer os.RemoveAll(binDir)
	m.Run()
}

// Binary returns the luma program: the one that LUMA_BINARY names, or else one built from this checkout.
func Binary(t testing.TB) string {
	t.Helper()
	if path := os.Getenv("LUMA_BINARY"); path != "" {
		return path
	}
	return Build(t, "cmd/luma")
}

// Build compiles one of this module's programs, once in a run of the tests, and returns its path.
func Build(t testing.TB, pkg string) string {
	t.Helper()
	return build(t, Root(t), pkg, filepath.Base(pkg))
}

// Patched returns the luma program with one text replaced in a source file, for a fault that this checkout does not have.
func Patched(t testing.TB, file, text, with string) string {
	t.Helper()
	path, dir := filepath.Join(Root(t), file), t.TempDir()
	source, err := os.ReadFile(path)
	assert.OK(t, err)
	assert.Equal(t, "how often "+file+" has the text", strings.Count(string(source), text), 1)
	patched, overlay := filepath.Join(dir, "patched.go"), filepath.Join(dir, "overlay.json")
	assert.OK(t, os.WriteFile(patched, []byte(strings.Replace(string(source), text, with, 1)), 0o600))
	assert.OK(t, os.WriteFile(overlay, fmt.Appendf(nil, `{"Replace": {%q: %q}}`, path, patched), 0o600))
	return build(t, Root(t), "cmd/luma", "luma-"+filepath.Base(file), "-overlay", overlay)
}

func build(t testing.TB, root, pkg, name string, flags ...string) string {
	t.Helper()
	if binDir == "" {
		t.Fatal("the package's TestMain must call exchangetest.Main")
	}
	once, _ := builds.LoadOrStore(name, sync.OnceValues(func() (string, error) {
		path := filepath.Join(binDir, name)
		args := slices.Concat([]string{"-C", root, "build", "-buildvcs=false", "-o", path}, flags, []string{module + "/" + pkg})
		if out, err := exec.Command("go", args...).CombinedOutput(); err != nil {
			return "", fmt.Errorf("building %s: %w\n%s", pkg, err, out)
		}
		return path, dependOn(root)
	}))
	path, err := once.(func() (string, error))()
	assert.OK(t, err)
	return path
}

// dependOn lists every folder of the sources. go test notes that, and does not reuse a result once they change.
func dependOn(root string) error {
	return filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && path != root && strings.HasPrefix(entry.Name(), ".") {
			return fs.SkipDir
		}
		return nil
	})
}

var moduleDirs sync.Map

func moduleDir(t testing.TB, path string) string {
	t.Helper()
	if dir, ok := moduleDirs.Load(path); ok {
		return dir.(string)
	}
	out, err := exec.Command("go", "list", "-m", "-f", "{{.Dir}}", path).Output()
	assert.OK(t, err)
	dir := strings.TrimSpace(string(out))
	moduleDirs.Store(path, dir)
	return dir
}

// Eventually waits until check returns nil, and otherwise fails the test with its last error.
func Eventually(t testing.TB, check func() error) {
	t.Helper()
	deadline := time.Now().Add(Patience)
	for pause := time.Millisecond; ; pause = min(2*pause, 100*time.Millisecond) {
		err := check()
		if err == nil {
			return
		}
		if time.Now().After(deadline) {
			t.Fatalf("after %v: %v", Patience, err)
		}
		time.Sleep(pause)
	}
}
