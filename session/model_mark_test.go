package session_test

import (
	"math/big"
	"slices"

	s "github.com/luma-fx/luma/session"
)

// A modelMark is all that an instrument's mark follows from: where it stood when the day opened or the operator last set
// it, and the book's trades since.
type modelMark struct {
	from  s.Price
	moves []modelMove
}

type modelMove struct {
	trade        s.TradeNumber
	price        s.Price
	qty, markQty s.Qty
}

func (k modelMark) price() s.Price {
	mark := k.from
	for _, move := range k.moves {
		if mark == 0 || move.qty >= move.markQty {
			mark = move.price
			continue
		}
		moved := product(int64(move.price-mark), int64(move.qty))
		mark += s.Price(halfUp(moved, big.NewInt(int64(move.markQty))))
	}
	return mark
}

func (in *modelInstrument) moveMark(t *s.Trade) {
	if t.Phase == s.Trading && !t.Addressed {
		in.mark.moves = append(in.mark.moves, modelMove{t.Number, t.Price, t.Qty, in.MarkQty})
	}
}

func (in *modelInstrument) unmoveMark(trade s.TradeNumber) {
	in.mark.moves = slices.DeleteFunc(in.mark.moves, func(move modelMove) bool { return move.trade == trade })
}

// A modelClose is how an instrument stood when trading ended.
type modelClose struct {
	reference s.Price
	byMark    bool
}

// nextReference returns the reference price that the trading session leaves.
func (m *model) nextReference(in *modelInstrument, was modelClose) s.Price {
	if mark := in.mark.price(); was.byMark && mark != 0 {
		ticks := s.Price(halfUp(big.NewInt(int64(mark)), big.NewInt(int64(in.Tick))))
		return min(max(ticks, 1), s.MaxPrice/in.Tick) * in.Tick
	}
	if trades := m.sessionTrades(in.Symbol); len(trades) > 0 {
		return trades[len(trades)-1].Price
	}
	return was.reference
}

// guardBest returns the price from which the spread guard measures an order on one side of the book, or zero for none.
func (m *model) guardBest(o *s.OrderState, side s.Side) s.Price {
	var shown s.Qty
	for _, r := range m.queue(o.Instrument, side) {
		if r.Number == o.Number {
			continue
		}
		shown += r.shown
		if shown >= m.instrument(o.Instrument).GuardQty {
			return r.Price
		}
	}
	return 0
}

// reprice brings a triggered stop that gave too much room to the last tick within the spread guard.
func (m *model) reprice(o *modelOrder) {
	in, old := m.instrument(o.Instrument), o.Price
	best, tick := m.guardBest(&o.OrderState, o.Side.Opposite()), product(int64(in.Tick), 1e8)
	switch {
	case best != 0 && o.Side == s.Buy && against(old, best, in.Spread) > 0:
		edge := product(int64(best), 1e8+int64(in.Spread))
		o.Price = s.Price(edge.Div(edge, tick).Int64()) * in.Tick
	case best != 0 && o.Side == s.Sell && against(old, best, -in.Spread) < 0:
		edge := product(-int64(best), 1e8-int64(in.Spread))
		o.Price = -s.Price(edge.Div(edge, tick).Int64()) * in.Tick
	default:
		return
	}
	told := o.OrderState
	told.Status = s.StatusWaiting // until it has passed its checks
	m.emit(&s.Repriced{Order: told, OldPrice: old})
}
