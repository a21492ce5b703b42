package surveil

import (
	"slices"

	"github.com/luma-fx/luma/session"
)

// Among a few members and a few round sizes, an amount often goes round by chance. This file tells a trip from that.

// matches are the day's legs in which two orders of about one size met.
type matches struct {
	legs  []*leg
	sizes []session.Qty // ascending
}

func matchesAmong(all []*leg) (m matches) {
	for _, l := range all {
		if l.matched() {
			m.legs, m.sizes = append(m.legs, l), append(m.sizes, l.qty)
		}
	}
	slices.Sort(m.sizes)
	return m
}

const (
	repeatedLegs = 6  // are a habit, whatever their size
	manyMembers  = 8  // seldom meet the same way twice
	weightyPart  = 20 // of the day's volume
	outsizedPart = 10 // of the other matches may be near a trip's size
)

func (v *view) noAccident(tr *trip, all matches) bool {
	var volume session.Qty
	own := map[*member]session.Qty{}
	addressed, matched := true, true
	for _, l := range tr.legs {
		volume += l.qty
		own[l.seller] += l.qty
		own[l.buyer] += l.qty
		addressed, matched = addressed && l.first().addressed, matched && l.matched()
	}
	size, start, laps := volume/session.Qty(len(tr.legs)), tr.legs[0].first(), session.Time(tr.laps)
	span := minutes(start.limits.RoundTripMinutes) / 4
	quick := v.unlikely(size, max(last(tr.legs).first().time-start.time, span/4)/(laps*laps), span)
	large := quick && v.large(size, start.limits)

	mostOfTheirDay := !slices.ContainsFunc(tr.members, func(m *member) bool { return 3*own[m] < 2*v.volumes[m] })
	switch {
	case mostOfTheirDay, addressed && (quick || len(tr.legs) > 2), matched && large && all.dwarfedBy(tr, size):
		return true
	case !matched || tr.split:
		return false
	}
	three, onePrice, unbroken := len(tr.members) == 3, tr.legs.onePrice(), all.unbroken(tr)
	exact := tr.legs.oneSize() && size >= v.median && volume >= v.volume/weightyPart
	again := tr.laps > 1 && (large || size >= v.median && tr.legs.even(start.limits.Flat))
	amongMany := len(v.volumes) >= manyMembers && (large || three && v.large(size, start.limits))
	switch {
	case again, amongMany, exact && three && onePrice && !all.usual(tr):
		return true
	case unbroken:
		return len(tr.legs) >= repeatedLegs || (large || exact) && (three || onePrice)
	}
	return false
}

// dwarfedBy reports whether few of the other matches are even two thirds of a trip's size.
func (m matches) dwarfedBy(tr *trip, size session.Qty) bool {
	smaller, _ := slices.BinarySearch(m.sizes, size/3*2)
	return len(m.sizes)-smaller-len(tr.legs) <= (len(m.sizes)-len(tr.legs))/outsizedPart
}

// usual reports whether a trip's one size is that of many other matches.
func (m matches) usual(tr *trip) bool {
	first, _ := slices.BinarySearch(m.sizes, tr.legs[0].qty)
	end, _ := slices.BinarySearch(m.sizes, tr.legs[0].qty+1)
	return end-first-len(tr.legs) > (len(m.sizes)-len(tr.legs))/4
}

// unbroken reports whether a trip's members made few other matches from its first leg to its last.
func (m matches) unbroken(tr *trip) bool {
	start, _ := slices.BinarySearchFunc(m.legs, tr.legs[0], inSequence)
	left := len(tr.legs) + len(tr.legs)/3
	for _, l := range m.legs[start:] {
		if slices.ContainsFunc(tr.members, l.first().has) {
			left--
		}
		if left < 0 || l == last(tr.legs) {
			break
		}
	}
	return left >= 0
}
