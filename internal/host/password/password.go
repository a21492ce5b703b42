// Package password makes passwords, and stores them as Argon2id hashes.
package password

import (
	"crypto/rand"
	"crypto/sha256"
	"crypto/subtle"
	"encoding/base32"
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

	// This is the least that Argon2 allows. It is for passwords that no rate of guessing would find.
	quickMemoryKiB, quickPasses = 8, 1

	costFormat = "m=%d,t=%d,p=1"
	prefix     = "$argon2id$v=19$"
)

var encoding = base64.RawStdEncoding

// New returns a password of 26 letters and digits. The first 22 are random, which is 110 bits, and the rest are their seal.
func New() string { return seal(rand.Text()[:randomLength]) }

const randomLength, sealLength = 22, 4

// seal adds what tells a password of New's from a chosen one that looks like it, wherever it is hashed.
func seal(random string) string {
	sum := sha256.Sum256([]byte(random))
	return random + base32.StdEncoding.EncodeToString(sum[:])[:sealLength]
}

func sealed(password string) bool {
	return len(password) == randomLength+sealLength && Generated(password) && password == seal(password[:randomLength])
}

var generated = regexp.MustCompile(`^[A-Z2-7]{26,}$`)

// Generated reports whether a password has the form that New gives, or that it gave in the first release.
func Generated(password string) bool { return generated.MatchString(password) }

// Check returns an error if a password may not be chosen.
func Check(password string) error {
	const shortest, longest = 12, 128
	if len(password) < shortest || len(password) > longest || strings.ContainsFunc(password, func(r rune) bool { return r < ' ' }) {
		return fmt.Errorf("a password has %d to %d bytes, and no control character", shortest, longest)
	}
	return nil
}

// Hash returns a salted hash in the usual "$argon2id$" form. It is slow on purpose, unless New made the password.
func Hash(password string) string {
	if sealed(password) {
		return hashAt(password, quickMemoryKiB, quickPasses)
	}
	return hashAt(password, memoryKiB, passes)
}

func hashAt(password string, memoryKiB, passes uint32) string {
	salt := make([]byte, 16)
	rand.Read(salt)
	key := argon2.IDKey([]byte(password), salt, passes, memoryKiB, 1, keyLength)
	return prefix + fmt.Sprintf(costFormat, memoryKiB, passes) +
		"$" + encoding.EncodeToString(salt) + "$" + encoding.EncodeToString(key)
}

// Matches reports whether hash is of this password. Every refusal takes as long as a slow hash, even if the hash is
// empty, unreadable or quick, so that its time does not tell who exists.
func Matches(hash, password string) bool {
	match, readable := compare(hash, password)
	if !match && (!readable || quick(hash)) {
		hashAt(password, memoryKiB, passes)
	}
	return match
}

// MatchesAtOnce reports whether hash is a quick one, and of this password. If not, only [Matches] may say no.
func MatchesAtOnce(hash, password string) bool {
	if !quick(hash) {
		return false
	}
	match, _ := compare(hash, password)
	return match
}

func quick(hash string) bool {
	return strings.HasPrefix(hash, prefix+fmt.Sprintf(costFormat, quickMemoryKiB, quickPasses)+"$")
}

func compare(hash, password string) (match, readable bool) {
	var memory, time uint32
	parts := strings.Split(strings.TrimPrefix(hash, prefix), "$")
	if _, err := fmt.Sscanf(parts[0], costFormat, &memory, &time); err != nil || len(parts) != 3 || time == 0 {
		return false, false
	}
	salt, saltErr := encoding.DecodeString(parts[1])
	key, keyErr := encoding.DecodeString(parts[2])
	if saltErr != nil || keyErr != nil {
		return false, false
	}
	return subtle.ConstantTimeCompare(key, argon2.IDKey([]byte(password), salt, time, memory, 1, keyLength)) == 1, true
}
