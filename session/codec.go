package session

import (
	"fmt"

	"github.com/luma-fx/luma/internal/core/wire"
)

// A kind tells the types of command apart in their encoding, and likewise the types of event.
type kind uint8

type coded interface {
	code(*wire.Coder)
	kind() kind
}

// makers indexes constructors by the kind of what they make.
func makers[T coded](all ...func() T) map[kind]func() T {
	byKind := map[kind]func() T{}
	for _, construct := range all {
		byKind[construct().kind()] = construct
	}
	return byKind
}

func framed(c *wire.Coder, v interface{ code(*wire.Coder) }) {
	f := c.Begin()
	v.code(c)
	c.End(f)
}

// A Codec writes and reads commands and events in the compact form that logs and journals store.
// The zero value is ready, and allocates nothing for the commands and events of the order path.
//
// What it reads is borrowed: valid until it next reads the same (a command, or events), and while the data is left
// unchanged. Whoever keeps a string from it must clone that.
type Codec struct {
	coder  wire.Coder
	order  Order
	cancel Cancel
	amend  Amend
	out    outcome
}

// AppendCommand appends a command's encoding.
func (k *Codec) AppendCommand(dst []byte, command Command) []byte {
	k.coder = wire.Writer(append(dst, byte(command.kind())))
	framed(&k.coder, command)
	return k.coder.Buffer()
}

// Command reads the command at the start of data, and returns what follows it.
func (k *Codec) Command(data []byte) (command Command, rest []byte, err error) {
	k.coder = wire.Reader(data)
	var which kind
	wire.Uint(&k.coder, &which)
	switch which {
	case k.order.kind():
		command = &k.order
	case k.cancel.kind():
		command = &k.cancel
	case k.amend.kind():
		command = &k.amend
	default:
		if newCommand[which] == nil {
			return nil, nil, fmt.Errorf("%w: no command is of kind %d", wire.ErrMalformed, which)
		}
		command = newCommand[which]()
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
		which := e.kind()
		wire.Uint(&k.coder, &which)
		framed(&k.coder, e)
	}
	return k.coder.Buffer()
}

// Events reads all of data as one command's events.
func (k *Codec) Events(data []byte) ([]Event, error) {
	k.coder = wire.Reader(data)
	k.out.reset()
	for len(k.coder.Buffer()) > 0 {
		var which kind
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

func (k *Codec) event(which kind) Event {
	// A command has at most one amendment or refusal, and it comes first.
	switch first := len(k.out.events) == 0; {
	case which == (*Accepted)(nil).kind():
		return k.out.accepted.next()
	case first && which == k.out.amended.kind():
		return &k.out.amended
	case first && which == k.out.rejected.kind():
		return &k.out.rejected
	case which == (*Activated)(nil).kind():
		return k.out.activated.next()
	case which == (*Cancelled)(nil).kind():
		return k.out.cancelled.next()
	case which == (*Trade)(nil).kind():
		return k.out.trades.next()
	case newEvent[which] != nil:
		return newEvent[which]()
	}
	return nil
}
