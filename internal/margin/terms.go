package margin

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/luma-fx/luma/internal/calendar"
	"github.com/luma-fx/luma/internal/service"
	"github.com/luma-fx/luma/participants"
)

// Terms are how a broker is stricter than the market with its own clients. What is nil stays as it is.
type Terms struct {
	Cutoff   *calendar.Clock // zero for the market's
	Excluded *[]Asset        // from the liquid list, in place of any that were before
}

// ParseCutoff reads a broker's cutoff, or "none".
func ParseCutoff(text string) (calendar.Clock, error) {
	if strings.EqualFold(text, "none") {
		return 0, nil
	}
	clock, err := calendar.ParseClock(text)
	if err == nil && clock == 0 {
		err = errors.New("a cutoff is after 00:00, or none")
	}
	return clock, err
}

// FormatCutoff writes what ParseCutoff reads.
func FormatCutoff(clock calendar.Clock) string {
	if clock == 0 {
		return "none"
	}
	return clock.String()
}

// terms are what the ledger keeps of them.
type terms struct {
	excluded   map[*asset]bool
	cutoff     calendar.Clock
	cutoffAt   calendar.Time
	pastCutoff bool // its own; and so it stays until the next day opens
}

// lists reports whether an asset is on the liquid list as the broker has it.
func (b *broker) lists(a *asset) bool { return a.place > 0 && (len(b.excluded) == 0 || !b.excluded[a]) }

// AdmitTerms returns why a broker may not have some terms, or nil.
func (l *Ledger) AdmitTerms(t Terms) *service.Refusal {
	if cutoff := or(t.Cutoff, 0); cutoff < 0 || cutoff > l.rules.Cutoff {
		return refuse(NotAllowed, "a broker's cutoff is no later than the market's, %s", l.rules.Cutoff)
	}
	for _, name := range or(t.Excluded, nil) {
		if a := l.assets[name]; a == nil || a.place == 0 {
			return refuse(NotAllowed, `"%.80s" is not on the liquid list`, name)
		}
	}
	return nil
}

// SetTerms gives a broker terms that have been admitted.
func (s *Supervisor) SetTerms(member participants.MemberID, t Terms) {
	b := s.broker(member)
	if t.Cutoff != nil {
		b.cutoff = *t.Cutoff
		b.cutoffAt = s.today(b.cutoff)
		s.findEarliestCutoff()
	}
	if t.Excluded != nil {
		s.exclude(b, *t.Excluded)
	}
}

func (l *Ledger) exclude(b *broker, names []Asset) {
	b.excluded = map[*asset]bool{}
	for _, name := range names {
		b.excluded[l.asset(name)] = true
	}
	for p := range l.portfoliosOf(b) {
		l.touch(p)
	}
}

// Terms returns all of a broker's terms.
func (l *Ledger) Terms(member participants.MemberID) Terms {
	b, names := cmp.Or(l.byMember[member], &broker{}), []Asset{}
	for a := range b.excluded {
		names = append(names, a.name)
	}
	slices.Sort(names)
	return Terms{new(b.cutoff), &names}
}
