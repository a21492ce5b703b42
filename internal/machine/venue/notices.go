package venue

import (
	"errors"
	"fmt"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/machine/archive"
	"github.com/luma-fx/luma/internal/margin"
	"github.com/luma-fx/luma/internal/wire"
	"github.com/luma-fx/luma/session"
)

// alert passes a change in a portfolio's standing on to every trader of its broker.
func (v *Venue) alert(a *margin.Alert) {
	headline := fmt.Sprintf("Margin %s: %s, PRR2 %s %s", a.Kind, a.Portfolio, a.PRR2, a.Currency)
	text := fmt.Sprintf("kind=%s account=%s currency=%s value=%s initial_margin=%s minimum_margin=%s prr1=%s prr2=%s",
		a.Kind, a.Portfolio, a.Currency, a.Value, a.InitialMargin, a.MinimumMargin, a.PRR1, a.PRR2)
	if a.Kind == margin.Notice {
		headline = fmt.Sprintf("Margin notice %d: %s, PRR1 %s %s", a.Number, a.Portfolio, a.PRR1, a.Currency)
		text += fmt.Sprintf(" number=%d", a.Number)
		v.putNotice(&margin.DatedNotice{At: v.now, Date: v.exchange.Date(), Alert: *a})
	}
	if a.Kind == margin.Deficit {
		headline = fmt.Sprintf("Margin alarm: %s has a negative value, %s %s", a.Portfolio, a.Value, a.Currency)
	}
	if a.Deadline != margin.NoDeadline {
		text += " deadline=" + a.Deadline.String()
	}
	if a.Obstacle != "" {
		text += " obstacle=" + string(a.Obstacle)
	}
	for _, t := range v.byMember[a.Member] {
		v.news(t, "", headline, text)
	}
}

func (v *Venue) warnOfShortfall(s *margin.Shortfall) {
	needed, free := s.Needed.Format(s.Currency), s.Free.Format(s.Currency)
	for _, t := range v.byMember[s.Member] {
		v.news(t, "", fmt.Sprintf("Close-outs need %s %s, and %s is free", needed, s.Currency, free),
			fmt.Sprintf("kind=close-out-unfunded currency=%s needed=%s free=%s", s.Currency, needed, free))
	}
}

func (v *Venue) putNotice(n *margin.DatedNotice) {
	c := wire.Writer(nil)
	n.Code(&c)
	if c.Added(edition.Second, v.has(edition.Corrections)) { // Its day may be given another date.
		wire.Uint(&c, &v.journal.day)
	}
	v.archive.PutNotice(string(n.Member), uint64(n.Number), c.Buffer())
}

// Notices returns up to limit of a broker's notices, from a number on.
func (v *Venue) Notices(member session.MemberID, from margin.NoticeNumber, limit int) ([]margin.DatedNotice, error) {
	records, err := v.archive.Notices(string(member), uint64(from), limit)
	notices := make([]margin.DatedNotice, len(records))
	for i, record := range records {
		c := wire.Reader(record)
		n := &notices[i]
		n.Code(&c)
		if c.Added(edition.Second, false) && err == nil {
			var day archive.Day
			wire.Uint(&c, &day)
			n.Date, err = v.archive.Redated(day, n.Date)
		}
		err = errors.Join(err, c.Finish())
	}
	return notices, err
}

// LatestNotices returns up to limit of a broker's latest notices, oldest first.
func (v *Venue) LatestNotices(member session.MemberID, limit int) ([]margin.DatedNotice, error) {
	last, err := v.archive.LastNotice(string(member))
	if err != nil {
		return nil, err
	}
	return v.Notices(member, margin.NoticeNumber(last-min(last, uint64(limit))+1), limit)
}
