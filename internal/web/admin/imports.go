package admin

import (
	"cmp"
	"fmt"
	"io"
	"net/http"
	"slices"

	"github.com/luma-fx/luma/internal/files/bankfile"
	"github.com/luma-fx/luma/internal/files/script"
	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/web/banking"
	"github.com/luma-fx/luma/session"
)

// A Preview is an import's dry run, and says in words what it would do.
type Preview struct {
	Outcome
	Lines []string `json:"lines"`
}

// importClients takes a broker's sheet as the request's body.
func (c *call) importClients() (any, error) {
	name := cmp.Or(c.r.URL.Query().Get("name"), "the sheet")
	brokers, err := c.chosen()
	if err != nil {
		return nil, err
	}
	if len(brokers) != 1 {
		return nil, badRequest("member must name the broker")
	}
	data, err := io.ReadAll(c.r.Body)
	if err != nil {
		return nil, badRequest("%s could not be read, or is larger than %d MiB: %v", name, maxBody>>20, err)
	}
	command, notes, err := bankfile.Clients(name, data, brokers[0].ID)
	if err != nil {
		return nil, badField("file", "%v", err)
	}
	command.Source = banking.File{Name: name, Data: data}.SourceAt(c.Venue.Edition())
	if c.isDryRun() {
		return c.preview(command, notes)
	}
	return c.act(venue.Action{Command: command})
}

func (c *call) preview(command *session.ImportClients, notes []string) (any, error) {
	repeats := 0
	for _, e := range command.Entries {
		switch first, err := c.Venue.Booked(command.Member, e.Reference); {
		case err != nil:
			return nil, err
		case first == nil:
		case first.Matches(&e):
			repeats++
		default:
			return nil, failure(http.StatusConflict, "%s: %s", venue.ReasonDuplicateReference, first)
		}
	}
	outcomes, err := c.try(venue.Action{Command: command})
	if err != nil {
		return nil, err
	}
	return Preview{outcomes[0], slices.Concat([]string{
		fmt.Sprint("Portfolios to set up: ", len(command.Portfolios)),
		fmt.Sprint("Prices to set: ", len(command.Prices)),
		fmt.Sprint("Entries to book: ", len(command.Entries)-repeats),
		fmt.Sprint("Entries booked before, to pass over: ", repeats),
	}, OtherSteps(command), notes)}, nil
}

// OtherSteps says what an import does besides setting up portfolios, pricing collateral and booking entries.
func OtherSteps(c *session.ImportClients) (lines []string) {
	if c.Terms != (session.BrokerTerms{}) {
		lines = append(lines, "The broker's terms: "+script.Format(&session.SetBrokerTerms{Member: c.Member, BrokerTerms: c.Terms}))
	}
	if len(c.Days) > 0 {
		lines = append(lines, fmt.Sprint("Individuals with days traded elsewhere: ", len(c.Days)))
	}
	for _, q := range c.Prices {
		if q.Size != 0 {
			lines = append(lines, fmt.Sprintf("Settlement price of %s: %s %s", q.Asset, q.Price, q.Currency))
		}
	}
	for _, future := range c.Clear {
		lines = append(lines, fmt.Sprint("Variation margin to pay: ", future))
	}
	return lines
}
