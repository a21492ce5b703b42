// Package catalog lists every command and event of the exchange. Each is declared once, beside its code in package
// session. The codec, the replicated machine, scripts, the command line, the console, the reports and the audit all
// work from that declaration.
//
// The catalog lies below session, so it holds a command or an event as any: always a pointer to its struct.
package catalog

import (
	"cmp"
	"fmt"
	"maps"
	"reflect"
	"slices"

	"github.com/luma-fx/luma/internal/core/edition"
)

// A Number tells commands apart where they are stored, and likewise events. It never changes, and is never used again.
type Number uint32

// An Entry is what every declaration has.
type Entry struct {
	Number Number
	Name   string
	Since  edition.Edition // the first that has it

	of reflect.Type
}

func (e *Entry) entry() *Entry { return e }

// New returns an empty command or event.
func (e *Entry) New() any { return reflect.New(e.of.Elem()).Interface() }

type declaration interface{ entry() *Entry }

// A List holds declarations. It is filled when the program starts, and only read afterwards.
type List[D declaration] struct {
	byNumber map[Number]D
	byType   map[reflect.Type]D
}

// The exchange's lists.
var (
	Commands List[*Command]
	Events   List[*Event]
)

// Add declares the type of example. It panics on a declaration that is incomplete or clashes with another, so that
// no program can start with one.
func (l *List[D]) Add(example any, d D) D {
	e := d.entry()
	e.of = reflect.TypeOf(example)
	if e.Number == 0 || e.Name == "" || e.Since.Check() != nil {
		panic(fmt.Sprintf("catalog: %v needs a number, a name and a first edition", e.of))
	}
	for _, other := range l.byNumber {
		if o := other.entry(); o.Number == e.Number || o.Name == e.Name || o.of == e.of {
			panic(fmt.Sprintf("catalog: %v (%d, %s) clashes with %v (%d, %s)", e.of, e.Number, e.Name, o.of, o.Number, o.Name))
		}
	}
	if l.byNumber == nil {
		l.byNumber, l.byType = map[Number]D{}, map[reflect.Type]D{}
	}
	l.byNumber[e.Number], l.byType[e.of] = d, d
	return d
}

// Numbered returns the declaration with a number, or nil.
func (l *List[D]) Numbered(n Number) D { return l.byNumber[n] }

// Of returns the declaration of a command or an event.
func (l *List[D]) Of(v any) D { return l.byType[reflect.TypeOf(v)] }

// All returns every declaration, by number.
func (l *List[D]) All() []D {
	return slices.SortedFunc(maps.Values(l.byNumber), func(a, b D) int { return cmp.Compare(a.entry().Number, b.entry().Number) })
}

// Roles is a set of the capacities in which one can give a command or see an event. The zero value is nobody.
type Roles uint16

// The roles.
const (
	Operator Roles = 1 << iota
	Auditor
	Owner    // a login of the member that the command or event is about
	Trader   // a trader of that member
	Members  // a login of any member
	Exchange // the exchange itself, when something falls due
	Giver    // whoever gave the command that caused an event
	Onlooker // a login that gives no command in its own name: a trader's, or a broker's client's
	Holder   // the login of the dealing account that the command is about

	Overseers = Operator | Auditor
	Everyone  = Overseers | Members
)

// An Actor is somebody who gives a command or looks at an event.
type Actor struct {
	Role    Roles  // Operator, Auditor, Members, Trader, Exchange, Onlooker or Holder; zero for somebody unknown
	Member  string // of a member's login, a trader or a holder
	Account string // of a holder
}

// admits reports whether an actor has one of the roles, towards something of owner's.
func (r Roles) admits(a Actor, owner string) bool {
	own := owner != "" && owner == a.Member
	switch a.Role {
	case Members:
		return r&Members != 0 || r&Owner != 0 && own
	case Trader, Holder:
		return r&a.Role != 0 && own
	}
	return r&a.Role != 0
}
