package report

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
)

const stagingName = ".partial"

// Deliver has fill put a day's files into a staging folder, and moves them into dir once all are there.
//
// It refuses a dir that holds anything else, because an audit would find a file that does not belong, and it never
// overwrites another day's files.
func Deliver(dir string, fill func(stage string) error) error {
	return deliver(dir, "this day's reports", fill)
}

func deliver(dir, what string, fill func(stage string) error) error {
	stage := filepath.Join(dir, stagingName)
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return err
	}
	if err := errors.Join(os.RemoveAll(stage), os.Mkdir(stage, 0o755)); err != nil {
		return err
	}
	defer os.RemoveAll(stage)
	if err := fill(stage); err != nil {
		return err
	}
	if err := checkRoom(dir, stage, what); err != nil {
		return err
	}
	staged, err := os.ReadDir(stage)
	for i := 0; err == nil && i < len(staged); i++ {
		err = os.Rename(filepath.Join(stage, staged[i].Name()), filepath.Join(dir, staged[i].Name()))
	}
	return err
}

func checkRoom(dir, stage, what string) error {
	held, err := os.ReadDir(dir)
	if err != nil {
		return err
	}
	sameDay := journalOf(stage) != "" && journalOf(stage) == journalOf(dir)
	for _, e := range held {
		if e.Name() == stagingName {
			continue
		}
		fresh, err := Describe(filepath.Join(stage, e.Name()))
		if err == nil && sameDay {
			continue
		}
		if old, _ := Describe(filepath.Join(dir, e.Name())); err != nil || old != fresh {
			return fmt.Errorf("%s holds %s, which is not from %s: give a new or empty folder", dir, e.Name(), what)
		}
	}
	return nil
}

// journalOf returns the hash of the journal that a folder's manifest names, or "".
func journalOf(dir string) string {
	var m Manifest
	if data, err := os.ReadFile(filepath.Join(dir, ManifestName)); err != nil || json.Unmarshal(data, &m) != nil {
		return ""
	}
	return m.Journal
}
