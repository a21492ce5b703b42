package admin

import (
	"context"
	"errors"
	"net/http"
	"strconv"
	"strings"

	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/session"
)

// DryRunPrefix goes before the path of a route that changes something, in place of the parameter dry_run=true. It is
// the safer way to ask: a node of the first release would pass over the parameter, and make the change.
const DryRunPrefix = "dry-run/"

// A ScriptRequest is commands to be tried in turn, each after those before it.
type ScriptRequest struct {
	Commands []CommandRequest `json:"commands" doc:"each has a line or an encoded command, as in POST commands"`
}

// LongestDryRun is how many commands a ScriptRequest may have.
const LongestDryRun = 20_000

// isDryRun reads the parameter. checkQuery has refused one that is only nearly right.
func (c *call) isDryRun() bool {
	dry, _ := strconv.ParseBool(c.r.URL.Query().Get("dry_run"))
	return dry
}

// asDryRun answers a path under DryRunPrefix.
func (c *call) asDryRun() (any, error) {
	path := c.r.PathValue("route")
	if strings.HasPrefix(path, DryRunPrefix) || path == "session" {
		return nil, badRequest("%.80s has no dry run", path)
	}
	r := c.r.Clone(c.r.Context())
	query := r.URL.Query()
	query.Set("dry_run", "true")
	r.URL.Path, r.URL.RawQuery = Prefix+path, query.Encode()
	r.URL.RawPath = strings.Replace(r.URL.RawPath, DryRunPrefix, "", 1)
	c.ServeHTTP(c.w, r)
	return nil, nil
}

func (c *call) tryScript() (any, error) {
	var request ScriptRequest
	if err := c.decode(&request); err != nil {
		return nil, err
	}
	if len(request.Commands) > LongestDryRun {
		return nil, badRequest("a dry run has at most %d commands", LongestDryRun)
	}
	market := c.standingData()
	actions := make([]venue.Action, len(request.Commands))
	for i, one := range request.Commands {
		line, err := one.read(&market)
		if err == nil && line.Command == nil {
			err = errors.New("it changes nothing, so it needs no dry run")
		}
		if err != nil {
			return nil, badRequest("command %d: %v", i+1, err)
		}
		actions[i].Command = line.Command
	}
	outcomes, err := c.try(actions...)
	for i := 0; i < len(outcomes) && err == nil; i++ {
		var refused *Outcome
		if refused, err = c.unknownAlert(actions[i].Command); refused != nil {
			outcomes[i].Events = refused.Events
		}
	}
	return outcomes, err
}

// try returns what would come of actions, done in turn by the call's login.
func (c *call) try(actions ...venue.Action) ([]Outcome, error) {
	size := 0
	for i := range actions {
		a := &actions[i]
		a.By, a.Key = c.login.Name, "dry run"
		encoded, err := a.Encode()
		if err != nil {
			return nil, badRequest("%v", err)
		}
		size += len(encoded)
	}
	if err := c.limits.pace(c, size); err != nil {
		return nil, err
	}
	trials, err := c.trials(actions...)
	if err != nil {
		return nil, err
	}
	return c.judged(trials)
}

func (c *call) trials(actions ...venue.Action) (trials []venue.Trial, err error) {
	ctx, cancel := context.WithTimeout(c.r.Context(), 2*patience)
	defer cancel()
	// A login takes one place in the queue for dry runs, however many it sends.
	turn := &c.limits.of(c.login).dryRun
	turn.Lock()
	defer turn.Unlock()
	if trials, err = c.Venue.Try(ctx, actions...); err != nil && ctx.Err() != nil {
		return nil, failure(http.StatusServiceUnavailable, "%v", err)
	}
	return trials, err
}

// judged returns trials as outcomes, each with its cautions.
func (c *call) judged(trials []venue.Trial) ([]Outcome, error) {
	j, err := c.newJudge()
	if err != nil {
		return nil, err
	}
	outcomes := make([]Outcome, len(trials))
	for i := range trials {
		t := &trials[i]
		if outcomes[i], err = c.outcomeOf(t.Result, t.Market); err != nil {
			return nil, err
		}
		outcomes[i].DryRun, outcomes[i].WouldWait, outcomes[i].Cautions = true, t.Waits, j.cautions(t)
		outcomes[i].About, outcomes[i].Field = c.subjectOf(t.Command, t.Market), keyAtFault(t.Command, t.Refusal())
	}
	return outcomes, nil
}

// ErrNoDryRun is the answer of a node whose release has no dry runs.
var ErrNoDryRun = errors.New("the node runs a release that has no dry runs")

// Try returns what would come of a command now, and changes nothing.
func (c *Client) Try(ctx context.Context, command session.Command) (*Outcome, error) {
	if refused, err := c.unreadable(ctx, command); refused != nil || err != nil {
		return refused, err
	}
	return c.TryAct(ctx, http.MethodPost, "commands", encoded(command))
}

// TryAct is the dry run of [Client.Act].
func (c *Client) TryAct(ctx context.Context, method, path string, request any) (*Outcome, error) {
	outcome := new(Outcome)
	return outcome, c.dry(ctx, method, DryRunPrefix+path, request, outcome)
}

// TryAll returns what would come of commands, each given after those before it.
func (c *Client) TryAll(ctx context.Context, commands []session.Command) (outcomes []Outcome, err error) {
	var request ScriptRequest
	for _, command := range commands {
		request.Commands = append(request.Commands, encoded(command))
	}
	err = c.dry(ctx, http.MethodPost, "script/dry-run", request, &outcomes)
	return outcomes, err
}

func (c *Client) dry(ctx context.Context, method, path string, request, answer any) error {
	err := c.do(ctx, method, path, "", request, decodeInto(answer))
	if e, ok := errors.AsType[*Error](err); ok && e.Message == noRoute {
		return ErrNoDryRun
	}
	return err
}
