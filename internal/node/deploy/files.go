// Package deploy writes and reads a deployment: a folder for each node, certificates, keys and profiles.
package deploy

import (
	"errors"
	"os"

	"github.com/luma-fx/luma/internal/files/settings"
	"github.com/luma-fx/luma/internal/host/certs"
)

// writePair writes NAME.key and then NAME.pem, whose change is what a running node looks for.
func writePair(name string, p certs.Pair) error {
	return errors.Join(
		settings.Write(name+".key", p.Key, settings.Secret),
		settings.Write(name+".pem", p.Certificate, settings.Public))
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
	return settings.Write(to, data, mode)
}
