// Package admin is a node's JSON API for operators, auditors and members, and a client for it.
//
// Every answer is current: a node first makes sure that it has all that a quorum has committed, or else says that it
// cannot serve. Every change goes through the log, under the login's name and an idempotency key.
package admin

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"slices"
	"strconv"
	"time"

	"github.com/luma-fx/luma/internal/host/certs"
	"github.com/luma-fx/luma/internal/machine/archive"
	"github.com/luma-fx/luma/internal/machine/keeper"
	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/reports/auditkey"
	"github.com/luma-fx/luma/internal/web/blotter"
	"github.com/luma-fx/luma/internal/web/brokerage"
	"github.com/luma-fx/luma/internal/web/door"
	"github.com/luma-fx/luma/internal/web/public"
	"github.com/luma-fx/luma/internal/web/push"
	"github.com/luma-fx/luma/internal/web/tape"
	"github.com/luma-fx/luma/internal/web/watch"
	"github.com/luma-fx/luma/replication"
	"github.com/luma-fx/luma/session"
)

// Prefix starts every route.
const Prefix = "/api/v1/"

const (
	maxBody = 8 << 20
	// patience is how long a node waits for its quorum, before the client had better ask another.
	patience = 3 * time.Second
)

// Config is what a server needs of its node.
type Config struct {
	Venue             *venue.Venue
	Replica           *replication.Replica
	Log               *slog.Logger
	AuditKey          func() auditkey.Private
	ReportDir         string // for the latest bundles that were asked for
	CertificateExpiry func() time.Time
	AuthorityFile     string // the certificate of the deployment's key, which can reset an operator's password
	Trust             func() *certs.Trust
	Push              *push.Hub
	Health            func() map[replication.NodeID]keeper.Health
	Origins           func(host string) []string // of the nodes, for a browser that has reached this one at a host
	// Charge counts a trader's request against the rate limit that it shares with FIX.
	Charge func(trader session.TraderID, cancel bool, now int64) error
}

// A Server answers the API.
type Server struct {
	Config
	http.Handler
	authenticator *authenticator
	blotter       *blotter.Blotter
	tape          *tape.Tape
	watch         *watch.Watch
	reportCache   *reportCache
	records       *records
	periods       *periods
	gate          public.Gate
	showcase      *showcase
	brokers       brokersDesk
	dealerBooks   *brokerage.Rankings[dealerBook]
	histories     turnstile // of dealing accounts, whose clients are many
	searching     turnstile // lets one search read a journal at a time
	limits        limits
	queues        queues
}

// NewServer returns a node's API.
func NewServer(c Config) *Server {
	s := &Server{
		Config: c, authenticator: newAuthenticator(c.Venue, c.Replica.Status().ID, c.Log),
		blotter: blotter.New(c.Venue),
		tape:    tape.New(c.Venue), watch: watch.New(c.Venue), reportCache: newReportCache(c), searching: make(turnstile, 1),
	}
	s.showcase, s.brokers = newShowcase(s), newBrokersDesk(c.Venue)
	s.dealerBooks, s.histories = newDealerBooks(c.Venue), make(turnstile, 2)
	s.records, s.periods = newRecords(c.Venue), newPeriods(s)
	mux := http.NewServeMux()
	for _, route := range Routes {
		mux.Handle(route.Method+" "+Prefix+route.Path, observed(route, func(w http.ResponseWriter, r *http.Request) { s.serve(route, w, r) }))
	}
	protection := http.NewCrossOriginProtection()
	protection.SetDenyHandler(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		writeJSON(w, http.StatusForbidden, Error{Message: "a page of another site may not make changes here"})
	}))
	s.Handler = protection.Handler(mux)
	return s
}

// observed is where the tests hold every answer to the description.
var observed = func(_ Route, h http.HandlerFunc) http.Handler { return h }

// Close ends the server's own work.
func (s *Server) Close() {
	s.periods.close()
	s.reportCache.close()
	s.records.library.Close()
	s.showcase.bulletins.Close()
}

