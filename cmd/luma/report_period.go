package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/reports/audit"
	"github.com/luma-fx/luma/internal/reports/auditkey"
	"github.com/luma-fx/luma/internal/reports/bankrate"
	"github.com/luma-fx/luma/internal/reports/period"
	"github.com/luma-fx/luma/internal/reports/report"
	"github.com/luma-fx/luma/internal/web/admin"
	"github.com/luma-fx/luma/session"
)

const periodHelp = `With --from and --to, or a month (2026-12) or a quarter (2026-Q4) in place of DATE, write the supervisor's report of a
period: turnover and VWAP beside the central bank's rate, members' shares and net purchases, concentration, spreads and
depth, corrections, failed payments and alerts. It needs an operator's or an auditor's login, or else no exchange at
all: give --key, and REPORTS, a folder of signed days.`

// periodFlags are what 'luma report' is told of a period.
type periodFlags struct {
	from, to, key string
	rates         []string

	span period.Span
	dirs []string // of signed days; none on a live exchange
}

func (p *periodFlags) declare(cmd *cobra.Command) {
	cmd.Flags().StringVar(&p.from, "from", "", "the period's first `DATE`, month or quarter")
	cmd.Flags().StringVar(&p.to, "to", "", "the period's last `DATE`, month or quarter")
	cmd.Flags().StringVar(&p.key, "key", "", "the `FILE` with the exchange's public key, which checks a period's days")
	cmd.Flags().StringArrayVar(&p.rates, "rates", nil, "a `FILE` or folder with the central bank's rates, as XML, CSV or xlsx; may be repeated")
}

func (p *periodFlags) chosen() bool { return p.span != period.Span{} }

// parse tells a period from a day, and checks that the arguments fit whichever it is.
func (p *periodFlags) parse(cmd *cobra.Command, args []string) (err error) {
	given := cmd.Flags().Changed
	months, inMonths := period.Months(optionalArg(args))
	switch {
	case given("from") != given("to"):
		return errors.New("a period needs both --from and --to")
	case given("from"):
		p.dirs = args
		p.span, err = period.Between(p.from, p.to)
	case inMonths:
		p.span, p.dirs = months, args[1:]
	case given("key") || given("rates"):
		return errors.New("--key and --rates are for a period: give --from and --to, a month or a quarter")
	case len(args) == 0:
		return errors.New("give a DATE, or a period with --from and --to")
	default:
		return cobra.ExactArgs(1)(cmd, args)
	}
	switch {
	case err != nil:
		return err
	case given("member"):
		return errors.New("a period's report names every member, so it has no --member")
	case len(p.dirs) > 0 && p.key == "":
		return fmt.Errorf("to read signed days from %s, give the exchange's public key, as in --key audit.pub", p.dirs[0])
	}
	return nil
}

func (a *app) reportPeriodOffline(ctx context.Context, p *periodFlags, out string) error {
	key, err := auditkey.LoadPublic(p.key)
	if err != nil {
		return err
	}
	progress := a.progress()
	days, err := period.DaysIn(ctx, p.dirs, key, p.span, progress)
	if err != nil {
		return err
	}
	return a.writePeriod(ctx, p, days, out, progress)
}

func (l *live) reportPeriod(p *periodFlags, out string) error {
	key, err := l.overseersKey(p.key)
	if err != nil {
		return err
	}
	settled, err := view[[]admin.Day](l, "days")
	if err != nil {
		return err
	}
	scratch, err := os.MkdirTemp("", "luma-period")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	progress := l.progress()
	var days []period.Day
	for _, d := range settled {
		date, err := money.ParseDate(d.Date)
		if err != nil {
			return err
		}
		days = append(days, period.Day{Date: date, Open: func() (*audit.SignedDay, error) { return l.fetchSigned(date, scratch, key, progress) }})
	}
	return l.writePeriod(l.ctx, p, days, out, progress)
}

// overseersKey refuses a login that cannot have journals. It returns the key in a file, or else the exchange's own.
func (l *live) overseersKey(file string) (key auditkey.Public, err error) {
	s, err := view[admin.Status](l, "status")
	switch {
	case err != nil:
		return key, err
	case s.Login.Role != venue.Operator && s.Login.Role != venue.Auditor:
		return key, withStatus(exitDenied, errors.New(
			"a period's report names every member, so it needs an operator's or an auditor's login: 'luma report DATE' gives a member its own statements"))
	case file != "":
		return auditkey.LoadPublic(file)
	case s.AuditKey == "":
		return key, errors.New("the node's release does not give its key: add --key audit.pub")
	}
	return auditkey.ParsePublic("the exchange's key", []byte(s.AuditKey))
}

// fetchSigned puts a day's journal and signed manifest into a folder, in place of the last day's.
func (l *live) fetchSigned(date session.Date, scratch string, key auditkey.Public, progress audit.Progress) (*audit.SignedDay, error) {
	dir := filepath.Join(scratch, date.String())
	if err := errors.Join(os.RemoveAll(scratch), os.Mkdir(scratch, 0o700), os.Mkdir(dir, 0o700)); err != nil {
		return nil, err
	}
	_, err := l.awaitReports(reportsPath(date), "", func(step string, percent int) { progress(step+" of "+date.String(), percent) })
	for _, name := range []string{report.ManifestName, report.SignatureName, report.JournalName} {
		if err == nil {
			_, err = l.download(reportsPath(date)+"/"+name, filepath.Join(dir, name), 0o600)
		}
	}
	if err != nil {
		return nil, err
	}
	days, err := audit.SignedDays([]string{dir}, key)
	if err != nil {
		return nil, err
	}
	return days[0], nil
}

func (a *app) writePeriod(ctx context.Context, p *periodFlags, days []period.Day, out string, progress audit.Progress) error {
	var rates bankrate.Table
	notes, err := rates.Load(p.rates...)
	if err != nil {
		return err
	}
	for _, note := range notes {
		a.notef("%s.", note)
	}
	r, err := period.Make(ctx, p.span, days, &rates, progress)
	if err != nil {
		return err
	}
	files, err := r.Write(out)
	if err != nil {
		return err
	}
	for _, check := range r.Checks {
		a.notef("CHECK: %s.", check)
	}
	return a.show(struct {
		From string `json:"from"`
		To   string `json:"to"`
		period.Totals
		Days   []period.Source `json:"days"`
		Files  []report.File   `json:"files"`
		Checks []string        `json:"checks,omitempty"`
	}{r.From.String(), r.To.String(), r.Totals(), r.Sources, files, r.Checks},
		newTable(fmt.Sprintf("%s\n%s\n%s: %d files in %s", r.Coverage(), r.Totals(), r.Span, len(files), out)))
}
