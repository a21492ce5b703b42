package main

import (
	"bufio"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/google/uuid"

	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/session"
)

const (
	members                   = 50
	symbol     session.Symbol = "USD/AMD"
	tick                      = money.Dram / 100
	middle                    = 400 * money.Dram
	lot                       = 1000
	sideLevels                = 175 // of which about 150 have an order at any time
)

// symbols are the instruments of the realistic load. The others have only the first.
var symbols = [...]session.Symbol{symbol, "EUR/AMD", "GBP/AMD"}

type action uint8

const (
	enter action = iota
	cancel
	amend
)

// An op is one command. Its place in the workload is its id, and a cancel or an amendment names its order's.
type op struct {
	action       action
	member       uint8
	instrument   uint8 // in symbols
	side         session.Side
	tif          session.TimeInForce
	target       int32
	price, stop  session.Price
	qty, visible session.Qty
}

// A workload is made before anything is timed. Its first ops fill the book.
type workload struct {
	ops    []op
	warm   int
	ids    string // all of them, of equal width
	width  int
	want   tally // what its trades come to
	levels int   // prices with an order, at the end
}

// A tally is enough of the trades to tell that an engine made the right ones.
type tally struct {
	trades int
	volume session.Qty
	luma   session.Amount
}

func (t *tally) add(price session.Price, qty session.Qty) {
	t.trades, t.volume, t.luma = t.trades+1, t.volume+qty, t.luma+money.Cost(qty, price)
}

func (w *workload) id(n int) session.OrderID { return session.OrderID(w.ids[n*w.width:][:w.width]) }

// name gives the ops ids that rise, as a counter makes them.
func (w *workload) name() {
	var ids strings.Builder
	for n := range w.ops {
		ids.WriteString(strconv.Itoa(1e8 + n)[1:])
	}
	w.ids, w.width = ids.String(), 8
}

// withUUIDs returns the same workload with random ids.
func (w workload) withUUIDs(seed uint64) *workload {
	random := rand.NewChaCha8([32]byte{byte(seed)})
	var ids strings.Builder
	for range w.ops {
		ids.WriteString(uuid.Must(uuid.NewRandomFromReader(random)).String())
	}
	w.ids, w.width = ids.String(), len(uuid.Nil.String())
	return &w
}

func memberID(n int) session.MemberID { return session.MemberID(fmt.Sprintf("M%02d", n)) }

// priceAt returns the price so many ticks behind a side's best possible.
func priceAt(side session.Side, level int) session.Price {
	return middle + session.Price(level+1)*tick*(2*session.Price(side)-1)
}

// A planner makes the plain workload on a naive book of its own, which is also the check on the engine's trades.
//
// Over FIX, fifty connections overtake each other by hundreds of commands. So that this does not turn into refusals,
// a fifth of the resting orders are in the nearest ticks, where only IOC orders take them, and only the others are
// cancelled. In those ticks a member is only ever on one side.
type planner struct {
	*workload
	random *rand.Rand
	near   [2][nearLevels][]planned
	nears  [2]int // how many orders those are
	far    []int32
}

const nearLevels = 20

type planned struct {
	price session.Price
	left  session.Qty
}

// plainWorkload is 50% new limit orders, 40% cancels and 10% marketable IOC, around so many resting orders.
func plainWorkload(seed uint64, commands, resting int) *workload {
	p := &planner{workload: &workload{warm: resting, ops: make([]op, 0, resting+commands)}, random: rand.New(rand.NewPCG(seed, 0))}
	for len(p.ops) < cap(p.ops) {
		// The odds lean a little towards the book's proper size.
		side, n, cancels := session.Side(p.random.IntN(2)), p.random.IntN(100), 38
		if len(p.far) > resting*4/5 {
			cancels = 42
		}
		switch filling := len(p.ops) < resting; {
		case n < 10 || filling && n < 20:
			p.restNear(side)
		case filling || n >= 20+cancels:
			p.far = append(p.far, int32(len(p.ops)))
			p.ops = append(p.ops, p.order(p.random.IntN(members), side, nearLevels+p.random.IntN(sideLevels-nearLevels)))
		case n >= 20:
			p.cancel()
		case p.nears[side.Opposite()] > resting/10:
			p.take(side, session.Qty(1+p.random.IntN(13))*lot)
		default:
			p.take(side, session.Qty(1+p.random.IntN(7))*lot)
		}
	}
	prices := map[session.Price]bool{}
	for _, id := range p.far {
		prices[p.ops[id].price] = true
	}
	p.levels = len(prices)
	for _, queue := range slices.Concat(p.near[0][:], p.near[1][:]) {
		p.levels += min(len(queue), 1)
	}
	p.name()
	return p.workload
}

func (p *planner) order(member int, side session.Side, level int) op {
	return op{member: uint8(member), side: side, price: priceAt(side, level), qty: session.Qty(1+p.random.IntN(10)) * lot}
}

func (p *planner) memberOn(side session.Side) int { return 2*p.random.IntN(members/2) + int(side) }

func (p *planner) restNear(side session.Side) {
	level := p.random.IntN(nearLevels)
	o := p.order(p.memberOn(side), side, level)
	p.ops, p.near[side][level] = append(p.ops, o), append(p.near[side][level], planned{o.price, o.qty})
	p.nears[side]++
}

func (p *planner) cancel() {
	i, last := p.random.IntN(len(p.far)), len(p.far)-1
	o := &p.ops[p.far[i]]
	p.ops = append(p.ops, op{action: cancel, member: o.member, side: o.side, target: p.far[i]})
	p.far[i], p.far = p.far[last], p.far[:last]
}

func (p *planner) take(side session.Side, qty session.Qty) {
	opposite := side.Opposite()
	p.ops = append(p.ops, op{
		member: uint8(p.memberOn(side)), side: side, tif: session.IOC, qty: qty, price: priceAt(opposite, nearLevels-1),
	})
	for level := range nearLevels {
		for queue := &p.near[opposite][level]; qty > 0 && len(*queue) > 0; {
			o := &(*queue)[0]
			traded := min(qty, o.left)
			p.want.add(o.price, traded)
			qty, o.left = qty-traded, o.left-traded
			if o.left == 0 {
				*queue = (*queue)[1:]
				p.nears[opposite]--
			}
		}
	}
}

// writeCSV writes the workload for any other engine to be run on.
func (w *workload) writeCSV(path string) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	out := bufio.NewWriter(file)
	fmt.Fprintln(out, "id,action,member,side,price,qty,tif,target")
	for n, o := range w.ops {
		if o.action == cancel {
			fmt.Fprintf(out, "%d,cancel,%s,%s,,,,%d\n", n, memberID(int(o.member)), o.side, o.target)
		} else {
			fmt.Fprintf(out, "%d,order,%s,%s,%s,%d,%s,\n", n, memberID(int(o.member)), o.side, o.price, o.qty, o.tif)
		}
	}
	return errors.Join(out.Flush(), file.Close())
}
