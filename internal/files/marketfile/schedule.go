package marketfile

import (
	"github.com/luma-fx/luma/internal/calendar"
	"github.com/luma-fx/luma/internal/files/textfile"
	"github.com/luma-fx/luma/session"
)

type schedule struct {
	Open, Trading text
	PostTrading   text `toml:"post_trading"`
	Close, Settle text
	Holidays      []text
	WorkingDays   []text `toml:"working_days"`
}

func (s *schedule) read(r *reader) *session.Schedule {
	if s == nil {
		return nil
	}
	r.within = "schedule"
	return &session.Schedule{
		Open:        r.clock(r.need("open", s.Open)),
		Trading:     r.clock(r.need("trading", s.Trading)),
		PostTrading: r.clock(r.need("post_trading", s.PostTrading)),
		Close:       r.clock(r.need("close", s.Close)),
		Settle:      r.clock(r.need("settle", s.Settle)),
		Holidays:    convertAll(r, "holidays", s.Holidays, holiday),
		WorkingDays: convertAll(r, "working_days", s.WorkingDays, textfile.Date),
	}
}

func holiday(written string) (session.Holiday, error) {
	if date, err := textfile.Date(written); err == nil {
		return session.Holiday(date), nil
	}
	return calendar.ParseHoliday(written)
}
