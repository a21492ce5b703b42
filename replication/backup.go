package replication

import (
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/luma-fx/luma/internal/batch"
	"github.com/luma-fx/luma/internal/wire"
)

// A backup is a machine's snapshot in gzip, whose checksum covers it all. The header has this name and the format.
const backupName = "luma-backup"

// Backup writes everything committed before the call to w, while the node carries on. The context bounds the wait for
// a quorum, and not the writing.
func (r *Replica) Backup(ctx context.Context, w io.Writer) error {
	if err := r.Barrier(ctx); err != nil {
		return err
	}
	z, err := gzip.NewWriterLevel(w, gzip.BestSpeed)
	if err != nil {
		return err
	}
	version := wire.Writer(nil)
	batch.Version(&version, format)
	z.Name, z.Extra = backupName, version.Buffer()

	snapshot, err := r.store.snapshot(func(p *position) []byte {
		// The new group starts a log of its own, and carries on the index and the time of the batches.
		fresh := position{origin: p.sequencer.Index() + 1, sequencer: p.sequencer.Successor()}
		return fresh.mark()
	})
	if err != nil {
		return err
	}
	if err := r.store.write(snapshot, z); err != nil {
		return fmt.Errorf("write the backup: %w", err)
	}
	return z.Close()
}

// Restore fills a new machine from a backup, and closes it. Restore the same backup on each founder of a new group,
// whose ids and addresses may differ from the old one's, and then [Start] them. The backup is checked whole first.
func Restore(backup io.ReadSeeker, machine Machine) (err error) {
	if err := readBackup(backup, func(r io.Reader) error {
		if _, err := io.Copy(io.Discard, r); err != nil {
			return fmt.Errorf("the backup is damaged or cut short (%w): use another", err)
		}
		return nil
	}); err != nil {
		return err
	}
	mark, err := machine.Open()
	if err != nil {
		return machineFault("open the state", err)
	}
	defer func() { err = errors.Join(err, machine.Close()) }()
	if mark != nil {
		return errors.New("this node already has state: restore into a new, empty one")
	}
	return readBackup(backup, func(r io.Reader) error {
		if mark, err = machine.Restore(r); err != nil {
			return machineFault("restore the backup", err)
		}
		return new(position).load(mark)
	})
}

func readBackup(backup io.ReadSeeker, read func(io.Reader) error) error {
	if _, err := backup.Seek(0, io.SeekStart); err != nil {
		return fmt.Errorf("read the backup: %w", err)
	}
	z, err := gzip.NewReader(backup)
	if err != nil || z.Name != backupName {
		return errors.New("this file is not a backup, or its start is damaged")
	}
	version := wire.Reader(z.Extra)
	batch.Version(&version, format)
	if version.Err() != nil {
		return fmt.Errorf("read the backup: %w", version.Err())
	}
	return read(z)
}
