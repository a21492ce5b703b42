package client

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/internal/fix/codes"
)

// Handlers are told of what the exchange sends, one call at a time and before the request that it answers returns.
// They must not wait for a request of their own. Any may be nil.
type Handlers struct {
	Report   func(Report) // everything that happens to an order, once; not the answers to inquiries
	Notice   func(Notice)
	Failover func(address string) // the session has carried on over a new connection
}

// A Notice is news from the exchange, such as of an addressed order.
type Notice struct{ Headline, Text string }

// A Client is a trader's session. It is safe for concurrent use. Each request returns once it is answered, with a
// [*Refusal] if it changed nothing, and with [ErrUnknown] if the context or the session ended first.
type Client struct {
	engine   engine
	handlers Handlers

	mu    sync.Mutex
	calls []*call
}

// A call is a request that awaits its answer.
type call struct {
	id   string
	seq  uint64
	take func(*fix.Message) (last bool, err error) // gets the messages that carry the id
	done chan error
}

// Dial logs on to the first node that answers.
func Dial(ctx context.Context, config Config, handlers Handlers) (*Client, error) {
	c := &Client{handlers: handlers}
	c.engine.config, c.engine.deliver = config, c.deliver
	if handlers.Failover != nil {
		c.engine.resumed = func() { handlers.Failover(config.Addresses[c.engine.node]) }
	}
	if err := c.engine.start(ctx); err != nil {
		return nil, err
	}
	return c, nil
}

// Close logs out. Open orders stay, unless the trader has asked for cancel on disconnect.
func (c *Client) Close() { c.engine.close() }

// Phase returns the name of the day's phase. By then, the handlers have had all that was sent before.
func (c *Client) Phase(ctx context.Context) (phase string, err error) {
	id := NewID()
	err = c.ask(ctx, fix.TradingSessionStatusRequest, id, func(b *fix.Builder) {
		b.String(fix.TradSesReqID, id)
		b.Char(fix.SubscriptionRequestType, codes.Snapshot)
	}, func(m *fix.Message) (bool, error) {
		phase = m.Get(fix.TradingSessionID)
		return true, nil
	})
	return phase, err
}

// ChangePassword gives the trader a new password. The client does not take it up, so close it afterwards.
func (c *Client) ChangePassword(ctx context.Context, password string) error {
	id, config := NewID(), c.engine.config
	return c.ask(ctx, fix.UserRequest, id, func(b *fix.Builder) {
		b.String(fix.UserRequestID, id)
		b.Int(fix.UserRequestType, codes.ChangePassword)
		b.String(fix.Username, string(config.Trader))
		b.String(fix.Password, config.Password)
		b.String(fix.NewPassword, password)
	}, func(m *fix.Message) (bool, error) {
		if status, _ := m.Int(fix.UserStatus); status != codes.PasswordChanged {
			return true, &Refusal{Text: m.Get(fix.UserStatusText)}
		}
		return true, nil
	})
}

// ask sends a request, and waits until take has had the last of its answers.
func (c *Client) ask(ctx context.Context, msgType fix.MsgType, id string, body func(*fix.Builder),
	take func(*fix.Message) (bool, error),
) error {
	select {
	case <-ctx.Done():
		return context.Cause(ctx)
	case <-c.engine.ended:
		return c.engine.err
	default:
	}
	pending := &call{id: id, take: take, done: make(chan error, 1)}
	c.mu.Lock()
	pending.seq = c.engine.send(msgType, body)
	c.calls = append(c.calls, pending)
	c.mu.Unlock()

	var cause error
	select {
	case err := <-pending.done:
		return err
	case <-ctx.Done():
		cause = context.Cause(ctx)
	case <-c.engine.ended:
		cause = c.engine.err
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	i := slices.Index(c.calls, pending)
	if i < 0 {
		return <-pending.done
	}
	c.calls = slices.Delete(c.calls, i, i+1)
	return fmt.Errorf("%w: %w", ErrUnknown, cause)
}

func (c *Client) deliver(m *fix.Message) {
	switch {
	case m.Type() == fix.ExecutionReport && Kind(m.Char(fix.ExecType)) != Status && c.handlers.Report != nil:
		c.handlers.Report(readReport(m))
	case m.Type() == fix.News && c.handlers.Notice != nil:
		c.handlers.Notice(Notice{Headline: m.Get(fix.Headline), Text: m.Get(fix.Text)})
	}
	c.answer(m)
}

// answer gives a message to the oldest call that it can be meant for.
func (c *Client) answer(m *fix.Message) {
	rejects := m.Type() == fix.Reject || m.Type() == fix.BusinessMessageReject
	seq, _ := m.Uint(fix.RefSeqNum)
	id := cmp.Or(m.Get(fix.OrdStatusReqID), m.Get(fix.MassStatusReqID), m.Get(fix.CollInquiryID),
		m.Get(fix.CollAsgnID), m.Get(fix.TradSesReqID), m.Get(fix.UserRequestID), m.Get(fix.ClOrdID))

	c.mu.Lock()
	defer c.mu.Unlock()
	i := slices.IndexFunc(c.calls, func(p *call) bool { return rejects && p.seq == seq || !rejects && p.id == id })
	if i < 0 {
		return
	}
	pending := c.calls[i]
	var err error
	if rejects {
		err = readReject(m)
	} else if last, failure := pending.take(m); last || failure != nil {
		err = failure
	} else {
		return
	}
	c.calls = slices.Delete(c.calls, i, i+1)
	c.engine.forget(pending.seq)
	pending.done <- err
}

func readReject(m *fix.Message) *Refusal {
	r := refusal(m.Get(fix.Text))
	if m.Has(fix.RefTagID) {
		r.Text += " (tag " + m.Get(fix.RefTagID) + ")"
	}
	return r
}
