// Package needtest lets a test ask for what Go alone does not bring. Where that is missing the test skips. With
// LUMA_CI set it fails instead, so that CI cannot pass by skipping, except for the reference files: those are not part
// of the project, and .ci/run lists what it skipped for lack of them.
package needtest

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// Program returns the path of an installed program.
func Program(t testing.TB, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		Missing(t, name+" is not installed")
	}
	return path
}

// Reference returns the path of a public reference file, such as "cba/rates.csv".
func Reference(t testing.TB, name string) string {
	t.Helper()
	dir := os.Getenv("LUMA_REFERENCE_DIR")
	if dir == "" {
		t.Skip("LUMA_REFERENCE_DIR does not name the folder of reference files")
	}
	return filepath.Join(dir, filepath.FromSlash(name))
}

// Missing ends a test that lacks something.
func Missing(t testing.TB, what string) {
	t.Helper()
	if os.Getenv("LUMA_CI") != "" {
		t.Fatal(what)
	}
	t.Skip(what)
}
