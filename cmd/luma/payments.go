package main

import (
	"github.com/spf13/cobra"

	"github.com/luma-fx/luma/internal/web/admin"
)

func init() { register(sectionMoney, (*app).paymentsCommand, (*app).claimsCommand) }

func (a *app) paymentsCommand() *cobra.Command {
	const short = "List the payments that are outstanding; export them; confirm, fail, reissue or void one"
	list := a.ofMember("payments", short, func(l *live, member string) error {
		c, err := view[admin.Clearing](l, "clearing", "member", member)
		if err != nil {
			return err
		}
		t := newTable("Reference", "Date", "Member", "Currency", ">Amount", "Purpose", "State", "Replaces", "Order", "Note")
		for _, p := range c.Payments {
			t.add(p.Reference, p.Date, p.Member, p.Currency, grouped(p.Amount), p.Purpose, p.State, p.Replaces,
				label(p.Exported, "exported"), p.Note)
		}
		for _, v := range c.Voided {
			if v.Returning {
				l.notef("%s is voided: %s %s returns to %s at the next opening.", v.Reference, grouped(v.Amount), v.Currency, v.Member)
			}
		}
		return l.show(c.Payments, t)
	})
	return listing(list, "payment", a.exportCommand())
}

func (a *app) claimsCommand() *cobra.Command {
	list := a.ofMember("claims", "List what members owe the exchange; repay a claim or write it off", func(l *live, member string) error {
		c, err := view[admin.Clearing](l, "clearing", "member", member)
		if err != nil {
			return err
		}
		t := newTable("Claim", "Date", "Member", "Currency", ">Owed", "Origin", "Reason")
		for _, k := range c.Claims {
			t.add(k.ID, k.Date, k.Member, k.Currency, grouped(k.Amount), k.Origin, k.Reason)
		}
		return l.show(append([]admin.Claim{}, c.Claims...), t)
	})
	return listing(list, "claim")
}
