package venue

import (
	"errors"
	"fmt"

	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/dealing"
	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/internal/wire"
	"github.com/luma-fx/luma/session"
)

// The archive keeps each dealing account's events together for good, so that its history needs no day's journal.

// An AccountEvent is one about a dealing account, or its group.
type AccountEvent struct {
	At session.Time
	// By is the capacity in which somebody asked for it. It is the exchange's for what followed by itself, whosever
	// command set it off.
	By    journal.Role
	Event session.Event
}

func (e *AccountEvent) code(c *wire.Coder) {
	wire.Int(c, &e.At)
	wire.Enum(c, &e.By, journal.Client)
	var codec session.Codec
	var events []byte
	if !c.Reading() {
		events = codec.AppendEvents(nil, []session.Event{e.Event})
	}
	wire.Bytes(c, &events)
	if !c.Reading() {
		return
	}
	if read, err := codec.Events(events); err != nil || len(read) != 1 {
		c.Fail(errors.Join(wire.ErrMalformed, err))
	} else {
		e.Event = read[0]
	}
}

// AccountOf returns the dealing account that an event is about, if it is about one.
func AccountOf(event session.Event) (o dealing.Owner, ok bool) {
	switch e := event.(type) {
	case *session.AccountSet:
		return e.Owner, true
	case *session.AccountEntry:
		return e.Owner, true
	case *session.AccountOrder:
		return e.Owner, true
	case *session.AccountLevels:
		return e.Owner, true
	case *session.AccountQuote:
		return e.Owner, true
	case *session.AccountAlert:
		return e.Owner, true
	}
	return o, false
}

// groupSubject cannot be an account's id.
func groupSubject(id session.DealingGroupID) string { return "group " + string(id) }

// keepAccountEvent files one of the last command's events under its account.
func (v *Venue) keepAccountEvent(index int, event session.Event) {
	owner, _ := AccountOf(event)
	member, subject, by := owner.Member, string(owner.Account), journal.Exchange
	if e, ok := event.(*session.DealingGroupSet); ok {
		member, subject = e.Dealer, groupSubject(e.ID)
	}
	if catalog.Commands.Of(v.record.Command).Owner(v.record.Command) == string(member) && askedFor(event) {
		by = v.record.By.Role
	}
	v.fileUnder(member, subject, index, by, event)
}

// fileUnder stores an event as the last command's event of that index.
func (v *Venue) fileUnder(member session.MemberID, subject string, index int, by journal.Role, event session.Event) {
	c := wire.Writer(nil)
	(&AccountEvent{v.now, by, event}).code(&c)
	end := v.journal.place()
	end.Offset += uint64(len(v.journal.unstored))
	v.archive.PutAccountEvent(string(member), subject, end, index, c.Buffer())
}

// askedFor tells what somebody's command does from what the rules do after any command.
func askedFor(event session.Event) bool {
	switch e := event.(type) {
	case *session.AccountEntry:
		return e.Kind != dealing.Swap && e.Kind != dealing.Compensation &&
			(e.Kind != dealing.Deal || e.Cause == dealing.ByClient || e.Cause == dealing.ByDealer)
	case *session.AccountOrder:
		return e.Step == dealing.Placed || e.Step == dealing.Changed || session.Reason(e.Reason) == session.ReasonRequested
	case *session.AccountAlert:
		return false
	}
	return true
}

// AccountHistory visits an account's events, latest first, until visit returns false. It does not hold up the log.
func (v *Venue) AccountHistory(r session.AccountRef, visit func(*AccountEvent) bool) error {
	return v.history(r.Member, string(r.Account), visit)
}

// GroupHistory is AccountHistory for the changes of a dealing group.
func (v *Venue) GroupHistory(dealer session.MemberID, id session.DealingGroupID, visit func(*AccountEvent) bool) error {
	return v.history(dealer, groupSubject(id), visit)
}

func (v *Venue) history(member session.MemberID, subject string, visit func(*AccountEvent) bool) error {
	var unread error
	err := v.archive.AccountEvents(string(member), subject, func(record []byte) bool {
		e, c := new(AccountEvent), wire.Reader(record)
		e.code(&c)
		unread = c.Finish()
		return unread == nil && visit(e)
	})
	return errors.Join(err, unread)
}

// warnOfNoCover tells a dealer's traders, who can mend it, of the first account of a command that has found no cover.
func (v *Venue) warnOfNoCover(a *dealing.Alert, before []session.Event) {
	for _, event := range before {
		if e, ok := event.(*session.AccountAlert); ok && e.Kind == dealing.Uncovered && e.Member == a.Member {
			return
		}
	}
	for _, t := range v.byMember[a.Member] {
		v.news(t, "", fmt.Sprintf("Dealing alarm: the %s of %s finds no cover (%s)", a.Cause, a.Account, a.Obstacle),
			fmt.Sprintf("kind=no-cover account=%s cause=%s obstacle=%s", a.Account, a.Cause, a.Obstacle))
	}
}
