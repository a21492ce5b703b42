// Package password makes passwords, and stores them as Argon2id hashes.
package password

import (
	"crypto/rand"
	"crypto/subtle"
	"encoding/base64"
	"fmt"
	"regexp"
	"strings"

	"golang.org/x/crypto/argon2"
)

// The cost of a new hash. Each hash names its own, so these can rise later.
const (
	memoryKiB = 19 << 10
	passes    = 2
	keyLength = 32

	costFormat = "m=%d,t=%d,p=1"
	prefix     = "$argon2id$v=19$"
)

var encoding = base64.RawStdEncoding

// New returns a random password of 26 letters and digits.
func New() string { return rand.Text() }

var generated = regexp.MustCompile(`^[A-Z2-7]{26,}$`)

// Generated reports whether a password has the form that New gives.
func Generated(password string) bool { return generated.MatchString(password) }

// Check returns an error if a password may not be chosen.
func Check(password string) error {
	const shortest, longest = 12, 128
	if len(password) < shortest || len(password) > longest || strings.ContainsFunc(password, func(r rune) bool { return r < ' ' }) {
		return fmt.Errorf("a password has %d to %d bytes, and no control character", shortest, longest)
	}
	return nil
}

// Hash returns a salted hash in the usual "$argon2id$" form. It is slow on purpose.
func Hash(password string) string {
	salt := make([]byte, 16)
	rand.Read(salt)
	key := argon2.IDKey([]byte(password), salt, passes, memoryKiB, 1, keyLength)
	return prefix + fmt.Sprintf(costFormat, memoryKiB, passes) +
		"$" + encoding.EncodeToString(salt) + "$" + encoding.EncodeToString(key)
}

// Matches reports whether hash is of this password. An empty or unreadable hash matches nothing, and takes as long
// as a real one, so that the time of a refusal does not tell who exists.
func Matches(hash, password string) bool {
	var memory, time uint32
	parts := strings.Split(strings.TrimPrefix(hash, prefix), "$")
	if _, err := fmt.Sscanf(parts[0], costFormat, &memory, &time); err == nil && len(parts) == 3 && time > 0 {
		salt, saltErr := encoding.DecodeString(parts[1])
		key, keyErr := encoding.DecodeString(parts[2])
		if saltErr == nil && keyErr == nil {
			return subtle.ConstantTimeCompare(key, argon2.IDKey([]byte(password), salt, time, memory, 1, keyLength)) == 1
		}
	}
	Hash(password)
	return false
}
