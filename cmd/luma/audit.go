package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/luma-fx/luma/internal/reports/audit"
	"github.com/luma-fx/luma/internal/reports/auditkey"
)

func init() {
	register(sectionReports, func(a *app) *cobra.Command {
		return parent("audit", "Check reports without the exchange", a.verifyCommand())
	})
}

// verdict is what an audit prints under --json.
type verdict struct {
	Verified   bool        `json:"verified"`
	Days       []audit.Day `json:"days,omitempty"`
	Difference string      `json:"difference,omitempty"`
}

func (a *app) verifyCommand() *cobra.Command {
	var keyFile string
	cmd := &cobra.Command{
		Use:   "verify DIR... --key FILE",
		Short: "Check that a day's reports, or a run of days, are authentic and right",
		Long: "Check the signature, every file's hash and the chain of days. Replay each day, check its trades and its netting\n" +
			"again apart from the engine, and compare the result with the reports. DIR is one day's reports, or a folder of\n" +
			"such folders. The exit status is 0 only if all is well; otherwise the first difference is named.",
		Example: examplesOf("audit verify reports/2026-12-21 --key audit.pub", "audit verify reports --key audit.pub"),
		Args:    cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, dirs []string) error {
			if keyFile == "" {
				return usageErrorf("give the exchange's public key, as in --key audit.pub")
			}
			key, err := auditkey.LoadPublic(keyFile)
			if err != nil {
				return err
			}
			days, err := audit.Verify(cmd.Context(), dirs, key, a.progress())
			if err != nil {
				if a.json {
					_ = a.printJSON(verdict{Difference: err.Error()}) // The difference matters more.
				}
				return err
			}
			return a.show(verdict{Verified: true, Days: days}, auditTables(days)...)
		},
	}
	cmd.Flags().StringVar(&keyFile, "key", "", "the `FILE` with the exchange's public key")
	return cmd
}

func auditTables(days []audit.Day) []*table {
	t := newTable("Date", ">Day", ">Files", ">Commands", ">Orders", ">Trades", "SHA-256 of the journal")
	for _, d := range days {
		t.add(d.Date, d.Number, d.Files, grouped(fmt.Sprint(d.Commands)), grouped(fmt.Sprint(d.Orders)),
			grouped(fmt.Sprint(d.Trades)), d.Journal)
	}
	result := newTable("Verified: the reports are authentic, and agree with the replay.")
	if first := days[0]; first.Number > 1 {
		result.add(fmt.Sprintf("The opening state of %s is taken as signed. It follows the journal %s.", first.Date, first.Previous))
	}
	return []*table{t, result}
}
