// Package settings writes and reads the small files of a deployment, such as a node's settings, a profile or a key.
package settings

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/pelletier/go-toml/v2"

	"github.com/luma-fx/luma/internal/files/textfile"
)

// Format is the version of the TOML files.
const Format = 1

// Who may read a file.
const (
	Secret os.FileMode = 0o600
	Public os.FileMode = 0o644
)

// Write replaces a file durably and all at once.
func Write(path string, data []byte, mode os.FileMode) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return err
	}
	file, err := os.OpenFile(path+".new", os.O_WRONLY|os.O_CREATE|os.O_TRUNC, mode)
	if err != nil {
		return err
	}
	_, err = file.Write(data)
	if err := errors.Join(err, file.Sync(), file.Close()); err != nil {
		return errors.Join(err, os.Remove(file.Name()))
	}
	return os.Rename(file.Name(), path)
}

// Save writes v as TOML.
func Save(path string, v any, mode os.FileMode) error {
	data, err := toml.Marshal(v)
	if err != nil {
		return err
	}
	return Write(path, data, mode)
}

// Load reads a TOML file into v. It refuses a newer format and an unknown key.
func Load(path string, v any) error {
	data, err := textfile.Load(path, 1)
	if err != nil {
		return err
	}
	text, err := textfile.Decode(data)
	var head struct{ Format int }
	if err == nil {
		err = toml.Unmarshal([]byte(text), &head)
	}
	if err == nil && head.Format > Format {
		err = fmt.Errorf("it has format version %d, and this release reads up to %d: run a newer release", head.Format, Format)
	}
	if err == nil {
		err = toml.NewDecoder(bytes.NewReader([]byte(text))).DisallowUnknownFields().Decode(v)
	}
	if unknown, ok := errors.AsType[*toml.StrictMissingError](err); ok {
		err = fmt.Errorf("unknown key %q", strings.Join(unknown.Errors[0].Key(), "."))
	} else if bad, ok := errors.AsType[*toml.DecodeError](err); ok {
		line, _ := bad.Position()
		path = fmt.Sprint(path, ":", line)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}
