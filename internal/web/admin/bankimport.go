package admin

import (
	"cmp"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"

	"github.com/luma-fx/luma/internal/files/bankfile"
	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/records/credits"
	"github.com/luma-fx/luma/internal/web/banking"
	"github.com/luma-fx/luma/session"
)

var _ = declare(
	Route{
		Method: "POST", Path: "imports/{kind}", Roles: operators, Query: "name accept previewed",
		Does: "Import a bank's file of deposits, payments or prices, or a section of a market file, as its dry run has shown it",
		Body: MediaTypes{"application/octet-stream"}, Answer: Imported{}, answer: (*call).importFile,
		Notes: "Its dry run answers with `lines` and `previewed`. The import must repeat `previewed` in its query, and the " +
			"status is 409 if a line's verdict has changed since.",
	},
	Route{
		Method: "POST", Path: "reconciliation", Roles: overseers, Does: "Compare what the exchange should hold with the bank's balances and entries",
		Body: ReconcileRequest{}, Answer: banking.Reconciliation{}, answer: (*call).reconcile,
		Notes: "It changes nothing.",
	},
)

// Imported is what came of a bank's file. Its dry run also has a verdict on each line.
type Imported struct {
	Outcome
	Lines []banking.Line `json:"lines,omitempty"`
	// Notes name the parts of the file that were not read.
	Notes []string `json:"notes,omitempty"`
	// Previewed stands for the file and its verdicts, and the import must repeat it. It is empty if there is nothing to do.
	Previewed string `json:"previewed,omitempty"`
}

func (c *call) importFile() (any, error) {
	plan, err := c.planImport()
	if c.isDryRun() {
		if err != nil {
			return nil, err
		}
		return c.previewImport(plan)
	}
	previewed, key := c.r.URL.Query().Get("previewed"), Key(c.r.Header.Get(KeyHeader))
	if err := key.Check(); err != nil {
		return nil, badRequest("the header %s: %v", KeyHeader, err)
	}
	if previewed == "" {
		return nil, badRequest("ask for the dry run first, and give its answer's previewed")
	}
	// The key is bound to the preview, so an outcome that is found under it is that of this very import.
	bound := fmt.Sprintf("%x", sha256.Sum256(fmt.Appendf(nil, "%s %s", previewed, key)))
	if err == nil && digestOf(plan) == previewed {
		c.r.Header.Set(KeyHeader, bound)
		return c.act(venue.Action{Command: plan.Command})
	}
	// An import that has taken effect changes its own verdicts.
	switch first, lookup := c.Venue.ResultUnder(c.ownKey(bound)); {
	case lookup != nil:
		return nil, lookup
	case first != nil:
		return c.outcomeOf(*first, new(c.standingData()))
	}
	return nil, cmp.Or(err, failure(http.StatusConflict, "nothing is imported: the file or the books have changed since the preview, so look at it again"))
}

func (c *call) planImport() (*banking.Plan, error) {
	query := c.r.URL.Query()
	file := banking.File{Name: cmp.Or(query.Get("name"), "the file")}
	var err error
	if file.Data, err = io.ReadAll(c.r.Body); err != nil {
		return nil, badField("file", "%s could not be read, or is larger than %d MiB: %v", file.Name, maxBody>>20, err)
	}
	var accepted []string
	if text := query.Get("accept"); text != "" && json.Unmarshal([]byte(text), &accepted) != nil {
		return nil, badField("accept", `accept is a list in JSON, such as ["entry 2"]`)
	}
	b, err := c.books()
	if err != nil {
		return nil, err
	}
	var plan *banking.Plan
	var unread error // of the archive, and so no fault of the file's
	switch kind := c.r.PathValue("kind"); {
	case kind == "deposits":
		plan, err = banking.PlanDeposits(file, b, func(f *credits.File) (ruling *credits.Ruling, _ error) {
			ruling, unread = c.Venue.Judge(f, b.Today)
			return ruling, unread
		}, accepted)
	case accepted != nil:
		return nil, badField("accept", "accept is for deposits")
	case kind == "payments":
		plan, err = banking.PlanPayments(file, b)
	case kind == "prices":
		plan, err = banking.PlanPrices(file, b)
	case kind == "schedule" || kind == "margin" || kind == "programme":
		plan, err = banking.PlanSection(file, kind)
	default:
		return nil, failure(http.StatusNotFound, "deposits, payments, prices, a schedule, margin and a programme can be imported, and not %.80q", kind)
	}
	if err != nil {
		return nil, cmp.Or(unread, badField("file", "%v", err))
	}
	return plan, nil
}

// digestOf returns "" for a plan that would do nothing.
func digestOf(p *banking.Plan) string {
	if p.Command == nil || p.Refusal != nil {
		return ""
	}
	sum := sha256.New()
	sum.Write(new(session.Codec).AppendCommand(nil, p.Command))
	_ = json.NewEncoder(sum).Encode(p.Lines) // A hash takes anything.
	return fmt.Sprintf("%x", sum.Sum(nil))
}

func (c *call) previewImport(p *banking.Plan) (any, error) {
	answer := Imported{Lines: p.Lines, Notes: p.Notes, Previewed: digestOf(p)}
	if answer.Previewed != "" {
		outcomes, err := c.try(venue.Action{Command: p.Command})
		if err != nil {
			return nil, err
		}
		answer.Outcome = outcomes[0]
		return answer, nil
	}
	untried := venue.Result{At: c.Venue.Now()}
	if p.Refusal != nil {
		untried.Events = []session.Event{&session.Rejected{Reason: p.Refusal.Reason, Text: p.Refusal.Text}}
	}
	var err error
	answer.Outcome, err = c.outcomeOf(untried, nil)
	answer.DryRun = true
	return answer, err
}

// A ReconcileRequest is the bank's side: statements or sheets of balances, and balances as figures.
type ReconcileRequest struct {
	Files    []banking.File                      `json:"files,omitempty" doc:"the bank's statements, each with its name and its data in base64"`
	Balances map[session.Currency]session.Figure `json:"balances,omitempty" doc:"the bank's balances, by currency"`
}

func (c *call) reconcile() (any, error) {
	var request ReconcileRequest
	if err := c.decode(&request); err != nil {
		return nil, err
	}
	b, err := c.books()
	if err != nil {
		return nil, err
	}
	given := banking.NewBalances(b)
	for currency, written := range request.Balances {
		err := errors.New("it is no currency")
		if currency.Valid() {
			err = given.Type(currency, string(written))
		}
		if err != nil {
			return nil, badField(string(currency), "%.80s: %v", currency, err)
		}
	}
	for _, file := range request.Files {
		if err := given.Load(file); err != nil {
			return nil, badField("files", "%v", err)
		}
	}
	var unread error
	r, err := given.Reconcile(func(from session.Date) (all []bankfile.Movement, _ error) {
		all, unread = c.movementsFrom(from)
		return all, unread
	})
	if err != nil {
		return nil, cmp.Or(unread, badField("files", "%v", err))
	}
	return r, nil
}
