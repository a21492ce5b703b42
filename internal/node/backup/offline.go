package backup

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"

	"github.com/luma-fx/luma/internal/machine/archive"
	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/node/deploy"
	"github.com/luma-fx/luma/replication"
)

// Offline writes a backup of a stopped node. It changes nothing of the node's, and works on copies under scratch.
func Offline(n *deploy.Node, scratch string, salvage bool, w io.Writer) (Summary, error) {
	data, errData := filepath.Abs(n.Path("data"))
	scratch, err := filepath.Abs(scratch)
	if inside, _ := filepath.Rel(data, scratch); err != nil || errData != nil || filepath.IsLocal(inside) {
		return Summary{}, cmp.Or(err, errData, fmt.Errorf("write the backup outside %s", data))
	}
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
	summary, err := fromCopies(n, dir, salvage, w)
	// A person knows the files by their own names.
	summary.Note = strings.ReplaceAll(summary.Note, dir, n.Path("data"))
	if err != nil {
		err = errors.New(strings.ReplaceAll(err.Error(), dir, n.Path("data")))
	}
	return summary, err
}

func fromCopies(n *deploy.Node, dir string, salvage bool, w io.Writer) (Summary, error) {
	c, m := n.Replication(), &stopped{salvage: salvage}
	log, state := c.Dir, filepath.Join(dir, "archive")
	c.Dir = filepath.Join(dir, "raft")
	if err := copyTree(log, c.Dir); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return Summary{}, err
	}
	remains, err := replication.BackupStopped(c, func() (replication.Machine, error) {
		m.Venue = venue.New(venue.Config{Archive: archive.Options{Dir: state, Cold: n.ColdDir()}})
		return m, errors.Join(os.RemoveAll(state), copyTree(n.ArchiveDir(), state))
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

// copyTree copies what links lead to, since a copy of a link would let the original be changed.
func copyTree(from, to string) error {
	if err := os.CopyFS(to, os.DirFS(from)); err != nil {
		return err
	}
	return fs.WalkDir(os.DirFS(from), ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.Type() != fs.ModeSymlink {
			return err
		}
		return errors.Join(os.Remove(filepath.Join(to, path)), copyTree(filepath.Join(from, path), filepath.Join(to, path)))
	})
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
	salvage bool
	summary Summary
}

func (m *stopped) Backup(own, successor []byte) (replication.Snapshot, error) {
	if m.salvage {
		return venue.Salvager{Venue: m.Venue}.Backup(own, successor)
	}
	return m.Venue.Backup(own, successor)
}

func (m *stopped) Close() error {
	m.summary = summarize(m.Venue, "")
	return m.Venue.Close()
}
