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

	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/session"
)

const (
	members                   = 50
	symbol     session.Symbol = "USD/AMD"
	tick                      = money.Dram / 100
	middle                    = 400 * money.Dram
	lot                       = 1000
	sideLevels                = 180 // of which about 150 have an order at any time
)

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
	want   tally  // what its trades come to
	levels int    // prices with an order, at the end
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

const idWidth = 8

func (w *workload) id(n int) session.OrderID { return session.OrderID(w.ids[n*idWidth:][:idWidth]) }

func (w *workload) name() {
	var ids strings.Builder
	for n := range w.ops {
		ids.WriteString(strconv.Itoa(1e8 + n)[1:])
	}
	w.ids = ids.String()
}

func memberID(n int) session.MemberID { return session.MemberID(fmt.Sprintf("M%02d", n)) }

// priceAt returns the price so many ticks behind a side's best possible.
func priceAt(side session.Side, level int) session.Price {
	return middle + session.Price(level+1)*tick*(2*session.Price(side)-1)
}

// A planner makes the plain workload on a naive book of its own, which is also the check on the engine's trades.
type planner struct {
	*workload
	random  *rand.Rand
	queues  [2][sideLevels][]*planned
	resting []*planned
}

type planned struct {
	id, level, place int
	left             session.Qty
}

// plainWorkload is 50% new limit orders, 40% cancels and 10% marketable IOC, around so many resting orders.
func plainWorkload(seed uint64, commands, resting int) *workload {
	p := &planner{workload: &workload{warm: resting, ops: make([]op, 0, resting+commands)}, random: rand.New(rand.NewPCG(seed, 0))}
	for len(p.ops) < cap(p.ops) {
		switch n := p.random.IntN(10); {
		case n < 5 || len(p.ops) < resting || len(p.resting) == 0:
			p.rest()
		case n < 9:
			p.cancel(p.resting[p.random.IntN(len(p.resting))])
		case len(p.resting) > resting: // Larger orders take the book back to its size.
			p.take(session.Qty(1+p.random.IntN(12)) * lot)
		default:
			p.take(session.Qty(1+p.random.IntN(7)) * lot)
		}
	}
	for _, queue := range slices.Concat(p.queues[0][:], p.queues[1][:]) {
		p.levels += min(len(queue), 1)
	}
	p.name()
	return p.workload
}

func (p *planner) rest() {
	side, qty := session.Side(p.random.IntN(2)), session.Qty(1+p.random.IntN(10))*lot
	o := &planned{id: len(p.ops), level: p.random.IntN(sideLevels), place: len(p.resting), left: qty}
	p.ops = append(p.ops, op{member: uint8(p.random.IntN(members)), side: side, price: priceAt(side, o.level), qty: qty})
	p.resting, p.queues[side][o.level] = append(p.resting, o), append(p.queues[side][o.level], o)
}

func (p *planner) remove(o *planned) {
	queue, last := &p.queues[p.ops[o.id].side][o.level], p.resting[len(p.resting)-1]
	i := slices.Index(*queue, o)
	*queue = slices.Delete(*queue, i, i+1)
	p.resting[o.place], last.place = last, o.place
	p.resting = p.resting[:len(p.resting)-1]
}

// take sends an IOC order that just fills, from a member that has nothing in its way. In a very deep book there may be
// none for a while, since each has an order at the best price: then one of them cancels that.
func (p *planner) take(qty session.Qty) {
	side := session.Side(p.random.IntN(2))
	opposite, inTheWay, level := &p.queues[side.Opposite()], [members]*planned{}, -1
	for found := session.Qty(0); found < qty && level < sideLevels-1; {
		level++
		for _, o := range opposite[level] {
			found, inTheWay[p.ops[o.id].member] = found+o.left, o
		}
	}
	first := p.random.IntN(members)
	free := slices.Index(slices.Concat(inTheWay[first:], inTheWay[:first]), nil)
	if free < 0 {
		p.cancel(inTheWay[0])
		return
	}
	p.ops = append(p.ops, op{
		member: uint8((first + free) % members), side: side, tif: session.IOC, qty: qty, price: priceAt(side.Opposite(), level),
	})
	for level := range sideLevels {
		for qty > 0 && len(opposite[level]) > 0 {
			o := opposite[level][0]
			traded := min(qty, o.left)
			p.want.add(p.ops[o.id].price, traded)
			if qty, o.left = qty-traded, o.left-traded; o.left == 0 {
				p.remove(o)
			}
		}
	}
}

func (p *planner) cancel(o *planned) {
	p.remove(o)
	p.ops = append(p.ops, op{action: cancel, member: p.ops[o.id].member, side: p.ops[o.id].side, target: int32(o.id)})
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
