// Package blotter keeps what each trader's screen shows of its own: its orders, its fills and its member's money.
//
// It reads the archived journal when it is asked, so it costs trading nothing, and it is whole after a restart. It asks
// the exchange only for the balances that may have changed.
package blotter

import (
	"errors"
	"io"
	"strings"
	"sync"

	"github.com/luma-fx/luma/internal/machine/archive"
	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/session"
)

// A Blotter follows one node's open journal. It is safe for concurrent use.
type Blotter struct {
	venue *venue.Venue

	mu      sync.RWMutex
	turn    uint64 // in which it last caught up
	version Version
	source  *archive.JournalReader
	reader  *journal.Reader
	firms   map[session.MemberID]*Firm
	desks   map[session.TraderID]*Desk
	names   map[string]string
	market  *session.Market // nil while it must be asked for again
}

// A Version grows with every change.
type Version uint64

// A View is what one trader may see. It is valid during the call that it is given to.
type View struct {
	*Firm
	*Desk
	Market *session.Market // its instruments alone
}

// New returns a blotter that has read nothing yet.
func New(v *venue.Venue) *Blotter { return &Blotter{venue: v} }

// Read shows a trader's view, unless it is still that of the version seen. The journal is read once for each turn,
// which the caller raises whenever the exchange may have changed.
func (b *Blotter) Read(turn uint64, member session.MemberID, trader session.TraderID, seen Version, show func(View)) (Version, error) {
	b.mu.RLock()
	for b.turn < turn || b.firms[member] == nil {
		b.mu.RUnlock()
		if err := b.catchUp(turn, member); err != nil {
			return seen, err
		}
		b.mu.RLock()
	}
	defer b.mu.RUnlock()
	firm, desk := b.firms[member], b.desks[trader]
	if firm.version != seen {
		if desk == nil {
			desk = new(Desk)
		}
		show(View{firm, desk, b.market})
	}
	return firm.version, nil
}

func (b *Blotter) catchUp(turn uint64, member session.MemberID) error {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.turn >= turn && b.firms[member] != nil {
		return nil
	}
	b.version++
	if err := b.readOn(); err != nil {
		b.source, b.firms = nil, nil
		return err
	}
	if b.firms[member] == nil {
		b.touch(member)
	}
	b.turn = max(b.turn, turn)
	return b.venue.Read(b.readMoney)
}

func (b *Blotter) readOn() (err error) {
	if source := b.venue.FollowJournal(b.source); source != b.source {
		b.source, b.names, b.market = source, map[string]string{}, nil
		b.firms, b.desks = map[session.MemberID]*Firm{}, map[session.TraderID]*Desk{}
		if b.reader, err = journal.NewReader(source); err != nil {
			return err
		}
	}
	for {
		record, err := b.reader.Next()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		if b.enter(record) {
			b.market = nil
		}
	}
}

// readMoney asks for what the journal does not give: everybody's, if more than orders has happened.
func (b *Blotter) readMoney(x *session.Exchange) {
	everybody := b.market == nil
	if everybody {
		b.market = new(session.Market)
		for _, i := range x.Instruments() {
			b.market.Instruments = append(b.market.Instruments, i.Instrument)
		}
	}
	for id, f := range b.firms {
		if everybody || f.version == b.version {
			f.Balances, f.Suspended, f.version = x.Balances(id), x.Suspended(id), b.version
		}
	}
}

// touch returns a member's figures, which are about to change.
func (b *Blotter) touch(id session.MemberID) *Firm {
	f := b.firms[id]
	if f == nil {
		f = &Firm{Deals: map[session.OrderNumber]Order{}}
		b.firms[name(b, id)] = f
	}
	f.version = b.version
	return f
}

// name returns one copy, for all who use it, of a name in the journal reader's buffer.
func name[T ~string](b *Blotter, text T) T {
	kept, known := b.names[string(text)]
	if !known {
		kept = strings.Clone(string(text))
		b.names[kept] = kept
	}
	return T(kept)
}
