package main

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/shopspring/decimal"
	"github.com/spf13/cobra"

	"github.com/luma-fx/luma/internal/files/bankfile"
	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/web/admin"
	"github.com/luma-fx/luma/session"
)

func (a *app) importClientsCommand(name string) *cobra.Command {
	cmd := a.importer(name+" MEMBER FILE", "Open a broker's portfolios and book their holdings, from a sheet", importClients,
		"import clients GAMMA clients.xlsx --dry-run", "import clients GAMMA clients.csv")
	cmd.Args = cobra.ExactArgs(2)
	return cmd
}

func importClients(i *importing) error {
	members, err := view[[]admin.Member](i.live, "members", "member", i.args[0])
	if err != nil {
		return err
	}
	if len(members) != 1 {
		return usageErrorf("name one member")
	}
	command, notes, err := bankfile.Clients(i.name, i.data, members[0].ID)
	if err != nil {
		return err
	}
	status, err := view[admin.Status](i.live, "status")
	if err != nil {
		return err
	}
	command.Source, i.ignored = i.file().SourceAt(status.Edition), notes
	wanted := map[string]admin.Use{}
	for _, e := range command.Entries {
		wanted[e.Reference] = admin.Use{Owner: string(e.Portfolio), Asset: e.Asset, Amount: e.Amount}
	}
	booked, err := i.usedBefore(command.Member, wanted)
	if err == nil {
		err = i.commit(command, len(command.Portfolios))
	}
	if err != nil {
		return err
	}
	// The exchange decides: since the references were looked up, somebody else may have imported the same file.
	if i.done() {
		clear(booked)
		for _, reference := range i.outcome.Skipped {
			booked[reference] = true
		}
	}
	type item struct {
		Client    session.PortfolioID `json:"client"`
		Entry     string              `json:"entry"`
		Asset     session.Asset       `json:"asset"`
		Amount    session.Figure      `json:"amount"`
		Price     session.Figure      `json:"price,omitempty"`
		Currency  session.Currency    `json:"currency,omitempty"`
		Reference string              `json:"reference"`
		New       bool                `json:"new"`
	}
	var items []item
	t := newTable("Portfolio", "Entry", "Asset", ">Amount", "Reference", "")
	for _, e := range command.Entries {
		price := session.Figure(label(e.Price != 0, e.Price.String()))
		items = append(items, item{e.Portfolio, e.Account.String(), e.Asset, e.Amount, price, e.Currency, e.Reference, !booked[e.Reference]})
		t.add(e.Portfolio, e.Account, e.Asset, grouped(e.Amount), e.Reference,
			remarks(label(e.Price != 0, strings.TrimSpace("at "+grouped(price)+" "+string(e.Currency))), label(booked[e.Reference], "booked before")))
	}
	for _, step := range admin.OtherSteps(command) {
		i.notef("%s", step)
	}
	return showImport(i, items, t, nil, fmt.Sprintf("Portfolios: %d. Prices: %d. Entries %s: %d. Booked before: %d.",
		len(command.Portfolios), len(command.Prices), i.tense("booked", "to book"), len(items)-len(booked), len(booked)))
}

// usedBefore returns the references that an import would pass over. One that stood for something else refuses it.
func (i *importing) usedBefore(broker session.MemberID, wanted map[string]admin.Use) (map[string]bool, error) {
	request := admin.ReferenceRequest{Broker: broker, References: slices.Sorted(maps.Keys(wanted))}
	uses, err := i.client.Uses(i.ctx, request)
	used := map[string]bool{}
	for _, reference := range request.References {
		first, found := uses[reference]
		if !found {
			continue
		}
		used[reference] = true
		if now := wanted[reference]; !sameUse(first, now) {
			return nil, withStatus(exitRefused, fmt.Errorf("%s: nothing is imported: %q was %s %s for %s, and in %s it is %s %s for %s",
				venue.ReasonDuplicateReference, reference, grouped(first.Amount), first.Asset, first.Owner,
				i.name, grouped(now.Amount), now.Asset, now.Owner))
		}
	}
	return used, err
}

func sameUse(a, b admin.Use) bool {
	x, errX := decimal.NewFromString(string(a.Amount))
	y, errY := decimal.NewFromString(string(b.Amount))
	return errX == nil && errY == nil && x.Equal(y) && a.Owner == b.Owner && a.Asset == b.Asset
}
