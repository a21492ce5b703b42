package replication

import (
	"slices"
	"time"

	"github.com/lni/dragonboat/v4/raftpb"
)

const (
	// answerTime is how long a peer may leave a link unanswered, unless two election times are longer.
	answerTime    = time.Second
	watchInterval = 100 * time.Millisecond
	// A peer that dials this often during one link's life is not hearing that link, though its own messages pass for
	// answers. Its first dial is the usual one, and its second may have any cause.
	deafDials = 3
)

// A peer is a connection that dials again by itself. While it is down it drops messages, which Raft repeats.
type peer struct {
	t        *transport
	address  string
	contact  *contact
	link     *link
	redialAt time.Time
}

func (p *peer) SendMessageBatch(messages raftpb.MessageBatch) error {
	// The first try may find that the connection has died since its last use.
	for range 2 {
		if !p.connect() {
			break
		}
		if slices.ContainsFunc(messages.Requests, asksForVote) && p.t.standsBack() {
			messages.Requests = slices.DeleteFunc(slices.Clone(messages.Requests), asksForVote)
		}
		if slices.ContainsFunc(messages.Requests, isPreVote) {
			messages.Requests = p.contact.tiebreak.settle(messages.Requests, time.Now())
		}
		if len(messages.Requests) == 0 {
			break
		}
		p.contact.ask()
		if p.link.send(messagesFrame, messages.SizeUpperLimit(), messages.MarshalTo) == nil {
			break
		}
		p.Close()
	}
	return nil
}

func (p *peer) connect() bool {
	if p.link != nil || time.Now().Before(p.redialAt) {
		return p.link != nil
	}
	l, err := p.t.dial(p.address)
	p.link, p.redialAt = l, time.Now().Add(redialInterval)
	p.t.warn(err)
	if err != nil {
		return false
	}
	p.contact.answer()
	p.contact.links.Add(1)
	go p.watch(l)
	return true
}

// watch ends a link that the peer has closed, does not answer or does not hear, so that a write fails at once. After
// lost packets, TCP would wait about as long again before it tried the old connection.
func (p *peer) watch(l *link) {
	defer p.contact.links.Add(-1)
	closed := make(chan struct{})
	go func() {
		_, _ = l.reader.ReadByte() // nothing is sent this way, so the read ends with the connection
		close(closed)
	}()
	defer l.abort()
	ticker := time.NewTicker(watchInterval)
	defer ticker.Stop()
	deafAt := p.contact.dials.Load() + deafDials
	for p.contact.unanswered() < max(answerTime, 2*p.t.r.timing.election()) && p.contact.dials.Load() < deafAt {
		select {
		case <-closed:
			return
		case <-ticker.C:
		}
	}
}

func (p *peer) Close() {
	if p.link != nil {
		p.link.Close()
		p.link = nil
	}
}
