package archive

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"io"

	"github.com/cockroachdb/pebble"
)

// A Scope says how much an export holds.
type Scope int

// The scopes.
const (
	// Live leaves out the days that are due in the cold folder, which a node that joins fetches later.
	Live Scope = iota
	// Whole is a backup.
	Whole
	// Salvage is Whole without the journals that are damaged.
	Salvage
	// History is Live's journals and FIX messages alone, for [Archive.Refill].
	History
)

// An Export is the archive as it was at one moment.
type Export struct {
	// Mark, if it is set, takes the place of the checkpoint's.
	Mark []byte

	archive       *Archive
	contents      Contents
	scope         Scope
	history, rest *pebble.Snapshot
	ahead         bool // of the state, so the records cannot be held to its tally

	out sink
	buf []byte
}

// Export captures the archive between two batches. Only one that has just been saved can be imported. The writer may
// carry on while it is written out.
func (a *Archive) Export(c Contents, scope Scope) (*Export, error) {
	a.mu.RLock()
	defer a.mu.RUnlock()
	if a.history.db == nil {
		return nil, errClosed
	}
	a.exports.Add(1)
	return &Export{
		archive: a, contents: c, scope: scope, history: a.history.db.NewSnapshot(), rest: a.rest.db.NewSnapshot(),
		ahead: c.Records != nil && a.reach.Load() > c.Records.count,
	}, nil
}

// WriteTo streams the export, and checks it on the way. One that fails ends before its checkpoint, so nobody takes it in.
func (e *Export) WriteTo(w io.Writer) (int64, error) {
	e.out, e.buf = sink{Writer: w}, []byte{Format}
	lenient := e.scope == Salvage || e.scope == Live && e.archive.harm.forgone.Load()
	var err error
	for _, j := range e.contents.Journals {
		if err = e.day(j); lenient && errors.Is(err, ErrDamaged) {
			err = nil
		}
		if err != nil {
			return e.out.written, err
		}
	}
	if e.scope == History {
		e.add(key{checkpointKey}, nil)
	} else {
		err = e.records()
	}
	return e.out.written, cmp.Or(e.out.err, err)
}

func (e *Export) add(k key, value []byte) {
	if e.buf = appendRecord(e.buf, k, value); len(e.buf) >= readStep || k[0] == checkpointKey {
		_, _ = e.out.Write(e.buf) // The sink keeps the error.
		e.buf = e.buf[:0]
	}
}

func (e *Export) day(j Extent) error {
	a := e.archive
	if j.Day < e.contents.ColdBefore && (e.scope == Live || e.scope == History) {
		return nil
	}
	err := e.hotDay(j)
	if err != nil && e.out.err == nil && (a.hasCold(j) || j.Day < e.contents.ColdBefore && a.options.Cold != "") {
		err = a.readCold(j, &partWriter{e, Place{Day: j.Day}})
	}
	return a.judge(j, err, &e.out)
}

func (e *Export) hotDay(j Extent) error {
	p := j.proof()
	it := e.history.NewIter(&pebble.IterOptions{LowerBound: key{historyKey}.day(j.Day), UpperBound: key{historyKey}.day(j.Day + 1)})
	for it.First(); it.Valid() && e.out.err == nil; it.Next() {
		k := it.Key()
		if k[stretchKey] == journalPart && p.size < p.Size && binary.BigEndian.Uint64(k[stretchKey+1:]) == p.size {
			_, _ = p.Write(it.Value()) // A hash takes everything.
		}
		e.add(k, it.Value())
	}
	if err := it.Close(); err != nil {
		_ = e.archive.hurtHistory(err)
		return err
	}
	return p.check()
}

// A partWriter turns a journal back into records of the history.
type partWriter struct {
	export *Export
	at     Place
}

func (w *partWriter) Write(part []byte) (int, error) {
	w.export.add(key{historyKey}.stretch(w.at).part(journalPart).number(w.at.Offset), part)
	w.at.Offset += uint64(len(part))
	return len(part), w.export.out.err
}

func (e *Export) records() error {
	var found Tally
	var head []byte
	it := e.rest.NewIter(&pebble.IterOptions{LowerBound: key{tallyKey}})
	for it.First(); it.Valid() && e.out.err == nil; it.Next() {
		k := key(it.Key())
		if k[0] == checkpointKey {
			head = bytes.Clone(it.Value())
			continue
		}
		if k.tallied() {
			found.add(k, it.Value())
		}
		e.add(k, it.Value())
	}
	if err := it.Close(); err != nil {
		return e.archive.fail(err)
	}
	switch agreed := e.contents.Records; {
	case agreed == nil || e.out.err != nil || e.ahead && e.scope == Live:
	case agreed.agrees(found) != nil:
		return e.archive.hurtRecords(agreed.agrees(found))
	}
	if e.Mark != nil {
		head = withMark(head, e.Mark)
	}
	e.add(key{checkpointKey}, head)
	return nil
}

// Close releases the export.
func (e *Export) Close() error {
	defer e.archive.exports.Add(-1)
	return errors.Join(e.history.Close(), e.rest.Close())
}
