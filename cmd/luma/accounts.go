package main

import (
	"cmp"

	"github.com/spf13/cobra"

	"github.com/luma-fx/luma/session"
)

func init() { register(sectionMoney, (*app).accountsCommand) }

func (a *app) accountsCommand() *cobra.Command {
	type account struct {
		Currency session.Currency `json:"currency"`
		Account  string           `json:"account"`
	}
	cmd := &cobra.Command{Use: "accounts", Short: "List the exchange's own bank accounts; change them", Example: examplesOf("accounts")}
	return listing(a.connect(cmd, func(l *live, _ []string) error {
		b, err := l.client.Books(l.ctx)
		if err != nil {
			return err
		}
		all, t := []account{}, newTable("Currency", "Account")
		for _, h := range b.Holdings {
			all = append(all, account{h.Currency, h.Account})
			t.add(h.Currency, cmp.Or(h.Account, "none"))
		}
		return l.show(all, t)
	}), "account")
}
