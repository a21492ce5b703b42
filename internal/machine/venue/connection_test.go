package venue

import (
	"fmt"
	"slices"
	"strings"

	"github.com/luma-fx/luma/internal/fix/execution"
	"github.com/luma-fx/luma/internal/records/link"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/session"
)

// A connection is a trader's session, as a gateway would carry it.
type connection struct {
	node   *testNode
	trader session.TraderID
	conn   link.Conn
	next   link.SeqNum
}

// logOn connects a trader to the node that proposes, with the number that the exchange expects.
func (c *cluster) logOn(trader session.TraderID) *connection {
	access, _ := c.via.Trader(trader)
	c.conns++
	s := &connection{c.via, trader, c.conns, max(c.via.traderState(trader).NextIn, 1)}
	c.commit(s.command(link.Command{Kind: link.Logon, Password: access.PasswordTag(), Greeting: link.Greeting{HeartBtInt: 30}}))
	return s
}

func (s *connection) command(c link.Command) []byte {
	s.next++
	c.Trader, c.Conn, c.NextIn = s.trader, s.conn, s.next
	return new(link.Codec).Append(nil, &c)
}

func (s *connection) request(r session.Command) []byte {
	return s.command(link.Command{Kind: link.Trade, Request: r, Terms: link.Terms{Side: '1'}})
}

// order sends a day order in dollars.
func (s *connection) order(terms string) {
	c := s.node.c
	c.t.Helper()
	c.commit(s.request(c.parse("order member=ANY instrument=USD/AMD " + terms)[0]))
}

// told checks that the trader has heard these things since it was last asked, in this sequence and among others.
func (s *connection) told(parts ...string) {
	t := s.node.c.t
	t.Helper()
	all := strings.Join(s.node.heard[s.conn], "\n")
	delete(s.node.heard, s.conn)
	rest := all
	for _, part := range parts {
		var found bool
		if _, rest, found = strings.Cut(rest, part); !found {
			t.Errorf("%s was not told %q in its place:\n%s", s.trader, part, all)
			return
		}
	}
}

func (n *testNode) traderState(trader session.TraderID) TraderState {
	traders := n.Traders()
	if i := slices.IndexFunc(traders, func(s TraderState) bool { return s.Trader == trader }); i >= 0 {
		return traders[i]
	}
	return TraderState{}
}

// resends returns what the node could send a trader again.
func (n *testNode) resends(trader session.TraderID) (messages []string) {
	l := n.byID[trader].engine()
	assert.OK(n.c.t, n.Sent(l.span(1, l.nextOut-1), func(_ link.SeqNum, message []byte) bool {
		messages = append(messages, readable(message))
		return true
	}))
	return messages
}

func readable(messages []byte) string { return strings.ReplaceAll(string(messages), "\x01", "|") }

func (n *testNode) hears(c link.Conn, what ...any) {
	n.heard[c] = append(n.heard[c], fmt.Sprint(what...))
}

func (n *testNode) LoggedOn(c link.Conn, _ link.SeqNum) { n.hears(c, "logged on") }
func (n *testNode) Refused(c link.Conn, _ link.SeqNum, _ bool, why string) {
	n.hears(c, "refused: ", why)
}
func (n *testNode) Deliver(c link.Conn, records []byte) {
	messages, err := execution.Render(records)
	assert.OK(n.c.t, err)
	n.hears(c, readable(messages))
}
func (n *testNode) Resend(c link.Conn, s link.Span)           { n.hears(c, "resend ", s.From, s.To) }
func (n *testNode) Closed(c link.Conn, why string)            { n.hears(c, "closed: ", why) }
func (n *testNode) Applied(link.Conn, int)                    {}
func (n *testNode) Stream(c link.Conn, s link.Span)           { n.hears(c, "stream ", s.From, s.To) }
func (n *testNode) Skipped(link.Conn, link.Span, link.SeqNum) {}
func (n *testNode) Parting(link.Conn, link.Span)              {}
