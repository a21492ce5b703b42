// Package auditkey is the Ed25519 key that signs reports, in the PEM forms that OpenSSL reads too.
package auditkey

import (
	"crypto/ed25519"
	"crypto/x509"
	"encoding/pem"
	"fmt"

	"github.com/luma-fx/luma/internal/files/textfile"
)

// New returns the files of a new key.
func New() (private, public []byte, err error) {
	_, signing, err := ed25519.GenerateKey(nil)
	if err == nil {
		private, err = x509.MarshalPKCS8PrivateKey(signing)
	}
	if err != nil {
		return nil, nil, err
	}
	return pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: private}), PublicFile(signing), nil
}

// PublicFile returns the file of the key that verifies.
func PublicFile(signing ed25519.PrivateKey) []byte {
	public, _ := x509.MarshalPKIXPublicKey(signing.Public()) // It fails only for an unknown type of key.
	return pem.EncodeToMemory(&pem.Block{Type: "PUBLIC KEY", Bytes: public})
}

// LoadPrivate reads the key that signs.
func LoadPrivate(path string) (ed25519.PrivateKey, error) {
	return load[ed25519.PrivateKey](path, "private", x509.ParsePKCS8PrivateKey)
}

// LoadPublic reads the key that verifies.
func LoadPublic(path string) (ed25519.PublicKey, error) {
	return load[ed25519.PublicKey](path, "public", x509.ParsePKIXPublicKey)
}

func load[Key any](path, kind string, parse func([]byte) (any, error)) (key Key, err error) {
	data, err := textfile.Load(path, 1)
	if err != nil {
		return key, err
	}
	text, _ := textfile.Decode(data) // What is no text holds no key.
	if block, _ := pem.Decode([]byte(text)); block != nil {
		parsed, _ := parse(block.Bytes)
		if key, ok := parsed.(Key); ok {
			return key, nil
		}
	}
	return key, fmt.Errorf("%s is not an Ed25519 %s key in PEM", path, kind)
}
