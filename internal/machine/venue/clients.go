package venue

import (
	"github.com/shopspring/decimal"

	"github.com/luma-fx/luma/internal/core/letters"
	"github.com/luma-fx/luma/internal/records/credits"
	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/internal/wire"
	"github.com/luma-fx/luma/session"
)

// A Booking is the entry that a broker's reference was booked as. Bookings are kept for good.
type Booking struct {
	session.PortfolioEntry
	action uint64
}

func (b *Booking) code(c *wire.Coder) {
	wire.Uint(c, &b.action)
	wire.Framed(c, &b.PortfolioEntry)
}

// Matches reports whether e is the same entry again.
func (b *Booking) Matches(e *session.PortfolioEntry) bool {
	amount, err := decimal.NewFromString(string(e.Amount))
	return e.Amount.Valid() && err == nil && decimal.RequireFromString(string(b.Amount)).Equal(amount) &&
		b.Portfolio == e.Portfolio && b.Account == e.Account && b.Asset == e.Asset && b.Price == e.Price && b.Currency == e.Currency
}

func (b *Booking) String() string {
	if b.Price != 0 {
		return letters.Sprintf("%q was booked before, as a %s of %s %s at %s for %s", b.Reference, b.Account, b.Amount, b.Asset, b.Price, b.Portfolio)
	}
	return letters.Sprintf("%q was booked before, as %s %s in the %s of %s", b.Reference, b.Amount, b.Asset, b.Account, b.Portfolio)
}

// Booked returns what a broker's reference was booked as, or nil.
func (v *Venue) Booked(member session.MemberID, reference string) (*Booking, error) {
	v.mu.RLock()
	defer v.mu.RUnlock()
	return v.booked(member, reference)
}

func (v *Venue) booked(member session.MemberID, reference string) (*Booking, error) {
	if reference == "" {
		return nil, nil
	}
	record, err := v.archive.Booking(string(member), credits.Fold(reference))
	if record == nil {
		return nil, err
	}
	b, c := new(Booking), wire.Reader(record)
	// As with outcomes, the archive may be ahead of the state.
	b.code(&c)
	if c.Finish() != nil || b.action > v.actions {
		return nil, c.Err()
	}
	return b, nil
}

func (v *Venue) bookClient(by journal.Author, c *session.BookClient) (Result, error) {
	b, err := v.booked(c.Member, c.Reference)
	switch {
	case err != nil:
		return Result{}, err
	case b != nil:
		return v.refusal(ReasonDuplicateReference, "%s", b), nil
	}
	return v.book(by, c), nil
}

// importClients passes over the entries that have been booked, and does all of the rest or none.
func (v *Venue) importClients(by journal.Author, all *session.ImportClients) (Result, error) {
	fresh := *all
	var booked []string
	var refusal string
	var err error
	fresh.Entries, booked, refusal, err = sift(all.Entries,
		func(e *session.PortfolioEntry) string { return e.Reference },
		func(reference string) (*Booking, error) { return v.booked(all.Member, reference) })
	if err != nil || refusal != "" {
		return v.refusal(ReasonDuplicateReference, "%s", refusal), err
	}
	result := v.book(by, &fresh)
	result.Credited = booked
	return result, nil
}

// book runs a command that makes entries, and archives their references.
func (v *Venue) book(by journal.Author, command session.Command) Result {
	result := v.command(by, command)
	for _, event := range result.Events {
		if e, ok := event.(*session.ClientBooked); ok && e.Reference != "" {
			c := wire.Writer(nil)
			(&Booking{e.PortfolioEntry, v.actions + 1}).code(&c)
			v.archive.PutBooking(string(e.Member), credits.Fold(e.Reference), c.Buffer())
		}
	}
	return result
}
