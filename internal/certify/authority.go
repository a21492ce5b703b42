package certify

import (
	"crypto/tls"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/luma-fx/luma/internal/files/settings"
	"github.com/luma-fx/luma/internal/host/certs"
)

const caName, keyName = "ca.pem", "certify.key"

// authorityIn returns the authority that an earlier run left in a folder, so that an engine need trust only one, or
// else leaves a new one there.
func authorityIn(dir string) (authority certs.Pair, err error) {
	caFile, keyFile := filepath.Join(dir, caName), filepath.Join(dir, keyName)
	if authority.Certificate, err = os.ReadFile(caFile); err == nil {
		authority.Key, _ = os.ReadFile(keyFile) // One that is missing does not match.
		if _, err := tls.X509KeyPair(authority.Certificate, authority.Key); err != nil {
			return authority, fmt.Errorf("%s is not from 'luma certify', and is not overwritten: give another --dir", caFile)
		}
		return authority, nil
	} else if !errors.Is(err, fs.ErrNotExist) {
		return authority, err
	}
	if authority, err = certs.NewAuthority("luma certify"); err != nil {
		return authority, err
	}
	return authority, errors.Join(
		settings.Write(keyFile, authority.Key, settings.Secret),
		settings.Write(caFile, authority.Certificate, settings.Public))
}

func serverSecurity(authority certs.Pair, host string) (*tls.Config, error) {
	pair, err := authority.Issue("luma sandbox", host, "127.0.0.1", "localhost")
	if err != nil {
		return nil, err
	}
	own, err := tls.X509KeyPair(pair.Certificate, pair.Key)
	return &tls.Config{MinVersion: tls.VersionTLS12, Certificates: []tls.Certificate{own}}, err
}
