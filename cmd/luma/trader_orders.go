package main

import (
	"cmp"
	"context"
	"fmt"
	"strconv"
	"sync"

	"github.com/spf13/cobra"

	"github.com/luma-fx/luma/internal/fix/client"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/session"
)

func (t *terminal) orderCommand() *cobra.Command {
	var o client.Order
	var tif string
	cmd := &cobra.Command{
		Use:   "order buy|sell QTY INSTRUMENT [PRICE]",
		Short: "Enter an order, and show what it traded at once",
		Long:  "Enter a limit order. In post-trading, leave the price out: it is the VWAP.",
		Example: `  luma trader order buy 10000 USD/AMD 387.50 --id a1
  luma trader order sell 500000 USD/AMD 387.80 --visible 20000
  luma trader order buy 10000 USD/AMD 388.50 --stop 388.00
  luma trader order sell 250000 USD/AMD 387.60 --to BETA`,
		Args: cobra.RangeArgs(3, 4),
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			o.ID, o.Instrument = cmp.Or(o.ID, session.OrderID(client.NewID())), session.Symbol(args[2])
			if o.Side, err = oneOf(args[0], session.Buy, session.Sell); err != nil {
				return err
			}
			if o.TimeInForce, err = oneOf(tif, session.Day, session.IOC, session.FOK); err != nil {
				return err
			}
			err = qtyValue{&o.Qty}.Set(args[1])
			if len(args) == 4 {
				err = cmp.Or(err, priceValue{&o.Price}.Set(args[3]))
			}
			if err != nil {
				return withStatus(exitUsage, err)
			}
			return t.changeOrder(cmd.Context(), func(ctx context.Context, c *client.Client) (client.Report, error) {
				r, err := c.Enter(ctx, o)
				return r, ifUnknown(err, "repeat the command with --key %s: duplicate_id then means that it was entered", o.ID)
			})
		},
	}
	f := cmd.Flags()
	f.StringVar((*string)(&o.ID), "id", "", "your `ID` for the order, unique today (default: a new one)")
	f.StringVar((*string)(&o.ID), "key", "", "the same as --id `ID`: an id is entered once")
	f.Var(priceValue{&o.Stop}, "stop", "wait unseen until a trade reaches this `PRICE`")
	f.Var(qtyValue{&o.Visible}, "visible", "show only this `QTY` at a time")
	f.StringVar(&tif, "tif", "day", "time in force: day, ioc or fok")
	f.StringVar((*string)(&o.To), "to", "", "address the order to this `MEMBER`")
	f.StringVar(&o.Account, "client", "", "trade for this client's `PORTFOLIO`")
	cmd.MarkFlagsMutuallyExclusive("id", "key")
	return cmd
}

func (t *terminal) amendCommand() *cobra.Command {
	var qty session.Qty
	var price session.Price
	cmd := &cobra.Command{
		Use:     "amend ID",
		Short:   "Change an order's price, its quantity, or both",
		Long:    "Amend an order. It keeps its place in the queue only if its price stays and its quantity does not grow.",
		Example: "  luma trader amend a1 --price 387.55\n  luma trader amend a1 --qty 8000",
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			return t.changeOrder(cmd.Context(), func(ctx context.Context, c *client.Client) (client.Report, error) {
				old, err := c.Status(ctx, session.OrderID(args[0]))
				if err != nil {
					return old, err
				}
				old.Qty, old.Price = cmp.Or(qty, old.Qty), cmp.Or(price, old.Price)
				r, err := c.Amend(ctx, old.Order)
				return r, ifUnknown(err, "see 'luma trader status %s'", args[0])
			})
		},
	}
	cmd.Flags().Var(qtyValue{&qty}, "qty", "the new total `QTY`, what has filled included")
	cmd.Flags().Var(priceValue{&price}, "price", "the new `PRICE`")
	cmd.MarkFlagsOneRequired("qty", "price")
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
				return t.cancelAll(cmd.Context(), session.Symbol(cmp.Or(args...)))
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
				open, err := c.Orders(ctx, session.Symbol(cmp.Or(args...)))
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

// oneOf returns the value whose name is the word.
func oneOf[T fmt.Stringer](word string, values ...T) (none T, err error) {
	for _, v := range values {
		if v.String() == word {
			return v, nil
		}
	}
	return none, usageErrorf("%q is not one of %v", word, values)
}

// priceValue and qtyValue read an order's terms. They take no zero, which would mean that the term was not given.
type (
	priceValue struct{ *session.Price }
	qtyValue   struct{ *session.Qty }
)

func (v priceValue) Set(text string) (err error) {
	if *v.Price, err = money.ParsePrice(text); err != nil || *v.Price <= 0 {
		return fmt.Errorf("%q is not a price: write a positive number with at most four decimals, such as 387.50", text)
	}
	return nil
}

func (v qtyValue) Set(text string) error {
	n, err := strconv.ParseInt(text, 10, 64)
	*v.Qty = session.Qty(n)
	if err != nil || n <= 0 {
		return fmt.Errorf("%q is not a quantity: write a positive whole number, such as 10000", text)
	}
	return nil
}

func (priceValue) Type() string   { return "price" }
func (priceValue) String() string { return "" }
func (qtyValue) Type() string     { return "qty" }
func (qtyValue) String() string   { return "" }
