package surveil

import (
	"slices"

	"github.com/luma-fx/luma/session"
)

type portfolio struct {
	member session.MemberID
	id     string
}

// forced marks an order that the exchange sent because a position had lost too much.
type forced struct {
	due    moment // when it had
	quotes int    // of a cover: how many its dealer had had by then
}

// forcedBy returns nil for an order that a member or a client chose to send. Any new kind of forced order belongs here.
func (d *Day) forcedBy(s *session.OrderState) *forced {
	i := d.instruments[s.Instrument]
	if d.covers[s.Number].Forced() {
		return &forced{d.moment(i), len(i.member(s.Member).feed.quotes)}
	}
	if !s.CloseOut {
		return nil
	}
	f := &forced{due: d.moment(i)}
	if due, today := d.due[portfolio{s.Member, s.Account}]; today && due < d.now { // It has waited, for a bid or for its broker.
		f.due.time = due
		f.due.trades, _ = slices.BinarySearchFunc(i.trades, due+1, func(t *trade, at session.Time) int { return int(min(max(t.time-at, -1), 1)) })
	}
	return f
}

// activate notes a stop that the price has reached.
func (d *Day) activate(s *session.OrderState) {
	if o := d.open[s.Number]; o != nil {
		o.stopped = &forced{due: d.moment(o.instrument)}
		d.enter(o, s)
	}
}

// A move is how the price went against a position before it was closed out, and each member's part in that.
type move struct {
	from, to session.Price
	total    session.Price // leaving out the steps that other close-outs and stops made
	parts    map[*member]session.Price
	trades   map[*member][]*trade
}

// A hunt is one member's part in a move, and the forced orders that it then took.
type hunt struct {
	hunter *member
	move   *move
	taken  []*trade
}

// A move is looked for in so many trades at most, and in so many where the clock stands still.
const longestMove, huntTrades = 2000, 30

// A day may have a great many stops, so the way to one is followed less far, and few moves are remembered.
const longestMoveToStop, keptMoves = 100, 256

// The last part of that time is looked at by itself too.
const lastPart = 10

func (v *view) hunts() (alerts []Alert) {
	type cause struct {
		due  moment
		side session.Side
	}
	moves, byPush := map[cause][]*move{}, map[*trade]*hunt{}
	var hunts []*hunt
	var covers []*trade
	for _, t := range v.trading {
		f := t.compelled
		if f == nil {
			continue
		}
		c, span := cause{f.due, t.incoming}, minutes(t.limits.HuntMinutes)
		if moves[c] == nil { // The last push may come at the end of a longer drift, and be only a part of that.
			if len(moves) == keptMoves {
				clear(moves)
			}
			most := longestMove
			if t.taker().forced == nil {
				most = longestMoveToStop
			}
			moves[c] = []*move{v.moveBefore(f.due, t.incoming, span, most), v.moveBefore(f.due, t.incoming, span/lastPart, most)}
		}
		hunter := t.resting().member
		n := slices.IndexFunc(moves[c], func(m *move) bool {
			part := m.parts[hunter]
			return part > 0 && 2*part >= m.total && far(m.from+part, m.from, t.limits.Hunt)
		})
		if n < 0 {
			if t.taker().cover {
				covers = append(covers, t)
			}
			continue
		}
		m := moves[c][n]
		push := last(m.trades[hunter])
		if byPush[push] == nil || byPush[push].hunter != hunter {
			byPush[push] = &hunt{hunter: hunter, move: m}
			hunts = append(hunts, byPush[push])
		}
		byPush[push].taken = append(byPush[push].taken, t)
	}
	for _, h := range hunts {
		alerts = append(alerts, v.huntAlert(h))
	}
	return append(alerts, v.coverHunts(covers)...)
}

