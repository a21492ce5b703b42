package feed

import (
	"cmp"

	"github.com/luma-fx/luma/internal/fix/codes"
	"github.com/luma-fx/luma/matching"
	"github.com/luma-fx/luma/session"
)

// MaxDepth is how many prices of a side are published at most, which keeps a snapshot within one FIX message.
const MaxDepth = 400

// A kind is a value of MDEntryType (269).
type kind byte

const (
	bid, ask, trade    kind = codes.EntryBid, codes.EntryAsk, codes.EntryTrade
	opening, high, low kind = codes.EntryOpening, codes.EntryHigh, codes.EntryLow
	vwap, volume       kind = codes.EntryVWAP, codes.EntryVolume
)

// An action is a value of MDUpdateAction (279).
type action byte

const added, changed, deleted action = codes.EntryAdded, codes.EntryChanged, codes.EntryDeleted

// An entry is a line of a snapshot, or a change to one.
type entry struct {
	action action
	kind   kind
	price  session.Price
	qty    session.Qty
	orders int
	volume session.Total
	trade  session.TradeNumber
	at     session.Time
}

// A view is all that is public of an instrument at one moment.
type view struct {
	symbol   session.Symbol
	decimals int
	sides    [2][]matching.Level // by side, the best first
	last     entry               // the latest trade, or zero
	figures  [5]entry            // the day's statistics; zero where there is none yet
}

// look takes in depth prices of each side.
func (v *view) look(x *session.Exchange, symbol session.Symbol, depth int) {
	v.symbol, v.decimals = symbol, x.Decimals(symbol)
	for side, levels := range v.sides {
		levels = levels[:0]
		for level := range x.Depth(symbol, session.Side(side)) {
			if levels = append(levels, level); len(levels) == depth {
				break
			}
		}
		v.sides[side] = levels
	}
	v.last, v.figures = entry{}, [5]entry{}
	for _, i := range x.Instruments() {
		day, latest := i.Trading, cmp.Or(i.PostTrading, i.Trading)
		if i.Symbol != symbol || latest.Trades == 0 {
			continue
		}
		v.last = entry{kind: trade, price: latest.Last, qty: latest.LastQty}
		v.figures[4] = entry{kind: volume, volume: day.Volume.Plus(i.PostTrading.Volume)}
		if day.Trades > 0 { // After a bust, post-trading may have the only ones.
			v.figures = [...]entry{
				{kind: opening, price: day.Open}, {kind: high, price: day.High}, {kind: low, price: day.Low},
				{kind: vwap, price: i.VWAP}, v.figures[4],
			}
		}
	}
}

// appendChanges adds the entries that turn v into next, for somebody who sees depth prices of each side.
func (v *view) appendChanges(entries []entry, next *view, depth int) []entry {
	for side, old := range v.sides {
		now := next.sides[side]
		entries = appendLevels(entries, session.Side(side), old[:min(depth, len(old))], now[:min(depth, len(now))])
	}
	for i, old := range v.figures {
		switch now := next.figures[i]; {
		case now == old:
		case now.kind == 0:
			entries = append(entries, entry{action: deleted, kind: old.kind})
		case old.kind == 0:
			entries = append(entries, now)
		default:
			now.action = changed
			entries = append(entries, now)
		}
	}
	return entries
}

func appendLevels(entries []entry, side session.Side, old, now []matching.Level) []entry {
	k, better := ask, func(a, b session.Price) bool { return a < b }
	if side == session.Buy {
		k, better = bid, func(a, b session.Price) bool { return a > b }
	}
	level := func(a action, l matching.Level) entry {
		return entry{action: a, kind: k, price: l.Price, qty: l.Shown, orders: l.Orders}
	}
	for len(old) > 0 || len(now) > 0 {
		switch {
		case len(now) == 0 || len(old) > 0 && better(old[0].Price, now[0].Price):
			entries, old = append(entries, entry{action: deleted, kind: k, price: old[0].Price}), old[1:]
		case len(old) == 0 || better(now[0].Price, old[0].Price):
			entries, now = append(entries, level(added, now[0])), now[1:]
		default:
			if old[0] != now[0] {
				entries = append(entries, level(changed, now[0]))
			}
			old, now = old[1:], now[1:]
		}
	}
	return entries
}
