// Package archive is a replica's history and its checkpoint, in Pebble.
//
// It has no write-ahead log of its own, because the Raft log is one. After a crash the archive holds its last
// checkpoint and perhaps some later records, and the log is replayed from that checkpoint. Every record's key and
// value follow from the log alone, so the replay puts the same records in the same places and nothing is doubled.
package archive

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"log/slog"
	"sync"
	"sync/atomic"

	"github.com/cockroachdb/pebble"
	"github.com/cockroachdb/pebble/vfs"
)

// Format is the version of the keys and records that this release writes.
const Format = 1

var errClosed = errors.New("the archive is closed")

// Options say where an archive is.
type Options struct {
	Dir  string
	Cold string       // the folder of the days that have left the history
	FS   vfs.FS       // nil means the disk
	Log  *slog.Logger // nil means silence
	// Fatal ends the process, on a failure that Pebble cannot return from. Nil means a panic.
	Fatal func(error)
}

// An Archive has one writer, and any number of readers. Readers see what has been committed.
type Archive struct {
	options   Options
	fs        vfs.FS
	cache     *pebble.Cache
	key       key
	stretch   key // of the last record put in the history
	savedDay  Day // of the last checkpoint
	savedKept Day // as the last checkpoint stored kept
	paged     pageCount
	scratch   *scratch          // nil, but in a dry run
	tally     *Tally            // nil under edition 1
	reach     atomic.Uint64     // see reachKey
	chores    chan func() error // for the writer

	mu            sync.RWMutex // held by readers, so that Close waits for them
	history, rest store

	kept      atomic.Uint32 // the first Day whose sent messages have not been dropped
	bookmarks sync.Map      // by trader
	rechecked sync.Map      // the cold files that have failed, by day

	exports atomic.Int32 // that are open
	harm    harm

	failure sync.Once
	failed  chan struct{}
	err     error
}

// Open opens an archive, or creates one.
func Open(options Options) (*Archive, error) {
	if options.Log == nil {
		options.Log = slog.New(slog.DiscardHandler)
	}
	a := &Archive{
		options: options, fs: cmp.Or(options.FS, vfs.Default), cache: pebble.NewCache(32 << 20),
		chores: make(chan func() error), failed: make(chan struct{}),
	}
	if err := a.openRest(); err != nil {
		return nil, errors.Join(a.fail(err), a.Close())
	}
	if err := a.admit(); err != nil {
		return nil, errors.Join(err, a.Close())
	}
	if a.hasAside() {
		a.noteAside()
	}
	err := a.openHistory()
	if err != nil && saysDamage(err) {
		_ = a.hurtHistory(err)
		err = a.setAside()
	}
	if err != nil {
		return nil, errors.Join(a.fail(err), a.Close())
	}
	return a, nil
}

// admit refuses an archive that this release must not use, and stamps a new one.
func (a *Archive) admit() error {
	format, err := a.get(key{formatKey})
	switch {
	case err != nil:
		return err
	case format == nil:
		a.put(key{formatKey}, []byte{Format})
		return a.sync(&a.rest)
	case len(format) != 1 || format[0] > Format:
		return fmt.Errorf("the archive in %s: %w", a.options.Dir, newerFormat(format))
	}
	reason, err := a.get(key{condemnedKey})
	if reason != nil {
		return errors.New(string(reason))
	}
	kept, errKept := a.get(key{keptKey})
	if len(kept) == 4 {
		a.savedKept = Day(binary.BigEndian.Uint32(kept))
		a.kept.Store(uint32(a.savedKept))
	}
	reach, errReach := a.get(reachKey)
	if len(reach) == 8 {
		a.reach.Store(binary.BigEndian.Uint64(reach))
	}
	return cmp.Or(err, errKept, errReach)
}

func newerFormat(format []byte) error {
	return fmt.Errorf("it has format version %d, and this release reads up to %d: run a newer release",
		append(format, 0)[0], Format)
}

