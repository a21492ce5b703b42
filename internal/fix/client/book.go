package client

import (
	"cmp"
	"slices"

	"github.com/luma-fx/luma/internal/fix"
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

// Values of MDEntryType (269).
const (
	entryBid, entryAsk, entryTrade = "0", "1", "2"
	entryOpen, entryHigh, entryLow = "4", "7", "8"
	entryVWAP, entryVolume         = "9", "B"
)

var entryTypes = []string{entryBid, entryAsk, entryTrade, entryOpen, entryHigh, entryLow, entryVWAP, entryVolume}

const deleteEntry = "2" // MDUpdateAction

// apply takes an entry of a snapshot or of an increment.
func (b *Book) apply(e fix.Entry) {
	orders, _ := fix.ParseInt(e.Get(fix.NumberOfOrders))
	level := Level{readPrice(e.Get(fix.MDEntryPx)), readQty(e.Get(fix.MDEntrySize)), int(orders)}
	value, volume := level, e.Get(fix.MDEntrySize)
	if e.Get(fix.MDUpdateAction) == deleteEntry {
		level.Qty, value, volume = 0, Level{}, ""
	}
	switch e.Get(fix.MDEntryType) {
	case entryBid:
		b.Bids = setLevel(b.Bids, level, -1)
	case entryAsk:
		b.Asks = setLevel(b.Asks, level, +1)
	case entryTrade:
		b.Last = value
	case entryOpen:
		b.Open = value.Price
	case entryHigh:
		b.High = value.Price
	case entryLow:
		b.Low = value.Price
	case entryVWAP:
		b.VWAP = value.Price
	case entryVolume:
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
