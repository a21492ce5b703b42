package admin

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"time"

	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/files/script"
	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/replication"
	"github.com/luma-fx/luma/session"
)

// KeyHeader carries the idempotency key of a request that changes something. Repeating one gives its first outcome.
const KeyHeader = "Idempotency-Key"

// A CommandRequest gives a command in one of two ways.
type CommandRequest struct {
	Line    string `json:"line,omitempty" doc:"a line of a day script"`
	Encoded []byte `json:"encoded,omitempty" doc:"in place of a line, a command from session.Codec in base64"`
}

// An Outcome is what came of an action.
type Outcome struct {
	Time   time.Time      `json:"time"`
	Events []script.Event `json:"events"`
	// Omitted counts the cancellations and the events of dealing accounts past the first 10,000.
	Omitted int `json:"omitted,omitempty"`
	// Skipped lists the references that an import passed over, because they had been credited.
	Skipped []string `json:"skipped,omitempty"`
	// Checks say what an import held back, or found to be reversed.
	Checks []string `json:"checks,omitempty"`
	// Repeated says that the key had been used, so that this is the outcome from then.
	Repeated bool `json:"repeated,omitempty"`
	// Approval is the id of the request that the action has become. It has not taken effect, and waits for a second operator.
	Approval string `json:"approval,omitempty"`

	// DryRun says that nothing was done, and that this is what would come of the action now.
	DryRun bool `json:"dry_run,omitempty"`
	// WouldWait says, of a dry run, that the events would follow only once a second operator had approved.
	WouldWait bool `json:"would_wait,omitempty"`
	// Cautions are a dry run's reasons to ask a person first.
	Cautions []Caution `json:"cautions,omitempty"`
	// About is a dry run's command, as it was read.
	About *Subject `json:"about,omitempty"`
	// Field is the key of the command that a dry run's refusal is about, where that is plain.
	Field string `json:"field,omitempty"`
}

// Refusal returns why the rules refused the action, or nil.
func (o *Outcome) Refusal() error {
	if len(o.Events) != 1 {
		return nil
	}
	return o.Events[0].Refusal()
}

// Live returns why a line cannot be run on a live exchange, or nil.
func Live(line script.Line) error {
	by := catalog.Exchange // as of a line that sets the clock
	if line.Command != nil {
		by = catalog.Commands.Of(line.Command).GivenBy
	}
	switch {
	case line.Invoice != 0 || by&loginRoles != 0:
		return nil
	case by&catalog.Trader != 0:
		return errFromTraders
	}
	return errors.New("a live exchange keeps its own time")
}

var errFromTraders = errors.New("orders and amendments come from traders, over FIX or with POST orders")

const loginRoles = catalog.Everyone | catalog.Owner

// longestLine is far more than any command needs. It is checked first, since parsing costs far more than reading.
const longestLine = 64 << 10

// read returns a line that may be run on a live exchange, spelt as the market spells its names.
func (r *CommandRequest) read(market *session.Market) (line script.Line, err error) {
	switch {
	case len(r.Line) > longestLine:
		return line, fmt.Errorf("give one line, of at most %d KiB", longestLine>>10)
	case len(r.Encoded) > replication.MaxCommand:
		return line, fmt.Errorf("the action takes more than %d MiB: split it", replication.MaxCommand>>20)
	case r.Encoded != nil:
		line.Command, _, err = new(session.Codec).Command(r.Encoded)
	default:
		line, err = onlyLine(r.Line)
	}
	if err != nil {
		return line, err
	}
	if line.Command != nil {
		script.Respell(line.Command, market)
	}
	return line, Live(line)
}

func onlyLine(text string) (script.Line, error) {
	lines, err := script.Parse("line", []byte(text))
	if err == nil && len(lines) != 1 {
		err = errors.New("give one line")
	}
	if err != nil {
		return script.Line{}, err
	}
	return lines[0], nil
}

func (c *call) command() (any, error) {
	var request CommandRequest
	if err := c.decode(&request); err != nil {
		return nil, err
	}
	line, err := request.read(new(c.standingData()))
	if c.login.Role == venue.TraderRole && line.Command != nil && (err == nil || errors.Is(err, errFromTraders)) {
		return c.deal(line.Command, new(venue.Deal))
	}
	if err != nil {
		return nil, badLine(err)
	}
	if line.Command == nil {
		invoices, err := c.invoicesFor(line.Invoice)
		o := Outcome{Time: timeOf(c.Venue.Now()), Events: []script.Event{}}
		for i := range invoices {
			o.Events = append(o.Events, script.DescribeInvoice(&invoices[i]))
		}
		return o, err
	}
	if refused, err := c.unknownAlert(line.Command); refused != nil || err != nil {
		return refused, err
	}
	return c.act(venue.Action{Command: line.Command})
}

// act does an action, or else its dry run, and returns an Outcome.
func (c *call) act(a venue.Action) (any, error) {
	if c.isDryRun() {
		outcomes, err := c.try(a)
		if err != nil {
			return nil, err
		}
		return outcomes[0], nil
	}
	key := c.r.Header.Get(KeyHeader)
	if err := Key(key).Check(); err != nil {
		return nil, badRequest("the header %s: %v", KeyHeader, err)
	}
	a.By, a.Key = c.login.Name, c.ownKey(key)
	encoded, err := a.Encode()
	if err != nil {
		return nil, badRequest("%v", err)
	}
	if c.deals {
		err = c.charge(&a)
	} else {
		err = c.limits.pace(c, len(encoded))
	}
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeout(c.r.Context(), patience)
	defer cancel()
	result, err := c.Venue.Do(ctx, a)
	switch {
	case errors.Is(err, venue.ErrTrialFailed): // It never reached the log.
		return nil, failure(http.StatusConflict, "%v", err)
	case errors.Is(err, replication.ErrClosed):
		return nil, failure(http.StatusServiceUnavailable, "%v", err)
	case err != nil:
		return nil, failure(http.StatusGatewayTimeout, "%v", err)
	}
	return c.outcomeOf(result, new(c.standingData()))
}

// outcomeOf returns a result as the call's login may see it.
func (c *call) outcomeOf(result venue.Result, market *session.Market) (Outcome, error) {
	if refusal := result.Refusal(); refusal != nil && refusal.Reason == venue.ReasonForbidden {
		return Outcome{}, failure(http.StatusForbidden, "%s", refusal.Text)
	}
	o := Outcome{
		Time: timeOf(result.At), Events: []script.Event{}, Omitted: result.Omitted, Skipped: result.Credited, Checks: result.Checks,
		Repeated: result.Repeated, Approval: result.Waiting(),
	}
	if c.deals {
		o.Events = dealt(result, market)
		return o, nil
	}
	if c.login.Role == venue.AccountRole { // It may not know how much happened to others.
		o.Events, o.Omitted = heldEvents(result, c.login.Ref(), market), 0
		return o, nil
	}
	giver := c.login.Actor()
	// A broker's close-out trades with others, and may set theirs off.
	for _, e := range result.Events {
		if catalog.Events.Of(e).ShowsGiver(giver, e) {
			o.Events = append(o.Events, script.Describe(e, market))
		}
	}
	return o, nil
}
