package certs

import (
	"bytes"
	"crypto/sha256"
	"crypto/tls"
	"crypto/x509"
	"encoding/pem"
	"errors"
	"fmt"
	"os"
	"sync"
)

// Authorities are those that a PEM file names. They follow the file.
type Authorities struct {
	file string

	mu   sync.Mutex
	text []byte
	pool *x509.CertPool
}

// LoadAuthorities reads a file of authorities.
func LoadAuthorities(file string) (*Authorities, error) {
	pool, err := LoadPool(file)
	return &Authorities{file: file, pool: pool}, err
}

// current returns the latest that could be loaded. While the file is being replaced, the old ones serve.
func (a *Authorities) current() ([]byte, *x509.CertPool) {
	a.mu.Lock()
	defer a.mu.Unlock()
	if text, err := os.ReadFile(a.file); err == nil && !bytes.Equal(text, a.text) {
		if pool, err := Pool(text); err == nil {
			a.text, a.pool = text, pool
		}
	}
	return a.text, a.pool
}

// CheckClients makes a server, whose other settings are final, ask each client for a certificate of the authorities.
func (a *Authorities) CheckClients(c *tls.Config) {
	// A resumed session would outlive its authority.
	c.ClientAuth, c.SessionTicketsDisabled = tls.RequireAndVerifyClientCert, true
	base := c.Clone()
	c.GetConfigForClient = func(*tls.ClientHelloInfo) (*tls.Config, error) {
		now := base.Clone()
		_, now.ClientCAs = a.current()
		return now, nil
	}
}

// VerifyServer stands in for a client's own check, whose RootCAs cannot follow a file.
//
// A connection's state names the host only if that is no IP address, so the caller must put that in.
func (a *Authorities) VerifyServer(s tls.ConnectionState) error {
	err := errors.New("the server showed no certificate")
	if shown := s.PeerCertificates; len(shown) > 0 {
		options := x509.VerifyOptions{DNSName: s.ServerName, Intermediates: x509.NewCertPool()}
		_, options.Roots = a.current()
		for _, c := range shown[1:] {
			options.Intermediates.AddCert(c)
		}
		if _, err = shown[0].Verify(options); err == nil {
			return nil
		}
	}
	return &tls.CertificateVerificationError{UnverifiedCertificates: s.PeerCertificates, Err: err}
}

// Fingerprints returns the SHA-256 of each authority's certificate.
func (a *Authorities) Fingerprints() []string {
	text, _ := a.current()
	return Fingerprints(text)
}

// IssuerOf returns the fingerprint of the authority that signed a certificate, or "" if none of them did.
func (a *Authorities) IssuerOf(c *x509.Certificate) string {
	text, _ := a.current()
	for _, authority := range parseAll(text) {
		if c.CheckSignatureFrom(authority) == nil {
			return fingerprint(authority)
		}
	}
	return ""
}

// Fingerprints returns the SHA-256 of each certificate in a PEM text.
func Fingerprints(text []byte) (all []string) {
	for _, c := range parseAll(text) {
		all = append(all, fingerprint(c))
	}
	return all
}

func fingerprint(c *x509.Certificate) string { return fmt.Sprintf("%x", sha256.Sum256(c.Raw)) }

// parseAll passes over what is no certificate, as a pool does.
func parseAll(text []byte) (all []*x509.Certificate) {
	for block, rest := pem.Decode(text); block != nil; block, rest = pem.Decode(rest) {
		if c, err := x509.ParseCertificate(block.Bytes); err == nil {
			all = append(all, c)
		}
	}
	return all
}

// Join returns the certificates of PEM texts in their order, each of them once.
func Join(texts ...[]byte) (joined []byte) {
	for _, c := range parseAll(bytes.Join(texts, []byte("\n"))) {
		if block := pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: c.Raw}); !bytes.Contains(joined, block) {
			joined = append(joined, block...)
		}
	}
	return joined
}

// Trust says, by their fingerprints, which authorities a node goes by.
type Trust struct {
	Issuer  string   `json:"issuer"` // of its own certificate
	Nodes   []string `json:"nodes"`
	Traders []string `json:"traders,omitempty"` // if they must show a certificate
}
