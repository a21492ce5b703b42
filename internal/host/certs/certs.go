// Package certs makes a deployment's certificates, and serves them so that renewing one needs no restart.
package certs

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"errors"
	"fmt"
	"net"
	"os"
	"sync"
	"time"
)

const (
	authorityYears = 20
	leafYears      = 2
)

// A Pair is a certificate and its private key, in PEM.
type Pair struct{ Certificate, Key []byte }

// NewAuthority returns a certificate authority.
func NewAuthority(name string) (Pair, error) {
	return sign(&x509.Certificate{
		Subject: pkix.Name{CommonName: name}, IsCA: true, MaxPathLenZero: true, KeyUsage: x509.KeyUsageCertSign,
	}, authorityYears, nil)
}

// Issue has an authority sign a certificate for a client that, if it has hosts, is also a server.
func (authority Pair) Issue(name string, hosts ...string) (Pair, error) {
	template := client(name)
	for _, host := range hosts {
		if ip := net.ParseIP(host); ip != nil {
			template.IPAddresses = append(template.IPAddresses, ip)
		} else {
			template.DNSNames = append(template.DNSNames, host)
		}
	}
	if len(hosts) > 0 {
		template.ExtKeyUsage = append(template.ExtKeyUsage, x509.ExtKeyUsageServerAuth)
	}
	return authority.sign(template)
}

func client(name string) *x509.Certificate {
	return &x509.Certificate{
		Subject: pkix.Name{CommonName: name}, KeyUsage: x509.KeyUsageDigitalSignature,
		ExtKeyUsage: []x509.ExtKeyUsage{x509.ExtKeyUsageClientAuth},
	}
}

func (authority Pair) sign(template *x509.Certificate) (Pair, error) {
	signer, err := tls.X509KeyPair(authority.Certificate, authority.Key)
	if err != nil {
		return Pair{}, fmt.Errorf("the certificate authority: %w", err)
	}
	return sign(template, leafYears, &signer)
}

func sign(template *x509.Certificate, years int, signer *tls.Certificate) (Pair, error) {
	key, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	if err != nil {
		return Pair{}, err
	}
	if signer == nil {
		signer = &tls.Certificate{Leaf: template, PrivateKey: key}
	}
	// A day's grace, for a host whose clock is behind.
	template.NotBefore, template.NotAfter = time.Now().AddDate(0, 0, -1), time.Now().AddDate(years, 0, 0)
	template.BasicConstraintsValid = true
	certificate, err := x509.CreateCertificate(rand.Reader, template, signer.Leaf, &key.PublicKey, signer.PrivateKey)
	if err != nil {
		return Pair{}, err
	}
	private, err := x509.MarshalPKCS8PrivateKey(key)
	return Pair{
		pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: certificate}),
		pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: private}),
	}, err
}

// Pool returns the authorities in a PEM text.
func Pool(text []byte) (*x509.CertPool, error) {
	pool := x509.NewCertPool()
	if !pool.AppendCertsFromPEM(text) {
		return nil, errors.New("it holds no PEM certificate")
	}
	return pool, nil
}

// LoadPool returns the authorities in a PEM file.
func LoadPool(path string) (*x509.CertPool, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, fmt.Errorf("load the certificate authority: %w", err)
	}
	pool, err := Pool(text)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return pool, nil
}

// An Identity is a certificate that follows its files.
type Identity struct {
	certFile, keyFile string

	mu      sync.Mutex
	current *tls.Certificate
	changed time.Time
}

// Load reads a certificate and its key.
func Load(certFile, keyFile string) (*Identity, error) {
	i := &Identity{certFile: certFile, keyFile: keyFile}
	if err := i.reload(); err != nil {
		return nil, fmt.Errorf("load the certificate %s and its key %s: %w", certFile, keyFile, err)
	}
	return i, nil
}

func (i *Identity) reload() error {
	info, err := os.Stat(i.certFile)
	if err != nil || info.ModTime().Equal(i.changed) {
		return err
	}
	certificate, err := tls.LoadX509KeyPair(i.certFile, i.keyFile)
	if err == nil {
		i.current, i.changed = &certificate, info.ModTime()
	}
	return err
}

// Current returns the latest certificate that could be loaded.
func (i *Identity) Current() *tls.Certificate {
	i.mu.Lock()
	defer i.mu.Unlock()
	_ = i.reload() // While the files are being replaced, the old one serves.
	return i.current
}

// Config returns settings that present the identity, as a server or as a client.
func (i *Identity) Config() *tls.Config {
	return &tls.Config{
		MinVersion:           tls.VersionTLS12,
		GetCertificate:       func(*tls.ClientHelloInfo) (*tls.Certificate, error) { return i.Current(), nil },
		GetClientCertificate: func(*tls.CertificateRequestInfo) (*tls.Certificate, error) { return i.Current(), nil },
	}
}
