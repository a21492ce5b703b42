package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/luma-fx/luma/internal/reports/audit"
	"github.com/luma-fx/luma/internal/reports/auditkey"
	"github.com/luma-fx/luma/internal/web/admin"
)

func init() {
	register(sectionReports, func(a *app) *cobra.Command {
		return parent("audit", "Check reports against the exchange's public key, or change the key",
			a.verifyCommand(), a.keyCommand(), a.rotateKeyCommand())
	})
}

// verdict is what an audit prints under --json.
type verdict struct {
	Verified bool `json:"verified"`
	audit.Result
	Difference string `json:"difference,omitempty"`
}

func (a *app) verifyCommand() *cobra.Command {
	var keyFile string
	cmd := &cobra.Command{
		Use:   "verify DIR... --key FILE",
		Short: "Check that a day's reports, or a run of days, are authentic and right",
		Long: "Check the signature, every file's hash and the chain of days. Replay each day, check its trades and its netting\n" +
			"again apart from the engine, and compare the result with the reports. DIR is one day's reports, or a folder of\n" +
			"such folders. The exit status is 0 only if all is well; otherwise the first difference is named.\n\n" +
			"A member can check its own files in the same way. They are not replayed, since the journal names other members.",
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
			result, err := audit.Verify(cmd.Context(), dirs, key, a.progress())
			if err != nil {
				if a.json {
					_ = a.printJSON(verdict{Difference: err.Error()}) // The difference matters more.
				}
				return err
			}
			for _, d := range result.Days {
				if d.Note != "" {
					a.notef("CHECK: %s", d.Note)
				}
			}
			return a.show(verdict{Verified: true, Result: result}, append(auditTables(result.Days), keyTables(result, key)...)...)
		},
	}
	cmd.Flags().StringVar(&keyFile, "key", "", "the `FILE` with the exchange's public key")
	return cmd
}

func (a *app) keyCommand() *cobra.Command {
	return a.connect(&cobra.Command{
		Use: "key", Short: "Print the exchange's public key", Example: examplesOf("audit key > audit.pub"),
		Long: "Print the key that verifies reports. Fetch it once and keep it: a later change of key then shows in the audit.",
	}, func(l *live, _ []string) error {
		s, err := view[admin.Status](l, "status")
		switch {
		case err != nil:
			return err
		case s.AuditKey == "":
			return errors.New("the node's release does not give its key: ask the operator for audit.pub")
		case l.json:
			return l.printJSON(map[string]string{"audit_key": s.AuditKey})
		}
		_, err = fmt.Fprint(l.stdout, s.AuditKey)
		return err
	})
}

func ownFilesTables(days []audit.Day) []*table {
	t := newTable("Date", ">Day", "Member", ">Files", "SHA-256 of the journal")
	for _, d := range days {
		t.add(d.Date, d.Number, d.Member, d.Files, d.Journal)
	}
	return []*table{t, newTable(fmt.Sprintf(
		"Verified: these are all of %s's own files, as the exchange signed them. They were not replayed.", days[0].Member))}
}

func auditTables(days []audit.Day) []*table {
	if days[0].Member != "" {
		return ownFilesTables(days)
	}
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

// keyTables tells of the changes of key, if there were any.
func keyTables(r audit.Result, given auditkey.Public) []*table {
	if len(r.KeyChanges) == 0 {
		return nil
	}
	t := newTable("Changes of the exchange's key")
	for _, c := range r.KeyChanges {
		t.add(changeText(c))
	}
	for _, d := range r.Days {
		if d.RetiredKey {
			t.add(d.Date + " is signed with a retired key.")
		}
	}
	if r.KeyChanges[len(r.KeyChanges)-1].New != given.String() {
		t.add("The given key is retired, and a thief of it could forge all this: get the newest audit.pub from the exchange.")
	}
	return []*table{t}
}
