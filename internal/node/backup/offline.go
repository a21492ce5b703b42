package backup

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"

	"github.com/luma-fx/luma/internal/machine/archive"
	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/node/deploy"
	"github.com/luma-fx/luma/replication"
)

// Offline writes a backup of a stopped node. It changes nothing of the node's, and works on copies under scratch.
func Offline(n *deploy.Node, scratch string, salvage bool, w io.Writer) (Summary, error) {
	release, err := lock(n)
	if err != nil {
		return Summary{}, err
	}
	defer release()
	dir, err := os.MkdirTemp(scratch, ".luma-backup-")
	if err != nil {
		return Summary{}, err
	}
	defer os.RemoveAll(dir)

	c, m := n.Replication(), &stopped{scope: archive.Whole}
	if salvage {
		m.scope = archive.Salvage
	}
	log, state := c.Dir, filepath.Join(dir, "archive")
	c.Dir = filepath.Join(dir, "raft")
	if err := os.CopyFS(c.Dir, os.DirFS(log)); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return Summary{}, err
	}
	remains, err := replication.BackupStopped(c, func() (replication.Machine, error) {
		m.Venue = venue.New(venue.Config{Archive: archive.Options{Dir: state, Cold: n.ColdDir()}})
		return m, errors.Join(os.RemoveAll(state), os.CopyFS(state, os.DirFS(n.ArchiveDir())))
	}, w)
	switch short := remains.Short; {
	case errors.Is(err, archive.ErrDamaged):
		return m.summary, fmt.Errorf("%w; %w", m.Archive().Damage().Err(), ErrIncomplete)
	case err != nil:
		return m.summary, err
	case m.summary.Time.IsZero():
		return m.summary, fmt.Errorf("node %d has not received the exchange's state", n.ID)
	case short != nil && !salvage && !errors.Is(short, replication.ErrPanicked):
		return m.summary, fmt.Errorf("the node's log cannot be used to its end: %w; %w", short, ErrIncomplete)
	case short != nil:
		m.summary.Note = short.Error()
	}
	return m.summary, nil
}

// lock keeps the node from starting, and fails if it runs.
func lock(n *deploy.Node) (release func(), err error) {
	if _, err := os.Stat(n.ArchiveDir()); err != nil {
		return nil, fmt.Errorf("node %d has no state in this folder: %w", n.ID, err)
	}
	held, err := archive.Lock(n.ArchiveDir())
	switch {
	case errors.Is(err, syscall.EROFS):
		return func() {}, nil
	case errors.Is(err, syscall.EAGAIN):
		return nil, fmt.Errorf("node %d is running: stop it first, or leave out --offline", n.ID)
	case err != nil:
		return nil, err
	}
	return func() { held.Close() }, nil
}

// stopped is the machine of a stopped node, which sums itself up as its backup ends.
type stopped struct {
	*venue.Venue
	scope   archive.Scope
	summary Summary
}

func (m *stopped) Backup(mark []byte) (replication.Snapshot, error) {
	return m.SnapshotOf(m.scope, mark)
}

func (m *stopped) Close() error {
	m.summary = summarize(m.Venue, "")
	return m.Venue.Close()
}
