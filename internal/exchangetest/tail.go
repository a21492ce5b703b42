package exchangetest

import "slices"

// After returns the messages that followed the first n, for a reader that keeps its own place in a long run.
func (in *Inbox) After(n int) []Message {
	in.mu.Lock()
	defer in.mu.Unlock()
	return slices.Clone(in.messages[n:])
}

// LoggedOn reports whether the trader is logged on now.
func (tr *Trader) LoggedOn() bool { return tr.loggedOn.Load() }
