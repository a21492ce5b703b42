package client

import (
	"context"
	"errors"
	"reflect"
	"testing"

	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/session"
)

func TestAnOrdersTermsSurviveTheRoundTrip(t *testing.T) {
	n := newNode(t)
	c, p := logOn(t, n, configFor(n), Handlers{})
	o := Order{
		ID: "a", Instrument: "RUB/AMD", Side: session.Sell, Qty: 9000, Price: 4_5012, Stop: 4_6000, Visible: 2000,
		TimeInForce: session.FOK, To: "BETA", Account: "c1",
	}
	entered := later(t, func(ctx context.Context) (Report, error) { return c.Enter(ctx, o) })
	const terms = "11=a|1=c1|453=1|448=BETA|447=D|452=17|55=RUB/AMD|54=2|38=9000|40=4|44=4.5012|99=4.60|111=2000|59=4"
	p.expect("35=D|" + terms)
	p.say(2, fix.ExecutionReport, "37=3|150=F|11=a") // a fill of an older order with that id is no answer
	p.say(3, fix.ExecutionReport, "37=7|150=0|39=0|151=9000|"+terms)
	got, err := entered()
	if want := (Report{Order: o, Kind: Accepted, State: '0', Number: 7, Left: 9000}); err != nil || got != want {
		t.Errorf("got %+v, %v; want %+v", got, err, want)
	}
}

func TestEachKindOfRefusal(t *testing.T) {
	for _, test := range []struct {
		msgType fix.MsgType
		fields  string
		want    Refusal
	}{
		{fix.ExecutionReport, "11=a|150=8|58=funds: too little", Refusal{session.ReasonFunds, "too little"}},
		{fix.BusinessMessageReject, "45=2|58=limit: slow down", Refusal{session.ReasonLimit, "slow down"}},
		{fix.Reject, "45=2|371=55|58=Value is incorrect: too long", Refusal{"", "Value is incorrect: too long (tag 55)"}},
	} {
		n := newNode(t)
		c, p := logOn(t, n, configFor(n), Handlers{})
		entered := enter(t, c, "a")
		p.expect("35=D")
		p.say(2, test.msgType, test.fields)
		_, err := entered()
		if got, ok := errors.AsType[*Refusal](err); !ok || *got != test.want {
			t.Errorf("%s: got %v, want %v", test.fields, err, test.want)
		}
	}
}

func TestBalancesAreGatheredUpToTheLast(t *testing.T) {
	n := newNode(t)
	c, p := logOn(t, n, configFor(n), Handlers{})
	asked := later(t, c.Balances)
	id := "909=" + p.expect("35=BB").Get(fix.CollInquiryID)
	p.say(2, fix.CollateralReport, id+"|912=N|15=AMD|899=10.50|900=12.00")
	p.say(3, fix.CollateralReport, id+"|912=Y|15=JPY|899=5|900=5")
	got, err := asked()
	if want := []Balance{{"AMD", 1050, 150}, {"JPY", 5, 0}}; err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, %v; want %v", got, err, want)
	}
}

func TestTheWatcherRebuildsTheBookAndStartsAfreshElsewhere(t *testing.T) {
	first, second := newNode(t), newNode(t)
	started := later(t, func(ctx context.Context) (*Watcher, error) {
		return Watch(ctx, configFor(first, second), "USD/AMD")
	})
	subscribe := func(n *node) peer {
		p := n.accept()
		p.expect("35=A|34=1|56=LUMA-MD|141=Y")
		p.say(1, fix.Logon, "98=0|108=60")
		p.expect("35=V|34=2|263=1|55=USD/AMD")
		return p
	}
	p := subscribe(first)
	w, err := started()
	if err != nil {
		t.Fatal(err)
	}
	defer w.Close()
	expect := func(want Book) {
		t.Helper()
		want.Instrument = "USD/AMD"
		if got, err := later(t, w.Next)(); err != nil || !reflect.DeepEqual(got, want) {
			t.Fatalf("got %+v, %v; want %+v", got, err, want)
		}
	}

	p.say(2, fix.MarketDataSnapshotFullRefresh,
		"55=USD/AMD|268=3|269=0|270=1|271=1000|346=1|269=1|270=4|271=2000|346=2|269=1|270=5|271=3000|346=1")
	expect(Book{Bids: []Level{{1_0000, 1000, 1}}, Asks: []Level{{4_0000, 2000, 2}, {5_0000, 3000, 1}}})
	p.say(3, fix.MarketDataIncrementalRefresh, "268=5|279=2|269=1|270=4|279=1|269=1|270=5|271=1000|346=1|"+
		"279=0|269=0|270=2|271=7000|346=1|279=0|269=2|270=5|271=2000|279=0|269=9|270=4.5")
	expect(Book{
		Bids: []Level{{2_0000, 7000, 1}, {1_0000, 1000, 1}}, Asks: []Level{{5_0000, 1000, 1}},
		Last: Level{Price: 5_0000, Qty: 2000}, VWAP: 4_5000,
	})

	p.socket.Close()
	p = subscribe(second)
	p.say(2, fix.MarketDataSnapshotFullRefresh, "55=USD/AMD|268=1|269=0|270=3|271=1000|346=1")
	expect(Book{Bids: []Level{{3_0000, 1000, 1}}})
	p.say(3, fix.MarketDataRequestReject, "58=unknown_instrument: no such")
	if _, err := later(t, w.Next)(); !errors.As(err, new(*Refusal)) {
		t.Errorf("after a reject: %v", err)
	}
	w.engine.stop(ErrClosed)
}
