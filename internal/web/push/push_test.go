package push_test

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/web/push"
)

// A stage serves one topic. A stream's owner is its path.
type stage struct {
	*push.Hub
	t      *testing.T
	server *httptest.Server
	ended  chan string
}

func serve(t *testing.T, pace time.Duration, draw func(*push.Frame) error) *stage {
	s := &stage{Hub: push.New(), t: t, ended: make(chan string, 100)}
	s.server = httptest.NewUnstartedServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		s.Serve(w, r, push.Stream{
			Owner: r.URL.Path, Topics: []push.Topic{{Key: "topic", Pace: pace, Draw: draw}},
			Beat: func() (any, error) { return 0, nil }, End: func(err error) any { return err.Error() },
		})
		s.ended <- r.URL.Path
	}))
	s.server.Config.ReadTimeout = 100 * time.Millisecond // which a stream must outlive
	s.server.Start()
	s.server.Client().Timeout = time.Minute
	t.Cleanup(func() { s.Close(); s.server.Close() })
	return s
}

func (s *stage) change() {
	s.Recorded(nil, nil)
	s.Applied(nil, 0)
}

type listener struct {
	t *testing.T
	*bufio.Reader
}

func (s *stage) listen(owner string) listener {
	response, err := s.server.Client().Get(s.server.URL + "/" + owner)
	assert.OK(s.t, err)
	s.t.Cleanup(func() { response.Body.Close() })
	return listener{s.t, bufio.NewReader(response.Body)}
}

// event returns the next event's name and data.
func (l listener) event() (name, data string) {
	l.t.Helper()
	var lines [3]string
	for i := range lines {
		line, err := l.ReadString('\n')
		assert.OK(l.t, err)
		_, lines[i], _ = strings.Cut(strings.TrimSpace(line), ": ")
	}
	return lines[0], lines[1]
}

// next returns the next event that is no beat.
func (l listener) next() string {
	l.t.Helper()
	for {
		if name, data := l.event(); name != "beat" {
			return name + " " + data
		}
	}
}

func (l listener) expect(want string) {
	l.t.Helper()
	if got := l.next(); !strings.HasPrefix(got, want) {
		l.t.Fatalf("got %.300s, want %s", got, want)
	}
}

func TestOnlyWhatChangesIsSent(t *testing.T) {
	var rows atomic.Value
	rows.Store("a1 b1")
	s := serve(t, 0, func(f *push.Frame) error {
		f.Value("fixed", 7)
		push.List(f, "rows", strings.Fields(rows.Load().(string)), func(row string) string { return row[:1] })
		return nil
	})
	first := s.listen("first")
	first.expect(`snapshot {"fixed":{"value":7},"rows":{"put":{"a":"a1","b":"b1"}}}`)
	for range 2 {
		if name, data := first.event(); name != "beat" {
			t.Fatalf("with nothing changed, there came %s %s", name, data)
		}
	}
	rows.Store("a1 c1")
	s.change()
	first.expect(`change {"rows":{"put":{"c":"c1"},"gone":["b"]}}`)

	// A newcomer finds a change of which no bell has told, and the others get it too.
	rows.Store("a2 c1")
	s.listen("second").expect(`snapshot {"fixed":{"value":7},"rows":{"put":{"a":"a2","c":"c1"}}}`)
	first.expect(`change {"rows":{"put":{"a":"a2"}}}`)
	s.Close()
	first.expect(`end "this node is stopping"`)
	s.listen("late").expect(`end "this node is stopping"`)
}

func TestListenersShareADrawingAndABurstIsSentAsOne(t *testing.T) {
	const listeners, burst, pace = 20, 100_000, 50 * time.Millisecond
	var value, drawings atomic.Int64
	s := serve(t, pace, func(f *push.Frame) error {
		drawings.Add(1)
		f.Value("n", value.Load())
		return nil
	})
	var all []listener
	for i := range listeners {
		all = append(all, s.listen(fmt.Sprint(i)))
		all[i].expect("snapshot")
	}
	began, before := time.Now(), drawings.Load()
	for range burst {
		value.Add(1)
		s.change()
	}
	for _, l := range all {
		for last := ""; last != fmt.Sprintf(`change {"n":{"value":%d}}`, burst); {
			last = l.next()
		}
	}
	if got, most := drawings.Load()-before, int64(time.Since(began)/pace)+2; got > most {
		t.Errorf("the topic was drawn %d times, and its pace allows %d", got, most)
	}
}

func TestAReaderThatHasStoppedIsDroppedAndHoldsUpNobody(t *testing.T) {
	var n atomic.Int64
	s := serve(t, 0, func(f *push.Frame) error {
		f.Value("large", strings.Repeat(fmt.Sprint(n.Load()%10), 256<<10))
		return nil
	})
	stopped, reading := s.listen("stopped"), s.listen("reading")
	reading.expect("snapshot")
	for len(s.ended) == 0 {
		n.Add(1)
		s.change()
		reading.expect("change")
	}
	if owner := <-s.ended; owner != "/stopped" {
		t.Errorf("the stream of %s was ended", owner)
	}
	if _, err := io.Copy(io.Discard, stopped); err != nil && !errors.Is(err, io.ErrUnexpectedEOF) {
		t.Errorf("the dropped stream did not end: %v", err)
	}
}

func TestAFaultyDrawingEndsItsStreamsAndNothingElse(t *testing.T) {
	var broken atomic.Bool
	s := serve(t, 0, func(f *push.Frame) error {
		if broken.Load() {
			panic("no such price")
		}
		f.Value("well", true)
		return nil
	})
	l := s.listen("first")
	l.expect("snapshot")
	broken.Store(true)
	s.change()
	l.expect(`end "the program panicked at push/push_test.go`)
	broken.Store(false)
	s.listen("second").expect(`snapshot {"well":{"value":true}}`)
}

func TestObservingAllocatesNothing(t *testing.T) {
	s := &stage{Hub: push.New()}
	defer s.Close()
	if n := testing.AllocsPerRun(1000, s.change); n != 0 {
		t.Errorf("a batch allocates %v times", n)
	}
}
