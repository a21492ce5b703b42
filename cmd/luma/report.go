package main

import (
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"time"

	"github.com/spf13/cobra"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/records/invoice"
	"github.com/luma-fx/luma/internal/reports/audit"
	"github.com/luma-fx/luma/internal/reports/report"
	"github.com/luma-fx/luma/internal/web/admin"
	"github.com/luma-fx/luma/session"
)

func init() {
	register(sectionReports, (*app).daysCommand, (*app).reportCommand, (*app).invoiceCommand)
}

func (a *app) daysCommand() *cobra.Command {
	return a.connect(&cobra.Command{
		Use: "days", Short: "List the settled days", Example: examplesOf("days"),
	}, func(l *live, _ []string) error {
		days, err := view[[]admin.Day](l, "days")
		if err != nil {
			return err
		}
		t := newTable("Date", ">Day", ">Edition", "SHA-256 of the journal")
		for _, d := range days {
			t.add(d.Date, d.Number, max(d.Edition, edition.First), d.JournalHash)
		}
		return l.show(days, t)
	})
}

func (a *app) reportCommand() *cobra.Command {
	var out, member string
	var p periodFlags
	cmd := a.connect(&cobra.Command{
		Use: "report {DATE | --from DATE --to DATE [REPORTS...]} --out DIR", Short: "Write a settled day's reports, or a period's",
		Long: "Write a settled day's reports: CSV tables, a workbook, a printable page, statements, ISO 20022 messages, the\n" +
			"journal and a signed manifest. A member's login gets its own statements and payment orders, with a signed\n" +
			"manifest of those alone.\n\n" + periodHelp,
		Example: examplesOf("report 2026-12-21 --out reports/2026-12-21", "report --from 2026-12-01 --to 2026-12-31 --out december",
			"report 2026-Q4 --out quarter --key audit.pub --rates rates.csv reports"),
		Args: p.parse,
	}, func(l *live, args []string) error {
		if p.chosen() {
			return l.reportPeriod(&p, out)
		}
		return l.reportDay(args[0], member, out)
	})
	connected := cmd.RunE
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		switch {
		case p.chosen() && out == "":
			return usageErrorf("give the folder to write to, as in --out periods/%s", p.span.From.String()[:len("2026-12")])
		case len(p.dirs) > 0:
			return a.reportPeriodOffline(cmd.Context(), &p, out)
		}
		cmd.Flags().Lookup("key").Changed = false // Here it is a file, and no idempotency key.
		return connected(cmd, args)
	}
	cmd.Flags().StringVar(&out, "out", "", "the `DIR` to write to, which is new or empty")
	cmd.Flags().StringVar(&member, "member", "", "write only this `MEMBER`'s files, as its own login gets them")
	p.declare(cmd)
	return cmd
}

func (l *live) reportDay(day, member, out string) error {
	date, err := dateArg(day)
	if err != nil {
		return err
	}
	if out == "" {
		return usageErrorf("give the folder to write to, as in --out reports/%s", date)
	}
	summary, err := l.saveReports(reportsPath(date), member, out)
	if err != nil {
		return err
	}
	if named, _ := audit.DateOfFolder(out); named != "" && named != date.String() {
		l.notef("CHECK: %s is named for %s, and holds the reports of %s", out, named, date)
	}
	for _, gap := range summary.Gaps {
		l.notef("CHECK the payment orders: %s", gap)
	}
	return l.show(summary, bulletinTable(summary), netTable(summary),
		newTable(fmt.Sprintf("%s: %d files in %s", date, len(summary.Files), out)))
}

func reportsPath(date session.Date) string { return "days/" + date.String() + "/reports" }

// awaitReports returns once the node has written a day's bundle.
func (l *live) awaitReports(path, member string, progress audit.Progress) (reports admin.Reports, err error) {
	for err == nil && !reports.Ready {
		reports, err = view[admin.Reports](l, path, "member", member)
		progress("The node is writing the reports", reports.Percent)
	}
	return reports, err
}

