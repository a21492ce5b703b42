package main

import (
	"cmp"
	"context"

	"github.com/spf13/cobra"

	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/fix/client"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/session"
)

func (t *terminal) balancesCommand() *cobra.Command {
	type balance struct {
		Currency session.Currency `json:"currency"`
		Free     string           `json:"free"`
		Held     string           `json:"held"`
	}
	return &cobra.Command{
		Use:     "balances",
		Short:   "Show the member's free and held money",
		Example: "  luma trader balances\n  luma trader balances --json",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			return t.logOn(cmd.Context(), client.Handlers{}, func(ctx context.Context, c *client.Client) error {
				balances, err := c.Balances(ctx)
				if err != nil {
					return err
				}
				var all []balance
				list := newTable("CURRENCY", ">FREE", ">HELD")
				for _, b := range balances {
					free, held := b.Free.Format(b.Currency), b.Held.Format(b.Currency)
					all = append(all, balance{b.Currency, free, held})
					list.add(b.Currency, money.Grouped(free), money.Grouped(held))
				}
				return t.show(all, list)
			})
		},
	}
}

func (t *terminal) withdrawCommand() *cobra.Command {
	type payment struct {
		Reference string           `json:"reference"`
		Currency  session.Currency `json:"currency"`
		Amount    string           `json:"amount"`
	}
	var w client.Withdrawal
	cmd := &cobra.Command{
		Use:     "withdraw AMOUNT CURRENCY",
		Short:   "Have free money paid out to the member's account",
		Example: "  luma trader withdraw 1000.50 AMD\n  luma trader withdraw 25000 USD --key invoice-17",
		RunE: func(cmd *cobra.Command, _ []string) error {
			if w.ID = cmp.Or(w.ID, client.NewID()); !w.Currency.Valid() {
				return usageErrorf("%.80q is not a currency, such as AMD", w.Currency)
			}
			return t.logOn(cmd.Context(), client.Handlers{}, func(ctx context.Context, c *client.Client) error {
				reference, err := c.Withdraw(ctx, w)
				if err != nil {
					return ifUnknown(err, "repeat the command today with --key %s: duplicate_id then means that it was paid", w.ID)
				}
				amount, err := w.Amount.In(w.Currency)
				if err != nil {
					return err
				}
				p := payment{reference, w.Currency, amount.Format(w.Currency)}
				list := newTable("PAYMENT", "CURRENCY", ">AMOUNT")
				list.add(p.Reference, p.Currency, money.Grouped(p.Amount))
				return t.show(p, list)
			})
		},
	}
	readTerms(cmd, 2, func(f *form.Form) {
		form.Need(f, "amount", &w.Amount, form.Amount(form.Word[session.Figure]("AMOUNT")))
		form.Need(f, "currency", &w.Currency, form.Code[session.Currency]("CURRENCY"))
	})
	cmd.Flags().StringVar(&w.ID, "key", "", "the withdrawal's `ID`, which is paid at most once a day (default: a new one)")
	return cmd
}
