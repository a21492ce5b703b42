package link

import (
	"cmp"

	"github.com/luma-fx/luma/internal/wire"
	"github.com/luma-fx/luma/session"
)

// A Greeting is what a Logon asks for.
type Greeting struct {
	Reset        bool   // 141
	HeartBtInt   int    // 108
	NextExpected SeqNum // 789; zero if absent
}

// Terms are the parts of an application message that its answer repeats, or that Request has no place for.
type Terms struct {
	// ID is the request's own id where Request has none: 11 of q, 902 of AY, 790 of H, 584 of AF, 909 of BB,
	// 320 of x, 335 of g.
	ID         string
	Order      session.OrderID // 11 of H
	Symbol     session.Symbol  // 55, except in D and q, where Request has it
	Side       byte            // 54 as sent; zero if absent
	Scope      byte            // 530 of q
	PossResend bool            // 97: a request whose id is known is not refused as a duplicate

	// What G says of the terms that cannot be amended; zero if absent.
	OrdType, TimeInForce byte
	Stop                 session.Price
	Visible              session.Qty
}

func (v *Terms) code(c *wire.Coder) {
	wire.Uint(c, &v.Side)
	// Most messages are orders and cancels, which have nothing more.
	more := *v != Terms{Side: v.Side}
	wire.Bool(c, &more)
	if !more {
		return
	}
	wire.View(c, &v.ID)
	wire.View(c, &v.Order)
	wire.View(c, &v.Symbol)
	wire.Uint(c, &v.Scope)
	wire.Bool(c, &v.PossResend)
	wire.Uint(c, &v.OrdType)
	wire.Uint(c, &v.TimeInForce)
	wire.Int(c, &v.Stop)
	wire.Int(c, &v.Visible)
}

// Options are what a Logon may ask for from edition 2 on.
type Options struct {
	Terminal           bool   // the trader's second session, which leaves its engine's alone
	CancelOnDisconnect bool   // until the next Logon
	Refusal            string // why the gateway turns the Logon down; the venue numbers the Logout
}

func (v *Options) code(c *wire.Coder) {
	wire.Bool(c, &v.Terminal)
	wire.Bool(c, &v.CancelOnDisconnect)
	wire.View(c, &v.Refusal)
}

// Timing is when a message was sent, by its trader's own clock.
type Timing struct {
	Sent  session.Time // 52
	First session.Time // of a message that is sent again; otherwise zero
}

// An Echo is the member's own tags in a request, rendered as its answers carry them.
type Echo struct {
	Routing   string // header fields, with sender and target swapped
	Reference string // the value of 526
	Parties   string // entries, without their count
}

// Empty reports whether there is nothing to echo.
func (v *Echo) Empty() bool { return len(v.Routing)+len(v.Reference)+len(v.Parties) == 0 }

// Over returns the echo, with an earlier one's parts where it has none.
func (v *Echo) Over(earlier Echo) Echo {
	return Echo{cmp.Or(v.Routing, earlier.Routing), cmp.Or(v.Reference, earlier.Reference), cmp.Or(v.Parties, earlier.Parties)}
}

// Code writes or reads an echo. Its strings are views of the data that was read.
func (v *Echo) Code(c *wire.Coder) {
	wire.View(c, &v.Routing)
	wire.View(c, &v.Reference)
	wire.View(c, &v.Parties)
}

// Claims are what a request says that only the venue can check. Each is zero if it is not made.
type Claims struct {
	Date     session.Date // of the trade, its settlement or its expiry
	Phase    string       // 336
	Number   string       // 37 of F and G
	Account  string       // 1 of F and G
	ZeroQty  bool         // 38 of G is zero
	ShowsAll bool         // 210 of G is the whole quantity
	// Unsupported is what F, q or AY asks for that the exchange does not offer. D and G have their own.
	Unsupported string
}

func (v *Claims) code(c *wire.Coder) {
	wire.Int(c, &v.Date)
	wire.View(c, &v.Phase)
	wire.View(c, &v.Number)
	wire.View(c, &v.Account)
	wire.Bool(c, &v.ZeroQty)
	wire.Bool(c, &v.ShowsAll)
	wire.View(c, &v.Unsupported)
}
