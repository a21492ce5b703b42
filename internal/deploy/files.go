// Package deploy writes and reads a deployment: a folder for each node, certificates, keys and profiles.
package deploy

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/pelletier/go-toml/v2"

	"github.com/luma-fx/luma/internal/certs"
	"github.com/luma-fx/luma/internal/textfile"
)

// format is the version of the TOML files here.
const format = 1

const (
	secret os.FileMode = 0o600
	public os.FileMode = 0o644
)

// write replaces a file durably and all at once.
func write(path string, data []byte, mode os.FileMode) error {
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

func writeTOML(path string, v any, mode os.FileMode) error {
	data, err := toml.Marshal(v)
	if err != nil {
		return err
	}
	return write(path, data, mode)
}

func readTOML(path string, v any) error {
	data, err := textfile.Load(path, 1)
	if err != nil {
		return err
	}
	text, err := textfile.Decode(data)
	var head struct{ Format int }
	if err == nil {
		err = toml.Unmarshal([]byte(text), &head)
	}
	if err == nil && head.Format > format {
		err = fmt.Errorf("it has format version %d, and this release reads up to %d: run a newer release", head.Format, format)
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

// writePair writes NAME.key and then NAME.pem, whose change is what a running node looks for.
func writePair(name string, p certs.Pair) error {
	return errors.Join(write(name+".key", p.Key, secret), write(name+".pem", p.Certificate, public))
}

func readPair(name string) (p certs.Pair, err error) {
	if p.Certificate, err = os.ReadFile(name + ".pem"); err == nil {
		p.Key, err = os.ReadFile(name + ".key")
	}
	return p, err
}

func copyFile(from, to string, mode os.FileMode) error {
	data, err := os.ReadFile(from)
	if err != nil {
		return err
	}
	return write(to, data, mode)
}
