package main

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"os"

	"github.com/spf13/cobra"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/files/marketfile"
	"github.com/luma-fx/luma/internal/files/script"
	"github.com/luma-fx/luma/internal/files/textfile"
	"github.com/luma-fx/luma/internal/reports/auditkey"
	"github.com/luma-fx/luma/internal/reports/bankrate"
	"github.com/luma-fx/luma/internal/reports/surveil"
)

func init() { register(sectionReports, (*app).surveilCommand) }

// surveillance is what 'luma surveil' was asked, besides what to read.
type surveillance struct {
	market, key string
	rates       []string
	edition     edition.Edition
}

func (a *app) surveilCommand() *cobra.Command {
	var s surveillance
	cmd := &cobra.Command{
		Use:   "surveil SCRIPT_OR_REPORTS",
		Short: "Look for market abuse in a day script or in signed reports, offline",
		Long: "Look for round trips, a marked close, spoofing, a locked spread guard, hunted close-outs and trades off the market.\n" +
			"Give a day script ('-' is standard input), one day's reports, or a folder of such folders. An alert is a lead, and the\n" +
			"exit status is 0 whatever is found. Reports carry their own market: with them, --market only gives other thresholds.",
		Example: examplesOf("surveil --market examples/market.toml examples/whole-day.day", "surveil reports --key audit.pub --json"),
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			found, err := a.surveil(cmd.Context(), args[0], s)
			if err != nil {
				return err
			}
			for _, note := range found.Notes {
				a.notef("%s.", note)
			}
			others := surveil.Close(found.Alerts, found.Closings)
			if !a.json {
				return a.printAlerts(found.Alerts, others, "")
			}
			for _, alert := range found.Alerts {
				if err := a.printJSON(alert); err != nil {
					return err
				}
			}
			return nil
		},
	}
	marketFlag(cmd, &s.market)
	editionFlag(cmd, &s.edition, "run a script under edition `N` of the rules")
	cmd.Flags().StringVar(&s.key, "key", "", "the `FILE` with the exchange's public key, to check that reports are authentic")
	cmd.Flags().StringArrayVar(&s.rates, "rates", nil, "a `FILE` or folder of the central bank's rates, besides those that were imported")
	return cmd
}

func (a *app) surveil(ctx context.Context, path string, s surveillance) (*surveil.Findings, error) {
	options := surveil.Options{Rates: new(bankrate.Table)}
	notes, err := options.Rates.Load(s.rates...)
	if err != nil {
		return nil, err
	}
	for _, note := range notes {
		a.notef("%s", note)
	}
	if info, err := os.Stat(path); err != nil || !info.IsDir() || path == "-" {
		return a.surveilScript(path, s, options)
	}
	if s.market != "" {
		data, err := textfile.Load(s.market, marketfile.Limit)
		if err != nil {
			return nil, err
		}
		file, err := marketfile.ParsePart(s.market, data)
		if err != nil {
			return nil, err
		}
		options.Thresholds = file.Market.Surveillance
		if err := options.Thresholds.Check(); err != nil {
			return nil, fmt.Errorf("%s: surveillance: %w", s.market, err)
		}
	}
	if s.key == "" {
		found, err := surveil.Unchecked(ctx, path, options)
		if err == nil {
			a.notef("No --key was given, so nothing shows that these reports are the exchange's.")
		}
		return found, err
	}
	key, err := auditkey.LoadPublic(s.key)
	if err != nil {
		return nil, err
	}
	return surveil.Signed(ctx, path, key, a.progress(), options)
}

// longestSurveilled leaves room for a script of a few million orders.
const longestSurveilled textfile.Limit = 512

func (a *app) surveilScript(path string, s surveillance, options surveil.Options) (*surveil.Findings, error) {
	file, err := loadMarket(s.market)
	if err != nil {
		return nil, err
	}
	name, data, err := a.load(path, longestSurveilled)
	if err != nil {
		return nil, err
	}
	if s.key != "" {
		a.notef("A script has no signature, so --key is not used.")
	}
	var found *surveil.Findings
	unread := script.Stream(name, data, func(lines iter.Seq[script.Line]) {
		found, err = surveil.Script(lines, file.Market, s.edition, options)
	})
	return found, cmp.Or(unread, err)
}
