package link

import (
	"bytes"
	"reflect"
	"testing"

	"github.com/luma-fx/luma/internal/tests/sessiontest"
	"github.com/luma-fx/luma/session"
)

func samples() []Command {
	trade := func(request session.Command, terms Terms) Command {
		return Command{Kind: Trade, Trader: "ALPHA", Conn: 1 << 54, NextIn: 7, Request: request, Terms: terms}
	}
	return []Command{
		{Kind: Logon, Trader: "ALPHA", Conn: 1, NextIn: 2, Password: 7, Greeting: Greeting{Reset: true, HeartBtInt: 30, NextExpected: 9}},
		{Kind: Disconnect, Trader: "ALPHA", Conn: 1},
		{Kind: Send, Trader: "ALPHA", Conn: 1, MsgType: "0", Fields: []byte("112=x\x01")},
		{Kind: Resend, Trader: "ALPHA", Conn: 1, From: 3, To: 5},
		{Kind: OrderStatus, Trader: "ALPHA", Conn: 1, Terms: Terms{ID: "s", Order: "a", Symbol: "USD/AMD", Side: '1'}},
		trade(&session.Order{ID: "a", Instrument: "USD/AMD", Qty: 1000, Price: 400, Stop: 399, To: "BETA"}, Terms{Side: '1'}),
		trade(&session.Cancel{ID: "a", RequestID: "b"}, Terms{PossResend: true}),
		trade(&session.Amend{ID: "a", RequestID: "b", Qty: 2000}, Terms{OrdType: '2', TimeInForce: '0', Stop: 1, Visible: 2}),
		trade(&session.CancelAll{Instrument: "USD/AMD", OneSide: true, Side: session.Sell}, Terms{ID: "q", Scope: '1'}),
		trade(&session.Withdraw{Currency: "AMD", Amount: "10.50"}, Terms{ID: "w"}),
	}
}

// laterSamples need edition 2.
func laterSamples() []Command {
	return []Command{
		{Kind: Logon, Trader: "ALPHA", Conn: 1, Timing: Timing{Sent: 9}, NewHash: "h", Options: Options{true, true, "no room"}},
		{Kind: ChangePassword, Trader: "ALPHA", Password: 7, NewHash: "h", Terms: Terms{ID: "u"}, Timing: Timing{9, 8}, Fields: []byte{}},
		{Kind: Repeated, Trader: "ALPHA", Conn: 1},
		{Kind: Part, Trader: "ALPHA", Conn: 1, Fields: []byte("stopping")},
		{Kind: OrderStatus, Trader: "ALPHA", Conn: 1, Terms: Terms{Order: "a"}, Fields: []byte("39=2\x01")},
		{
			Kind: Trade, Trader: "ALPHA", Conn: 1, Request: &session.Cancel{ID: "a"}, Timing: Timing{9, 8}, Fields: []byte{},
			Echo: Echo{"57=desk\x01", "ticket", "448=p\x01"}, Claims: Claims{20261221, "trading", "7", "book", true, true, "tag 65"},
		},
	}
}

func TestACommandReadsBackWholeOrNotAtAll(t *testing.T) {
	for _, want := range append(samples(), laterSamples()...) {
		var codec Codec
		data := codec.Append(nil, &want)
		if got, err := codec.Read(data); err != nil || !reflect.DeepEqual(*got, want) {
			t.Errorf("read %+v, %v\nwant %+v", got, err, want)
		}
		for size := range data {
			if got, err := codec.Read(data[:size]); err == nil {
				t.Errorf("the first %d bytes of %+v read as %+v", size, want, got)
			}
		}
	}
}

// FuzzRead holds the log's decoders to two things: no input panics, and what is read can be written and read again.
func FuzzRead(f *testing.F) {
	for _, command := range append(samples(), laterSamples()...) {
		f.Add(new(Codec).Append(nil, &command))
	}
	// Every kind of the exchange's commands and events, with its fields left out.
	head := new(Codec).Append(nil, &Command{Kind: Trade, Request: &session.Settle{}})
	head = head[:len(head)-len(new(session.Codec).AppendCommand(nil, &session.Settle{}))]
	for kind := range byte(64) {
		f.Add(append(bytes.Clone(head), kind, 0))
		f.Add([]byte{kind, 0})
	}
	day := sessiontest.New(f, sessiontest.Market())
	day.Open(20261221)
	day.Print("400.00")
	day.Settle()
	for _, event := range day.Events {
		f.Add(new(session.Codec).AppendEvents(nil, []session.Event{event}))
	}

	f.Fuzz(func(t *testing.T, data []byte) {
		var first, second Codec
		if command, err := first.Read(data); err == nil {
			written := first.Append(nil, command)
			if again, err := second.Read(written); err != nil || !bytes.Equal(written, second.Append(nil, again)) {
				t.Fatalf("%+v reads back as %+v, %v", command, again, err)
			}
		}
		if events, err := first.requests.Events(data); err == nil {
			written := first.requests.AppendEvents(nil, events)
			again, err := second.requests.Events(written)
			if err != nil || !bytes.Equal(written, second.requests.AppendEvents(nil, again)) {
				t.Fatalf("%+v reads back as %+v, %v", events, again, err)
			}
		}
	})
}
