package node

import (
	"crypto/tls"
	"errors"
	"time"

	"github.com/luma-fx/luma/internal/host/certs"
	"github.com/luma-fx/luma/internal/node/deploy"
)

// security returns a listener's settings, or nil for plain text, and the authorities of its clients if it has any.
func (n *Node) security(l deploy.Listener, protocols ...string) (config *tls.Config, clients *certs.Authorities, err error) {
	switch {
	case !l.TLS && l.ClientCA != "":
		return nil, nil, errors.New("client_ca needs tls = true")
	case !l.TLS:
		return nil, nil, nil
	}
	config = n.identity.Config()
	config.NextProtos = protocols
	if l.ClientCA != "" {
		if clients, err = certs.LoadAuthorities(n.settings.Path(l.ClientCA)); err != nil {
			return nil, nil, err
		}
		clients.CheckClients(config)
	}
	return config, clients, nil
}

func (n *Node) trust() *certs.Trust {
	t := &certs.Trust{Issuer: n.authorities.IssuerOf(n.identity.Current().Leaf), Nodes: n.authorities.Fingerprints()}
	if n.tradersAuthorities != nil {
		t.Traders = n.tradersAuthorities.Fingerprints()
	}
	return t
}

// CertificateExpiry returns when the node's certificate ends.
func (n *Node) CertificateExpiry() time.Time { return n.identity.Current().Leaf.NotAfter }
