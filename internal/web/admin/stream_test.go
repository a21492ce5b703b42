package admin_test

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"math/rand/v2"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/scripttest"
	"github.com/luma-fx/luma/internal/web/admin"
	"github.com/luma-fx/luma/internal/web/push"
)

var _ = alsoVisit(visit{route: "GET stream", allowed: everyone, request: "GET stream?once=true"})

// A follower reads a stream as a page does.
type follower struct {
	t      *testing.T
	lines  *bufio.Scanner
	values map[string]string
	lists  map[string]map[string]json.RawMessage
	heard  strings.Builder
	end    string
}

func (x *exchange) follow(topics string, headers ...header) *follower {
	x.t.Helper()
	ctx, cancel := context.WithTimeout(x.t.Context(), time.Minute)
	x.t.Cleanup(cancel)
	for {
		r, err := http.NewRequestWithContext(ctx, http.MethodGet, "https://"+x.profile.Addresses[0]+admin.Prefix+"stream?topics="+topics, nil)
		assert.OK(x.t, err)
		for _, change := range headers {
			change(r)
		}
		response, err := x.http.Do(r) //nolint:bodyclose // the context closes it
		assert.OK(x.t, err)
		if response.StatusCode == http.StatusServiceUnavailable {
			continue
		}
		f := &follower{t: x.t, lines: bufio.NewScanner(response.Body), values: map[string]string{}, lists: map[string]map[string]json.RawMessage{}}
		f.lines.Buffer(nil, 16<<20)
		f.until("a snapshot", func() bool { return f.values["status"] != "" })
		return f
	}
}

func (f *follower) until(what string, reached func() bool) {
	f.t.Helper()
	for name := ""; !reached(); {
		if !f.lines.Scan() {
			f.t.Fatalf("the stream ended (%v, %s) before %s: %s %s", f.lines.Err(), f.end, what, f.values, f.lists)
		}
		fmt.Fprintln(&f.heard, f.lines.Text())
		switch field, data, _ := strings.Cut(f.lines.Text(), ": "); {
		case field == "event":
			name = data
		case field == "data" && name == "end":
			f.end = data
		case field == "data" && name != "beat":
			f.merge(data)
		}
	}
}

func (f *follower) merge(data string) {
	var update push.Update
	assert.OK(f.t, json.Unmarshal([]byte(data), &update))
	for name, part := range update {
		if part.Value != nil {
			f.values[name] = string(part.Value)
			continue
		}
		if f.lists[name] == nil {
			f.lists[name] = map[string]json.RawMessage{}
		}
		maps.Copy(f.lists[name], part.Put)
		for _, key := range part.Gone {
			delete(f.lists[name], key)
		}
	}
}

// shows waits until a part has a text.
func (f *follower) shows(part, text string) {
	f.t.Helper()
	f.until(part+" had "+text, func() bool { return strings.Contains(fmt.Sprintf("%s%s", f.values[part], f.lists[part]), text) })
}

func (f *follower) ends(status int) {
	f.t.Helper()
	f.until("its end", func() bool { return f.end != "" })
	if !strings.Contains(f.end, fmt.Sprintf(`"status":%d`, status)) {
		f.t.Errorf("the stream ended with %s, want %d", f.end, status)
	}
}

func TestStreamShowsATraderItsOwnDayAndNobodyElses(t *testing.T) {
	x := start(t)
	x.do("open date=2026-12-21")
	x.addDealerAndClient()
	f := x.follow("desk,market,tape", x.as("trader"))
	x.do(tradedDay + "order member=ALPHA id=a3 instrument=USD/AMD side=buy qty=1000 price=398 tif=ioc")
	f.shows("status", `"phase":"trading"`)
	f.shows("fills", `"id":"a1","instrument":"USD/AMD","side":"buy","qty":1000,"price":"400.00","amount":"400000.00","fee":"20.00"}`)
	f.shows("orders", `"id":"a2"`)
	f.shows("cancels", `"reason":"ioc"`)
	f.shows("balances", `{"currency":"AMD","free":"9201000.00","held":"399000.00"}`)
	f.shows("dealt", `"fills":1,"bought":1000,"bought_at":"400.0000","sold":0`)
	f.shows("instruments", `"asks":[{"price":"400.00","qty":2000,"orders":1}]`)
	f.shows("trades", `"price":"400.00","qty":1000`)
	f.shows("bars", `"last":"400.00"`)

	x.do("bust trade=1 reason=Mistyped")
	f.shows("fills", `"busted":true`)
	f.shows("dealt", `"fills":0,"bought":0,"sold":0`)
	f.shows("balances", `"free":"9601000.00"`)
	f.until("the trade left the tape", func() bool { return len(f.lists["trades"])+len(f.lists["bars"]) == 0 })
	if heard := f.heard.String(); strings.Contains(heard, "BETA") || strings.Contains(heard, `"b1"`) || strings.Contains(heard, "127.0.0.1") {
		t.Errorf("the stream tells of another member, or of the nodes: %s", heard)
	}

	x.do("addressed on\norder member=BETA id=secret instrument=USD/AMD side=sell qty=2000 price=400.10 to=ALPHA")
	f.shows("offers", `"from":"BETA","instrument":"USD/AMD","side":"sell","qty":2000,"price":"400.10"}`)
	x.do("order member=ALPHA id=a4 instrument=USD/AMD side=buy qty=2000 price=400.10 to=BETA\nsuspend member=ALPHA")
	f.shows("fills", `"with":"BETA"`)
	f.shows("suspended", "true")
	f.until("the offer went", func() bool { return len(f.lists["offers"])+len(f.lists["orders"]) == 0 })
	x.do("phase post-trading\nphase closed\nsettle")
	f.until("the day was over", func() bool { return len(f.lists["fills"]) == 0 })
	if strings.Contains(f.heard.String(), "secret") {
		t.Error("the stream gives the id of another member's order")
	}
}