func (l *live) saveReports(path, member, dir string) (*report.Summary, error) {
	progress := l.progress()
	reports, err := l.awaitReports(path, member, progress)
	if err != nil {
		return nil, err
	}
	if member != "" && reports.Member == "" {
		return nil, errors.New("the node's release cannot choose a member's files")
	}
	return reports.Summary, report.Deliver(dir, func(stage string) error {
		for i, want := range reports.Files {
			progress("Fetching "+want.Name, 100*i/len(reports.Files))
			file := filepath.Join(stage, filepath.Base(want.Name))
			if _, err := l.download(path+"/"+url.PathEscape(want.Name), file, 0o644); err != nil {
				return err
			}
			if got, err := report.Describe(file); err != nil {
				return err
			} else if got != want {
				return fmt.Errorf("%s came with another hash than was listed: do the nodes run different releases?", want.Name)
			}
		}
		return nil
	})
}

// progress returns a function that tells how far a long job has come, at most once a second.
func (a *app) progress() func(what string, percent int) {
	told := time.Now()
	return func(what string, percent int) {
		if time.Since(told) >= time.Second {
			told = time.Now()
			a.notef("%s: %d%%", what, percent)
		}
	}
}

func bulletinTable(s *report.Summary) *table {
	t := newTable("Instrument", "Session", ">VWAP", ">Change", ">Open", ">High", ">Low", ">Close", ">Trades", ">Volume", ">AMD")
	for _, b := range s.Bulletin {
		t.add(b.Instrument, b.Session, grouped(b.VWAP), grouped(b.Change), grouped(b.Open), grouped(b.High), grouped(b.Low),
			grouped(b.Close), grouped(fmt.Sprint(b.Trades)), grouped(b.Volume), grouped(b.Turnover))
	}
	return t
}

func netTable(s *report.Summary) *table {
	t := newTable("Member", "Currency", ">Receives", ">Pays", ">Net")
	for _, o := range s.Obligations {
		t.add(o.Member, o.Currency, grouped(o.Receives), grouped(o.Pays), grouped(o.Net))
	}
	return t
}

func (a *app) invoiceCommand() *cobra.Command {
	var out string
	cmd := a.connect(&cobra.Command{
		Use: "invoice MONTH [MEMBER]", Short: "Show a month's fees, rebates and pay, or write the invoices",
		Example: examplesOf("invoice 2026-12", "invoice 2026-12 ALPHA --out invoices"), Args: cobra.RangeArgs(1, 2),
	}, func(l *live, args []string) error {
		month, err := invoice.ParseMonth(args[0])
		if err != nil {
			return withStatus(exitUsage, err)
		}
		invoices, err := view[[]admin.Invoice](l, "invoices/"+month.String(), "member", optionalArg(args[1:]))
		if err != nil {
			return err
		}
		t := newTable("Member", "Month", ">Fees", ">Rebate", ">Fixed pay", ">Due, AMD")
		notes := newTable("Member", "Why it gets less")
		for _, i := range invoices {
			t.add(i.Member, i.Month, grouped(i.Fees), grouped(i.Rebate), grouped(i.FixedPay), grouped(i.Due))
			for _, note := range i.Notes {
				notes.add(i.Member, note)
			}
			if out != "" {
				if err := l.saveInvoice(i, out); err != nil {
					return err
				}
			}
		}
		if len(notes.rows) > 1 {
			return l.show(invoices, t, notes)
		}
		return l.show(invoices, t)
	})
	cmd.Flags().StringVar(&out, "out", "", "also write each invoice into `DIR`, as a printable page and as CSV")
	return cmd
}

func (l *live) saveInvoice(i admin.Invoice, dir string) error {
	err := os.MkdirAll(dir, 0o755)
	for _, format := range []report.InvoiceFormat{report.HTML, report.CSV} {
		if err == nil {
			file := filepath.Join(dir, filepath.Base(admin.InvoiceName(i.Month, i.Member, format)))
			_, err = l.download(fmt.Sprintf("invoices/%s/%s.%s", i.Month, i.Member, format), file, 0o644)
		}
	}
	return err
}
