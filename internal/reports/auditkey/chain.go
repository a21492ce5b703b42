package auditkey

import (
	"crypto/ed25519"
	"encoding/hex"
	"errors"
	"fmt"
	"slices"
	"time"
)

// A Change is the statement that one key follows another. Both sign it, so that whoever holds either can trust the other.
type Change struct {
	Time string `json:"time"`
	Old  string `json:"old_key"`
	New  string `json:"new_key"`
	// Last is the latest day that the old key may vouch for. It is zero if none had been settled.
	Last         Day    `json:"last_day"`
	OldSignature string `json:"old_signature"`
	NewSignature string `json:"new_signature"`
}

// A Day is a settled day, as its manifest names it.
type Day struct {
	Number  uint32 `json:"day"`
	Date    string `json:"date"`
	Journal string `json:"journal_sha256"`
}

// A Chain is every change of an exchange's key, from the first.
type Chain []Change

// String returns the key in hexadecimal, as manifests and changes name it.
func (p Public) String() string { return hex.EncodeToString(p.Key) }

// Next returns a new key that follows p.
func (p Private) Next(at time.Time, last Day) Private {
	next := New()
	c := Change{Time: at.UTC().Format(time.RFC3339), Old: p.Public().String(), New: next.Public().String(), Last: last}
	text := p.Changes.statement(c)
	c.OldSignature, c.NewSignature = hex.EncodeToString(ed25519.Sign(p.Key, text)), hex.EncodeToString(ed25519.Sign(next.Key, text))
	next.Changes = append(slices.Clone(p.Changes), c)
	return next
}

// statement is what both keys sign of the change that follows a chain. It cannot pass for a manifest, which is JSON, and
// it names the change before, so that it holds in no other place.
func (chain Chain) statement(c Change) []byte {
	var before string
	if len(chain) > 0 {
		before = chain[len(chain)-1].NewSignature
	}
	return fmt.Appendf(nil, "luma audit key change\n%+q\n%+q\n%+q\n%+q\n%d\n%+q\n%+q",
		before, c.Time, c.Old, c.New, c.Last.Number, c.Last.Date, c.Last.Journal)
}

func (chain Chain) check() error {
	for i, c := range chain {
		text := chain[:i].statement(c)
		if i > 0 && c.Old != chain[i-1].New || !signed(c.Old, text, c.OldSignature) || !signed(c.New, text, c.NewSignature) {
			return fmt.Errorf("change %d of the key is forged or out of its place", i+1)
		}
	}
	return nil
}

func signed(key string, text []byte, signature string) bool {
	k, errKey := hex.DecodeString(key)
	s, errSignature := hex.DecodeString(signature)
	return errKey == nil && errSignature == nil && len(k) == ed25519.PublicKeySize && ed25519.Verify(k, text, s)
}

// key returns the key that held after n changes of a chain that has been checked, and is not empty.
func (chain Chain) key(n int) ed25519.PublicKey {
	name := chain[0].Old
	if n > 0 {
		name = chain[n-1].New
	}
	key, _ := hex.DecodeString(name)
	return key
}

// Follow returns the newest key that p and a chain show between them. It refuses a chain that is not p's own.
func (p Public) Follow(chain Chain) (Public, error) {
	if err := chain.check(); err != nil {
		return p, err
	}
	for i := range min(len(chain), len(p.Changes)) {
		if chain[i] != p.Changes[i] {
			return p, fmt.Errorf("there are two accounts of change %d of the key: one is another exchange's, or made with a stolen key", i+1)
		}
	}
	switch {
	case len(chain) <= len(p.Changes):
		return p, nil
	case !slices.ContainsFunc(chain, func(c Change) bool { return c.Old == p.String() || c.New == p.String() }):
		return p, fmt.Errorf("the given key, %.16s…, is not among those that the changes of key name", p)
	}
	return Public{chain.key(len(chain)), chain}, nil
}

// LeadsTo reports whether another key is p, or one that follows it.
func (p Public) LeadsTo(later Public) bool {
	newest, err := p.Follow(later.Changes)
	return err == nil && newest.Key.Equal(later.Key) && len(newest.Changes) == len(later.Changes)
}

// Signer returns the key that must have signed a manifest with this chain, if p is to trust it.
func (p Public) Signer(chain Chain) (ed25519.PublicKey, error) {
	newest, err := p.Follow(chain)
	if err != nil || len(newest.Changes) == 0 {
		return p.Key, err
	}
	return newest.Changes.key(len(chain)), nil
}

// Allows returns why the key that the change retired cannot vouch for a day, or nil.
func (c Change) Allows(d Day) error {
	_, err := time.Parse(time.DateOnly, d.Date)
	switch {
	case err != nil || d.Number > c.Last.Number || d.Date > c.Last.Date:
		err = errors.New("this day was settled later")
	case d.Number == c.Last.Number && d != c.Last:
		err = errors.New("its last day was another")
	default:
		return nil
	}
	return fmt.Errorf("it is signed with a key that was retired at %s, and %w: fetch it again", c.Time, err)
}
