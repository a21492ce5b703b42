package console_test

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/luma-fx/luma/examples"
	"github.com/luma-fx/luma/internal/files/profilefile"
	"github.com/luma-fx/luma/internal/files/script"
	"github.com/luma-fx/luma/internal/fix/client"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/browsertest"
	"github.com/luma-fx/luma/internal/tests/exchangetest"
	"github.com/luma-fx/luma/internal/web/admin"
	"github.com/luma-fx/luma/session"
)

const dollarMargin = `
[[margin.asset]]
asset = "USD"
fall_percent = "10"
rise_percent = "10"
`

// A dealingRoom is an exchange in trading, where DELTA's dealer has a browser and the other members have FIX.
type dealingRoom struct {
	*browsertest.Browser
	t        testing.TB
	x        *exchangetest.Exchange
	operator *profilefile.Profile
	engines  map[session.MemberID]*client.Client
}

func openDealingRoom(t testing.TB, nodes int) *dealingRoom {
	r := &dealingRoom{Browser: browsertest.New(t), t: t, engines: map[session.MemberID]*client.Client{}}
	r.x = exchangetest.Start(t, exchangetest.Options{Nodes: nodes, Market: string(examples.Market) + dollarMargin})
	r.x.Luma("logins", "add", "dealer", "--role", "trader", "--trader", "DELTA")
	lines := []string{"open date=2026-12-21", "addressed on"}
	for _, m := range []string{"ALPHA", "BETA", "DELTA"} {
		lines = append(lines, "deposit member="+m+" currency=AMD amount=2000000000",
			"deposit member="+m+" currency=USD amount=5000000", "deposit member="+m+" currency=EUR amount=800000")
	}
	r.x.Exec(append(lines, "phase trading")...)
	var err error
	r.operator, err = profilefile.Load(r.x.Profile)
	assert.OK(t, err)
	return r
}

func (r *dealingRoom) sitDown(address string) {
	r.t.Helper()
	r.Open(address)
	r.LogIn(filepath.Join(r.x.Dir, "logins", "dealer.toml"))
	r.Shows("Balances of DELTA")
}

// trade enters orders over FIX. Each is a member, and then the keys of a script's order; the instrument may be left out.
func (r *dealingRoom) trade(orders ...string) {
	r.t.Helper()
	for _, text := range orders {
		if !strings.Contains(text, "instrument=") {
			text += " instrument=USD/AMD"
		}
		lines, err := script.Parse("order", []byte("order id=any member="+text))
		assert.OK(r.t, err)
		o := lines[0].Command.(*session.Order)
		_, err = r.engine(o.Member).Enter(r.t.Context(), client.Order{
			Instrument: o.Instrument, Side: o.Side, Qty: o.Qty, Price: o.Price, TimeInForce: o.TimeInForce, To: o.To,
		})
		assert.OK(r.t, err)
	}
}

func (r *dealingRoom) engine(member session.MemberID) *client.Client {
	if r.engines[member] == nil {
		config, err := client.LoadProfile(filepath.Join(r.x.Dir, "traders", string(member)+".toml"))
		assert.OK(r.t, err)
		c, err := client.Dial(context.Background(), config, client.Handlers{})
		assert.OK(r.t, err)
		r.t.Cleanup(c.Close)
		r.engines[member] = c
	}
	return r.engines[member]
}

// holds waits until the exchange itself has exactly these open orders of the dealer, each as "buy 1000 399.50".
func (r *dealingRoom) holds(want ...string) {
	r.t.Helper()
	api, err := admin.NewClient(r.operator)
	assert.OK(r.t, err)
	defer api.Close()
	exchangetest.Eventually(r.t, func() error {
		open, err := admin.Get[admin.Orders](r.t.Context(), api, "orders?member=DELTA")
		var got []string
		for _, o := range open.Orders {
			got = append(got, fmt.Sprint(o.Side, " ", o.Qty, " ", o.Price))
		}
		if err == nil && fmt.Sprint(got) != fmt.Sprint(want) {
			err = fmt.Errorf("the dealer's orders are %q, want %q. The page shows: %s", got, want, r.Text())
		}
		return err
	})
	r.Until(fmt.Sprintf(`document.querySelectorAll(".orders-panel [role=tabpanel]")[0].querySelectorAll("tbody tr").length === %d`, len(want)))
}

// in waits until a part of the screen has a phrase.
func (r *dealingRoom) in(selector, phrase string) {
	r.t.Helper()
	r.Until(fmt.Sprintf(`document.querySelector(%q).innerText.replace(/\s+/g, " ").includes(%q)`, selector, phrase))
}

func rung(price, cell string) string {
	return fmt.Sprintf(`.price-ladder [data-price=%q] %s`, price, cell)
}

// A balancer stands before all the nodes at one address, and can lose an order or its answer.
type balancer struct {
	*httptest.Server
	nodes     []string
	transport *http.Transport
	current   atomic.Int32

	losesOrders, losesAnswers atomic.Bool
	orders                    atomic.Int32 // that it has been given, and has passed on if it was to

	// held hands in the first order that was lost, as a node does that comes back with it.
	held atomic.Pointer[func() string]
}

func (r *dealingRoom) balancer() *balancer {
	security, err := r.operator.TLS()
	assert.OK(r.t, err)
	b := &balancer{nodes: r.operator.Addresses, transport: &http.Transport{TLSClientConfig: security}}
	proxy := &httputil.ReverseProxy{
		Transport: b.transport, FlushInterval: -1,
		Rewrite: func(p *httputil.ProxyRequest) {
			p.Out.URL.Scheme, p.Out.URL.Host = "https", b.nodes[int(b.current.Load())%len(b.nodes)]
		},
		ErrorHandler: func(w http.ResponseWriter, request *http.Request, _ error) {
			if request.Context().Err() == nil {
				b.current.Add(1)
			}
			w.WriteHeader(http.StatusBadGateway)
		},
	}
	b.Server = httptest.NewTLSServer(http.HandlerFunc(func(w http.ResponseWriter, request *http.Request) {
		isOrder := request.Method == http.MethodPost && request.URL.Path == admin.Prefix+"orders"
		switch {
		case isOrder && b.losesOrders.Load():
			body, _ := io.ReadAll(request.Body) // and so the server notices when the browser leaves
			late := request.Clone(r.t.Context())
			late.Body = io.NopCloser(bytes.NewReader(body))
			b.held.CompareAndSwap(nil, new(func() string {
				answer := httptest.NewRecorder()
				proxy.ServeHTTP(answer, late)
				return answer.Body.String()
			}))
		case isOrder && b.losesAnswers.Load():
			proxy.ServeHTTP(httptest.NewRecorder(), request)
		default:
			proxy.ServeHTTP(w, request)
			return
		}
		b.orders.Add(1)
		<-request.Context().Done()
	}))
	r.t.Cleanup(func() {
		b.Listener.Close()
		b.CloseClientConnections()
		b.Close()
		b.transport.CloseIdleConnections()
	})
	return b
}

// swallows waits until the balancer has lost an order or an answer.
func (r *dealingRoom) swallows(b *balancer) {
	r.t.Helper()
	exchangetest.Eventually(r.t, func() error {
		if b.orders.Swap(0) == 0 {
			return fmt.Errorf("no order has come. The page shows: %s", r.Text())
		}
		return nil
	})
}
