package main

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/luma-fx/luma/internal/reports/report"
	"github.com/luma-fx/luma/internal/web/admin"
	"github.com/luma-fx/luma/session"
)

// retiredSuffix ends the name of an order from an earlier export, so that nothing takes it for one to send.
const retiredSuffix = ".old"

func (a *app) exportCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "export --out DIR",
		Short: "Write the order of each payment that is issued, and record that it went out",
		Long: "Write a pacs.009 for each payment that is issued now, and record that it went out.\n" +
			"An order that was exported before is marked as a duplicate. The orders that DIR already holds are renamed\n" +
			"to end in " + retiredSuffix + ", so that it has one order for each payment to make, and no other.",
		Example: examplesOf("payments export --out orders"),
	}
	dir := cmd.Flags().String("out", "", "the `DIR` to write into")
	return a.change(cmd, func(l *live, _ []string) error {
		if *dir == "" {
			return usageErrorf("give the folder to write into: --out DIR")
		}
		if l.dryRun {
			return l.give(new(session.ExportPayments))
		}
		// What can go wrong with the folder should do so before the export is on record.
		stage, err := stageIn(*dir)
		if err != nil {
			return err
		}
		defer os.RemoveAll(stage)
		export, err := l.client.ExportPayments(l.ctx, l.key)
		if err = refusal(&export.Outcome, err); err != nil {
			return err
		}
		retired, err := placeOrders(export.Orders, stage, *dir)
		if err != nil {
			return fmt.Errorf("%w\nThe export is on record, so its orders are marked as duplicates when you repeat it", err)
		}
		return l.showExport(export.Orders, *dir, retired)
	})
}

func stageIn(dir string) (string, error) {
	if _, err := os.Stat(filepath.Join(dir, report.ManifestName)); err == nil {
		return "", fmt.Errorf("%s holds a day's signed reports: name another folder", dir)
	}
	if err := os.MkdirAll(dir, 0o750); err != nil {
		return "", err
	}
	return os.MkdirTemp(dir, ".export-")
}

// placeOrders leaves dir with these orders and no other, each whole. It returns how many files it retired.
func placeOrders(orders []admin.ExportedOrder, stage, dir string) (retired int, err error) {
	var names []string
	for _, o := range orders {
		for _, name := range slices.Sorted(maps.Keys(o.Files)) {
			if filepath.Base(name) != name {
				return 0, fmt.Errorf("the exchange named a file %.80q", name)
			}
			names, err = append(names, name), errors.Join(err, os.WriteFile(filepath.Join(stage, name), []byte(o.Files[name]), 0o640))
		}
	}
	present, listing := os.ReadDir(dir)
	if err = errors.Join(err, listing); err != nil {
		return 0, err
	}
	for _, entry := range present {
		if name := entry.Name(); strings.HasPrefix(name, "payment-") && strings.HasSuffix(name, ".xml") {
			path := filepath.Join(dir, name)
			retired, err = retired+1, errors.Join(err, os.Rename(path, path+retiredSuffix))
		}
	}
	for _, name := range names {
		err = errors.Join(err, os.Rename(filepath.Join(stage, name), filepath.Join(dir, name)))
	}
	return retired, err
}

func (l *live) showExport(orders []admin.ExportedOrder, dir string, retired int) error {
	type item struct {
		admin.ExportedOrder
		Files []string `json:"files"`
	}
	items, duplicates := []item{}, 0
	t := newTable("Payment", "Member", "Currency", ">Amount", "")
	for _, o := range orders {
		items = append(items, item{o, slices.Sorted(maps.Keys(o.Files))})
		t.add(o.Reference, o.Member, o.Currency, grouped(o.Amount),
			remarks(label(o.Duplicate, "DUPLICATE"), label(len(o.Gaps) > 0, "CHECK: "+strings.Join(o.Gaps, "; "))))
		if o.Duplicate {
			duplicates++
		}
	}
	err := l.show(items, t)
	l.notef("Orders in %s: %d, of which exported before: %d.%s", dir, len(orders), duplicates,
		label(retired > 0, fmt.Sprintf(" Files of an earlier export, renamed to end in %s: %d.", retiredSuffix, retired)))
	return err
}
