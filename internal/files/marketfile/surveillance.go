package marketfile

import (
	"errors"

	"github.com/luma-fx/luma/session"
)

type surveillance struct {
	SmallMultiples   text `toml:"small_multiples"`
	LargeTimes       text `toml:"large_times"`
	RoundTripMinutes text `toml:"round_trip_minutes"`
	CloseMinutes     text `toml:"close_minutes"`
	SpoofSeconds     text `toml:"spoof_seconds"`
	SpoofLifeMinutes text `toml:"spoof_life_minutes"`
	SpoofTimes       text `toml:"spoof_times"`
	HuntMinutes      text `toml:"hunt_minutes"`
	Flat             text `toml:"flat_percent"`
	Close            text `toml:"close_percent"`
	Hunt             text `toml:"hunt_percent"`
	OffBook          text `toml:"off_book_percent"`
	OffPrice         text `toml:"off_price_percent"`
	OffRate          text `toml:"off_rate_percent"`
}

func (s *surveillance) read(r *reader) session.Thresholds {
	r.within = "surveillance"
	return session.Thresholds{
		SmallMultiples:   threshold(r, r.count, "small_multiples", s.SmallMultiples),
		LargeTimes:       threshold(r, r.count, "large_times", s.LargeTimes),
		RoundTripMinutes: threshold(r, r.count, "round_trip_minutes", s.RoundTripMinutes),
		CloseMinutes:     threshold(r, r.count, "close_minutes", s.CloseMinutes),
		SpoofSeconds:     threshold(r, r.count, "spoof_seconds", s.SpoofSeconds),
		SpoofLifeMinutes: threshold(r, r.count, "spoof_life_minutes", s.SpoofLifeMinutes),
		SpoofTimes:       threshold(r, r.count, "spoof_times", s.SpoofTimes),
		HuntMinutes:      threshold(r, r.count, "hunt_minutes", s.HuntMinutes),
		Flat:             threshold(r, r.percent, "flat_percent", s.Flat),
		Close:            threshold(r, r.percent, "close_percent", s.Close),
		Hunt:             threshold(r, r.percent, "hunt_percent", s.Hunt),
		OffBook:          threshold(r, r.percent, "off_book_percent", s.OffBook),
		OffPrice:         threshold(r, r.percent, "off_price_percent", s.OffPrice),
		OffRate:          threshold(r, r.percent, "off_rate_percent", s.OffRate),
	}
}

// threshold refuses a zero, which would be taken for the default.
func threshold[T int | session.Percent](r *reader, read func(string, text) T, key string, t text) T {
	v := read(key, t)
	if t != "" && v <= 0 {
		r.fail(key, errors.New("a threshold is above zero: leave it out for the default"))
	}
	return v
}
