package replication

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
)

// followHostname lets a folder outlive the name of its host, as it must in a container or after a move. Dragonboat
// files the log under that name and refuses any other, which the roster makes needless.
func followHostname(dir string) error {
	hostname, err := os.Hostname()
	if err != nil || exists(filepath.Join(dir, hostname)) {
		return err
	}
	entries, err := os.ReadDir(dir)
	if err != nil {
		return err
	}
	for _, e := range entries {
		if old := filepath.Join(dir, e.Name()); exists(filepath.Join(old, "00000000000000000001")) {
			// Dragonboat writes this file again, with the new name in it.
			if err := os.Remove(filepath.Join(dir, "dragonboat.ds")); err != nil && !errors.Is(err, fs.ErrNotExist) {
				return err
			}
			return os.Rename(old, filepath.Join(dir, hostname))
		}
	}
	return nil
}
