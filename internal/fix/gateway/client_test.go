package gateway_test

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"strconv"
	"strings"
	"time"

	"github.com/luma-fx/luma/internal/tests/exchangetest"
)

const stampLayout = "20060102-15:04:05"

// A message is fields with a bar after each. The tests read and write FIX without the codec that they test.
type message string

func (m message) fields() []string { return strings.Split(strings.TrimSuffix(string(m), "|"), "|") }

func (m message) get(tag string) string {
	_, rest, _ := strings.Cut("|"+string(m), "|"+tag+"=")
	value, _, _ := strings.Cut(rest, "|")
	return value
}

func (m message) has(tag string) bool { return strings.Contains("|"+string(m), "|"+tag+"=") }

// set replaces a tag's first value, or adds the field at the end.
func (m message) set(tag, value string) message {
	if !m.has(tag) {
		return m + message(tag+"="+value+"|")
	}
	return message(strings.Replace("|"+string(m), "|"+tag+"="+m.get(tag)+"|", "|"+tag+"="+value+"|", 1)[1:])
}

// sealed adds BodyLength and CheckSum, where the message has none of its own.
func (m message) sealed() message {
	if !m.has("9") {
		begin, body, _ := strings.Cut(string(m), "|")
		counted, _, _ := strings.Cut(body, "|10=")
		m = message(fmt.Sprintf("%s|9=%d|%s", begin, len(strings.TrimSuffix(counted, "|"))+1, body))
	}
	if !m.has("10") {
		m = m.summed()
	}
	return m
}

func (m message) summed() message {
	var sum byte
	for _, b := range m.wire() {
		sum += b
	}
	return m + message(fmt.Sprintf("10=%03d|", sum))
}

func (m message) wire() []byte { return []byte(strings.ReplaceAll(string(m), "|", "\x01")) }

// A client is one connection of a trader.
type client struct {
	net.Conn
	x         *exchange
	reader    *bufio.Reader
	trader    string
	target    string        // if it is not the exchange
	next      int           // its next number
	skew      time.Duration // of its clock
	unchecked bool          // It takes too many messages to hold each to the dictionaries.
}

func (n *node) dial(trader string) *client {
	n.x.t.Helper()
	conn, err := net.Dial("tcp", n.server.Addr())
	n.x.must(err)
	return n.x.clientOn(conn, trader)
}

func (x *exchange) clientOn(conn net.Conn, trader string) *client {
	x.t.Cleanup(func() { conn.Close() })
	return &client{Conn: conn, x: x, reader: bufio.NewReader(conn), trader: trader, next: 1}
}

// greeting asks for no heartbeats, so that moving the clock sends nothing.
const greeting = "98=0|108=0|554=" + secret + "|"

// logon connects and logs on with a number, and returns once that is accepted.
func (n *node) logon(trader string, number int) *client {
	n.x.t.Helper()
	c := n.dial(trader)
	c.next = number
	c.send("A", greeting)
	c.expect("35=A")
	return c
}

func (c *client) stamp() string { return c.x.now().Add(c.skew).Format(stampLayout) }

// compose uses up a number.
func (c *client) compose(msgType, fields string) message {
	body := fmt.Sprintf("35=%s|34=%d|49=%s|56=%s|52=%s|%s", msgType, c.next, c.trader, cmp.Or(c.target, compID), c.stamp(), fields)
	c.next++
	return message(fmt.Sprintf("8=FIX.4.4|9=%d|%s", len(body), body)).summed()
}

func (c *client) send(msgType, fields string) {
	c.x.t.Helper()
	c.write(c.compose(msgType, fields))
}

func (c *client) write(m message) {
	c.x.t.Helper()
	_, err := c.Write(m.wire())
	c.x.must(err)
}

func order(id, side string) string {
	return "11=" + id + "|55=USD/AMD|54=" + side + "|60=20261221-08:00:00|38=1000|40=2|44=400|"
}

func buy(id string) string  { return order(id, "1") }
func sell(id string) string { return order(id, "2") }

func cancel(id, order string) string {
	return "11=" + id + "|41=" + order + "|55=USD/AMD|54=1|" + now
}

// place enters a buy order, and returns its acknowledgement.
func (c *client) place(id string) message {
	c.x.t.Helper()
	c.send("D", buy(id))
	return c.expect(message("35=8|150=0|11=" + id))
}

// repeated returns the header fields of a message that is sent again.
func (c *client) repeated() string { return "43=Y|122=" + c.stamp() + "|" }

// receive returns the next message, which is framed right and valid.
func (c *client) receive() (message, error) {
	if err := c.SetReadDeadline(time.Now().Add(patience)); err != nil {
		return "", err
	}
	begin, err := c.reader.ReadString(1)
	if err != nil {
		return message(begin), err
	}
	length, _ := c.reader.ReadString(1)
	size, err := strconv.Atoi(strings.Trim(strings.TrimPrefix(length, "9="), "\x01"))
	if err != nil {
		return message(begin), err
	}
	rest := make([]byte, size+len("10=000|"))
	_, err = io.ReadFull(c.reader, rest)
	m := message(strings.ReplaceAll(begin+length+string(rest), "\x01", "|"))
	if err == nil && m != m[:len(m)-len("10=000|")].summed() {
		err = errors.New("wrong length or checksum")
	}
	if err == nil && !c.unchecked {
		err = exchangetest.Validate(c.x.t, m.wire())
	}
	return m, err
}

// expect returns the next message, which must have these fields. A Text need only start with the one given.
func (c *client) expect(want message) message {
	c.x.t.Helper()
	got, err := c.receive()
	if err != nil {
		c.x.t.Fatalf("want %s, got %q: %v\n%s", want, got, err, c.x.logged.String())
	}
	for _, field := range want.fields() {
		tag, value, _ := strings.Cut(field, "=")
		if have := got.get(tag); have != value && (tag != "58" || !strings.HasPrefix(have, value)) {
			c.x.t.Fatalf("tag %s differs\nwant %s\n got %s", tag, want, got)
		}
	}
	if got.get("35") == "A" {
		c.awaitTimers(got)
	}
	return got
}

func (c *client) expectAll(want ...message) {
	c.x.t.Helper()
	for _, m := range want {
		c.expect(m)
	}
}

// awaitTimers keeps the clock from moving before a session's heartbeats start, which its Logon reply may overtake.
func (c *client) awaitTimers(reply message) {
	c.x.t.Helper()
	if logons := int(c.x.logons.Add(1)); reply.get("108") != "0" {
		c.x.eventually("the session is active", func() bool {
			return strings.Count(c.x.logged.String(), "FIX session logged on") >= logons
		})
	}
}

// expectEnd waits for the connection to be closed, with nothing more said.
func (c *client) expectEnd() {
	c.x.t.Helper()
	if got, err := c.receive(); got != "" || errors.Is(err, os.ErrDeadlineExceeded) {
		c.x.t.Fatalf("want the end of the connection, got %q, %v", got, err)
	}
}

// expectNothing shows that the session is alive, and that no message is on its way.
func (c *client) expectNothing() message {
	c.x.t.Helper()
	c.send("1", "112=ping|")
	return c.expect("35=0|112=ping")
}

// vanish closes alpha's connection without a Logout, and waits for the log to hear of it.
func (c *client) vanish() {
	c.Close()
	c.x.eventually("the session has ended", func() bool { return c.x.state().Node == 0 })
}

// expectParting answers the exchange's Logout, which has these fields, and waits for the end.
func (c *client) expectParting(want message) {
	c.x.t.Helper()
	c.expect("35=5|" + want)
	c.send("5", "")
	c.expectEnd()
}
