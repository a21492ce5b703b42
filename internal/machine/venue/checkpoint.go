package venue

import (
	"errors"
	"fmt"
	"io"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/machine/archive"
	"github.com/luma-fx/luma/internal/wire"
	"github.com/luma-fx/luma/replication"
	"github.com/luma-fx/luma/session"
)

// Open opens the archive and loads its checkpoint.
func (v *Venue) Open() (mark []byte, err error) {
	if v.archive, err = archive.Open(v.config.Archive); err != nil {
		return nil, err
	}
	if mark, err = v.load(); err != nil {
		return nil, errors.Join(err, v.archive.Close())
	}
	return mark, nil
}

// Close closes the archive.
func (v *Venue) Close() error {
	if v.config.Closing != nil {
		v.config.Closing()
	}
	return v.archive.Close()
}

// Checkpoint makes everything that has been applied durable.
func (v *Venue) Checkpoint(mark []byte) error {
	cp := v.capture()
	cp.Mark = mark
	defer v.checkpoints.Add(1)
	return v.archive.Save(cp)
}

// Checkpoints returns how many have been written since the venue was made.
func (v *Venue) Checkpoints() uint64 { return v.checkpoints.Load() }

// Snapshot returns the state and the archive without its cold days, for a replica that joins or has fallen behind.
func (v *Venue) Snapshot(mark []byte) (replication.Snapshot, error) {
	return v.snapshot(archive.Live, mark, mark)
}

// Backup returns the state and all of the archive.
func (v *Venue) Backup(own, successor []byte) (replication.Snapshot, error) {
	return v.snapshot(archive.Whole, own, successor)
}

// A Salvager is a venue whose backups leave out the journals that are lost.
type Salvager struct{ *Venue }

// Backup returns the state and all of the archive that is sound.
func (s Salvager) Backup(own, successor []byte) (replication.Snapshot, error) {
	return s.snapshot(archive.Salvage, own, successor)
}

func (v *Venue) snapshot(scope archive.Scope, own, exported []byte) (replication.Snapshot, error) {
	if err := v.Checkpoint(own); err != nil {
		return nil, err
	}
	export, err := v.Export(scope)
	if err != nil {
		return nil, err
	}
	export.Mark = exported
	return export, nil
}

// Restore jumps to a snapshot. This node's traders missed what lay between, so they must log on again.
func (v *Venue) Restore(r io.Reader) (mark []byte, err error) {
	if err := v.archive.Import(r); err != nil {
		return nil, err
	}
	v.closeLocal()
	if mark, err = v.load(); err != nil {
		return nil, err
	}
	v.closeLocal()
	return mark, nil
}

func (v *Venue) closeLocal() {
	for l := range v.loggedOn {
		v.tell(l.node, notice{kind: closed, conn: l.conn, why: "this node fell behind the exchange"})
	}
	v.post.hand(v.outlet)
}

// capture returns the state, between two batches. Later batches do not change it.
func (s *state) capture() archive.Checkpoint {
	var exchange session.Snapshot
	if s.exchange != nil {
		exchange = s.exchange.Snapshot()
	}
	c := wire.Writer([]byte{byte(s.format())})
	s.code(&c, &exchange.State)
	return archive.Checkpoint{State: c.Buffer(), Day: s.journal.day, Pages: exchange.Pages}
}

// format returns the version of a checkpoint's encoding: the edition that a release must have to go on from it.
func (s *state) format() edition.Edition {
	if s.exchange == nil {
		return edition.First
	}
	return max(s.exchange.Edition(), s.nextEdition)
}

func (v *Venue) load() (mark []byte, err error) {
	cp, err := v.archive.Load()
	if err != nil || len(cp.State) == 0 {
		return nil, err
	}
	if format := edition.Edition(cp.State[0]); format > edition.Newest {
		return nil, fmt.Errorf("the data has format version %d, and this release reads up to %d: run a newer release",
			format, edition.Newest)
	}
	loaded, err := stateOf(cp)
	if err != nil {
		return nil, fmt.Errorf("the checkpoint in %s cannot be read: %w", v.config.Archive.Dir, err)
	}

	v.mu.Lock()
	defer v.mu.Unlock()
	v.state = loaded
	v.roll.start()
	v.usage.forget()
	if v.exchange != nil {
		v.mirror()
		for _, o := range v.observers {
			o.Restored(v.exchange)
		}
	}
	contents, err := v.contents()
	if err != nil {
		return nil, err
	}
	if contents.Records != nil {
		v.archive.TallyIn(&v.tally)
	}
	// A snapshot only adds records, and may have skipped the settlements that dropped some.
	v.forgetOldMessages()
	v.archive.Inspect(contents)
	return cp.Mark, v.archive.Commit()
}

func stateOf(cp archive.Checkpoint) (s state, err error) {
	exchange, c := session.Snapshot{Pages: cp.Pages}, wire.Reader(cp.State[1:])
	s.code(&c, &exchange.State)
	if err = c.Finish(); err == nil && len(exchange.State) > 0 {
		s.exchange, err = session.Restore(exchange)
	}
	return s, err
}

func (s *state) code(c *wire.Coder, exchange *[]byte) {
	wire.Int(c, &s.now)
	wire.Int(c, &s.timersAt)
	wire.Slice(c, &s.heard, func(c *wire.Coder, h *heard) {
		wire.Uint(c, &h.node)
		wire.Int(c, &h.at)
	})
	wire.Bytes(c, exchange)
	if len(*exchange) == 0 {
		return
	}
	wire.String(c, &s.compID)
	wire.Uint(c, &s.reports)
	wire.Uint(c, &s.actions)
	wire.Slice(c, &s.logins, wire.Framed)
	s.journal.code(c)
	traders := s.traders
	var at edition.Edition // A reader goes by what it finds.
	if s.exchange != nil {
		at = s.exchange.Edition()
	}
	wire.Slice(c, &traders, func(c *wire.Coder, t **trader) { codeTrader(c, t, at) })
	if c.Reading() {
		s.indexLogins()
		for _, t := range traders {
			s.enrol(t)
		}
	}
	if c.Added(edition.Second, s.nextEdition != 0 || at >= edition.Second) {
		wire.Int(c, &s.nextEdition)
		wire.Bool(c, &s.restored)
		codeEchoes(c, &s.echoes)
		s.approvals.code(c)
		s.tally.Code(c)
		s.clocks.code(c)
		s.outage.code(c)
		s.keyring.code(c)
	}
}
