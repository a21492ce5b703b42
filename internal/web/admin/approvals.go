package admin

import (
	"cmp"
	"fmt"
	"maps"
	"net/http"
	"reflect"
	"slices"
	"strings"
	"time"

	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/session"
)

// Approvals says whether a second operator must approve, and what waits for one.
type Approvals struct {
	On      bool      `json:"on"`
	Waiting []Request `json:"waiting"`
}

// A Request is an action that waits for a second operator.
type Request struct {
	ID      string    `json:"approval"`
	AskedBy string    `json:"asked_by"`
	What    string    `json:"what"`
	Asked   time.Time `json:"asked"`
	Lapses  time.Time `json:"lapses"`
	// About is its command, unless it changes a trader's access or a login.
	About *Subject `json:"about,omitempty"`
}

func (c *call) requestOf(h *venue.Held, market *session.Market) Request {
	return Request{h.ID, h.Asker, h.What, timeOf(h.Asked), timeOf(h.Lapses), c.subjectOf(h.Action.Command, market)}
}

// A Review is all that an approver should know of a request.
type Review struct {
	Request
	// Steps are the rows of an import, as lines.
	Steps []string `json:"steps,omitempty"`
	// Account says where a member is paid now, if the request pays it or changes that.
	Account string `json:"account,omitempty"`
	// Credits are the sums that it would credit.
	Credits []Sum `json:"credits,omitempty"`
	// Logins and Traders are those whose passwords its approver must choose.
	Logins  []string `json:"logins,omitempty"`
	Traders []string `json:"traders,omitempty"`
	// Outcome is the dry run of its approval.
	Outcome Outcome `json:"outcome,omitzero"`
}

// A Sum is the total of some deposits in one currency.
type Sum struct {
	Currency session.Currency `json:"currency"`
	Amount   session.Figure   `json:"amount"`
	Count    int              `json:"count"`
}

// An ApproveRequest has a password for each of a Review's logins and traders, by name.
type ApproveRequest struct {
	Passwords map[string]string `json:"passwords,omitempty" doc:"a password for each login or trader that needs one, by name"`
}

// A DeclineRequest says why, for the record.
type DeclineRequest struct {
	Reason string `json:"reason,omitempty"`
}

func (c *call) approvals() (any, error) {
	all := c.Venue.Approvals()
	shown := Approvals{On: all.On, Waiting: []Request{}}
	market := c.standingData()
	for _, r := range all.Waiting {
		switch held, err := c.Venue.Held(r.ID); {
		case err != nil:
			return nil, err
		case held != nil:
			shown.Waiting = append(shown.Waiting, c.requestOf(held, &market))
		}
	}
	return shown, nil
}

func (c *call) requestID() string { return strings.ToUpper(c.r.PathValue("id")) }

func (c *call) review() (any, error) {
	held, err := c.Venue.Held(c.requestID())
	if err != nil {
		return nil, err
	} else if held == nil {
		return nil, failure(http.StatusConflict, "%v", venue.NoRequest(c.requestID()))
	}
	r := Review{Request: c.requestOf(held, new(c.standingData())), Traders: held.Passwords}
	if held.Action.SetLogin != nil {
		r.Logins, r.Traders = held.Passwords, nil
	}
	if c.r.URL.Query().Get("brief") == "true" {
		return r, nil
	}
	trials, err := c.trials(*held.Action)
	if err != nil {
		return nil, err
	}
	t := &trials[0]
	t.Twins = slices.DeleteFunc(t.Twins, func(id string) bool { return id == held.ID })
	outcomes, err := c.judged(trials)
	if err != nil {
		return nil, err
	}
	r.Steps, r.Credits, r.Outcome = stepsOf(t.Command), creditsIn(t.Events), outcomes[0]
	r.Account = accountFor(t.Command, new(c.standingData()))
	return r, nil
}

func accountFor(command session.Command, market *session.Market) string {
	var id session.MemberID
	switch c := command.(type) {
	case *session.Withdraw:
		id = c.Member
	case *session.ChangeMember:
		id = c.ID
	}
	i := slices.IndexFunc(market.Members, func(m session.Member) bool { return m.ID == id })
	if i < 0 {
		return ""
	}
	bank := market.Members[i].Bank
	details := []string{"BIC " + cmp.Or(bank.BIC, "none")}
	for _, a := range bank.Accounts {
		details = append(details, fmt.Sprint(a.Currency, " account ", a.Number))
	}
	return fmt.Sprintf("%s is paid now at: %s.", id, strings.Join(details, ", "))
}

// stepsOf returns the commands that an import lists, as lines. Its events alone would not show those that it passes
// over, nor any once it would be refused.
func stepsOf(command session.Command) (lines []string) {
	if command == nil {
		return nil
	}
	for _, field := range reflect.ValueOf(command).Elem().Fields() {
		if field.Kind() != reflect.Slice || !field.CanInterface() {
			continue
		}
		for _, element := range field.Seq2() {
			step := element.Addr().Interface()
			if d := catalog.Commands.Of(step); d != nil {
				lines = append(lines, d.Line(step))
			}
		}
	}
	return lines
}

func creditsIn(events []session.Event) (sums []Sum) {
	totals, counts := map[session.Currency]session.Amount{}, map[session.Currency]int{}
	for _, event := range events {
		if e, ok := event.(*session.Deposited); ok {
			totals[e.Currency] += e.Amount // All members' money together is bounded.
			counts[e.Currency]++
		}
	}
	for _, currency := range slices.Sorted(maps.Keys(totals)) {
		sums = append(sums, Sum{currency, figure(totals[currency], currency), counts[currency]})
	}
	return sums
}

func (c *call) approve() (any, error) {
	var request ApproveRequest
	if err := c.decodeIfAny(&request); err != nil {
		return nil, err
	}
	d := &venue.Decision{ID: c.requestID(), Approve: true, PasswordHashes: map[string]string{}}
	// One that no longer waits goes to the log all the same, since this may be a repeat.
	held, err := c.Venue.Held(d.ID)
	if err != nil {
		return nil, err
	}
	if held != nil {
		for name, secret := range request.Passwords {
			if !slices.Contains(held.Passwords, name) {
				return nil, badRequest("%s sets no password for %.80q", d.ID, name)
			}
			if d.PasswordHashes[name], err = c.hash(secret); err != nil {
				return nil, err
			}
		}
	}
	return c.act(venue.Action{Decision: d})
}

func (c *call) decline() (any, error) {
	var request DeclineRequest
	if err := c.decodeIfAny(&request); err != nil {
		return nil, err
	}
	return c.act(venue.Action{Decision: &venue.Decision{ID: c.requestID(), Why: request.Reason}})
}
