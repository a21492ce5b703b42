package report

import (
	"crypto/ed25519"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/reports/auditkey"
	"github.com/luma-fx/luma/session"
)

// A Manifest says what a bundle holds. The file beside it, [SignatureName], is the Ed25519 signature of its bytes.
type Manifest struct {
	Format   int              `json:"format"`
	Date     string           `json:"date"`
	Member   session.MemberID `json:"member,omitempty"` // if it lists only that member's files
	Day      uint32           `json:"day"`              // counts settled days, from 1
	Rules    edition.Edition  `json:"rules"`            // the edition under which the day was traded
	Journal  string           `json:"journal"`          // its SHA-256
	Previous string           `json:"previous"`         // that of the day before; zeros on the first day
	Key      string           `json:"key"`              // which key signed, as a hint: a verifier brings its own
	Files    []File           `json:"files"`            // all but the manifest and its signature, by name
	// KeyChanges lead from the exchange's first key to the one that signed.
	KeyChanges auditkey.Chain `json:"key_changes,omitempty"`
}

// A File is one of a bundle's files.
type File struct {
	Name   string `json:"name"`
	Size   int64  `json:"size"`
	SHA256 string `json:"sha256"`
}

// A NamedFile is a small file, held in memory.
type NamedFile struct {
	Name string
	Data []byte
}

// Describe returns the file's size and hash.
func (f NamedFile) Describe() File {
	hash := sha256.Sum256(f.Data)
	return File{f.Name, int64(len(f.Data)), hex.EncodeToString(hash[:])}
}

// Sign returns the manifest's file and its signature.
func (m Manifest) Sign(key auditkey.Private) (manifest, signature []byte) {
	m.Key, m.KeyChanges = key.Public().String(), key.Changes
	manifest, _ = json.MarshalIndent(m, "", "  ") // Strings and numbers cannot fail.
	manifest = append(manifest, '\n')
	return manifest, ed25519.Sign(key.Key, manifest)
}

// OpenManifest returns a manifest if the trusted key signed it, or one that a chain of changes joins to that.
func OpenManifest(manifest, signature []byte, trusted auditkey.Public) (m Manifest, err error) {
	err = json.Unmarshal(manifest, &m)
	key, unjoined := trusted.Signer(m.KeyChanges)
	if unjoined != nil {
		return Manifest{}, unjoined
	}
	given := hex.EncodeToString(key)
	switch signed := ed25519.Verify(key, manifest, signature); {
	case !signed && err == nil && m.Key != given:
		err = fmt.Errorf("the signature is not by the given key, %.16s…: the manifest names the key %.16q…", given, m.Key)
	case !signed:
		err = errors.New("the signature does not match: the manifest or the signature was altered")
	case m.Format > Format:
		err = fmt.Errorf("the bundle has format %d, and this release reads up to %d: use a newer one", m.Format, Format)
	case err == nil && m.Format < 1:
		err = errors.New("it names no format")
	case err == nil:
		err = m.Rules.Check()
	}
	if err != nil {
		return Manifest{}, err
	}
	return m, nil
}

// Describe returns the size and the hash of a file on disk.
func Describe(path string) (File, error) {
	disk, err := os.Open(path)
	if err != nil {
		return File{}, err
	}
	defer disk.Close()
	hash := sha256.New()
	size, err := io.Copy(hash, disk)
	return File{filepath.Base(path), size, hex.EncodeToString(hash.Sum(nil))}, err
}
