package matching

import (
	"math"
	"math/bits"

	"github.com/tidwall/btree"
)

// A key is a price counted in ticks, with the sign that makes the lower key the better price.
type key int64

// window is how many ticks a ladder indexes directly: 64 words of 64 bits.
const window = 64 * 64

// A ladder keeps levels in price order. Those in a window around the best price are in an array, found through a
// two-level bitmap in constant time. The rest are in a tree, so a sparse or very wide book costs O(log n).
type ladder struct {
	best *level
	tick Price
	sign key

	base  key // of near[0]
	near  []*level
	words uint64 // which of taken are not zero
	taken [64]uint64

	far    btree.Map[key, *level]
	misses int // levels made outside the window since it last moved
	spare  []*level
}

// beyond is a key past every price. It stays in the tree with no level, because a tree that empties drops its root,
// and allocates another for the next level.
const beyond key = math.MaxInt64

func lowestFirst(tick Price) ladder { return newLadder(tick, 1) }

func highestFirst(tick Price) ladder { return newLadder(tick, -1) }

func newLadder(tick Price, sign key) ladder {
	d := ladder{tick: tick, sign: sign, near: make([]*level, window)}
	d.far.Set(beyond, nil)
	return d
}

// add puts o at the back of the queue at price.
func (d *ladder) add(o *Order, price Price) {
	k := d.sign * key(price/d.tick)
	var l *level
	if i := uint64(k - d.base); i < window {
		l = d.near[i]
	} else {
		l, _ = d.far.Get(k)
	}
	if l == nil {
		l = d.open(k, price)
	}
	l.push(o)
}

func (d *ladder) remove(o *Order) {
	l := o.level
	l.unlink(o)
	if l.head != nil {
		return
	}
	d.drop(l)
	d.spare = append(d.spare, l)
	if l == d.best {
		d.best = d.after(l.key)
	}
}

func (d *ladder) open(k key, price Price) *level {
	var l *level
	if last := len(d.spare) - 1; last >= 0 {
		l, d.spare = d.spare[last], d.spare[:last]
	} else {
		l = new(level)
	}
	l.key, l.price = k, price
	if d.best == nil {
		d.base = k - window/2
	}
	if d.best == nil || k < d.best.key {
		d.best = l
	}
	d.place(l)
	// Moving the window touches at most two windows of levels, so waiting for this many misses pays for it.
	if d.misses > window {
		d.centre()
	}
	return l
}

func (d *ladder) place(l *level) {
	i := uint64(l.key - d.base)
	if i >= window {
		d.far.Set(l.key, l)
		d.misses++
		return
	}
	d.near[i] = l
	d.taken[i/64] |= 1 << (i % 64)
	d.words |= 1 << (i / 64)
}

func (d *ladder) drop(l *level) {
	i := uint64(l.key - d.base)
	if i >= window {
		d.far.Delete(l.key)
		return
	}
	d.near[i] = nil
	d.taken[i/64] &^= 1 << (i % 64)
	if d.taken[i/64] == 0 {
		d.words &^= 1 << (i / 64)
	}
}

// centre moves the window to the best price.
func (d *ladder) centre() {
	for _, l := range d.near {
		if l != nil {
			d.drop(l)
			d.far.Set(l.key, l)
		}
	}
	d.base, d.misses = d.best.key-window/2, 0
	for k, l, _ := d.far.Min(); k < d.base+window; k, l, _ = d.far.Min() {
		d.far.Delete(k)
		d.place(l)
	}
}

// after returns the best level that is worse than k, or nil.
func (d *ladder) after(k key) *level {
	next := d.nearFrom(uint64(max(k+1-d.base, 0)))
	if d.far.Len() > 1 && (next == nil || k < d.base) {
		d.far.Ascend(k+1, func(far key, l *level) bool {
			if next == nil || far < next.key {
				next = l
			}
			return false
		})
	}
	return next
}

func (d *ladder) nearFrom(i uint64) *level {
	if i >= window {
		return nil
	}
	if rest := d.taken[i/64] >> (i % 64); rest != 0 {
		return d.near[int(i)+bits.TrailingZeros64(rest)]
	}
	later := d.words >> (i/64 + 1) << (i/64 + 1)
	if later == 0 {
		return nil
	}
	word := bits.TrailingZeros64(later)
	return d.near[word*64+bits.TrailingZeros64(d.taken[word])]
}

func (d *ladder) orders(yield func(*Order) bool) {
	for l := d.best; l != nil; l = d.after(l.key) {
		for o := l.head; o != nil; o = o.next {
			if !yield(o) {
				return
			}
		}
	}
}
