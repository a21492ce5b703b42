package feed

import (
	"slices"

	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/internal/fix/gateway"
	"github.com/luma-fx/luma/internal/money"
)

// maxIncrements is how many entries one message has at most, which keeps it within the size of a FIX message.
const maxIncrements = 400

func (f *Feed) begin() *fix.Builder {
	f.builder.Reset(f.buffer[:0])
	return &f.builder
}

func (f *Feed) send(sink gateway.Sink, msgType fix.MsgType) {
	f.buffer = f.builder.Bytes()
	sink.Send(msgType, f.buffer)
}

// broadcast is send for each of an audience, with its own MDReqID in front.
func (f *Feed) broadcast(a *audience, msgType fix.MsgType) {
	f.buffer = f.builder.Bytes()
	for _, s := range a.subscriptions {
		s.owner.sink.Send(msgType, s.label, f.buffer)
	}
}

func (f *Feed) sendSnapshot(a *audience, v *view) {
	f.entries = new(view).appendChanges(f.entries[:0], v, a.depth)
	if v.last.kind == trade {
		f.entries = append(f.entries, v.last)
	}
	entries := a.wanted(f.entries)
	b := f.begin()
	b.String(fix.Symbol, string(v.symbol))
	b.Int(fix.NoMDEntries, int64(len(entries)))
	for i := range entries {
		b.Char(fix.MDEntryType, byte(entries[i].kind))
		entries[i].addFigures(b, v.decimals)
	}
	f.broadcast(a, fix.MarketDataSnapshotFullRefresh)
}

func (f *Feed) sendIncrements(a *audience, v *view, changes []entry) {
	for entries := range slices.Chunk(changes, maxIncrements) {
		b := f.begin()
		b.Int(fix.NoMDEntries, int64(len(entries)))
		for i := range entries {
			e := &entries[i]
			b.Int(fix.MDUpdateAction, int64(e.action))
			b.Char(fix.MDEntryType, byte(e.kind))
			if e.trade != 0 {
				b.Uint(fix.MDEntryID, uint64(e.trade))
			}
			b.String(fix.Symbol, string(v.symbol))
			e.addFigures(b, v.decimals)
		}
		f.broadcast(a, fix.MarketDataIncrementalRefresh)
	}
}

func (e *entry) addFigures(b *fix.Builder, decimals int) {
	if e.price != 0 {
		b.Decimal(fix.MDEntryPx, int64(e.price), money.PriceScale, decimals)
	}
	if e.qty != 0 {
		b.Int(fix.MDEntrySize, int64(e.qty))
	} else if !e.volume.IsZero() {
		b.String(fix.MDEntrySize, e.volume.String())
	}
	if e.at != 0 {
		b.Date(fix.MDEntryDate, int64(e.at))
		b.TimeOfDay(fix.MDEntryTime, int64(e.at))
	}
	if e.orders != 0 {
		b.Int(fix.NumberOfOrders, int64(e.orders))
	}
}
