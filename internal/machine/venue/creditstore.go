package venue

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/luma-fx/luma/internal/machine/archive"
	"github.com/luma-fx/luma/internal/records/credits"
	"github.com/luma-fx/luma/internal/wire"
	"github.com/luma-fx/luma/session"
)

// A creditStore is the archive's credits as they are after the last action. After a crash the archive may be ahead of
// that, and what it has from there has not happened yet.
type creditStore struct {
	archive *archive.Archive
	actions uint64
	loaded  map[string]*Credit
	found   map[credits.Term][]*Credit // of any date
	// These have all that edition 1 credited, after loadFirst.
	first         map[string]*Credit
	firstByAmount map[credits.Term][]*Credit
	err           error // the first
}

func (v *Venue) creditStore() *creditStore {
	return &creditStore{archive: v.archive, actions: v.actions, loaded: map[string]*Credit{}, found: map[credits.Term][]*Credit{}}
}

// A credit's key is one of these, and then the reference that edition 1 knew it by, or its action and place in that.
const (
	firstCredit = "r"
	laterCredit = "n"
)

func codeFirstCredit(c *wire.Coder, k *Credit, action *uint64) {
	wire.Uint(c, action)
	wire.String(c, &k.Member)
	wire.String(c, &k.Currency)
	wire.Int(c, &k.Amount)
	wire.Int(c, &k.Date)
}

func (v *Venue) storeFirstCredits(made []*Credit) {
	for _, k := range made {
		if k.As != "" {
			c := wire.Writer(nil)
			codeFirstCredit(&c, k, new(v.actions+1))
			v.archive.PutCredit(credits.Fold(k.As), c.Buffer())
		}
	}
}

// storeCredits stores what the present action has made or changed. It is called once for an action.
func (v *Venue) storeCredits(changed ...*Credit) {
	action := v.actions + 1
	for i, k := range changed {
		key := cmp.Or(k.Key, string(binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint64([]byte(laterCredit), action), uint32(i))))
		c := wire.Writer(nil)
		k.Code(&c)
		v.archive.PutCreditVersion(key, action, c.Buffer())
		for _, term := range k.Terms() {
			v.archive.PutCreditTerm(string(term), k.Since(), key, action)
		}
	}
}

// load returns the latest version of a credit, or else the one that is given.
func (s *creditStore) load(key string, otherwise *Credit) *Credit {
	if k := s.loaded[key]; k != nil {
		return k
	}
	k := otherwise
	record, err := s.archive.CreditVersion(key, s.actions)
	if record != nil {
		c := wire.Reader(record)
		k = &Credit{Key: key}
		k.Code(&c)
		err = c.Finish()
	}
	s.loaded[key], s.err = k, cmp.Or(s.err, err)
	return k
}

func (s *creditStore) readFirst(folded string, record []byte) *Credit {
	k, c := &Credit{Advice: credits.Advice{Reference: folded}, Key: firstCredit + folded, As: folded}, wire.Reader(record)
	var action uint64
	codeFirstCredit(&c, k, &action)
	if s.err = cmp.Or(s.err, c.Finish()); action > s.actions {
		return nil
	}
	return k
}

func (s *creditStore) judge(f *credits.File, today session.Date) (*credits.Ruling, error) {
	s.loadFirst()
	ruling := credits.Judge(f, s, today)
	return ruling, s.err
}

// loadFirst reads all of edition 1's credits, which are otherwise found by their reference alone.
func (s *creditStore) loadFirst() {
	s.first, s.firstByAmount = map[string]*Credit{}, map[credits.Term][]*Credit{}
	err := s.archive.Credits(func(folded string, record []byte) {
		if k := s.readFirst(folded, record); k != nil {
			term := credits.AmountTerm(k.Money)
			s.first[folded], s.firstByAmount[term] = k, append(s.firstByAmount[term], k)
		}
	})
	s.err = cmp.Or(s.err, err)
}

// First implements [credits.Store].
func (s *creditStore) First(reference string) *Credit {
	folded := credits.Fold(reference)
	k := s.first[folded]
	if s.first == nil {
		record, err := s.archive.Credit(folded)
		if s.err = cmp.Or(s.err, err); record != nil {
			k = s.readFirst(folded, record)
		}
	}
	if k == nil {
		return nil
	}
	return s.load(k.Key, k)
}

// Find implements [credits.Store].
func (s *creditStore) Find(t credits.Term, since session.Date) []*Credit {
	if since != 0 {
		return s.search(t, since)
	}
	found, known := s.found[t]
	if !known {
		found = s.search(t, 0)
		s.found[t] = found
	}
	return found
}

func (s *creditStore) search(t credits.Term, since session.Date) (found []*Credit) {
	keys, err := s.archive.CreditsWith(string(t), since, s.actions)
	s.err = cmp.Or(s.err, err)
	slices.Sort(keys)
	keys = slices.Compact(keys)
	for _, k := range s.firstByAmount[t] {
		if _, listed := slices.BinarySearch(keys, k.Key); !listed && k.Date >= since {
			found = append(found, s.load(k.Key, k))
		}
	}
	for _, key := range keys {
		if k := s.load(key, nil); k != nil {
			found = append(found, k)
		}
	}
	return found
}
