// Package venue is the replicated machine. It wraps the exchange's rules with all that must also survive a node:
// FIX sessions, credentials, idempotency keys and the journal.
//
// Everything that a replica stores follows from the log alone. What is local to a node (its gateway, its waiting
// operators, its observer) only listens, and hears of a batch once that has been applied.
package venue

import (
	"errors"
	"fmt"
	"log/slog"
	"sync"
	"sync/atomic"

	"github.com/luma-fx/luma/internal/fix/parties"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/internal/machine/archive"
	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/internal/records/link"
	"github.com/luma-fx/luma/replication"
	"github.com/luma-fx/luma/session"
)

// Config ties a venue to its node. Only Archive is needed to restore a backup.
type Config struct {
	Node    replication.NodeID
	Archive archive.Options
	Log     *slog.Logger // nil means silence
	// Group is the rest of the cluster, as the node reaches it. It is never called by Apply itself.
	Group Group
	// Go runs work that must not hold up the log. Nil means a goroutine; a simulation keeps the work for later.
	Go func(work func())
	// Closing ends all use of the archive, which is about to be closed. Optional.
	Closing func()
}

// A Group is the log that a venue is applied from.
type Group interface {
	Propose(commands ...[]byte) error
	RequestCheckpoint()
	Voters() []replication.NodeID
	// Nodes returns every node, whether it votes or not.
	Nodes() []replication.NodeID
}

// An Observer follows the exchange on one node. It is called by the goroutine that applies the log, which also
// keeps out [Venue.Read], so it must be quick and must not call the venue. What it is given is valid during the call.
type Observer interface {
	// Recorded follows each command of the exchange.
	Recorded(x *session.Exchange, r *journal.Record)
	// Applied ends each batch, an empty one too.
	Applied(x *session.Exchange, at session.Time)
	// Restored says that the state was replaced by a snapshot, so commands were missed.
	Restored(x *session.Exchange)
}

// A Publisher is an observer that tells the market at large, and so waits until the traders have their answers.
type Publisher interface {
	// Publish follows each batch. It must not wait, but it no longer keeps out [Venue.Read].
	Publish()
}

// A Venue is one replica's machine. It implements [replication.Machine] and [link.Directory].
type Venue struct {
	config    Config
	archive   *archive.Archive
	outlet    link.Outlet
	observers []Observer

	mu sync.RWMutex
	state
	edition atomic.Int64 // the exchange's, for gateways, which ask too often to take the lock
	public  atomic.Bool  // likewise, for readers without a login

	// Used while a batch is applied.
	commands link.Codec
	builder  fix.Builder
	record   journal.Record
	post     post
	origin   replication.NodeID
	stamp    session.Time  // the origin's clock
	echo     link.Echo     // of the request that is being answered
	parties  parties.Group // that end the message which is being built

	checkpoints atomic.Uint64

	dates   sync.Map // of settled days, by number
	waiters waiters
	checks  checks
	roll    roll
	usage   usage
	trying  chan struct{} // holds a token while a dry run is under way
}

// state is what every replica has alike, and what a checkpoint holds.
type state struct {
	exchange *session.Exchange // nil until the exchange is founded
	compID   string
	now      session.Time
	logins   []Login
	loginAt  map[string]int // where each is in logins
	keyring  keyring
	traders  []*trader
	byID     map[session.TraderID]*trader
	byMember map[session.MemberID][]*trader
	heard    []heard
	timersAt session.Time
	reports  uint64 // numbers execution reports, and the like
	actions  uint64 // counts operators' actions
	journal  openJournal
	// nextEdition is that of an upgrade which waits for the next opening, or zero.
	nextEdition edition.Edition
	restored    bool                              // from a backup, and nobody has logged on since
	echoes      map[session.OrderNumber]link.Echo // of the open orders that have one
	approvals   approvals
	tally       archive.Tally
	clocks      clocks
	outage      outage
}

// New returns a venue that has not been opened.
func New(config Config) *Venue {
	if config.Log == nil {
		config.Log = slog.New(slog.DiscardHandler)
	}
	if config.Go == nil {
		config.Go = func(work func()) { go work() }
	}
	v := &Venue{config: config, trying: make(chan struct{}, 1)}
	v.roll.open = map[callID]map[replication.NodeID]edition.Edition{}
	v.roll.start()
	return v
}

