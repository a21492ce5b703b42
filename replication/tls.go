package replication

import (
	"crypto/tls"

	"github.com/luma-fx/luma/internal/host/certs"
)

// TLS names PEM files. A node's certificate serves as both client and server, and names its advertised host.
// A certificate or an authority that is replaced on disk serves from the next connection on.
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
	authorities, err := certs.LoadAuthorities(t.CAFile)
	if err != nil {
		return nil, err
	}
	c := identity.Config()
	c.MinVersion = tls.VersionTLS13
	authorities.CheckClients(c)
	// Only the end that dials has these, since the other's settings are taken above.
	c.InsecureSkipVerify, c.VerifyConnection = true, authorities.VerifyServer
	return c, nil
}
