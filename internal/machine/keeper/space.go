package keeper

import (
	"fmt"

	"github.com/luma-fx/luma/internal/machine/archive"
	"github.com/luma-fx/luma/replication"
)

// A Volume is a folder that the node writes to. Each may be on a disk of its own.
type Volume struct {
	Name, Dir string
	Vital     bool // the node cannot run without room there
}

// Space is the room on a volume.
type Space struct {
	Volume string `json:"volume"`
	Free   uint64 `json:"free"`
	Size   uint64 `json:"size"`
	Low    bool   `json:"low,omitempty"`
}

// Space is low below a gibibyte or a twentieth of the disk, whichever is more.
const (
	lowBytes    = 1 << 30
	lowFraction = 20
)

func (k *Keeper) space() (all []Space) {
	for _, v := range k.Volumes {
		free, size := archive.Room(v.Dir)
		all = append(all, Space{v.Name, free, size, free < max(lowBytes, size/lowFraction, 2*k.MinFree)})
	}
	return all
}

// guardSpace stops the node while it can still do so in good order.
func (k *Keeper) guardSpace() {
	for _, v := range k.Volumes {
		if !v.Vital {
			continue
		}
		if free, _ := archive.Room(v.Dir); free < k.MinFree {
			_ = k.Venue.Archive().Stop(fmt.Errorf("%w: %s has %d bytes free, and needs %d", replication.ErrDiskFull, v.Dir, free, k.MinFree))
		}
	}
}
