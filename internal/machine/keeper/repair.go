package keeper

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/luma-fx/luma/internal/machine/archive"
	"github.com/luma-fx/luma/replication"
)

// A question is what one keeper asks of another. With no field set, it asks for the node's health.
type question struct {
	Journal archive.Day `json:"journal,omitempty"`
	History bool        `json:"history,omitempty"`
}

func (k *Keeper) ask(node replication.NodeID, q question, read func(io.Reader) error) error {
	data, _ := json.Marshal(q) // It has only plain fields.
	return k.group.Ask(k.life, node, data, read)
}

// Answer serves a peer's keeper.
func (k *Keeper) Answer(data []byte, w io.Writer) error {
	var q question
	if err := json.Unmarshal(data, &q); err != nil {
		return err
	}
	if !k.enter() {
		return errors.New("the node is starting or stopping")
	}
	defer k.work.Done()
	if q == (question{}) {
		return json.NewEncoder(w).Encode(k.own())
	}
	// The peer may have applied more than this node has yet.
	if err := k.catchUp(); err != nil {
		return err
	}
	if q.History {
		return k.check(archive.History, w)
	}
	contents, err := k.Venue.Contents()
	if err != nil || int(q.Journal) >= len(contents.Journals) {
		return errors.Join(err, fmt.Errorf("day %d is not settled", q.Journal))
	}
	_, err = io.Copy(w, k.Venue.Archive().Settled(contents.Journals[q.Journal-1]))
	return err
}

const (
	repairInterval = 250 * time.Millisecond
	// retryInterval follows a repair that could not be made.
	retryInterval = 2 * time.Second
)

func (k *Keeper) repair() {
	var told string
	for rest := time.Duration(0); k.sleep(rest); {
		rest = repairInterval
		damage := k.Venue.Archive().Damage()
		if damage.Err() == nil {
			told = ""
			continue
		}
		if found := damage.Err().Error(); found != told {
			told = found
			k.Log.Error("the archive has damage, or lacks a day", "first", found)
		}
		if err := k.mend(damage); err != nil && k.life.Err() == nil {
			k.Log.Debug("not repaired", "error", err)
			rest = retryInterval
		}
	}
}

var errNoSoundPeer = errors.New("no other node is known to have a sound copy")

func (k *Keeper) mend(damage archive.Damage) (err error) {
	a, sound := k.Venue.Archive(), k.peersThat(func(h Health) bool { return h.Sound })
	a.Forgo(len(sound) == 0 && k.surveyed())
	if damage.Records != nil && len(sound) > 0 {
		// Commands read the records, so they cannot be fetched meanwhile. If no node has better, the hash is at fault.
		return a.Stop(damage.Records)
	}
	if damage.History != nil {
		err = errNoSoundPeer
		for i := 0; i < len(sound) && err != nil; i++ {
			err = k.fetchHistory(sound[i])
		}
	}
	for _, lost := range a.Damage().Journals {
		if lost.Date != 0 && k.life.Err() == nil {
			err = errors.Join(err, k.fetchJournal(lost.Extent))
		}
	}
	return errors.Join(err, damage.Records)
}

func (k *Keeper) fetchHistory(from replication.NodeID) error {
	a := k.Venue.Archive()
	// The peer's health may be from before its own last scrub, and what is set aside here may be the better copy.
	err := k.ask(from, question{History: true}, func(r io.Reader) error {
		_, err := io.Copy(io.Discard, r)
		return err
	})
	for _, step := range []func() error{
		func() error { return a.EmptyHistory(k.life) },
		func() error { return k.ask(from, question{History: true}, a.Refill) },
		func() error { return k.check(archive.History, k.newPacer().writer(io.Discard)) },
		a.Mended,
	} {
		if err == nil {
			err = step()
		}
	}
	if err == nil {
		k.Log.Info("repaired the history", "from", from)
	}
	return err
}

// fetchJournal puts a peer's copy of a settled day in the cold folder, unless a person has.
func (k *Keeper) fetchJournal(day archive.Extent) error {
	a, peers := k.Venue.Archive(), k.peersThat(func(h Health) bool { return !slices.Contains(h.Lost, day.Day) })
	err := a.Recheck(day)
	for i := 0; i < len(peers) && err != nil; i++ {
		err = a.PutCold(day, func(w io.Writer) error {
			return k.ask(peers[i], question{Journal: day.Day}, func(r io.Reader) error {
				_, err := io.Copy(w, io.LimitReader(r, int64(day.Size)))
				return err
			})
		})
		if err == nil {
			k.Log.Info("fetched a day", "date", day.Date, "from", peers[i])
		}
	}
	return err
}
