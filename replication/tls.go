package replication

import (
	"crypto/tls"

	"github.com/luma-fx/luma/internal/host/certs"
)

// TLS names PEM files. A node's certificate serves as both client and server, and names its advertised host.
// A certificate that is replaced on disk serves from the next connection on.
type TLS struct {
	CAFile, CertFile, KeyFile string
}

// load returns the settings of both ends of a connection, or nil if there is no TLS.
func (t *TLS) load() (*tls.Config, error) {
	if t == nil {
		return nil, nil
	}
	identity, err := certs.Load(t.CertFile, t.KeyFile)
	if err != nil {
		return nil, err
	}
	c := identity.Config()
	c.RootCAs, err = certs.LoadPool(t.CAFile)
	c.MinVersion, c.ClientCAs, c.ClientAuth = tls.VersionTLS13, c.RootCAs, tls.RequireAndVerifyClientCert
	return c, err
}
