package session

import (
	"fmt"

	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/wire"
)

func framed(c *wire.Coder, v interface{ code(*wire.Coder) }) {
	f := c.Begin()
	v.code(c)
	c.End(f)
}

// A Codec writes and reads commands and events in the compact form that logs and journals store.
// The zero value is ready, and allocates nothing for the commands and events of the order path.
//
// What it reads is borrowed: valid until it next reads the same (a command, or events), and while the data is left
// unchanged. Whoever keeps a string or an event from it must clone that: see [Clone].
type Codec struct {
	coder  wire.Coder
	order  Order
	cancel Cancel
	amend  Amend
	out    outcome
}

// AppendCommand appends a command's encoding.
func (k *Codec) AppendCommand(dst []byte, command Command) []byte {
	k.coder = wire.Writer(dst)
	wire.Uint(&k.coder, &command.declared().Number)
	framed(&k.coder, command)
	return k.coder.Buffer()
}

// Command reads the command at the start of data, and returns what follows it.
func (k *Codec) Command(data []byte) (command Command, rest []byte, err error) {
	k.coder = wire.Reader(data)
	var which catalog.Number
	wire.Uint(&k.coder, &which)
	// What is used again is emptied, since data of an earlier edition leaves the later fields alone.
	switch which {
	case orderCommand.Number:
		command = emptied(&k.order)
	case cancelCommand.Number:
		command = emptied(&k.cancel)
	case amendCommand.Number:
		command = emptied(&k.amend)
	default:
		d := catalog.Commands.Numbered(which)
		if d == nil {
			return nil, nil, fmt.Errorf("%w: no command is of kind %d", wire.ErrMalformed, which)
		}
		command = d.New().(Command)
	}
	framed(&k.coder, command)
	if k.coder.Err() != nil {
		return nil, nil, k.coder.Err()
	}
	return command, k.coder.Buffer(), nil
}

// AppendEvents appends the encodings of one command's events.
func (k *Codec) AppendEvents(dst []byte, events []Event) []byte {
	k.coder = wire.Writer(dst)
	for _, e := range events {
		wire.Uint(&k.coder, &e.declared().Number)
		framed(&k.coder, e)
	}
	return k.coder.Buffer()
}

// Events reads all of data as one command's events.
func (k *Codec) Events(data []byte) ([]Event, error) {
	k.coder = wire.Reader(data)
	k.out.reset()
	for len(k.coder.Buffer()) > 0 {
		var which catalog.Number
		wire.Uint(&k.coder, &which)
		e := k.event(which)
		if e == nil {
			return nil, fmt.Errorf("%w: no event is of kind %d", wire.ErrMalformed, which)
		}
		framed(&k.coder, e)
		k.out.emit(e)
	}
	if err := k.coder.Err(); err != nil {
		return nil, err
	}
	return k.out.events, nil
}

func (k *Codec) event(which catalog.Number) Event {
	// A command has at most one amendment or refusal, and it comes first.
	switch first := len(k.out.events) == 0; {
	case which == acceptedEvent.Number:
		return emptied(k.out.accepted.next())
	case first && which == amendedEvent.Number:
		return emptied(&k.out.amended)
	case first && which == rejectedEvent.Number:
		return emptied(&k.out.rejected)
	case which == activatedEvent.Number:
		return emptied(k.out.activated.next())
	case which == cancelledEvent.Number:
		return emptied(k.out.cancelled.next())
	case which == tradeEvent.Number:
		return emptied(k.out.trades.next())
	}
	if d := catalog.Events.Numbered(which); d != nil {
		return d.New().(Event)
	}
	return nil
}

func emptied[T any](v *T) *T {
	var zero T
	*v = zero
	return v
}
