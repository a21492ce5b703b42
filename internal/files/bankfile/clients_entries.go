package bankfile

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/luma-fx/luma/internal/files/sheet"
	"github.com/luma-fx/luma/internal/margin"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/session"
)

var entryKind = oneOf(margin.Balance, margin.Fees, margin.Loans, margin.Tax, margin.Contracts, margin.Sale)

// enter takes a row's entry, and the price that it gives its asset.
func (r *clientReader) enter(row sheet.Row, id session.PortfolioID, asset session.Asset) {
	c := &clientColumns
	e := session.PortfolioEntry{Portfolio: id, Asset: asset, Amount: row.Figure(c.amount)}
	e.Account = *cmp.Or(sheet.Parse(row, c.account, entryKind), new(margin.Balance))
	if currency := session.Currency(asset); currency.Valid() && currency.Decimals() < 3 || e.Account == margin.Contracts {
		e.Amount = row.Money(c.amount)
	}
	e.Reference = sheet.Parse(row, c.reference, parseReference)
	if e.Reference == "" && e.Account != margin.Tax && e.Account != margin.Sale { // It is an opening figure, and is booked once too.
		e.Reference = fmt.Sprintf("opening/%s/%s/%s", id, e.Account, asset)
	}
	deal := e.Account == margin.Contracts || e.Account == margin.Sale
	if deal {
		e.Price, e.Currency = rowPrice(row, c.price, asset), sheet.Parse(row, c.currency, parseCurrency)
	} else {
		r.price(row, c.price, asset, 0)
	}
	aboutFuture := r.future(row, asset)
	switch {
	case e.Amount == "" && asset != "" && (deal || row.Figure(c.price) == "") && (!aboutFuture || e.Price != 0):
		row.Failf(c.amount, "it is empty, and the row names the asset %s", asset)
	case strings.Trim(string(e.Amount), "-0.") == "":
	case asset == "":
		row.Failf(c.asset, "it is empty, and the row has an amount")
	case e.Amount[0] == '-' && e.Account == margin.Tax:
		row.Failf(c.amount, "a tax is written as what is taken, without a minus")
	case e.Amount[0] == '-' && !deal:
		row.Failf(c.amount, "an import only adds: enter a debt under fees or loans")
	case deal && e.Price == 0:
		row.Failf(c.price, "a %s needs the price at which it was dealt", e.Account)
	case e.Account == margin.Sale && e.Currency == "":
		row.Failf(c.currency, "a price needs its currency")
	case e.Reference == "":
		row.Failf(c.reference, "a %s needs a reference, so that it is booked once", e.Account)
	default:
		r.add(row, e)
	}
}

func (r *clientReader) add(row sheet.Row, e session.PortfolioEntry) {
	switch c := &clientColumns; {
	case sheet.Parse(row, c.status, notBooked) != "" || r.lacks(row, c.status):
		row.Failf(c.status, "an import takes only entries that are booked: remove the row, or say that it is")
	case e.Account >= margin.Tax && row.Text(c.direction) != "":
		row.Failf(c.direction, "leave it empty: the entry %q and its amount's sign say which way this goes", e.Account)
	case e.Account < margin.Tax && (sheet.Parse(row, c.direction, notCredit) != "" || r.lacks(row, c.direction)):
		row.Failf(c.direction, "an import only adds: enter a debt under fees or loans, as a credit")
	case r.references[e.Reference] != 0:
		row.Failf(c.reference, "row %d has this entry too: give each its own reference", r.references[e.Reference])
	default:
		r.references[e.Reference], r.Entries = row.Number, append(r.Entries, e)
	}
}

// future takes a future's definition and its clearing. It reports whether the row has either.
func (r *clientReader) future(row sheet.Row, asset session.Asset) bool {
	c := &clientColumns
	clears := *cmp.Or(sheet.Parse(row, c.clear, yesOrNo), new(false))
	if clears && !slices.Contains(r.Clear, asset) {
		r.Clear = append(r.Clear, asset)
	}
	written, priced := row.Money(c.size), row.Figure(c.settlement) != ""
	size, err := money.ParseQty(string(written))
	switch {
	case clears && asset == "":
		row.Failf(c.asset, "it is empty, and the row clears a future")
	case written == "" && !priced:
	case err != nil || size <= 0:
		row.Failf(c.size, "a settlement price goes with the contract's size, a whole number above zero")
	case !priced:
		row.Failf(c.settlement, "it is empty, and the row gives a contract's size")
	default:
		r.price(row, c.settlement, asset, size)
	}
	return clears || priced
}

// rowPrice returns the price in a column, or zero if there is none.
func rowPrice(row sheet.Row, c *sheet.Column, asset session.Asset) session.Price {
	figure := row.Figure(c)
	price, err := money.ParsePrice(string(figure))
	if figure != "" && (err != nil || price <= 0 || asset == "") {
		row.Failf(c, "a price is that of the row's asset, above zero, with at most four decimals")
	}
	return price
}

// price takes the broker's price for an asset from a column. The size is a future's.
func (r *clientReader) price(row sheet.Row, column *sheet.Column, asset session.Asset, size session.Qty) {
	c, price := &clientColumns, rowPrice(row, column, asset)
	if price == 0 {
		return
	}
	if _, listed := r.prices[asset]; !listed {
		r.prices[asset], r.Prices = len(r.Prices), append(r.Prices, session.CollateralPrice{Asset: asset, Size: size})
	}
	p := &r.Prices[r.prices[asset]]
	agree(row, column, &p.Price, price)
	agree(row, c.currency, &p.Currency, sheet.Parse(row, c.currency, parseCurrency))
	if p.Size != size {
		row.Failf(c.size, "%q differs from an earlier price of %s", row.Text(c.size), asset)
	}
	if p.Currency == "" {
		row.Failf(c.currency, "a price needs its currency")
	}
}
