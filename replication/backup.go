package replication

import (
	"bufio"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"strings"

	"github.com/luma-fx/luma/internal/batch"
	"github.com/luma-fx/luma/internal/wire"
)

// A backup is a machine's snapshot in gzip, whose checksum covers it all. The header has this name, the format and any note.
const backupName = "luma-backup"

// Backup writes everything committed before the call to w, while the node carries on. The context bounds the wait for
// a quorum, and not the writing.
func (r *Replica) Backup(ctx context.Context, w io.Writer) error {
	return r.BackupOf(ctx, backuperOf(r.store.machine), w)
}

// BackupOf is Backup, with another view of the machine than its own.
func (r *Replica) BackupOf(ctx context.Context, view Backuper, w io.Writer) error {
	if err := r.Barrier(ctx); err != nil {
		return err
	}
	snapshot, err := r.store.snapshot(func(p *position) (Snapshot, error) { return view.Backup(p.mark(), p.successor()) })
	if err != nil {
		return err
	}
	return writeBackup(w, "", func(z io.Writer) error { return r.store.write(snapshot, z) })
}

// successor returns the mark of a new group, which starts a log of its own, and carries on the index and the time of the
// batches.
func (p *position) successor() []byte {
	return (&position{origin: p.sequencer.Index() + 1, sequencer: p.sequencer.Successor()}).mark()
}

// A Backuper is a [Machine] that takes its backups otherwise than its snapshots.
type Backuper interface {
	// Backup is Snapshot under the mark of a new group. Whatever it makes durable on the way must have its own mark.
	Backup(own, successor []byte) (Snapshot, error)
}

type plainBackuper struct{ Machine }

func (m plainBackuper) Backup(_, successor []byte) (Snapshot, error) { return m.Snapshot(successor) }

func backuperOf(machine Machine) Backuper {
	if m, ok := machine.(Backuper); ok {
		return m
	}
	return plainBackuper{machine}
}

func writeBackup(w io.Writer, note string, content func(io.Writer) error) error {
	z, _ := gzip.NewWriterLevel(w, gzip.BestSpeed) // The level is valid.
	version := wire.Writer(nil)
	batch.Version(&version, format)
	z.Name, z.Extra, z.Comment = backupName, version.Buffer(), commentOf(note)
	if err := content(z); err != nil {
		return fmt.Errorf("write the backup: %w", err)
	}
	return z.Close()
}

// plain returns as much of a note as a gzip header takes.
func plain(note string) string {
	const longest = 300
	return strings.Map(func(r rune) rune { return min(max(r, ' '), '~') }, note[:min(len(note), longest)])
}

// commentOf puts a checksum before a note, since gzip's leaves out the header. That of [seal] is not text.
func commentOf(note string) string {
	if note = plain(note); note == "" {
		return ""
	}
	return fmt.Sprintf("%08x %s", crc32.ChecksumIEEE([]byte(note)), note)
}

func noteIn(comment string) (string, error) {
	_, note, _ := strings.Cut(comment, " ")
	if commentOf(note) != comment {
		return "", errors.New("the backup's note is damaged: use another")
	}
	return note, nil
}

// BackupNote returns what [BackupStopped] had to leave out of a backup, or "".
func BackupNote(backup io.ReadSeeker) (note string, err error) {
	err = readBackup(backup, func(z *gzip.Reader) error {
		note, err = noteIn(z.Comment)
		return err
	})
	return note, err
}

// Restore fills a new machine from a backup, and closes it. Restore the same backup on each founder of a new group,
// whose ids and addresses may differ from the old one's, and then [Start] them. The backup is checked whole first.
func Restore(backup io.ReadSeeker, machine Machine) (err error) {
	if err := readBackup(backup, drain); err != nil {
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
	return readBackup(backup, func(r *gzip.Reader) error {
		if mark, err = machine.Restore(r); err != nil {
			return machineFault("restore the backup", err)
		}
		return new(position).load(mark)
	})
}

func drain(backup *gzip.Reader) error {
	if _, err := io.Copy(io.Discard, backup); err != nil {
		return fmt.Errorf("the backup is damaged or cut short (%w): use another", err)
	}
	return nil
}

func readBackup(backup io.ReadSeeker, read func(*gzip.Reader) error) error {
	if _, err := backup.Seek(0, io.SeekStart); err != nil {
		return fmt.Errorf("read the backup: %w", err)
	}
	in := bufio.NewReader(backup)
	z, err := gzip.NewReader(in)
	if err != nil || z.Name != backupName {
		return errors.New("this file is not a backup, or its start is damaged")
	}
	version := wire.Reader(z.Extra)
	batch.Version(&version, format)
	if version.Err() != nil {
		return fmt.Errorf("read the backup: %w", version.Err())
	}
	z.Multistream(false)
	if err := read(z); err != nil {
		return err
	}
	if n, err := z.Read(make([]byte, 1)); n == 0 && errors.Is(err, io.EOF) {
		if _, err := in.Peek(1); err == nil {
			return errors.New("the file goes on after the end of the backup")
		}
	}
	return nil
}
