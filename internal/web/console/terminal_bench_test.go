package console_test

import (
	"fmt"
	"io"
	"net/http"
	"path/filepath"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/files/profilefile"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/browsertest"
	"github.com/luma-fx/luma/internal/web/admin"
	"github.com/luma-fx/luma/internal/web/push"
)

// BenchmarkFillOnScreen times a fill from before its counter-order is sent over FIX until its row is in the document, and
// until the frame that has it is drawn. The browser and the test read the same clock.
func BenchmarkFillOnScreen(b *testing.B) {
	for _, c := range []struct{ nodes, streams int }{{1, 0}, {3, 0}, {1, 500}} {
		b.Run(fmt.Sprintf("nodes=%d/streams=%d", c.nodes, c.streams), func(b *testing.B) {
			r := openDealingRoom(b, c.nodes)
			r.crowd(c.streams)
			r.makeMarket(60)
			r.sitDown("https://" + r.x.Nodes[0].HTTP)
			r.buy("4000000", "400.00")
			r.Click("Send it anyway")
			r.holds("buy 4000000 400.00")
			var inDocument, drawn []time.Duration
			for b.Loop() {
				browsertest.Eval[bool](r.Browser, watchForAFill)
				sent := time.Now()
				r.trade("BETA side=sell qty=1000 price=400.00")
				seen := browsertest.Eval[[2]int64](r.Browser, "nextFill")
				// The browser's clock is cut to the millisecond, so each is rounded up.
				inDocument = append(inDocument, time.UnixMilli(seen[0]+1).Sub(sent))
				drawn = append(drawn, time.UnixMilli(seen[1]+1).Sub(sent))
			}
			b.ReportMetric(0, "ns/op")
			for name, times := range map[string][]time.Duration{"dom": inDocument, "drawn": drawn} {
				slices.Sort(times)
				for rank, at := range map[string]int{"p50": len(times) / 2, "p99": len(times) * 99 / 100, "worst": len(times) - 1} {
					b.ReportMetric(times[at].Seconds()*1000, name+"-"+rank+"-ms")
				}
			}
		})
	}
}

// crowd opens terminals' streams, and reads them until the test ends.
func (r *dealingRoom) crowd(streams int) {
	security, err := r.operator.TLS()
	assert.OK(r.t, err)
	web := http.Client{Transport: &http.Transport{TLSClientConfig: security}}
	for i := range streams / push.MostStreams {
		name := fmt.Sprint("dealer", i)
		r.x.Luma("logins", "add", name, "--role", "trader", "--trader", []string{"ALPHA", "BETA", "GAMMA", "DELTA"}[i%4])
		profile, err := profilefile.Load(filepath.Join(r.x.Dir, "logins", name+".toml"))
		assert.OK(r.t, err)
		for range push.MostStreams {
			request, err := http.NewRequestWithContext(r.t.Context(), http.MethodGet, "https://"+r.x.Nodes[0].HTTP+admin.Prefix+"stream?topics=desk,market,tape", nil)
			assert.OK(r.t, err)
			request.SetBasicAuth(profile.Login, profile.Password)
			response, err := web.Do(request) //nolint:bodyclose // Its reader below closes it.
			assert.OK(r.t, err)
			if response.StatusCode != http.StatusOK {
				r.t.Fatalf("a stream of %s got %s", name, response.Status)
			}
			var ended atomic.Bool
			go func() {
				defer response.Body.Close()
				_, _ = io.Copy(io.Discard, response.Body) // It ends with the test.
				ended.Store(r.t.Context().Err() == nil)
			}()
			r.t.Cleanup(func() {
				if ended.Load() {
					r.t.Errorf("a stream of %s ended early", name)
				}
			})
		}
	}
}

const watchForAFill = `{
	const panel = document.querySelector(".fills-panel");
	const newest = () => panel.querySelector("tbody tr")?.dataset.key;
	const before = newest();
	window.nextFill = new Promise((resolve) => new MutationObserver((_, observer) => {
		if (newest() === before) return;
		observer.disconnect();
		const inDocument = Date.now();
		requestAnimationFrame(() => setTimeout(() => resolve([inDocument, Date.now()])));
	}).observe(panel, { childList: true, subtree: true }));
	true
}`
