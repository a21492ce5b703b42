package link

import "github.com/luma-fx/luma/session"

// A History reads what traders were sent on the open day and on the days that resends reach, across sequence resets.
type History interface {
	// Colleagues returns all the traders of a trader's member, itself and removed ones too.
	Colleagues(id session.TraderID) []session.TraderID
	// Forgotten returns the latest day that is out of reach, or zero.
	Forgotten() (session.Date, error)
	// MayBePast reports whether a trader that asks about an order can only mean one of a settled day.
	MayBePast(id session.TraderID, order session.OrderID) bool
	// Page returns the next messages to a trader. It has none at the end, where a later call may find more.
	Page(id session.TraderID, from Bookmark) (Page, error)
}

// A Bookmark is a place in a trader's history. The zero value is the start, and later places sort after earlier ones.
type Bookmark string

// A Page is whole messages of one day, one after another.
type Page struct {
	Messages []byte
	Date     session.Date
	Settled  bool
	Next     Bookmark
}