// Condemn makes every later Open fail with this reason.
func (a *Archive) Condemn(reason error) error {
	a.put(key{condemnedKey}, []byte(reason.Error()))
	return a.sync(&a.rest)
}

// Close drops what came after the last checkpoint and is not on disk yet.
func (a *Archive) Close() error {
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.cache != nil {
		a.cache.Unref()
		a.cache = nil
	}
	return errors.Join(a.history.close(), a.rest.close())
}

// fail records the first failure of the disk. From then on nothing is committed, which stops the replica.
func (a *Archive) fail(err error) error {
	a.failure.Do(func() {
		a.err = fmt.Errorf("the archive in %s cannot be used: %w (if the disk is full, free some space and start "+
			"the node again; if a file is damaged, replace the node with 'luma node replace', "+
			"or 'luma restore' a sole one)", a.options.Dir, err)
		close(a.failed)
	})
	return a.err
}

// note keeps a failure for Commit to return.
func (a *Archive) note(err error) {
	if err != nil {
		_ = a.fail(err)
	}
}

func (a *Archive) storeOf(k key) *store {
	if k[0] == historyKey {
		return &a.history
	}
	return &a.rest
}

func (a *Archive) put(k key, value []byte) {
	if a.scratch != nil {
		a.scratch.put(k, value)
		return
	}
	if k[0] == historyKey {
		a.enter(k)
	}
	a.note(a.storeOf(k).pending.Set(k, value, nil))
}

func (a *Archive) deleteRange(from, to key) {
	if a.scratch == nil {
		a.note(a.storeOf(from).pending.DeleteRange(from, to, nil))
	}
}

// Commit makes what has been put visible to readers.
func (a *Archive) Commit() error {
	if a.scratch != nil {
		return nil
	}
	select {
	case <-a.failed:
		return a.err
	default:
	}
	// Whoever finds a settled day must find its journal, so the history goes first.
	if err := errors.Join(a.history.commit(), a.rest.commit()); err != nil {
		return a.fail(err)
	}
	select {
	case chore := <-a.chores:
		return chore()
	default:
		return nil
	}
}

// sync commits, and waits until all of one store is on disk.
func (a *Archive) sync(s *store) error {
	if err := a.Commit(); err != nil {
		return err
	}
	return a.flush(s.db)
}

func (a *Archive) flush(db *pebble.DB) error {
	flushed, err := db.AsyncFlush()
	if err != nil {
		return a.fail(err)
	}
	// Pebble retries a failed flush for ever, so a full disk shows only as a background error.
	select {
	case <-flushed:
		return nil
	case <-a.failed:
		return a.err
	}
}

// scan lets read use an iterator over the keys that start with prefix.
func (a *Archive) scan(prefix key, read func(*pebble.Iterator)) error {
	return a.scanRange(prefix, prefix.successor(), read)
}

func (a *Archive) scanRange(from, to key, read func(*pebble.Iterator)) error {
	scratch := a.scratch
	if scratch != nil {
		a = scratch.under
	}
	a.mu.RLock()
	defer a.mu.RUnlock()
	db := a.storeOf(from).db
	if db == nil {
		return errClosed
	}
	var source pebble.Reader = db
	if scratch != nil && from[0] != historyKey {
		source = scratch.overlay
	}
	it := source.NewIter(&pebble.IterOptions{LowerBound: from, UpperBound: to})
	read(it)
	switch err := it.Close(); {
	case err == nil:
		return nil
	case from[0] == historyKey:
		return a.hurtHistory(err)
	default:
		return a.fail(err)
	}
}

// get returns a copy of a value, or nil.
func (a *Archive) get(k key) (value []byte, err error) {
	err = a.scan(k, func(it *pebble.Iterator) {
		if it.First() && bytes.Equal(it.Key(), k) {
			value = bytes.Clone(it.Value())
		}
	})
	return value, err
}
