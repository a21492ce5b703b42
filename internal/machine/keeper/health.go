package keeper

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/machine/archive"
	"github.com/luma-fx/luma/replication"
)

// Health is what a node says of itself.
type Health struct {
	Standby bool `json:"standby,omitempty"`
	// Origin is where browsers reach it.
	Origin string `json:"origin,omitempty"`
	// Sound says that its history and its records have no known damage.
	Sound bool          `json:"sound"`
	Lost  []archive.Day `json:"lost,omitempty"`
	// Damage is the first thing that is wrong with its archive or its cold folder.
	Damage   string    `json:"damage,omitempty"`
	Space    []Space   `json:"space"`
	Clock    time.Time `json:"clock"`
	Scrubbed time.Time `json:"scrubbed,omitzero"`

	// Skew is how far that clock was ahead of the exchange's time, if the node that asked knew that.
	Skew  time.Duration `json:"-"`
	heard time.Time
}

const (
	watchInterval = 2 * time.Second
	patience      = 3 * time.Second
	// healthLife is how long a node's word counts for.
	healthLife = 8 * time.Second
)

func (k *Keeper) own() Health {
	damage := k.Venue.Archive().Damage()
	h := Health{Standby: k.Standby, Origin: k.Origin, Space: k.space(), Clock: k.Clock()}
	h.Sound = damage.History == nil && damage.Records == nil && k.Venue.OpenDay() != 0
	for _, lost := range damage.Journals {
		h.Lost = append(h.Lost, lost.Day)
	}
	k.date(&h)
	k.mu.Lock()
	defer k.mu.Unlock()
	h.Scrubbed = k.scrubs
	switch {
	case len(damage.Journals) > 0 && damage.Journals[0].Date != 0:
		first := damage.Journals[0]
		h.Damage = fmt.Sprintf("%v (its file is %s)", first, first.ColdName())
		if last := len(damage.Journals) - 1; last > 0 {
			h.Damage += fmt.Sprintf(", and %d more, up to %v", last, damage.Journals[last].Extent)
		}
		if damage.History != nil && !errors.Is(damage.History, error(first)) {
			h.Damage += fmt.Sprint("; ", damage.History)
		}
	case damage.Err() != nil:
		h.Damage = damage.Err().Error()
	case k.stuck != nil:
		h.Damage = k.stuck.Error()
	}
	return h
}

func (k *Keeper) date(h *Health) {
	h.heard = time.Now()
	if s := k.group.Status(); s.Ready {
		h.Skew = h.Clock.Sub(s.Time)
	}
}

// Health returns that of this node, and the last word of each other member. One that has fallen silent is known only
// as a standby or not.
func (k *Keeper) Health() map[replication.NodeID]Health {
	all := map[replication.NodeID]Health{}
	if !k.enter() {
		return all
	}
	defer k.work.Done()
	status := k.group.Status()
	all[status.ID] = k.own()
	k.mu.Lock()
	defer k.mu.Unlock()
	for _, m := range status.Members {
		if h, known := k.peers[m.ID]; known && time.Since(h.heard) < healthLife {
			all[m.ID] = h
		} else if known {
			all[m.ID] = Health{Standby: h.Standby}
		}
	}
	return all
}

// LastWord returns what another node said last, however long ago.
func (k *Keeper) LastWord(node replication.NodeID) Health {
	k.mu.Lock()
	defer k.mu.Unlock()
	return k.peers[node]
}

// peersThat returns the other nodes whose recent word passes a test.
func (k *Keeper) peersThat(test func(Health) bool) []replication.NodeID {
	k.mu.Lock()
	defer k.mu.Unlock()
	return slices.DeleteFunc(slices.Sorted(maps.Keys(k.peers)), func(n replication.NodeID) bool {
		return time.Since(k.peers[n].heard) > healthLife || !test(k.peers[n])
	})
}

// surveyed reports whether every other voter has said lately how it is.
func (k *Keeper) surveyed() bool {
	status, heard := k.group.Status(), k.peersThat(func(Health) bool { return true })
	return !slices.ContainsFunc(status.Members, func(m replication.Member) bool {
		return m.Voter && m.Live && m.ID != status.ID && !slices.Contains(heard, m.ID)
	})
}

func (k *Keeper) watch() {
	for ok := true; ok; ok = k.sleep(watchInterval) {
		k.guardSpace()
		status := k.group.Status()
		var asking sync.WaitGroup
		for _, m := range status.Members {
			// The release of edition 1 cannot be asked.
			if m.ID != status.ID && m.Live && k.Venue.NewestEditionOf(m.ID) > edition.First {
				asking.Go(func() { k.askHealth(m.ID) })
			}
		}
		asking.Wait()
	}
}

func (k *Keeper) askHealth(node replication.NodeID) {
	ctx, cancel := context.WithTimeout(k.life, patience)
	defer cancel()
	var h Health
	if k.group.Ask(ctx, node, []byte("{}"), func(r io.Reader) error { return json.NewDecoder(r).Decode(&h) }) == nil {
		k.date(&h)
		k.mu.Lock()
		defer k.mu.Unlock()
		k.peers[node] = h
	}
}

func (k *Keeper) catchUp() error {
	ctx, cancel := context.WithTimeout(k.life, patience)
	defer cancel()
	return k.group.Barrier(ctx)
}
