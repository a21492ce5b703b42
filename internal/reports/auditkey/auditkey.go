// Package auditkey is the Ed25519 key that signs reports, and the chain of the keys before it.
//
// A key's file is PEM that OpenSSL reads too: the key, and then a block for each change that led to it.
package auditkey

import (
	"crypto/ed25519"
	"crypto/x509"
	"encoding/json"
	"encoding/pem"
	"fmt"

	"github.com/luma-fx/luma/internal/files/textfile"
)

// Private is the key that signs.
type Private struct {
	Key     ed25519.PrivateKey
	Changes Chain
}

// Public is the key that verifies.
type Public struct {
	Key     ed25519.PublicKey
	Changes Chain
}

const changeBlock = "LUMA KEY CHANGE"

// New returns a first key.
func New() Private {
	_, key, _ := ed25519.GenerateKey(nil) // The system's randomness does not fail.
	return Private{Key: key}
}

// Public returns the key that verifies what p signs.
func (p Private) Public() Public { return Public{p.Key.Public().(ed25519.PublicKey), p.Changes} }

// File returns audit.key.
func (p Private) File() []byte {
	key, _ := x509.MarshalPKCS8PrivateKey(p.Key) // It fails only for an unknown type of key.
	return encode("PRIVATE KEY", key, p.Changes)
}

// File returns audit.pub.
func (p Public) File() []byte {
	key, _ := x509.MarshalPKIXPublicKey(p.Key) // It fails only for an unknown type of key.
	return encode("PUBLIC KEY", key, p.Changes)
}

func encode(kind string, key []byte, changes Chain) []byte {
	file := pem.EncodeToMemory(&pem.Block{Type: kind, Bytes: key})
	for _, c := range changes {
		text, _ := json.Marshal(c) // Strings and numbers cannot fail.
		file = append(file, pem.EncodeToMemory(&pem.Block{Type: changeBlock, Bytes: text})...)
	}
	return file
}

// LoadPrivate reads the key that signs.
func LoadPrivate(path string) (p Private, err error) {
	data, err := textfile.Load(path, 1)
	if err != nil {
		return p, err
	}
	if p.Key, p.Changes, err = decode[ed25519.PrivateKey](path, data, "private", x509.ParsePKCS8PrivateKey); err != nil {
		return p, err
	}
	return p, p.Public().check(path)
}

// LoadPublic reads the key that verifies.
func LoadPublic(path string) (Public, error) {
	data, err := textfile.Load(path, 1)
	if err != nil {
		return Public{}, err
	}
	return ParsePublic(path, data)
}

// ParsePublic is LoadPublic, for a file that has been read.
func ParsePublic(name string, data []byte) (p Public, err error) {
	if p.Key, p.Changes, err = decode[ed25519.PublicKey](name, data, "public", x509.ParsePKIXPublicKey); err != nil {
		return p, err
	}
	return p, p.check(name)
}

func decode[Key any](name string, data []byte, kind string, parse func([]byte) (any, error)) (key Key, changes Chain, err error) {
	text, _ := textfile.Decode(data) // What is no text holds no key.
	var parsed any
	block, rest := pem.Decode([]byte(text))
	if block != nil {
		parsed, _ = parse(block.Bytes)
	}
	key, ok := parsed.(Key)
	if !ok {
		return key, nil, fmt.Errorf("%s is not an Ed25519 %s key in PEM", name, kind)
	}
	for block, rest = pem.Decode(rest); block != nil; block, rest = pem.Decode(rest) {
		if block.Type != changeBlock {
			continue
		}
		var c Change
		if err := json.Unmarshal(block.Bytes, &c); err != nil {
			return key, nil, fmt.Errorf("%s: change %d of the key cannot be read: %w", name, len(changes)+1, err)
		}
		changes = append(changes, c)
	}
	return key, changes, nil
}

func (p Public) check(name string) error {
	if err := p.Changes.check(); err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	if n := len(p.Changes); n > 0 && p.Changes[n-1].New != p.String() {
		return fmt.Errorf("%s was altered: its changes lead to another key than it holds", name)
	}
	return nil
}
