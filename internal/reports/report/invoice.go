package report

import (
	"fmt"
	"io"
	"strings"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/marketmaking"
	"github.com/luma-fx/luma/internal/records/invoice"
	"github.com/luma-fx/luma/session"
)

// An InvoiceFormat is a kind of file, named by its extension.
type InvoiceFormat string

// The formats of an invoice.
const (
	HTML InvoiceFormat = "html"
	CSV  InvoiceFormat = "csv"
)

var (
	invoiceLayout = layout{
		title: "Fees, rebates and pay, in AMD",
		columns: "month member name item date programme amount window seconds percent index miss void " +
			"window_fees rebate_share base_pay full_pay window_rebate window_pay " +
			"min_presence_percent full_presence_percent shared_fees under_cap note",
		printed: "item date programme amount note",
		added: map[string]edition.Edition{
			"min_presence_percent": edition.Second, "full_presence_percent": edition.Second,
			"shared_fees": edition.Second, "under_cap": edition.Second, "note": edition.Second,
		},
	}
	windowsLayout = layout{
		title: "Market making, window by window", columns: invoiceLayout.columns, added: invoiceLayout.added,
		printed: "date programme window percent index miss void window_fees shared_fees rebate_share window_rebate " +
			"base_pay full_pay window_pay",
	}
	dueLayout = layout{title: "Summary, in AMD", columns: "fees less_rebate less_fixed_pay due"}
)

// Invoice writes a member's invoice for a month, from the exchange of that name. The amounts of its lines add up to
// what is due.
func Invoice(w io.Writer, exchange string, inv *invoice.Invoice, format InvoiceFormat) error {
	var all files
	f := all.start(unclosed{w}, nil)
	switch format {
	case CSV:
		t := newTable(invoiceLayout, inv.Edition).toCSV(f)
		addCharges(t, inv)
		addWindows(t, inv)
		t.close()
	case HTML:
		printInvoice(f, exchange, inv)
	default:
		return fmt.Errorf("an invoice is %s or %s, not %.20q", HTML, CSV, format)
	}
	return all.err
}

// invoiceRow returns a row that starts with an item and its cells, and is otherwise empty.
func invoiceRow(inv *invoice.Invoice, item string, cells ...cell) []cell {
	row := make([]cell, len(strings.Fields(invoiceLayout.columns)))
	copy(row, append([]cell{word(inv.Month.String()), text(inv.Member.ID), text(inv.Member.Name), word(item)}, cells...))
	return row
}

func addInvoiceLine(t *table, inv *invoice.Invoice, item string, cells ...cell) {
	t.add(invoiceRow(inv, item, cells...)...)
}

func addCharges(t *table, inv *invoice.Invoice) {
	for _, d := range inv.Days {
		addInvoiceLine(t, inv, "fees", date(d.Date), cell{}, total(d.Amount.Plus(d.Busted), dram))
		if !d.Busted.IsZero() {
			addInvoiceLine(t, inv, "busted trades", date(d.Date), cell{}, total(negated(d.Busted), dram))
		}
	}
	for _, r := range inv.Rewards {
		addInvoiceLine(t, inv, "rebate", cell{}, text(r.Programme), total(negated(r.Rebate), dram))
		addInvoiceLine(t, inv, "fixed pay", cell{}, text(r.Programme), total(negated(r.FixedPay), dram))
	}
	for _, n := range inv.Notes() {
		row := invoiceRow(inv, n.Item, cell{}, text(n.Programme), total(n.Amount, dram))
		row[len(row)-1] = text(n.Text)
		t.add(row...)
	}
}

func addWindows(t *table, inv *invoice.Invoice) {
	for _, r := range inv.Rewards {
		for _, l := range r.Lines {
			addInvoiceLine(t, inv, "window", windowCells(&l)...)
		}
	}
}

func windowCells(l *marketmaking.Line) []cell {
	return []cell{
		date(l.Date), text(l.Programme), {}, word(l.Window.String()), seconds(l.Present), number(l.Percent()),
		number(l.Index()), yesNo(l.Miss()), yesNo(l.Void), total(l.Fees, dram), number(l.RebateShare.String()),
		amount(l.BasePay, dram), amount(l.FullPay, dram), number(l.Rebate), number(l.Pay),
		number(l.MinPresence.String()), number(l.FullPresence.String()), total(l.SharedFees, dram), yesNo(l.Capped),
	}
}

func printInvoice(f *file, exchange string, inv *invoice.Invoice) {
	p := startPage(f, "Fee invoice for "+inv.Month.String(), "From: "+exchangeName(exchange), "To: "+memberLine(&inv.Member),
		fmt.Sprintf("Invoice F%06d-%s", int32(inv.Month), inv.Member.ID))
	show := func(l layout, fill func(*table, *invoice.Invoice)) {
		t := newTable(l, inv.Edition)
		t.whole = true
		fill(t, inv)
		p.section(t, &t.excerpt)
	}
	show(dueLayout, func(t *table, inv *invoice.Invoice) {
		t.add(total(inv.Fees, dram), total(inv.Rebate, dram), total(inv.FixedPay, dram), total(inv.Due(), dram))
	})
	p.note(whoPays(inv.Due()))
	show(invoiceLayout, addCharges)
	if len(inv.Rewards) > 0 {
		show(windowsLayout, addWindows)
		p.note("A window's rebate is its fees × the rebate share × (1 + the index), and its pay is the base pay + " +
			"the index × (the full pay − the base pay). The index is shown rounded, and used whole. A miss earns neither, " +
			"nor does a window that is void because it was missed too often this month. A programme's rebate is the sum " +
			"of its windows' rebates, and its fixed pay is the mean of their pay, each rounded half up once.")
		if edition.CappedRebates.In(inv.Edition) {
			p.note("A window that is void in one programme of a group is void in all of them. The month's rebates are " +
				"capped at the sum of the window fees, less the shared fees, which another programme has counted already.")
		}
	}
	p.end()
}

func whoPays(due session.Total) string {
	switch {
	case due.IsZero():
		return "Nothing is due."
	case due.Hi < 0:
		return "The exchange pays the member " + total(negated(due), dram).onPage() + " AMD."
	}
	return "The member pays the exchange " + total(due, dram).onPage() + " AMD. Fees are never taken from deposits."
}
