package exchangetest

import (
	"fmt"
	"slices"
	"sync"
	"testing"
)

// An Inbox is what an engine has handed to its application: each message once, in sequence.
type Inbox struct {
	t    testing.TB
	name string

	mu       sync.Mutex
	messages []Message
	taken    int
}

// NewInbox returns an inbox for an engine other than quickfixgo, which a [Trader] has.
func NewInbox(t testing.TB, name string) *Inbox { return &Inbox{t: t, name: name} }

// Add records a message.
func (in *Inbox) Add(m Message) {
	in.mu.Lock()
	defer in.mu.Unlock()
	in.messages = append(in.messages, m)
}

// Received returns every message so far that has the wanted fields, whether or not Next has returned it.
func (in *Inbox) Received(want Message) []Message {
	in.mu.Lock()
	defer in.mu.Unlock()
	return slices.DeleteFunc(slices.Clone(in.messages), func(m Message) bool { return !m.Has(want) })
}

// Await waits until n messages in all have the wanted fields.
func (in *Inbox) Await(n int, want Message) {
	in.t.Helper()
	Eventually(in.t, func() error {
		if got := len(in.Received(want)); got < n {
			return fmt.Errorf("%s has %d of %d messages with %s", in.name, got, n, want)
		}
		return nil
	})
}

// Next waits for the message after the one that it returned last.
func (in *Inbox) Next() (m Message) {
	in.t.Helper()
	Eventually(in.t, func() error {
		in.mu.Lock()
		defer in.mu.Unlock()
		if in.taken == len(in.messages) {
			return fmt.Errorf("%s has no message after %q", in.name, last(in.messages, 1))
		}
		m = in.messages[in.taken]
		in.taken++
		return nil
	})
	return m
}

// Expect checks that the next messages have the wanted fields, with none in between, and returns the last.
func (in *Inbox) Expect(wants ...Message) (m Message) {
	in.t.Helper()
	for _, want := range wants {
		if m = in.Next(); !m.Has(want) {
			in.t.Fatalf("%s\nwants %s\n  got %s", in.name, want, m)
		}
	}
	return m
}

// SkipTo passes over messages up to one that has the wanted fields, and returns it.
func (in *Inbox) SkipTo(want Message) Message {
	in.t.Helper()
	for {
		if m := in.Next(); m.Has(want) {
			return m
		}
	}
}

// After returns the messages that followed the first n, for a reader that keeps its own place in a long run.
func (in *Inbox) After(n int) []Message {
	in.mu.Lock()
	defer in.mu.Unlock()
	return slices.Clone(in.messages[n:])
}
