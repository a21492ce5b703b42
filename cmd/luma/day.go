package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/luma-fx/luma/internal/files/marketfile"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/web/admin"
	"github.com/luma-fx/luma/session"
)

func init() { register(sectionDay, (*app).dayCommand, (*app).scheduleCommand) }

func (a *app) dayCommand() *cobra.Command {
	step := func(name, short string, to session.Phase) *cobra.Command {
		return a.change(&cobra.Command{Use: name, Short: short, Example: examplesOf("day " + name)},
			func(l *live, _ []string) error { return l.give(&session.Advance{To: to}) })
	}
	cmd := parent("day", "Open the day, move it on, and settle it",
		a.openCommand(),
		step("trading", "Start trading", session.Trading),
		step("post-trading", "End trading, and start post-trading at the VWAP", session.PostTrading),
		step("close", "End post-trading, and net the day's trades", session.Closed))
	cmd.Example = examplesOf("day open", "day trading", "day post-trading", "day close", "day settle")
	return cmd
}

func (a *app) openCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "open [DATE]",
		Short:   "Open a trading day, today's by default",
		Example: examplesOf("day open", "day open 2026-12-21"),
	}
	written := argOrFlag(cmd, "date", "DATE")
	return a.change(cmd, func(l *live, _ []string) error {
		if *written != "" {
			date, err := dateArg(*written)
			if err != nil {
				return err
			}
			return l.give(&session.Open{Date: date})
		}
		s, err := view[admin.Status](l, "status")
		if err != nil {
			return err
		}
		return l.give(&session.Open{Date: money.DateOf(local(s.Time, s.Timezone))})
	})
}

func (a *app) scheduleCommand() *cobra.Command {
	cmd := parent("schedule", "Change or hold the schedule by which the day runs itself",
		a.fromFile("set", "Take on the [schedule] of a market file, at once", "schedule set market.toml",
			func(m *session.Market) []session.Command {
				if m.Schedule == nil {
					return nil
				}
				return []session.Command{&session.SetSchedule{Schedule: m.Schedule}}
			}),
		a.change(&cobra.Command{Use: "off", Short: "Do without a schedule", Example: examplesOf("schedule off")},
			func(l *live, _ []string) error { return l.give(&session.SetSchedule{}) }))
	cmd.Example = examplesOf("schedule set market.toml", "schedule hold")
	return cmd
}

// fromFile makes a command that takes on one part of a market file. The file need have no other.
func (a *app) fromFile(name, short, example string, commands func(*session.Market) []session.Command) *cobra.Command {
	cmd := &cobra.Command{Use: name + " FILE", Short: short, Example: examplesOf(example), Args: cobra.ExactArgs(1)}
	return a.change(cmd, func(l *live, args []string) error {
		name, data, err := l.load(args[0], marketfile.Limit)
		if err != nil {
			return err
		}
		file, err := marketfile.ParsePart(name, data)
		if err != nil {
			return err
		}
		all := commands(&file.Market)
		if len(all) == 0 {
			return fmt.Errorf("%s has no section that '%s' takes", name, cmd.CommandPath())
		}
		for i, c := range all {
			if err := l.showOutcome(l.command(admin.Key(fmt.Sprint(l.key, ":", i)), c)); err != nil {
				return err
			}
		}
		return nil
	})
}
