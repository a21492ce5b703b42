package main

import (
	"bufio"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/luma-fx/luma/internal/reports/surveil"
	"github.com/luma-fx/luma/internal/web/admin"
)

func init() { register(sectionReports, (*app).alertsCommand) }

func (a *app) alertsCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "alerts", Short: "List a day's alerts of market abuse; close one, or set the thresholds",
		Long: "List what surveillance finds in the latest day, or in a settled one. An alert is a lead, and changes nothing.\n" +
			"Only operators and auditors see them.",
		Example: examplesOf("alerts", "alerts --date 2026-12-21 --open"),
	}
	date := cmd.Flags().String("date", "", "those of this `DATE`, open or settled")
	onlyOpen := cmd.Flags().Bool("open", false, "only those that nobody has closed")
	list := a.connect(cmd, func(l *live, _ []string) error {
		day, err := view[admin.Alerts](l, "alerts", "date", *date)
		if err != nil {
			return err
		}
		when := label(day.Date != "", " on "+day.Date)
		if *onlyOpen {
			when = " open" + when
			day.Alerts, day.Lapsed = slices.DeleteFunc(day.Alerts, func(a surveil.Alert) bool { return len(a.Closings) > 0 }), nil
		}
		if l.json {
			return l.printJSON(day)
		}
		return l.printAlerts(day.Alerts, day.Lapsed, when)
	})
	return listing(list, "alert", a.thresholdsCommand())
}

func (a *app) thresholdsCommand() *cobra.Command {
	return a.connect(&cobra.Command{
		Use: "thresholds", Short: "Show the thresholds that are in force", Example: examplesOf("alerts thresholds"),
	}, func(l *live, _ []string) error {
		day, err := view[admin.Alerts](l, "alerts")
		if err != nil {
			return err
		}
		t := newTable("Threshold", ">Value")
		for _, key := range slices.Sorted(maps.Keys(day.Thresholds)) {
			t.add(key, day.Thresholds[key])
		}
		return l.show(day.Thresholds, t)
	})
}

// printAlerts prints alerts for people, and then the closings of alerts that are not among them.
func (a *app) printAlerts(alerts []surveil.Alert, others []surveil.Closing, when string) error {
	out, closed := bufio.NewWriter(a.stdout), 0
	for _, alert := range alerts {
		var orders, trades, figures []string
		for _, o := range alert.Orders {
			orders = append(orders, fmt.Sprintf("%s %s", o.Member, plain(string(o.ID))))
		}
		for _, n := range alert.Trades {
			trades = append(trades, fmt.Sprint(n))
		}
		for _, key := range slices.Sorted(maps.Keys(alert.Figures)) {
			figures = append(figures, fmt.Sprintf("%s=%s", key, alert.Figures[key]))
		}
		fmt.Fprintf(out, "%s  %s %s  %s\n  %s\n", alert.ID, alert.Date, alert.Time.Format(time.TimeOnly), alert.Instrument, alert.Text)
		fmt.Fprintf(out, "  Orders:  %s\n  Trades:  %s\n  Figures: %s\n", some(orders), some(trades), strings.Join(figures, " "))
		for _, c := range alert.Closings {
			fmt.Fprintf(out, "  Closed %s\n", closingText(c))
		}
		closed += min(len(alert.Closings), 1)
		fmt.Fprintln(out)
	}
	for _, c := range others {
		fmt.Fprintf(out, "%s, which is not among these alerts, was closed %s\n", c.Alert, closingText(c))
	}
	if len(alerts) == 0 {
		fmt.Fprintf(out, "No alerts%s.\n", when)
	} else {
		fmt.Fprintf(out, "%d alert%s%s, %d closed.\n", len(alerts), label(len(alerts) > 1, "s"), when, closed)
	}
	return out.Flush()
}

func closingText(c surveil.Closing) string {
	by := label(c.By != "", fmt.Sprintf(" by %s (%s)", c.By, c.Role)) // A script names nobody.
	return fmt.Sprintf("on %s%s: %q", c.Time.Format(time.DateTime), by, c.Remark)
}

// plain quotes a member's own text if it could be taken for more than a word, or could steer a terminal.
func plain(text string) string {
	if quoted := fmt.Sprintf("%q", text); len(quoted) != len(text)+2 || strings.ContainsAny(text, " ,") {
		return quoted
	}
	return text
}

// some lists the first few of many.
func some(all []string) string {
	const most = 12
	switch {
	case len(all) == 0:
		return "none"
	case len(all) > most:
		return fmt.Sprintf("%s and %d more, which --json lists", strings.Join(all[:most], ", "), len(all)-most)
	}
	return strings.Join(all, ", ")
}
