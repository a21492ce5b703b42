package daybook

import (
	"cmp"
	"fmt"
	"iter"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/luma-fx/luma/internal/web/paging"
	"github.com/luma-fx/luma/session"
)

// A Query chooses trades or orders. What is empty does not narrow it.
type Query struct {
	Member session.MemberID
	// BothSides shows each trade once, with its buyer and its seller. Otherwise a trade is shown as Member may know it.
	BothSides bool

	Instrument, Side, Trader, Client, Status string

	Search        string // words, of which a row must have each
	Sort          string // a column's key, with a minus for descending
	Offset, Limit int
}

// A Fault is a part of a query that is not understood.
type Fault struct{ Parameter, Why string }

func (f *Fault) Error() string { return f.Parameter + ": " + f.Why }

func oneOf(parameter, given string, known []string) error {
	if given == "" || slices.Contains(known, given) {
		return nil
	}
	return &Fault{parameter, fmt.Sprintf("%.80q is none of %s", given, strings.Join(known, ", "))}
}

// mostTerms bounds the work of one search.
const mostTerms = 10

// Found is the answer to a query.
type Found[R any] struct {
	Total int // that match, on all pages

	day  *Day
	keys []string
	rows []row
	show func(row) R
}

// Rows yields the page, each row as it stands by then. The day may grow meanwhile, however slow the reader is.
func (f *Found[R]) Rows() iter.Seq[R] {
	return func(yield func(R) bool) {
		for _, r := range f.rows {
			f.day.mu.RLock()
			shown := f.show(r)
			f.day.mu.RUnlock()
			if !yield(shown) {
				return
			}
		}
	}
}

// find searches and sorts candidates, which are oldest first. It looks only at the columns, so that nothing can be
// learnt through it of a field that is not shown.
func find[R any](d *Day, q *Query, candidates iter.Seq[row], columns []column, show func(row) R) (*Found[R], error) {
	f := &Found[R]{day: d, show: show}
	for _, c := range columns {
		f.keys = append(f.keys, c.key)
	}
	key, descending := strings.CutPrefix(q.Sort, "-")
	if err := oneOf("sort", key, f.keys); err != nil {
		return nil, err
	}
	matches, err := searchOf(q.Search, columns)
	if err != nil {
		return nil, err
	}
	var rows []row
	for r := range candidates {
		if matches(r) {
			rows = append(rows, r)
		}
	}
	f.Total = len(rows)
	from := min(q.Offset, len(rows))
	to := from + min(q.Limit, len(rows)-from)
	if descending {
		from, to = len(rows)-to, len(rows)-from
	}
	if key != "" && key != "time" {
		sortPart(rows, columns[slices.Index(f.keys, key)], from, to)
	}
	if f.rows = rows[from:to]; descending {
		slices.Reverse(f.rows)
	}
	return f, nil
}

func searchOf(search string, columns []column) (func(row) bool, error) {
	terms := paging.Words(search)
	if len(terms) > mostTerms {
		return nil, &Fault{"q", fmt.Sprintf("a search has at most %d words", mostTerms)}
	}
	places := make([][]func(row) bool, len(terms))
	for i, term := range terms {
		for _, c := range columns {
			if has := c.find(term); has != nil {
				places[i] = append(places[i], has)
			}
		}
	}
	return func(r row) bool {
		for _, of := range places {
			if !slices.ContainsFunc(of, func(has func(row) bool) bool { return has(r) }) {
				return false
			}
		}
		return true
	}, nil
}

// sortPart gives rows[from:to] what a whole sort would. Equal rows stay oldest first.
func sortPart(rows []row, by column, from, to int) {
	if by.ranks == nil {
		sortByKey(rows, by.text, from, to)
	} else {
		sortByKey(rows, by.ranks(), from, to)
	}
}

type keyed[K cmp.Ordered] struct {
	key K
	row row
}

func (a keyed[K]) before(b keyed[K]) bool { return a.key < b.key || a.key == b.key && a.row < b.row }

func sortByKey[K cmp.Ordered](rows []row, key func(row) K, from, to int) {
	all := make([]keyed[K], len(rows))
	for i, r := range rows {
		all[i] = keyed[K]{key(r), r}
	}
	quicksort(all, from, to)
	for i := from; i < to; i++ {
		rows[i] = all[i].row
	}
}

// quicksort leaves alone the parts outside from:to, so that a page of a million rows takes linear time.
func quicksort[K cmp.Ordered](all []keyed[K], from, to int) {
	if len(all) < 2 || to <= 0 || from >= len(all) {
		return
	}
	last, chosen, lower := len(all)-1, rand.IntN(len(all)), 0
	all[chosen], all[last] = all[last], all[chosen]
	for i := range last {
		if all[i].before(all[last]) {
			all[i], all[lower] = all[lower], all[i]
			lower++
		}
	}
	all[lower], all[last] = all[last], all[lower]
	quicksort(all[:lower], from, to)
	quicksort(all[lower+1:], from-lower-1, to-lower-1)
}

// passes returns a query's test of an order, or of a side of a trade.
func (d *Day) passes(q *Query) func(*order) bool {
	is := func(given string) func(word) bool {
		if given == "" {
			return func(word) bool { return true }
		}
		w, known := d.words.byText[given]
		return func(of word) bool { return known && of == w }
	}
	instrument, trader, client := is(q.Instrument), is(q.Trader), is(q.Client)
	return func(o *order) bool {
		return instrument(o.instrument) && trader(o.trader) && client(o.client) && (q.Side == "" || sides[o.side] == q.Side)
	}
}

// own returns a member's rows.
func (d *Day) own(member session.MemberID) holding {
	if w, known := d.words.byText[string(member)]; known && d.byMember[w] != nil {
		return *d.byMember[w]
	}
	return holding{}
}

// upTo yields count rows, a step apart.
func upTo(count, step row) iter.Seq[row] {
	return func(yield func(row) bool) {
		for r := range count {
			if !yield(r * step) {
				return
			}
		}
	}
}
