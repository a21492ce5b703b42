package demo

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// What a demo leaves in its folder. The market file marks the rest as a demo's, which the next may replace.
const (
	reportsName = "reports"
	keyName     = "audit.pub"
	marketName  = "demo-market.toml"
)

// checkFolder refuses a folder in which the demo would overwrite what is not its own.
func checkFolder(dir string) error {
	firstLine, _, _ := bytes.Cut([]byte(marketTemplate), []byte("\n"))
	if market, err := os.ReadFile(filepath.Join(dir, marketName)); err == nil && bytes.HasPrefix(market, firstLine) {
		return nil
	}
	for _, name := range []string{reportsName, keyName, marketName} {
		path := filepath.Join(dir, name)
		if entries, err := os.ReadDir(path); err == nil && len(entries) == 0 {
			continue
		}
		if _, err := os.Lstat(path); err == nil {
			return fmt.Errorf("%s exists, and is not from a demo: give another --dir", path)
		} else if !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return nil
}

// keep copies a day's results into dir, or into a new temporary folder if dir is empty, and returns the folder.
func keep(dir, market, key, reports string) (kept string, err error) {
	if dir == "" {
		if dir, err = os.MkdirTemp("", "luma-demo-"); err != nil {
			return "", err
		}
		defer func() {
			if err != nil {
				err = errors.Join(err, os.RemoveAll(dir))
			}
		}()
	}
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return "", err
	}
	if err := copyFile(filepath.Join(dir, marketName), market); err != nil {
		return "", err
	}
	if err := copyFile(filepath.Join(dir, keyName), key); err != nil {
		return "", err
	}
	if err := os.RemoveAll(filepath.Join(dir, reportsName)); err != nil {
		return "", err
	}
	return dir, os.CopyFS(filepath.Join(dir, reportsName), os.DirFS(reports))
}

func copyFile(to, from string) error {
	data, err := os.ReadFile(from)
	if err != nil {
		return err
	}
	return os.WriteFile(to, data, 0o644)
}
