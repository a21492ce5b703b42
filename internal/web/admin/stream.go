package admin

import (
	"errors"
	"maps"
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/web/door"
	"github.com/luma-fx/luma/internal/web/push"
)

var _ = declare(Route{
	Method: "GET", Path: "stream", Roles: anyone, Does: "Follow topics as they change, as server-sent events",
	Query: "topics once", Answer: MediaTypes{"text/event-stream"}, answer: (*call).stream,
})

type topic struct {
	roles []venue.Role
	open  func(*call) (push.Topic, error)
}

var topics = map[string]topic{}

// declareTopic adds a topic of the stream while the program starts.
func declareTopic(name string, roles []venue.Role, open func(*call) (push.Topic, error)) struct{} {
	topics[name] = topic{roles, open}
	return struct{}{}
}

// A Beat shows that the node is alive, has a quorum, and still admits the login.
type Beat struct {
	Time  time.Time `json:"time"`
	Login Login     `json:"login"`
}

// An End says why a stream has ended, with the status that a request would have got.
type End struct {
	Status int    `json:"status"`
	Error  string `json:"error"`
}

func (c *call) stream() (any, error) {
	names := strings.FieldsFunc("status,"+c.r.URL.Query().Get("topics"), func(r rune) bool { return r == ',' })
	slices.Sort(names)
	once := c.r.URL.Query().Get("once")
	if once != "" && once != "true" && once != "false" {
		return nil, badRequest("once is true or false, not %.80q", once)
	}
	s := push.Stream{Owner: c.login.Name, Once: once == "true", Beat: c.beat, End: c.endOf}
	for _, name := range slices.Compact(names) {
		t, known := topics[name]
		if !known {
			return nil, badRequest("topics: there is no %.80q, but %s", name, strings.Join(slices.Sorted(maps.Keys(topics)), ", "))
		}
		if !slices.Contains(t.roles, c.login.Role) {
			return nil, c.forbidden()
		}
		opened, err := t.open(c)
		if err != nil {
			return nil, err
		}
		s.Topics = append(s.Topics, opened)
	}
	c.Push.Serve(c.w, c.r, s)
	return nil, nil
}

func (c *call) beat() (any, error) {
	if !c.Replica.Ready() {
		return nil, c.noQuorum()
	}
	if !c.holds() {
		return nil, errUnauthorized
	}
	return Beat{timeOf(c.Venue.Now()), loginOf(c.login)}, nil
}

func (c *call) endOf(err error) any {
	status := http.StatusServiceUnavailable
	switch e, known := errors.AsType[*Error](err); {
	case known:
		status = e.Status
	case errors.Is(err, push.ErrDisplaced):
		status = http.StatusTooManyRequests
	case !errors.Is(err, push.ErrStopping) && !errors.Is(err, push.ErrTooSlow):
		c.Log.Error("a stream failed", "login", c.login.Name, "error", err)
		return End{status, "this node cannot show these figures"}
	}
	return End{status, err.Error()}
}

func roomOf(l venue.Login) door.Room {
	if l.Role.OfClient() {
		return door.Clients
	}
	return door.Insiders
}
