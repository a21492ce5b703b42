// Package profilefile is the file with which a person or a trader reaches the exchange.
package profilefile

import (
	"crypto/tls"
	"fmt"

	"github.com/luma-fx/luma/internal/files/settings"
	"github.com/luma-fx/luma/internal/host/certs"
)

// A Profile is all that one person or trader needs to reach the exchange. It is one file, which can be handed over.
type Profile struct {
	Format    int      `toml:"format"`
	Addresses []string `toml:"addresses" comment:"The nodes, tried in turn."`
	Exchange  string   `toml:"exchange,omitempty" comment:"The TargetCompID."`
	Login     string   `toml:"login"`
	Password  string   `toml:"password"`

	CA          string `toml:"ca,omitempty,multiline" comment:"Who signs the nodes' certificates. Without it, there is no TLS."`
	Certificate string `toml:"certificate,omitempty,multiline"`
	Key         string `toml:"key,omitempty,multiline"`
}

// Load reads a profile.
func Load(path string) (*Profile, error) {
	p := new(Profile)
	if err := settings.Load(path, p); err != nil {
		return nil, err
	}
	if len(p.Addresses) == 0 || p.Login == "" {
		return nil, fmt.Errorf("%s: a profile needs addresses and a login", path)
	}
	if _, err := p.TLS(); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return p, nil
}

// ForFIX reports whether the profile is a trader's, and not a login of the admin API.
func (p *Profile) ForFIX() bool { return p.Exchange != "" }

// Save writes the profile, for its owner alone to read.
func (p *Profile) Save(path string) error {
	p.Format = settings.Format
	return settings.Save(path, p, settings.Secret)
}

// TLS returns a client's settings, or nil for plain text.
func (p *Profile) TLS() (*tls.Config, error) {
	if p.CA == "" {
		return nil, nil
	}
	pool, err := certs.Pool([]byte(p.CA))
	if err != nil {
		return nil, fmt.Errorf("ca: %w", err)
	}
	config := &tls.Config{MinVersion: tls.VersionTLS12, RootCAs: pool}
	if p.Certificate != "" {
		own, err := tls.X509KeyPair([]byte(p.Certificate), []byte(p.Key))
		if err != nil {
			return nil, fmt.Errorf("certificate and key: %w", err)
		}
		config.Certificates = []tls.Certificate{own}
	}
	return config, nil
}
