package simulation

import "github.com/luma-fx/luma/internal/fix/gateway"

// A line is a TCP connection between a trader and a node. Bytes cross it in order, in pieces of any size.
type line struct {
	*world
	conn     *gateway.Conn
	up, down []byte // on their way to the node, and to the trader

	traderGone, nodeGone bool // that end has closed
	severed              bool // nothing crosses any more
	reset                bool // and both ends are told so
}

// dial returns a line to the node, or nil if it is not listening.
func (n *node) dial() *line {
	if n.process == nil || !n.listening {
		return nil
	}
	n.lastConn++
	l := &line{world: n.world, conn: n.gateway.Connect(n.lastConn, n.clock())}
	n.lines = append(n.lines, l)
	return l
}

func (l *line) sever() { l.up, l.down, l.severed, l.reset = nil, nil, true, l.percent(70) }

func (l *line) write(queue *[]byte, data []byte) {
	if !l.severed {
		*queue = append(*queue, data...)
	}
}

// read returns what has arrived, and whether more may come from an end that is or is not gone.
func (l *line) read(queue *[]byte, gone bool) (data []byte, open bool) {
	if len(*queue) == 0 {
		return nil, !l.reset && (l.severed || !gone)
	}
	n := len(*queue)
	if l.percent(30) {
		n = l.random.IntN(n)
	}
	data, *queue = (*queue)[:n], (*queue)[n:]
	return data, true
}

// serve drives the gateway's end as a socket does, and reports whether it goes on.
func (l *line) serve(n *node) bool {
	c := l.conn
	if c.WantsInput() {
		data, open := l.read(&l.up, l.traderGone)
		c.Receive(data)
		if !open {
			c.Finish("the connection ended")
		}
	}
	if n.stopAt != 0 {
		c.Leave("this node is stopping")
	}
	c.Step(n.clock())
	if credentials, asked := c.Credentials(); asked && l.percent(50) {
		c.Authenticate(gateway.Proof{Match: credentials.Password == credentials.Hash}) // a real hash would take longer than the whole run
	}
	l.must(n.Propose(c.Proposals()...))
	for !c.Dropped() {
		data, open := c.Output(n.clock())
		if len(data) == 0 {
			return open
		}
		if l.reset {
			break
		}
		l.write(&l.down, data)
	}
	return false
}