// moveBefore follows the price from its best for the position to its worst. Each new extreme is a step.
func (v *view) moveBefore(due moment, pushing session.Side, span session.Time, most int) *move {
	end := from(v.trading, due)
	start := end
	for start > max(end-most, 0) && v.trading[start-1].within(due, span, huntTrades) {
		start--
	}
	m := &move{parts: map[*member]session.Price{}, trades: map[*member][]*trade{}}
	if start < end {
		m.from = v.levelBefore(v.trading[start].moment)
	}
	m.to = m.from
	for _, t := range v.trading[start:end] {
		switch {
		case !beyond(pushing, t.price, m.from) || m.from == 0:
			m.from, m.to, m.total = t.price, t.price, 0
			clear(m.parts)
			clear(m.trades)
		case beyond(pushing, t.price, m.to):
			m.step(t, pushing)
		case t.price == m.to && m.parts[t.member(pushing)] > 0 && !t.orders[pushing].cover: // It takes more than a few lots to move a mark.
			m.trades[t.member(pushing)] = append(m.trades[t.member(pushing)], t)
		}
	}
	return m
}

// step puts a step down to the member that sold the price down, or bought it up. A maker whose quote was taken has only
// followed the market. The other member has a part too in a leap to a price that nobody else quoted, if it chose the
// trade or a few lots made it.
func (m *move) step(t *trade, pushing session.Side) {
	size, leap := distance(t.price, m.to), far(t.price, m.to, t.limits.OffPrice)
	m.to = t.price
	if t.compelled != nil {
		return
	}
	m.total += size
	for _, o := range t.orders {
		if o.cover {
			continue
		}
		chose := o == t.taker() || t.addressed
		baited := !t.quoted[o.side] && o.instrument.fewMultiples(t.taker().qty, t.limits)
		if o.side == pushing && (chose || !t.quoted[o.side]) || (chose || baited) && leap && !t.vouched(pushing, t.limits.OffBook) {
			m.parts[o.member] += size
			m.trades[o.member] = append(m.trades[o.member], t)
		}
	}
}

func (v *view) huntAlert(h *hunt) Alert {
	first, pushes := h.taken[0], h.move.trades[h.hunter]
	a := v.alert(CloseOutHunt, uint64(first.number), first.moment, h.hunter)
	a.addTrades(pushes...)
	a.addTrades(h.taken...)
	a.Affected = slices.DeleteFunc(idsOf(partiesTo(h.taken)), func(id session.MemberID) bool { return id == h.hunter.id })
	side, before := first.resting().side, h.move.from
	gain := advantage(side, before, h.taken...)
	for _, t := range pushes {
		if t.member(side) == h.hunter {
			gain = gain.Add(advantage(side, before, t))
		} else {
			gain = gain.Add(advantage(side.Opposite(), before, t))
		}
	}
	_, pushed := sum(pushes)
	tally, taken := sum(h.taken)
	a.Gain = drams(gain)
	a.Figures = map[string]session.Figure{
		"price_before": v.figure(before), "moved_to": v.figure(last(pushes).price), "moved_percent": share(h.move.parts[h.hunter], before),
		"moving_qty": count(pushed), "taken_qty": count(taken), "taken_price": v.figure(tally.VWAP(1)),
		"seconds_after_move": last(pushes).secondsTo(first.moment),
	}
	from := "in close-outs of %v's clients"
	switch stops := slices.DeleteFunc(slices.Clone(h.taken), func(t *trade) bool { return t.taker().forced != nil }); len(stops) {
	case 0:
	case len(h.taken):
		from = "from the triggered stops of %v"
	default:
		from = "from the close-outs and triggered stops of %v"
	}
	a.Text = sentence("%s traded %v while the price went from %v to %v, and then %s %v at %v %s. "+
		"It gained %v AMD against the price before.", h.hunter.id, pushed, v.figure(before), a.Figures["moved_to"], dealt[side], taken,
		a.Figures["taken_price"], sentence(from, a.Affected), a.Gain)
	return a
}
