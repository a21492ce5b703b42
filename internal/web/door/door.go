// Package door bounds a node's HTTP connections, so that no crowd can keep those who trade from connecting.
//
// Each kind of caller has a room of its own. Whoever enters a full one displaces the oldest connection of the address
// that has the most there.
package door

import (
	"container/list"
	"context"
	"crypto/tls"
	"net"
	"sync"
)

// A Room is for one kind of caller.
type Room int

// A connection starts among the strangers, and moves up with the logins that are used on it.
const (
	Strangers Room = iota
	Clients
	Insiders
	rooms
)

// Sizes says how many connections each room holds.
type Sizes [rooms]int

type listener struct {
	net.Listener
	sizes Sizes

	mu    sync.Mutex
	rooms [rooms]room
}

type room struct {
	count     int
	byAddress map[string]*list.List // of *conn, oldest first
}

type conn struct {
	net.Conn
	door    *listener
	address string
	room    Room
	place   *list.Element // nil once it has left
}

// Listen bounds the connections of l. The server's ConnContext must be [Context].
func Listen(l net.Listener, sizes Sizes) net.Listener {
	d := &listener{Listener: l, sizes: sizes}
	for i := range d.rooms {
		d.rooms[i].byAddress = map[string]*list.List{}
	}
	return d
}

func (d *listener) Accept() (net.Conn, error) {
	inner, err := d.Listener.Accept()
	if err != nil {
		return nil, err
	}
	address, _, _ := net.SplitHostPort(inner.RemoteAddr().String()) // TCP always has both.
	c := &conn{Conn: inner, door: d, address: address}
	d.mu.Lock()
	defer d.mu.Unlock()
	d.enter(c, Strangers)
	return c, nil
}

func (d *listener) enter(c *conn, to Room) {
	r := &d.rooms[to]
	if r.count >= d.sizes[to] {
		var busiest *list.List
		for _, l := range r.byAddress {
			if busiest == nil || l.Len() > busiest.Len() {
				busiest = l
			}
		}
		oldest := busiest.Front().Value.(*conn)
		d.leave(oldest)
		oldest.Conn.Close()
	}
	if r.byAddress[c.address] == nil {
		r.byAddress[c.address] = list.New()
	}
	c.room, c.place = to, r.byAddress[c.address].PushBack(c)
	r.count++
}

func (d *listener) leave(c *conn) {
	if c.place == nil {
		return
	}
	r := &d.rooms[c.room]
	r.byAddress[c.address].Remove(c.place)
	if r.byAddress[c.address].Len() == 0 {
		delete(r.byAddress, c.address)
	}
	c.place = nil
	r.count--
}

func (c *conn) Close() error {
	c.door.mu.Lock()
	c.door.leave(c)
	c.door.mu.Unlock()
	return c.Conn.Close()
}

type key struct{}

// Context lets [Admit] find a request's connection.
func Context(ctx context.Context, c net.Conn) context.Context {
	if secured, ok := c.(*tls.Conn); ok {
		c = secured.NetConn()
	}
	return context.WithValue(ctx, key{}, c)
}

// Admit moves a request's connection up to a room.
func Admit(ctx context.Context, to Room) {
	c, ok := ctx.Value(key{}).(*conn)
	if !ok {
		return
	}
	c.door.mu.Lock()
	defer c.door.mu.Unlock()
	if c.place != nil && c.room < to {
		c.door.leave(c)
		c.door.enter(c, to)
	}
}