// The desk is worked out from the journal, so it is held to the exchange's own answers.
func TestStreamAgreesWithTheExchangeAndWithALateListener(t *testing.T) {
	x := start(t)
	x.do("open date=2026-12-21\naddressed on")
	x.addDealerAndClient()
	early := x.follow("desk", x.as("trader"))
	script, random := "phase trading\n", rand.New(rand.NewPCG(1, 2))
	for _, m := range []string{"ALPHA", "BETA"} {
		script += "deposit member=" + m + " currency=AMD amount=900000000\ndeposit member=" + m + " currency=USD amount=2000000\n"
	}
	for i := range 150 {
		member, side := random.IntN(2), []string{"buy", "sell"}[random.IntN(2)]
		more := []string{"", "", "", "tif=ioc", "visible=1000", "stop=400.03", "to=" + []string{"BETA", "ALPHA"}[member]}[random.IntN(7)]
		script += fmt.Sprintf("order member=%s id=o%d instrument=USD/AMD side=%s qty=%d000 price=400.0%d %s\n",
			[]string{"ALPHA", "BETA"}[member], i, side, 1+random.IntN(5), random.IntN(8), more)
		switch i % 15 {
		case 5:
			script += fmt.Sprintf("cancel member=ALPHA id=o%d\n", random.IntN(i))
		case 14:
			script += fmt.Sprintf("bust trade=%d reason=Mistyped\n", 1+i/10)
		}
	}
	scripttest.Play(t, x.deployment, x.node.Venue, script) // Some lines are refused.
	x.do("deposit member=ALPHA currency=AMD amount=0.07")
	early.shows("balances", `.07"`)

	late := x.follow("desk", x.as("trader"))
	for _, part := range []string{"orders", "offers", "fills", "cancels", "dealt"} {
		if a, b := fmt.Sprintf("%s", early.lists[part]), fmt.Sprintf("%s", late.lists[part]); a != b || len(late.lists[part]) == 0 {
			t.Errorf("%s: the changes add up to %s, and a snapshot has %s", part, a, b)
		}
	}
	var pushed []admin.Order
	for _, row := range early.lists["orders"] {
		var o admin.DeskOrder
		assert.OK(t, json.Unmarshal(row, &o))
		pushed = append(pushed, o.Order)
	}
	slices.SortFunc(pushed, func(a, b admin.Order) int { return int(a.Number) - int(b.Number) })
	asked, err := admin.Get[admin.Orders](t.Context(), clientOf(t, x.profile), "orders?member=ALPHA")
	assert.OK(t, err)
	if !slices.Equal(pushed, asked.Orders) {
		t.Errorf("the stream has the orders %v, and the exchange %v", pushed, asked.Orders)
	}
	x.ask("GET members", "", x.as("member")).is(200, `"balances":`+early.values["balances"])
}

func TestStreamEndsWithItsLogin(t *testing.T) {
	x := start(t)
	x.addDealerAndClient()
	cookies := x.ask("POST session", "", x.as("auditor")).is(200)
	var session admin.Session
	assert.OK(t, json.Unmarshal([]byte(cookies.body), &session))
	cookie := func(r *http.Request) { r.AddCookie(cookies.cookies[0]) }
	auditor, member, trader, client := x.follow("market", cookie), x.follow("", x.as("member")), x.follow("desk", x.as("trader")), x.follow("", x.as("client"))

	x.ask("DELETE session", "", cookie, with(admin.CSRFHeader, session.CSRFToken)).is(200)
	x.ask("POST logins/member", `{"password":"another long password"}`, x.as("operator")).is(200).lacks("rejected")
	x.ask("POST logins/trader", `{"role":"trader","trader":"BETA"}`, x.as("operator")).is(200).lacks("rejected")
	x.ask("DELETE logins/client", "", x.as("operator")).is(200).lacks("rejected")
	for _, f := range []*follower{auditor, member, trader, client} {
		f.ends(401)
	}
}

func TestStreamRefusesWhatALoginMayNotFollow(t *testing.T) {
	x := start(t)
	x.addDealerAndClient()
	x.ask("GET stream?topics=desk", "", x.as("member")).is(403)
	x.ask("GET stream?topics=market", "", x.as("client")).is(403)
	x.ask("GET stream?topics=gossip", "", x.as("trader")).is(400, "gossip", "desk, market")
	x.ask("GET stream?once=perhaps", "", x.as("trader")).is(400, "true or false")
	oldest := x.follow("", x.as("trader"))
	for range push.MostStreams {
		x.follow("", x.as("trader"))
	}
	oldest.ends(429)
}
