package admin

import (
	"cmp"
	"io"

	"github.com/luma-fx/luma/internal/files/dealerfile"
	"github.com/luma-fx/luma/internal/machine/venue"
)

var _ = declare(Route{
	Method: "POST", Path: "dealing/import", Roles: actors, Query: "member name", answer: (*call).importDealing,
	Does: "Set up a currency dealer's accounts or its groups from a sheet, or its groups from a market file",
	Body: MediaTypes{"text/csv", workbook, "application/toml"}, Answer: OneOf{Outcome{}, Preview{}},
})

func (c *call) importDealing() (any, error) {
	name := cmp.Or(c.r.URL.Query().Get("name"), "the sheet")
	dealers, err := c.chosen()
	if err != nil {
		return nil, err
	}
	if len(dealers) != 1 {
		return nil, badRequest("member must name the dealer")
	}
	data, err := io.ReadAll(c.r.Body)
	if err != nil {
		return nil, badRequest("%s could not be read, or is larger than %d MiB: %v", name, maxBody>>20, err)
	}
	file, err := dealerfile.Read(name, data, dealers[0].ID)
	if err != nil {
		return nil, badField("file", "%v", err)
	}
	answer, err := c.act(venue.Action{Command: file.Command})
	if outcome, ok := answer.(Outcome); ok && outcome.DryRun {
		return Preview{outcome, append(file.Summary, file.Notes...)}, err
	}
	return answer, err
}
