package replication

import (
	"encoding/binary"
	"errors"
	"fmt"
	"os"
	"path/filepath"
)

// Pebble takes damage in its write-ahead file for the torn end of a crash, and silently drops all that follows. So the
// node notes elsewhere how far it has applied, and will not start on a shorter log. The note is not synced: one that
// is stale or missing only proves less.
const watermarkFile = "APPLIED"

func (r *Replica) watermarkPath() string { return filepath.Join(r.config.Dir, watermarkFile) }

// keepWatermark writes it once more at the end, since a node that a fault or a fence stops makes no checkpoint.
func (r *Replica) keepWatermark() {
	r.every(surveyInterval, r.writeWatermark)
	_ = r.writeWatermark() // The disk may be the fault.
}

func (r *Replica) writeWatermark() error {
	f, err := os.OpenFile(r.watermarkPath(), os.O_WRONLY|os.O_CREATE, 0o600)
	if err == nil {
		_, err = f.Write(seal(binary.BigEndian.AppendUint64(nil, r.store.lastEntry())))
		err = errors.Join(err, f.Close())
	}
	if err != nil {
		return logFault(err.Error())
	}
	return nil
}

// checkWatermark makes sure that the log holds every entry that this node is known to have applied.
func (r *Replica) checkWatermark(checkpointed uint64) error {
	applied := checkpointed
	data, _ := os.ReadFile(r.watermarkPath())
	if note, ok := unseal(data); ok && len(note) == 8 {
		applied = max(applied, binary.BigEndian.Uint64(note))
	}
	log, err := r.host.GetLogReader(shard)
	if err != nil {
		return nil // the node has read of its own removal, and is about to say so
	}
	if _, last := log.GetRange(); last < applied {
		return logFault(fmt.Sprintf("it ends at entry %d, and this node had applied entry %d", last, applied))
	}
	return nil
}
