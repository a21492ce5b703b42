package e2e

import (
	"fmt"
	"net/http"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/files/profilefile"
	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/exchangetest"
	"github.com/luma-fx/luma/internal/web/admin"
)

// A dealer is ALPHA's trader, over HTTP.
type dealer struct {
	*admin.Client
	t *testing.T
}

// newDealer returns one that tries a node first, and then the others.
func newDealer(t *testing.T, x *exchangetest.Exchange, first *exchangetest.Node) dealer {
	t.Helper()
	connect := func(p *profilefile.Profile) *admin.Client {
		client, err := admin.NewClient(p)
		assert.OK(t, err)
		client.Patience = time.Minute
		t.Cleanup(client.Close)
		return client
	}
	profile, err := profilefile.Load(x.Profile)
	assert.OK(t, err)
	own := *profile
	own.Login, own.Password, own.Addresses = "dealer", "correct horse battery", append([]string{first.HTTP}, profile.Addresses...)
	added, err := connect(profile).Act(t.Context(), "POST", "logins/dealer", "",
		admin.LoginRequest{Role: venue.TraderRole, Trader: "ALPHA", Password: own.Password})
	assert.OK(t, err)
	assert.OK(t, added.Refusal())
	return dealer{connect(&own), t}
}

func bid(id, qty, price admin.Decimal) admin.OrderRequest {
	return admin.OrderRequest{ID: string(id), Instrument: "USD/AMD", Side: "buy", Qty: qty, OrderTerms: admin.OrderTerms{Price: price}}
}

func (d dealer) give(path string, request any) {
	d.t.Helper()
	outcome, err := d.Act(d.t.Context(), "POST", path, "", request)
	assert.OK(d.t, err)
	assert.OK(d.t, outcome.Refusal())
}

func TestADealersOrdersReachItsEngineAndTheDropCopy(t *testing.T) {
	x := startTrading(t, 1)
	engine, copies, beta := x.Trader("ALPHA"), x.Trader("ALPHA-COPY"), x.Trader("BETA")
	d := newDealer(t, x, x.Nodes[0])
	x.AwaitLogons()
	both := func(reports ...message) {
		for _, want := range reports {
			copies.Expect(want + "|797=Y|448=ALPHA|17=" + message(engine.Expect(want).Get(17)))
		}
	}
	d.give("orders", bid("web", "3000", "400"))
	both("150=0|11=web|38=3000|44=400.00")
	place(beta, sell("b1", 1000, "400"))
	both("150=F|11=web|32=1000|151=2000")
	d.give("orders/amend", admin.AmendRequest{CancelRequest: admin.CancelRequest{ID: "web"}, Price: "399"})
	both("150=5|11=web|44=399.00")

	// Each way can end what the other began, and they share their ids.
	engine.Send("35=F|41=web|11=x|55=USD/AMD|54=1")
	both("150=4|11=x|41=web")
	ask(engine, buy("web", 1000, "399"), "150=8|58=duplicate_id:*")
	engine.Send(buy("fix", 1000, "399"))
	both("150=0|11=fix")
	d.give("orders/cancel-all", admin.CancelAllRequest{})
	both("150=4|11=fix")
	d.give("withdrawals", admin.WithdrawalRequest{ID: "w", Currency: "USD", Amount: "1"})
	ask(engine, withdraw("w", "USD", "1"), "35=AZ|58=duplicate_id:*")
	quiet(engine, copies)
	assert.Equal(t, "the engine's logons", engine.Logons(), 1)
}

func TestADealerTradesOnceThroughFailovers(t *testing.T) {
	if testing.Short() {
		t.Skip("runs three nodes")
	}
	const hands, orders = 4, 40
	x := startTrading(t, 3)
	leader := x.Leader()
	d := newDealer(t, x, leader)
	copies, beta := x.Trader("ALPHA-COPY"), x.Trader("BETA")
	x.AwaitLogons()
	place(beta, sell("b", 200000, "400"))

	// A slow election counts as an outage, after which an order is refused until the pause is over.
	enter := func(id string) {
		for try := range 600 {
			key := admin.Key(fmt.Sprint(id, "-", try))
			first, err := d.Act(t.Context(), http.MethodPost, "orders", key, bid(admin.Decimal(id), "1000", "400"))
			again, errAgain := d.Act(t.Context(), http.MethodPost, "orders", key, bid(admin.Decimal(id), "1000", "400"))
			if err != nil || errAgain != nil || !again.Repeated || fmt.Sprint(again.Events) != fmt.Sprint(first.Events) {
				t.Errorf("%s: first %v (%v), then %v (%v)", id, first, err, again, errAgain)
				return
			}
			if refusal := first.Refusal(); refusal == nil {
				return
			} else if !strings.Contains(refusal.Error(), "outage") {
				t.Errorf("%s: %v", id, refusal)
				return
			}
			time.Sleep(100 * time.Millisecond)
		}
	}
	var dealing sync.WaitGroup
	defer dealing.Wait()
	for hand := range hands {
		dealing.Go(func() {
			for n := range orders {
				enter(fmt.Sprint("o", hand, "-", n))
			}
		})
	}
	copies.Await(hands*orders/4, "150=F")
	leader.Kill()
	dealing.Wait()

	copies.Await(hands*orders, "150=F")
	x.Exec("phase post-trading", "phase closed", "settle")
	ids := map[string]bool{}
	trades := x.Report(today, "trades.csv")
	for _, trade := range trades {
		ids[trade["buy_id"]] = true
	}
	assert.Equal(t, "trades, orders that traded, and copies",
		fmt.Sprint(len(trades), len(ids), len(copies.Received("150=F"))), fmt.Sprint(hands*orders, hands*orders, hands*orders))
}
