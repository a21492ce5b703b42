package assert

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io/fs"
	"os"
	"testing"
)

// Kept fails unless a sample's folder holds exactly the files that were released, by the SHA-256 of their names and
// contents. So a sample that is gone, cut down or written again cannot pass for the release's.
func Kept(t testing.TB, dir, want string) {
	t.Helper()
	sum, files := sha256.New(), os.DirFS(dir)
	OK(t, fs.WalkDir(files, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		content, err := fs.ReadFile(files, name)
		fmt.Fprintf(sum, "%s %d\n%s", name, len(content), content)
		return err
	}))
	if got := hex.EncodeToString(sum.Sum(nil)[:8]); got != want {
		t.Fatalf("the sample %s has the digest %s, and was released with %s: put it back from git", dir, got, want)
	}
}
