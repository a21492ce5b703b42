package session

import (
	"encoding/binary"
	"errors"
	"iter"
	"math"
	"slices"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/wire"
)

// The day's trades are entries of its log, in their sequence, so that what they led to can be worked out again without
// one of them. They have no index: a bust is rare, and can afford to read the log.

// A pastTrade is a trade as the log has it.
type pastTrade struct {
	number     TradeNumber
	at         Time
	instrument int
	price      Price
	qty        Qty
	flags      tradeFlags
	orders     [2]uint32 // ordinals, by side
	accounts   [2]logRef
	markQty    Qty // the instrument's, at the time
}

type tradeFlags uint8

const (
	forPortfolio tradeFlags = 1 << (2 * iota) // these two are shifted by the side
	closesOut
	sellCameIn
	wasAddressed  = sellCameIn << 1
	inPostTrading = sellCameIn << 2
	wasCover      = sellCameIn << 3
)

func flag(f tradeFlags, set bool) tradeFlags {
	if set {
		return f
	}
	return 0
}

func (t *pastTrade) has(f tradeFlags) bool { return t.flags&f != 0 }

func (t *pastTrade) onBook() bool { return !t.has(wasAddressed | inPostTrading) }

func (t *pastTrade) paid() Amount { return money.Cost(t.qty, t.price) }

const tradeFields = 10

// logTrade remembers a trade whose orders have not yet been filed as finished.
func (x *Exchange) logTrade(e *Trade, buy, sell *order) {
	s := &x.orders
	flags := flag(forPortfolio<<Buy, s.client(buy) != nil) | flag(forPortfolio<<Sell, s.client(sell) != nil) |
		flag(closesOut<<Buy, buy.closeOut) | flag(closesOut<<Sell, sell.closeOut) | flag(wasCover, buy.cover || sell.cover) |
		flag(sellCameIn, e.Incoming == Sell) | flag(wasAddressed, e.Addressed) | flag(inPostTrading, e.Phase == PostTrading)
	s.log.add(wire.AppendUvarints(s.log.begin(),
		uint64(e.Number), uint64(x.now), uint64(buy.instrument.index), uint64(e.Price), uint64(e.Qty), uint64(flags),
		uint64(s.ordinal(sell.number)), uint64(buy.account), uint64(sell.account), uint64(buy.instrument.MarkQty),
	), entryTrade, s.ordinal(buy.number))
}

func readTrade(entry string) pastTrade {
	var f [tradeFields]uint64
	readVarints(f[:], entry[entryHeader:])
	return pastTrade{
		number: TradeNumber(f[0]), at: Time(f[1]), instrument: int(f[2]), price: Price(f[3]), qty: Qty(f[4]),
		flags: tradeFlags(f[5]), orders: [2]uint32{Buy: uint32At(entry, 2), Sell: uint32(f[6])},
		accounts: [2]logRef{Buy: logRef(f[7]), Sell: logRef(f[8])}, markQty: Qty(f[9]),
	}
}

// standingTrades yields today's trades that have not been busted, oldest first.
func (x *Exchange) standingTrades() iter.Seq[pastTrade] {
	return func(yield func(pastTrade) bool) {
		for entry := range x.orders.log.entries(entryTrade) {
			if t := readTrade(entry); !x.isBusted(t.number) && !yield(t) {
				return
			}
		}
	}
}

func (x *Exchange) isBusted(n TradeNumber) bool {
	_, found := slices.BinarySearch(x.today.busted, n)
	return found
}

// checkTrades returns what is impossible about the trades in a snapshot.
func (x *Exchange) checkTrades() error {
	log := &x.orders.log
	fits := func(t *pastTrade, side Side) bool {
		if t.orders[side] >= x.orders.places.len || t.accounts[side] != noRef && !log.holds(t.accounts[side]) {
			return false
		}
		o, ended := x.orders.at(t.orders[side])
		if o != nil {
			return t.qty <= o.filled()
		}
		f := log.finished(ended)
		return t.qty <= f.filled && log.trader(f.id) < len(x.register.Traders())
	}
	for t := range x.standingTrades() {
		if t.instrument < 0 || t.instrument >= len(x.instruments) || t.price <= 0 || t.price > money.MaxPrice ||
			t.qty <= 0 || t.qty > money.MaxQty || t.markQty > money.MaxQty || !fits(&t, Buy) || !fits(&t, Sell) {
			return errors.New("a trade does not fit its orders")
		}
	}
	return nil
}

// Remember keeps a note of the caller's own until the day is settled, in snapshots too. It is for what a gateway needs
// to report a bust, such as the id under which it reported the trade. No event depends on it. Use each key once a day.
// Before the day's first order, and at edition 1, it does nothing.
func (x *Exchange) Remember(key uint32, note []byte) {
	if x.orders.places.len == 0 || !edition.Corrections.In(x.edition) {
		return
	}
	log := &x.orders.log
	for part := range slices.Chunk(note, math.MaxUint8-4) {
		log.add(append(binary.LittleEndian.AppendUint32(log.begin(), key), part...), entryNote, 0)
	}
}

// Remembered returns the note that [Exchange.Remember] has kept under a key, or nil. It reads the whole day.
func (x *Exchange) Remembered(key uint32) (note []byte) {
	for entry := range x.orders.log.entries(entryNote) {
		if uint32At(entry, entryHeader) == key {
			note = append(note, entry[entryHeader+4:]...)
		}
	}
	return note
}
