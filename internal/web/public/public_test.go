package public_test

import (
	"compress/gzip"
	"context"
	"errors"
	"io"
	"net/http"
	"net/http/httptest"
	"strconv"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/luma-fx/luma/internal/reports/report"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/web/public"
	"github.com/luma-fx/luma/session"
)

// These tests run on synctest's clock, so their counts do not depend on the machine.

type count int

func (c count) Table() (string, [][]string) {
	return "n.csv", [][]string{{"n"}, {strconv.Itoa(int(c))}}
}

// crowd has many readers ask in a loop for a while.
func crowd(readers int, span time.Duration, ask func(reader int)) {
	var all sync.WaitGroup
	end := time.Now().Add(span)
	for n := range readers {
		all.Go(func() {
			for time.Now().Before(end) {
				ask(n)
			}
		})
	}
	all.Wait()
}

func TestACrowdSharesOneBuildASecond(t *testing.T) {
	for _, fault := range []error{nil, errors.New("the disk")} {
		synctest.Test(t, func(t *testing.T) {
			var builds count
			live := public.NewLive(func() (count, error) {
				builds++
				time.Sleep(5 * time.Millisecond)
				return builds, fault
			})
			crowd(100, 10*time.Second, func(int) {
				if _, err := live.Get(t.Context()); !errors.Is(err, fault) {
					t.Errorf("got %v, want %v", err, fault)
				}
				time.Sleep(50 * time.Millisecond)
			})
			if builds != 10 {
				t.Errorf("with the fault %v: %d builds in 10 s", fault, builds)
			}
		})
	}
}

func TestAnOldAnswerIsNotServedWhileTheNextIsSlow(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var takes time.Duration
		live := public.NewLive(func() (count, error) { time.Sleep(takes); return 1, nil })
		_, err := live.Get(t.Context())
		assert.OK(t, err)
		time.Sleep(public.Life)
		takes = 5 * time.Second
		var builder sync.WaitGroup
		builder.Go(func() { _, _ = live.Get(t.Context()) })
		synctest.Wait()
		if _, err := live.Get(t.Context()); !errors.Is(err, public.ErrBusy) {
			t.Errorf("got %v", err)
		}
		builder.Wait()
		a, err := live.Get(t.Context())
		assert.OK(t, err)
		w := httptest.NewRecorder()
		a.Send(w, httptest.NewRequest(http.MethodGet, "/", nil), public.JSON)
		if age := w.Header().Get("Age"); age != "5" {
			t.Errorf("its age is %s", age)
		}
	})
}

func TestTheGateBoundsAnswersAndRefusalsAlike(t *testing.T) {
	for readers, anyRefused := range map[int]bool{500: false, 4000: true} {
		synctest.Test(t, func(t *testing.T) {
			var gate public.Gate
			var served, refused atomic.Int64
			began := time.Now()
			crowd(readers, 4*time.Second, func(int) {
				if gate.Enter(t.Context()) == nil {
					served.Add(1)
				} else {
					refused.Add(1)
				}
			})
			most := int64((time.Since(began).Seconds() + 0.1) * public.MostPerSecond)
			if served.Load() < 4*public.MostPerSecond || served.Load() > most+1 ||
				refused.Load() > 2*int64(readers) || anyRefused != (refused.Load() > 0) {
				t.Errorf("%d readers: %d served and %d refused in %v", readers, served.Load(), refused.Load(), time.Since(began))
			}
		})
	}
}

func TestEachJournalIsReadOnceAndAQuarterOfTheTimeAtMost(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		reads := map[session.Date]int{}
		bulletins := public.NewBulletins(func(_ context.Context, date session.Date) ([]report.BulletinLine, error) {
			reads[date]++
			time.Sleep(time.Second)
			return nil, nil
		})
		defer bulletins.Close()
		ask := func(reader int) {
			date := 2026_12_01 + session.Date(reader%10)
			if a, err := bulletins.Get(t.Context(), date); !errors.Is(err, public.ErrBusy) && (err != nil || a.Document.Date != date.String()) {
				t.Errorf("%s: %v, %v", date, a, err)
			}
			time.Sleep(100 * time.Millisecond)
		}
		crowd(40, 9*time.Second, ask)
		if len(reads) != 3 {
			t.Errorf("in 9 s: %v", reads)
		}
		crowd(40, time.Minute, ask)
		for n := range session.Date(10) {
			if reads[2026_12_01+n] != 1 {
				t.Fatalf("in the end: %v", reads)
			}
		}
	})
}

func TestFormatsCompressionAndTags(t *testing.T) {
	a, err := public.NewLive(func() (count, error) { return 7, nil }).Get(t.Context())
	assert.OK(t, err)
	send := func(format public.Format, header, value string) *httptest.ResponseRecorder {
		w, r := httptest.NewRecorder(), httptest.NewRequest(http.MethodGet, "/", nil)
		r.Header.Set(header, value)
		a.Send(w, r, format)
		return w
	}
	for accepted, packed := range map[string]bool{"": false, "br, GZIP": true, "gzip;q=0.5": true, "gzip; q=0.0": false, "identity": false} {
		w := send(public.CSV, "Accept-Encoding", accepted)
		body := io.Reader(w.Body)
		if packed {
			body, err = gzip.NewReader(body)
			assert.OK(t, err)
		}
		text, err := io.ReadAll(body)
		if err != nil || string(text) != "\ufeffn\n7\n" || packed != (w.Header().Get("Content-Encoding") == "gzip") {
			t.Errorf("%q: %q, %v", accepted, text, err)
		}
	}
	tag := send(public.JSON, "Accept", "*/*").Header().Get("ETag")
	if w := send(public.JSON, "If-None-Match", `"other", `+tag); w.Code != 304 || w.Body.Len() > 0 {
		t.Errorf("with its own tag: %d %q", w.Code, w.Body)
	}
	if w := send(public.CSV, "If-None-Match", tag); w.Code != 200 {
		t.Errorf("with another format's tag: %d", w.Code)
	}
}
