package certs

import (
	"crypto"
	"crypto/rand"
	"crypto/sha256"
	"crypto/tls"
	"crypto/x509"
	"encoding/pem"
	"fmt"
	"os"
)

// SignText returns an authority's signature of a text. The text must not be one that could pass for a certificate.
func (authority Pair) SignText(text []byte) ([]byte, error) {
	signer, err := tls.X509KeyPair(authority.Certificate, authority.Key)
	if err != nil {
		return nil, fmt.Errorf("the certificate authority: %w", err)
	}
	digest := sha256.Sum256(text)
	return signer.PrivateKey.(crypto.Signer).Sign(rand.Reader, digest[:], crypto.SHA256)
}

// Signed reports whether one of the authorities in a PEM file has signed a text.
func Signed(authorityFile string, text, signature []byte) (bool, error) {
	data, err := os.ReadFile(authorityFile)
	for block, rest := pem.Decode(data); block != nil; block, rest = pem.Decode(rest) {
		authority, err := x509.ParseCertificate(block.Bytes)
		if err != nil {
			return false, fmt.Errorf("%s: %w", authorityFile, err)
		}
		for _, algorithm := range []x509.SignatureAlgorithm{x509.ECDSAWithSHA256, x509.SHA256WithRSA} {
			if authority.IsCA && authority.CheckSignature(algorithm, text, signature) == nil {
				return true, nil
			}
		}
	}
	return false, err
}