// An Error is a request that was not carried out, or whose outcome is not known. A refusal by the rules is no Error.
type Error struct {
	Status  int    `json:"-"`
	Message string `json:"error"`
	Field   string `json:"field,omitempty" doc:"The field or the key that is at fault, if one is"`
}

func (e *Error) Error() string { return e.Message }

func failure(status int, format string, args ...any) error {
	return &Error{Status: status, Message: fmt.Sprintf(format, args...)}
}

func badRequest(format string, args ...any) error {
	return failure(http.StatusBadRequest, format, args...)
}

// badField is badRequest for a fault that a form can show beside one of its fields.
func badField(name, format string, args ...any) error {
	return &Error{Status: http.StatusBadRequest, Message: fmt.Sprintf(format, args...), Field: name}
}

// A call is a request from a login.
type call struct {
	*Server
	w        http.ResponseWriter
	r        *http.Request
	login    venue.Login
	deals    bool     // it is a request of the login's trader
	warnings []string // of what its query holds in vain
	proof    proof
}

func (s *Server) serve(route Route, w http.ResponseWriter, r *http.Request) {
	w.Header().Set("Cache-Control", "no-store")
	w.Header().Set("X-Content-Type-Options", "nosniff")
	r.Body = http.MaxBytesReader(w, r.Body, maxBody)
	c := &call{Server: s, w: w, r: r}
	answer, err := c.admit(route)
	status := http.StatusOK
	if err != nil {
		e, known := errors.AsType[*Error](err)
		if errors.Is(err, archive.ErrDamaged) { // Another node may have it.
			e = &Error{Status: http.StatusServiceUnavailable, Message: err.Error()}
		} else if !known {
			e = &Error{Status: http.StatusInternalServerError, Message: err.Error()}
			s.Log.Error("a request failed", "route", r.Pattern, "error", err)
		}
		answer, status = e, e.Status
	}
	if answer != nil {
		writeJSON(w, status, c.warned(answer))
	}
}

func writeJSON(w http.ResponseWriter, status int, answer any) {
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(answer) // the client has gone
}

func (c *call) admit(route Route) (answer any, err error) {
	if route.Cached {
		return c.answerAnyone(route)
	}
	ctx, cancel := context.WithTimeout(c.r.Context(), patience)
	defer cancel()
	if !c.Replica.Ready() || c.Replica.Barrier(ctx) != nil || c.Venue.CompID() == "" {
		return nil, c.noQuorum()
	}
	if route.Roles == nil { // The request carries its own proof.
		return c.answer(route)
	}
	if err := c.identify(route); err != nil {
		return nil, err
	}
	door.Admit(c.r.Context(), roomOf(c.login))
	if c.Venue.Retired(c.login) {
		return nil, failure(http.StatusForbidden, "%s is a login of %s, which has retired", c.login.Name, c.login.Member)
	}
	if !slices.Contains(route.Roles, c.login.Role) {
		return nil, c.forbidden()
	}
	return c.answer(route)
}

func (c *call) answer(route Route) (any, error) {
	if err := c.checkQuery(route); err != nil {
		return nil, err
	}
	return route.answer(c)
}

func (c *call) noQuorum() error {
	return failure(http.StatusServiceUnavailable, "node %d has no quorum, or is catching up", c.Replica.Status().ID)
}

func (c *call) forbidden() error {
	return failure(http.StatusForbidden, "%s has the role %s, which does not allow this", c.login.Name, c.login.Role)
}

// number returns a parameter that is a count.
func (c *call) number(name string, otherwise int) (int, error) {
	text := c.r.URL.Query().Get(name)
	if text == "" {
		return otherwise, nil
	}
	n, err := strconv.Atoi(text)
	if err != nil || n < 0 {
		return 0, badRequest("%s must be a whole number, not %.80q", name, text)
	}
	return n, nil
}

// sees reports whether the login may know a member's figures.
func (c *call) sees(member session.MemberID) bool {
	return !c.login.Confined() || c.login.Member == member && !c.login.Role.OfClient()
}