// Connect gives the venue its node's gateway and observers. It must come before the log is applied.
func (v *Venue) Connect(outlet link.Outlet, observers ...Observer) {
	v.outlet, v.observers = outlet, observers
}

// The first byte of a command in the log. Lower ones are a gateway's.
const (
	genesisCommand = byte(link.LastKind) + 1 + iota
	actionCommand
	digestCommand
	emptyCommand // changes no state: it makes a batch, and may carry a roll call
	knockCommand
)

// Apply executes a committed batch, archives what came of it, and then tells the node's listeners.
// It changes the batch's time if the exchange's own is another.
func (v *Venue) Apply(b *replication.Batch) error {
	if err := v.apply(b); err != nil {
		return err
	}
	v.post.hand(v.outlet)
	v.waiters.wake()
	for _, o := range v.observers {
		if p, ok := o.(Publisher); ok {
			p.Publish()
		}
	}
	return nil
}

func (v *Venue) apply(b *replication.Batch) error {
	v.mu.Lock()
	defer v.mu.Unlock()
	v.origin, v.stamp = b.Node, session.Time(b.Stamp)
	if v.exchange != nil && v.has(edition.GuardedTime) {
		v.keepTime(b)
	} else {
		v.now = session.Time(b.Time)
	}
	if b.Restarted {
		v.roll.forget(b.Node)
	}
	v.hear(b)
	if err := v.catchUp(); err != nil {
		return err
	}
	v.runTimers()
	v.lapse()
	for _, command := range b.Commands {
		if err := v.execute(command); err != nil {
			return err
		}
	}
	if v.exchange == nil {
		return nil
	}
	b.Time = int64(v.now)
	v.mirror()
	v.sealAll()
	v.archive.PutPages(v.journal.day, v.exchange.FullPages())
	if err := v.archive.Commit(); err != nil {
		return err
	}
	if v.checks.due {
		v.startCheck(b.Index)
	}
	v.askForBatch()
	v.callRollOnce()
	for _, o := range v.observers {
		o.Applied(v.exchange, v.now)
	}
	return nil
}

func (v *Venue) execute(command []byte) error {
	switch {
	case len(command) == 0:
		return unreadable(errors.New("it is empty"))
	case command[0] <= byte(link.LastKind):
		c, err := v.commands.Read(command)
		if err != nil {
			return unreadable(err)
		}
		v.step(c)
		return nil
	case command[0] == genesisCommand:
		return v.found(command[1:])
	case command[0] == actionCommand:
		return v.act(command[1:])
	case command[0] == digestCommand:
		return v.compare(command[1:])
	case command[0] == knockCommand:
		return v.answerKnock(command[1:])
	case command[0] == emptyCommand:
		v.hearRoll(command[1:])
		return nil
	}
	return unreadable(fmt.Errorf("it is of kind %d", command[0]))
}

// unreadable stops the replica: to skip a command that others may have applied would make it differ from them.
func unreadable(err error) error {
	return fmt.Errorf("the log holds a command that this release cannot read (%w): run a newer release", err)
}

// run gives a command to the exchange, if its author may give it. The caller reports the events, which last until the
// next.
func (v *Venue) run(by journal.Author, command session.Command) []session.Event {
	if v.has(edition.AuthorityInLog) {
		if refusal := v.forbidsCommand(by, command); refusal != nil {
			return []session.Event{refusal}
		}
	}
	return v.runUnchecked(by, command)
}

// runUnchecked applies a command and journals it.
func (v *Venue) runUnchecked(by journal.Author, command session.Command) []session.Event {
	events := v.exchange.Apply(v.now, command)
	v.record = journal.Record{At: v.now, By: by, Command: command, Events: events}
	v.journal.add(&v.record)
	for _, o := range v.observers {
		o.Recorded(v.exchange, &v.record)
	}
	return events
}

// has reports whether the edition in force has a change.
func (s *state) has(c edition.Change) bool { return c.In(s.exchange.Edition()) }

// refusalIn returns the refusal if a command's events are one, or nil.
func refusalIn(events []session.Event) *session.Rejected {
	if len(events) != 1 {
		return nil
	}
	refusal, _ := events[0].(*session.Rejected)
	return refusal
}

// proposeLater adds a command to the log without holding it up. That fails only when the node is stopping.
func (v *Venue) proposeLater(command []byte) {
	if group := v.config.Group; group != nil {
		v.config.Go(func() { _ = group.Propose(command) })
	}
}
