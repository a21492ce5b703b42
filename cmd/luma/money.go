package main

import (
	"github.com/spf13/cobra"

	"github.com/luma-fx/luma/internal/web/admin"
)

func init() {
	register(sectionLook, (*app).balancesCommand, (*app).obligationsCommand)
}

// ofMember makes a command that shows every member's figures, or one's.
func (a *app) ofMember(name, short string, run func(l *live, member string) error) *cobra.Command {
	cmd := &cobra.Command{
		Use: name + " [MEMBER]", Short: short, Example: examplesOf(name, name+" ALPHA --json"),
	}
	member := argOrFlag(cmd, "member", "MEMBER")
	return a.connect(cmd, func(l *live, _ []string) error { return run(l, *member) })
}

func (a *app) balancesCommand() *cobra.Command {
	type balance struct {
		Member string `json:"member"`
		admin.Balance
	}
	return a.ofMember("balances", "Show members' free and held money", func(l *live, member string) error {
		members, err := view[[]admin.Member](l, "members", "member", member)
		if err != nil {
			return err
		}
		all, t := []balance{}, newTable("Member", "Currency", ">Free", ">Held")
		for _, m := range members {
			for _, b := range m.Balances {
				all = append(all, balance{string(m.ID), b})
				t.add(m.ID, b.Currency, grouped(b.Free), grouped(b.Held))
			}
		}
		return l.show(all, t)
	})
}

func (a *app) obligationsCommand() *cobra.Command {
	return a.ofMember("obligations", "Show what today's trades and fees come to so far", func(l *live, member string) error {
		c, err := view[admin.Clearing](l, "clearing", "member", member)
		if err != nil {
			return err
		}
		obligations, fees := newTable("Member", "Currency", ">Receives", ">Pays", ">Net"), newTable("Member", ">Fees, AMD")
		for _, o := range c.Obligations {
			obligations.add(o.Member, o.Currency, grouped(o.Receives), grouped(o.Pays), grouped(o.Net))
		}
		for _, f := range c.Fees {
			fees.add(f.Member, grouped(f.Amount))
		}
		return l.show(struct {
			Obligations []admin.Obligation `json:"obligations"`
			Fees        []admin.Fee        `json:"fees"`
		}{c.Obligations, c.Fees}, obligations, fees)
	})
}
