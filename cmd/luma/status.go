package main

import (
	"cmp"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/luma-fx/luma/internal/web/admin"
)

func init() { register(sectionCluster, (*app).statusCommand) }

func (a *app) statusCommand() *cobra.Command {
	cmd := a.connect(&cobra.Command{
		Use:     "status",
		Short:   "Show the phase, the nodes and any alarms",
		Long:    "Show the phase, the nodes and any alarms. It exits with 0 only if the exchange can take commands.",
		Example: examplesOf("status", "status --json"),
	}, func(l *live, _ []string) error {
		s, err := l.client.Status(l.ctx)
		if err != nil && l.json {
			return errors.Join(err, l.printJSON(map[string]string{"error": err.Error()}))
		} else if err != nil {
			return err
		}
		return l.show(s, statusTables(&s)...)
	})
	// Time enough for an election, without sitting out an exchange that is down.
	timeout := cmd.Flags().Lookup("timeout")
	timeout.DefValue = "3s"
	_ = timeout.Value.Set(timeout.DefValue) // it is well formed
	return cmd
}

// local returns a moment in the exchange's time zone.
func local(t time.Time, zone string) time.Time {
	if loc, err := time.LoadLocation(zone); err == nil {
		return t.In(loc)
	}
	return t
}

func statusTables(s *admin.Status) []*table {
	day := newTable("Exchange", s.Name)
	day.add("Phase", s.Phase+label(s.Date != "" && s.Phase == "idle", ", since")+label(s.Date != "", " "+s.Date))
	if s.Upgrade == nil {
		day.add("Edition", s.Edition)
	} else {
		day.add("Edition", fmt.Sprintf("%d; %s", s.Edition, s.Upgrade.Text))
	}
	day.add("Time", local(s.Time, s.Timezone).Format(time.DateTime)+" "+s.Timezone)
	if s.Next == nil {
		day.add("Schedule", s.Schedule)
	} else {
		day.add("Next", fmt.Sprintf("%s at %s, in %s",
			s.Next.Step, local(s.Next.At, s.Timezone).Format(time.DateTime), s.Next.At.Sub(s.Time).Round(time.Second)))
	}
	if !s.PausedUntil.IsZero() {
		day.add("Paused", "after an outage, nothing matches until "+local(s.PausedUntil, s.Timezone).Format(time.TimeOnly))
	}
	if d := s.Digest; d != nil {
		day.add("Digest", fmt.Sprintf("%s at batch %d, the same on nodes %v", d.Digest, d.Batch, d.Agree))
	}
	for _, alarm := range s.Alarms {
		day.add("ALARM", alarm.Text)
	}
	if s.Nodes == nil {
		return []*table{day}
	}
	nodes := newTable(">Node", "Role", "State", ">Lag", ">Traders", "Raft address")
	for _, n := range s.Nodes {
		nodes.add(n.ID, cmp.Or(label(n.Standby, "standby"), n.Role), label(n.Live, "live")+label(!n.Live, "DOWN"), n.Lag, n.Traders, n.Address)
	}
	return []*table{day, nodes}
}
