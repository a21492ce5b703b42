package venue

import (
	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/internal/records/link"
)

// step applies one of a gateway's commands. The inbound number moves in the same step as the order that had it.
func (v *Venue) step(c *link.Command) {
	switch t := v.byID[c.Trader]; {
	case t == nil:
	case c.Kind == link.Logon && c.Options.Terminal:
		v.logon(t.terminal(), c)
	case c.Kind == link.Logon:
		v.logon(t.engine(), c)
	case t.engine().conn == c.Conn:
		v.serve(t.engine(), c)
	case t.terminal().conn == c.Conn:
		v.serve(t.terminal(), c)
	}
	if v.origin == v.config.Node {
		v.post.applied(c.Conn)
	}
}

func (v *Venue) serve(l *line, c *link.Command) {
	l.nextIn, v.echo = max(l.nextIn, c.NextIn), c.Echo
	switch c.Kind {
	case link.Disconnect:
		v.disconnect(l, "the session has ended")
	case link.Part:
		v.logOut(l, string(c.Fields))
	case link.Send:
		if fix.MsgType(c.MsgType) == fix.Logout {
			l.countParting()
		}
		v.begin(l, fix.MsgType(c.MsgType)).Raw(c.Fields)
		v.end(l)
	case link.Resend:
		v.resend(l, c.From, c.To)
	case link.Repeated:
		l.skips.owed = owed{}
	case link.Trade:
		v.trade(l, c)
	case link.OrderStatus:
		v.orderStatus(l, c)
	case link.MassStatus:
		v.massStatus(l, &c.Terms)
	case link.Balances:
		v.balances(l, c.Terms.ID)
	case link.SecurityList:
		v.securityList(l, &c.Terms)
	case link.SessionStatus:
		v.sessionStatus(l, c.Terms.ID)
	case link.InstrumentStatus:
		v.instrumentStatus(l, &c.Terms)
	case link.ChangePassword:
		v.changePassword(l, c)
	}
	v.echo = link.Echo{}
}
