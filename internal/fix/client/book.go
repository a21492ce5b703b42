package client

import (
	"cmp"
	"slices"
	"unicode/utf8"

	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/internal/fix/codes"
	"github.com/luma-fx/luma/session"
)

// A Book is what the public knows of an instrument.
type Book struct {
	Instrument session.Symbol
	Bids, Asks []Level // the best first

	Last            Level // the latest trade
	Open, High, Low session.Price
	VWAP            session.Price
	Volume          string // in lots, as the exchange wrote it: it may not fit 64 bits
}

// A Level is the quantity shown at a price.
type Level struct {
	Price  session.Price
	Qty    session.Qty
	Orders int
}

// apply takes an entry of a snapshot or of an increment.
func (b *Book) apply(e fix.Entry) {
	orders, _ := fix.ParseInt(e.Get(fix.NumberOfOrders))
	level := Level{readPrice(e.Get(fix.MDEntryPx)), readQty(e.Get(fix.MDEntrySize)), int(orders)}
	value, volume := level, e.Get(fix.MDEntrySize)
	if action, _ := fix.ParseInt(e.Get(fix.MDUpdateAction)); action == codes.EntryDeleted {
		level.Qty, value, volume = 0, Level{}, ""
	}
	switch kind, _ := utf8.DecodeRuneInString(e.Get(fix.MDEntryType)); kind {
	case codes.EntryBid:
		b.Bids = setLevel(b.Bids, level, -1)
	case codes.EntryAsk:
		b.Asks = setLevel(b.Asks, level, +1)
	case codes.EntryTrade:
		b.Last = value
	case codes.EntryOpening:
		b.Open = value.Price
	case codes.EntryHigh:
		b.High = value.Price
	case codes.EntryLow:
		b.Low = value.Price
	case codes.EntryVWAP:
		b.VWAP = value.Price
	case codes.EntryVolume:
		b.Volume = volume
	}
}

// setLevel puts a level into a side whose prices run in the given direction. A level of nothing is removed.
func setLevel(side []Level, level Level, direction int) []Level {
	i, found := slices.BinarySearchFunc(side, level.Price, func(l Level, p session.Price) int {
		return direction * cmp.Compare(l.Price, p)
	})
	if found {
		side = slices.Delete(side, i, i+1)
	}
	if level.Qty > 0 {
		side = slices.Insert(side, i, level)
	}
	return side
}

func (b *Book) clone() Book {
	c := *b
	c.Bids, c.Asks = slices.Clone(b.Bids), slices.Clone(b.Asks)
	return c
}
