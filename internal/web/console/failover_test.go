package console_test

import (
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"

	"github.com/luma-fx/luma/examples"
	"github.com/luma-fx/luma/internal/files/profilefile"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/browsertest"
	"github.com/luma-fx/luma/internal/tests/exchangetest"
	"github.com/luma-fx/luma/internal/web/admin"
)

// onThreeHosts starts nodes between which a browser carries no cookie.
func onThreeHosts(t *testing.T) *exchangetest.Exchange {
	return exchangetest.Start(t, exchangetest.Options{
		Market: string(examples.Market), Nodes: 3, Flags: []string{"--hosts", "127.0.0.1,127.0.0.2,127.0.0.3"},
	})
}

const onClusterPage = "127.0.0.3"

func loggedInAt(host string) string {
	return fmt.Sprintf(`location.host === %q && document.getElementById("who")?.textContent.startsWith("operator") && document.getElementById("stale").hidden`, host)
}

func TestThePageFollowsTheNodesToOtherHosts(t *testing.T) {
	b, x := browsertest.New(t), onThreeHosts(t)
	b.Open("https://" + x.Nodes[0].HTTP)
	b.LogIn(x.Profile)
	b.Language("ru")
	b.Visit("cluster", onClusterPage)
	browsertest.Eval[bool](b, `sessionStorage.setItem("luma.unanswered", "an order"), true`)
	const carried = ` && location.hash === "#cluster" && document.documentElement.lang === "ru" && sessionStorage.getItem("luma.unanswered") === "an order"`

	x.Nodes[0].Kill()
	b.Until(loggedInAt(x.Nodes[1].HTTP) + carried)
	b.Shows("входить заново не нужно", onClusterPage, "Тревога: узлы, которые не отвечают: 1")
	b.Screenshot("moved")
	b.Reload()
	b.Until(loggedInAt(x.Nodes[1].HTTP) + carried + ` && document.cookie === ""`)
	b.Shows(onClusterPage)

	// The next one freezes, and the first has come back.
	x.Nodes[0].Start()
	x.Leader()
	browsertest.Eval[bool](b, `sessionStorage.removeItem("luma.unanswered"), true`)
	x.Nodes[1].Signal(syscall.SIGSTOP)
	b.Until(fmt.Sprintf(`(%s || %s) && sessionStorage.getItem("luma.unanswered") === null`, loggedInAt(x.Nodes[0].HTTP), loggedInAt(x.Nodes[2].HTTP)))
	b.Shows(onClusterPage)
	x.Nodes[1].Signal(syscall.SIGCONT)

	b.LogOut()
	b.Open("https://" + x.Nodes[1].HTTP)
	b.Until(`!document.getElementById("login").hidden`)
}

func TestACraftedLinkBringsNothing(t *testing.T) {
	b, x := browsertest.New(t), onThreeHosts(t)
	first, second := "https://"+x.Nodes[0].HTTP, "https://"+x.Nodes[1].HTTP
	b.Open(first)
	b.LogIn(x.Profile)
	b.Shows("USD/AMD")
	// The link's maker has a session, and so a good ticket.
	own := browsertest.Eval[admin.SessionState](b, `fetch("api/v1/session").then((r) => r.json())`)
	link := func(id string) string {
		luggage, err := json.Marshal(map[string]any{
			"ticket": own.Ticket, "id": id, "page": "#cluster", "local": []string{}, "session": [][]string{{"luma.unanswered", "an order"}},
		})
		assert.OK(t, err)
		return "/#handover=" + url.PathEscape(string(luggage))
	}
	elsewhere := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		fmt.Fprintf(w, `<!doctype html><a href="%s">out</a> <a href="%s">in</a>`, second+link(own.ID), first+link("a guess"))
	}))
	defer elsewhere.Close()
	const nothing = ` && location.hash === "" && sessionStorage.getItem("luma.unanswered") === null`

	b.Open(elsewhere.URL)
	b.Click("out")
	b.Until(`document.getElementById("login")?.hidden === false` + nothing)
	b.Open(elsewhere.URL)
	b.Click("in")
	b.Until(loggedInAt(x.Nodes[0].HTTP) + nothing)
	b.Shows("USD/AMD")
}

func TestBehindOneAddressThePageStays(t *testing.T) {
	b, x := browsertest.New(t), onThreeHosts(t)
	profile, err := profilefile.Load(x.Profile)
	assert.OK(t, err)
	security, err := profile.TLS()
	assert.OK(t, err)
	var serving atomic.Pointer[exchangetest.Node]
	serving.Store(x.Nodes[0])
	// This balancer even gives each node its own name as the host, so that the page is told the inner addresses.
	balancer := httptest.NewTLSServer(&httputil.ReverseProxy{
		Rewrite:      func(r *httputil.ProxyRequest) { r.SetURL(&url.URL{Scheme: "https", Host: serving.Load().HTTP}) },
		Transport:    &http.Transport{TLSClientConfig: security},
		ErrorHandler: func(w http.ResponseWriter, _ *http.Request, _ error) { w.WriteHeader(http.StatusServiceUnavailable) },
	})
	defer balancer.Close()
	defer balancer.CloseClientConnections()
	here := loggedInAt(strings.TrimPrefix(balancer.URL, "https://"))

	b.Open(balancer.URL + "/#cluster")
	b.LogIn(x.Profile)
	b.Shows(onClusterPage)
	browsertest.Eval[bool](b, `window.sameDocument = true`)
	x.Nodes[0].Kill()
	b.Shows("These figures are stale")
	x.Leader()
	serving.Store(x.Nodes[1])
	b.Until(here + ` && window.sameDocument`)
	b.LogOut()
}
