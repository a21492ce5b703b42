package main

import (
	"cmp"
	"context"
	"sync"

	"github.com/spf13/cobra"

	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/fix/client"
	"github.com/luma-fx/luma/session"
)

func (t *terminal) orderCommand() *cobra.Command {
	var o client.Order
	cmd := &cobra.Command{
		Use:   "order buy|sell QTY INSTRUMENT [PRICE]",
		Short: "Enter an order, and show what it traded at once",
		Long:  "Enter a limit order. In post-trading, leave the price out: it is the VWAP.",
		Example: `  luma trader order buy 10000 USD/AMD 387.50 --id a1
  luma trader order sell 500000 USD/AMD 387.80 --visible 20000
  luma trader order buy 10000 USD/AMD 388.50 --stop 388.00
  luma trader order sell 250000 USD/AMD 387.60 --to BETA`,
		RunE: func(cmd *cobra.Command, _ []string) error {
			o.ID = cmp.Or(o.ID, session.OrderID(client.NewID()))
			return t.changeOrder(cmd.Context(), func(ctx context.Context, c *client.Client) (client.Report, error) {
				r, err := c.Enter(ctx, o)
				return r, ifUnknown(err, "repeat the command with --key %s: duplicate_id then means that it was entered", o.ID)
			})
		},
	}
	readTerms(cmd, 4, func(f *form.Form) {
		form.Need(f, "side", &o.Side, form.OneOf(session.Buy, session.Sell))
		form.Need(f, "qty", &o.Qty, qtyTerm)
		form.Need(f, "instrument", &o.Instrument, form.Code[session.Symbol]("INSTRUMENT"))
		form.May(f, "price", &o.Price, priceTerm)
		form.May(f, "stop", &o.Stop, priceTerm.Explained("wait unseen until a trade reaches this"))
		form.May(f, "visible", &o.Visible, qtyTerm.Explained("show only so much at a time"))
		form.May(f, "tif", &o.TimeInForce, form.OneOf(session.Day, session.IOC, session.FOK).Explained("time in force (default: day)"))
		form.May(f, "to", &o.To, form.Word[session.MemberID]("MEMBER").Explained("address the order to this member"))
		form.May(f, "client", &o.Account, form.Word[string]("PORTFOLIO").Explained("trade for this client"))
		form.May(f, "id", &o.ID, idTerm.Explained("your id for the order, unique today (default: a new one)"))
	})
	cmd.Flags().StringVar((*string)(&o.ID), "key", "", "the same as --id `ID`: an id is entered once")
	cmd.MarkFlagsMutuallyExclusive("id", "key")
	return cmd
}

func (t *terminal) amendCommand() *cobra.Command {
	var id session.OrderID
	var qty session.Qty
	var price session.Price
	cmd := &cobra.Command{
		Use:     "amend ID",
		Short:   "Change an order's price, its quantity, or both",
		Long:    "Amend an order. It keeps its place in the queue only if its price stays and its quantity does not grow.",
		Example: "  luma trader amend a1 --price 387.55\n  luma trader amend a1 --qty 8000",
		RunE: func(cmd *cobra.Command, _ []string) error {
			if qty == 0 && price == 0 {
				return usageErrorf("give --qty, --price or both")
			}
			return t.changeOrder(cmd.Context(), func(ctx context.Context, c *client.Client) (client.Report, error) {
				old, err := c.Status(ctx, id)
				if err != nil {
					return old, err
				}
				old.Qty, old.Price = cmp.Or(qty, old.Qty), cmp.Or(price, old.Price)
				r, err := c.Amend(ctx, old.Order)
				return r, ifUnknown(err, "see 'luma trader status %s'", id)
			})
		},
	}
	readTerms(cmd, 1, func(f *form.Form) {
		form.Need(f, "id", &id, idTerm)
		form.May(f, "qty", &qty, qtyTerm.Explained("the new total, what has filled included"))
		form.May(f, "price", &price, priceTerm.Explained("the new price"))
	})
	return cmd
}

func (t *terminal) cancelCommand() *cobra.Command {
	var all bool
	cmd := &cobra.Command{
		Use:     "cancel {ID | --all [INSTRUMENT]}",
		Short:   "Cancel an order, or all of them",
		Example: "  luma trader cancel a1\n  luma trader cancel --all\n  luma trader cancel --all EUR/AMD",
		Args:    cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			switch {
			case all:
				return t.cancelAll(cmd.Context(), symbolArg(cmp.Or(args...)))
			case len(args) == 0:
				return usageErrorf("give an order's id, or --all")
			}
			return t.changeOrder(cmd.Context(), func(ctx context.Context, c *client.Client) (client.Report, error) {
				r, err := c.Cancel(ctx, client.Order{ID: session.OrderID(args[0])})
				return r, ifUnknown(err, "see 'luma trader status %s'", args[0])
			})
		},
	}
	cmd.Flags().BoolVar(&all, "all", false, "cancel all of the trader's orders, or those in one instrument")
	return cmd
}

func (t *terminal) cancelAll(ctx context.Context, instrument session.Symbol) error {
	var heard reportLog
	return t.logOn(ctx, client.Handlers{Report: heard.add}, func(ctx context.Context, c *client.Client) error {
		if _, err := c.CancelAll(ctx, instrument); err != nil {
			return ifUnknown(err, "see 'luma trader orders'")
		}
		return t.showOwnOrders(heard.where(func(r client.Report) bool { return r.Kind == client.Cancelled }))
	})
}

// changeOrder makes a request about one order, and shows all that it led to.
func (t *terminal) changeOrder(ctx context.Context, ask func(context.Context, *client.Client) (client.Report, error)) error {
	var heard reportLog
	return t.logOn(ctx, client.Handlers{Report: heard.add}, func(ctx context.Context, c *client.Client) error {
		answer, err := ask(ctx, c)
		if err != nil {
			return err
		}
		// Fills follow the answer, and the status follows them. The request stands even if this fails.
		if _, err := c.Status(ctx, answer.ID); err != nil {
			t.notef("The order may have traded more than is shown: %v", err)
		}
		return t.showOwnOrder(heard.where(func(r client.Report) bool { return r.Number == answer.Number }))
	})
}

// reportLog gathers a session's execution reports.
type reportLog struct {
	mu      sync.Mutex
	reports []client.Report
}

func (l *reportLog) add(r client.Report) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.reports = append(l.reports, r)
}

func (l *reportLog) where(keep func(client.Report) bool) (kept []client.Report) {
	l.mu.Lock()
	defer l.mu.Unlock()
	for _, r := range l.reports {
		if keep(r) {
			kept = append(kept, r)
		}
	}
	return kept
}

func (t *terminal) ordersCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "orders [INSTRUMENT]",
		Short:   "List the trader's open orders",
		Example: "  luma trader orders\n  luma trader orders USD/AMD --json",
		Args:    cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			return t.logOn(cmd.Context(), client.Handlers{}, func(ctx context.Context, c *client.Client) error {
				open, err := c.Orders(ctx, symbolArg(cmp.Or(args...)))
				if err != nil {
					return err
				}
				return t.showOwnOrders(open)
			})
		},
	}
}

func (t *terminal) statusCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "status ID",
		Short:   "Show an order of today or of the last days, open or not",
		Example: "  luma trader status a1",
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			return t.logOn(cmd.Context(), client.Handlers{}, func(ctx context.Context, c *client.Client) error {
				r, err := c.Status(ctx, session.OrderID(args[0]))
				if err != nil {
					return err
				}
				return t.showOwnOrder([]client.Report{r})
			})
		},
	}
}
