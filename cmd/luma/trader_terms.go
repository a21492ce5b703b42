package main

import (
	"errors"
	"strings"

	"github.com/spf13/cobra"

	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/files/script"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/session"
)

// readTerms has a command of the terminal read its values as the operator's commands do. Each key is a flag and may be
// written key=value. The first few may also stand alone, in their sequence.
func readTerms(cmd *cobra.Command, standing int, terms func(*form.Form)) {
	var listed form.Form
	terms(&listed)
	keys := listed.Keys()
	for i, key := range keys {
		usage := label(key.Help != "", key.Help+": ") + "`" + key.Hint + "`" + label(i < standing, ", in place of that argument")
		cmd.Flags().String(key.Name, "", usage)
		keys[i].Required = i < standing
	}
	cmd.Args = func(cmd *cobra.Command, args []string) error {
		return script.Fill(cmd.Name(), arguments(cmd, keys, args), terms)
	}
}

// An order's terms take no zero, which would mean that the term was not given.
var (
	idTerm    = form.Word[session.OrderID]("ID")
	priceTerm = form.Numeric(form.Shown("PRICE", func(text string) (session.Price, error) {
		price, err := money.ParsePrice(text)
		if err != nil || price <= 0 {
			return 0, errors.New("not a price: write a positive number with at most four decimals, such as 387.50")
		}
		return price, nil
	}))
	qtyTerm = form.Quantity(form.Shown("QTY", func(text string) (session.Qty, error) {
		qty, err := money.OrderQty(text)
		if err != nil || qty <= 0 || qty == money.UnfitQty || qty == money.HugeQty {
			return 0, errors.New("not a quantity: write a positive whole number, such as 10000")
		}
		return qty, nil
	}))
)

func symbolArg(text string) session.Symbol { return session.Symbol(strings.ToUpper(text)) }
