package gateway

import "github.com/luma-fx/luma/internal/fix"

// A Feed is the application behind market-data sessions. The gateway runs their session layer.
type Feed interface {
	// Open starts serving a session that has logged on. It is called from many goroutines.
	Open(Sink) Subscriber
}

// A Subscriber is a Feed's side of one session. Its methods are called one at a time, and may call the Sink.
type Subscriber interface {
	// Request answers a MarketDataRequest, or a question about the instruments or the phase, that is valid FIX 4.4
	// and in sequence. The message and its strings are borrowed until Request returns.
	Request(*fix.Message)
	// Close ends the session's subscriptions. It is the last call.
	Close()
}

// A Sink is the gateway's side of one market-data session.
type Sink interface {
	// Send numbers a message and queues it, copying the pieces of body: its fields after the header, as a [fix.Builder] renders
	// them between Reset and Bytes. It may be called from any goroutine, and neither blocks nor calls the Subscriber.
	// A session whose backlog is full is dropped; once a session has ended, Send does nothing.
	Send(msgType fix.MsgType, body ...[]byte)
}
