package push

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"sync/atomic"
	"time"
)

const (
	// MostStreams is how many one owner has on a node. Over HTTP/1.1 a browser opens six connections to a host, and
	// orders need one.
	MostStreams = 5

	beatInterval = 500 * time.Millisecond
	// A listener is dropped when this many events or bytes wait for it, or when one write takes this long.
	mostEvents, mostBytes, writeTime = 256, 16 << 20, 2 * time.Second
)

// Why a stream ends, besides the errors of its own functions.
var (
	ErrDisplaced = fmt.Errorf("a login has at most %d streams on a node, and this was its oldest", MostStreams)
	ErrTooSlow   = errors.New("the stream was not read as fast as it was written")
	ErrStopping  = errors.New("this node is stopping")
)

// A Stream is what one listener gets.
type Stream struct {
	Owner  string
	Topics []Topic // at least one
	Once   bool    // it stops after the snapshot
	// Beat returns the data of the event "beat", which is sent twice a second. An error ends the stream.
	Beat func() (any, error)
	// End returns the data of the event "end", which is the last.
	End func(error) any
}

type listener struct {
	owner   string
	events  chan []byte
	waiting atomic.Int64 // bytes
	end     context.CancelCauseFunc
}

func (l *listener) send(event []byte) {
	if l.waiting.Add(int64(len(event))) <= mostBytes {
		select {
		case l.events <- event:
			return
		default:
		}
	}
	l.end(ErrTooSlow)
}

// Serve answers a request with the events "beat", "snapshot", and then "change" and "beat" until "end".
func (h *Hub) Serve(w http.ResponseWriter, r *http.Request, s Stream) {
	ctx, end := context.WithCancelCause(r.Context())
	defer end(nil)
	l := &listener{owner: s.Owner, events: make(chan []byte, mostEvents), end: end}
	w.Header().Set("Content-Type", "text/event-stream")
	w.Header().Set("Cache-Control", "no-store, no-transform")
	w.Header().Set("X-Accel-Buffering", "no") // or nginx would hold the events back
	out := writer{w, http.NewResponseController(w)}
	_ = out.control.SetReadDeadline(time.Time{}) // The server's is for requests. One that cannot set it has none.

	channels := h.enter(l, s.Topics)
	defer h.leave(l, channels)
	err := ErrStopping
	if channels != nil {
		err = h.relay(ctx, out, l, channels, s)
	}
	if err != nil && r.Context().Err() == nil && !errors.Is(err, errGone) {
		_ = out.write(event("end", s.End(err))) // the listener has gone
	}
}

func (h *Hub) relay(ctx context.Context, out writer, l *listener, channels []*channel, s Stream) error {
	// The first drawing of a large day takes seconds, so the beats do not wait for it.
	snapshot, joined := make(chan []byte, 1), make(chan struct{})
	go func() {
		defer close(joined)
		whole := Update{}
		for _, c := range channels {
			if err := c.join(l, whole); err != nil {
				l.end(err)
				return
			}
		}
		snapshot <- event("snapshot", whole)
	}()
	defer func() { <-joined }()

	sendBeat := func() error {
		data, err := s.Beat()
		if err != nil {
			return err
		}
		return out.write(event("beat", data))
	}
	beats := time.NewTicker(beatInterval)
	defer beats.Stop()
	var changes <-chan []byte
	err := sendBeat()
	for err == nil {
		select {
		case whole := <-snapshot:
			changes, err = l.events, out.write(whole)
			if s.Once {
				return err
			}
		case change := <-changes:
			l.waiting.Add(-int64(len(change)))
			// Nothing may follow an event that was left out.
			if err = context.Cause(ctx); err == nil {
				err = out.write(change)
			}
		case <-beats.C:
			err = sendBeat()
		case <-ctx.Done():
			err = context.Cause(ctx)
		case <-h.stopped:
			err = ErrStopping
		}
	}
	return err
}

var errGone = errors.New("the listener has gone")

type writer struct {
	w       http.ResponseWriter
	control *http.ResponseController
}

func (w writer) write(event []byte) error {
	// A snapshot may be long and the line slow, so the deadline is for a piece at a time.
	for piece := range slices.Chunk(event, 32<<10) {
		_ = w.control.SetWriteDeadline(time.Now().Add(writeTime)) // A failure shows in the write.
		if _, err := w.w.Write(piece); err != nil {
			return errGone
		}
	}
	if w.control.Flush() != nil {
		return errGone
	}
	_ = w.control.SetWriteDeadline(time.Time{}) // Over HTTP/2 it would end the stream even while nothing is written.
	return nil
}

func event(name string, data any) []byte {
	text, _ := json.Marshal(data) // Its parts have been encoded before.
	return fmt.Appendf(nil, "event: %s\ndata: %s\n\n", name, text)
}
