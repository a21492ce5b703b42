package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/luma-fx/luma/internal/files/bankfile"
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
	command, err := bankfile.Clients(i.name, i.data, members[0].ID)
	if err != nil {
		return err
	}
	wanted := map[string]admin.Use{}
	for _, e := range command.Entries {
		wanted[e.Reference] = admin.Use{Owner: string(e.Portfolio), Asset: e.Asset, Amount: e.Amount}
	}
	booked, err := i.usedBefore(command.Member, wanted)
	if err == nil {
		booked, err = i.commitOnce(command, len(command.Portfolios), booked)
	}
	if err != nil {
		return err
	}
	type item struct {
		Client    session.PortfolioID `json:"client"`
		Entry     string              `json:"entry"`
		Asset     session.Asset       `json:"asset"`
		Amount    session.Figure      `json:"amount"`
		Reference string              `json:"reference"`
		New       bool                `json:"new"`
	}
	var items []item
	t := newTable("Portfolio", "Entry", "Asset", ">Amount", "Reference", "")
	for _, e := range command.Entries {
		items = append(items, item{e.Portfolio, e.Account.String(), e.Asset, e.Amount, e.Reference, !booked[e.Reference]})
		t.add(e.Portfolio, e.Account, e.Asset, grouped(e.Amount), e.Reference, label(booked[e.Reference], "booked before"))
	}
	return showImport(i, items, t, nil, fmt.Sprintf("Portfolios: %d. Prices: %d. Entries %s: %d. Booked before: %d.",
		len(command.Portfolios), len(command.Prices), i.tense("booked", "to book"), len(items)-len(booked), len(booked)))
}
