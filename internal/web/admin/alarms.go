package admin

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/luma-fx/luma/internal/machine/keeper"
	"github.com/luma-fx/luma/replication"
	"github.com/luma-fx/luma/session"
	"github.com/luma-fx/luma/settlement"
)

// An Alarm is something that needs the operator.
type Alarm struct {
	Kind  string `json:"kind"`
	Count int    `json:"count"`
	Text  string `json:"text"`
}

const (
	certificateWarning = 30 * 24 * time.Hour
	// clockWarning is well above what a slow link or an election adds to a clock's apparent error.
	clockWarning = 5 * time.Second
)

// alarms returns every kind of alarm, with a count of zero where all is well.
func (s *Server) alarms() []Alarm {
	var down, failed, claims, unreconciled, blocked, overdue, negative int
	var unfunded []string
	cluster := s.Replica.Status()
	for _, m := range cluster.Members {
		if !m.Live {
			down++
		}
	}
	s.read(func(x *session.Exchange) {
		for _, p := range x.Payments() {
			if p.State == settlement.Failed {
				failed++
			}
		}
		claims, unreconciled = len(x.Claims()), len(x.Discrepancies())
		blocked, overdue = x.CloseOutAlarms()
		negative = x.NegativePortfolios()
		for _, short := range x.CloseOutShortfalls() {
			unfunded = append(unfunded, fmt.Sprintf("%s's close-outs need %s, and %s is free",
				short.Member, sum(short.Needed, short.Currency), sum(short.Free, short.Currency)))
		}
	})
	noCover, stressed := s.dealingAlarms()
	alarm := func(kind string, count int, what string) Alarm {
		return Alarm{kind, count, fmt.Sprint(what, ": ", count)}
	}
	return append([]Alarm{
		alarm("node_down", down, "nodes that are not heard"),
		alarm("divergence", len(s.Venue.Agreement().Dissent), "nodes whose state differed at the last comparison"),
		alarm("unreconciled", unreconciled, "balances that clearing does not account for"),
		alarm("payment_failed", failed, "failed payments that are still owed"),
		alarm("claim", claims, "claims on members that are neither repaid nor written off"),
		alarm("close_out_blocked", blocked, "close-outs that cannot trade"),
		alarm("close_out_overdue", overdue, "close-outs past their deadline"),
		{"close_out_unfunded", len(unfunded), strings.Join(unfunded, "; ")},
		alarm("negative_portfolio", negative, "portfolios with a negative value"),
		alarm("dealing_no_cover", noCover, "dealing accounts whose level or stop-out finds no cover"),
		{"dealing_unfunded", len(stressed), strings.Join(stressed, "; ")},
		alarm("key_reset", s.Venue.OnProbation(), "operators whose passwords were reset with the deployment's key in the last 24 hours"),
		alarm("wrong_passwords", s.authenticator.guesses.alarming(time.Now()),
			fmt.Sprintf("wrong passwords at this node in %d minutes", guessMinutes)),
	}, s.hostAlarms(&cluster)...)
}

// hostAlarms are about the nodes' own disks, clocks and certificates. Any node raises them for all.
func (s *Server) hostAlarms(cluster *replication.Status) []Alarm {
	var certificates, damage, disks, clocks []string
	if s.Venue.ClocksLeapt() {
		clocks = append(clocks, "the nodes' clocks have leapt, so the exchange keeps its own time and holds the schedule")
	}
	health := s.Health()
	for _, m := range cluster.Members {
		if m.ID == cluster.ID {
			m.CertificateEnds = s.CertificateExpiry()
		}
		if ends := m.CertificateEnds; !ends.IsZero() && time.Until(ends) < certificateWarning {
			tense := map[bool]string{false: "ends", true: "ended"}[ends.Before(time.Now())]
			certificates = append(certificates, fmt.Sprintf("node %d's certificate %s on %s", m.ID, tense, ends.Format(time.DateOnly)))
		}
		h := health[m.ID]
		if h.Damage != "" {
			damage = append(damage, fmt.Sprintf("node %d has damage, or lacks a day: %s", m.ID, strings.ReplaceAll(h.Damage, "\n", "; ")))
		}
		if i := slices.IndexFunc(h.Space, func(s keeper.Space) bool { return s.Low }); i >= 0 {
			disks = append(disks, fmt.Sprintf("node %d has %d MiB free for its %s", m.ID, h.Space[i].Free>>20, h.Space[i].Volume))
		}
		if h.Skew.Abs() > clockWarning {
			way := map[bool]string{false: "behind", true: "ahead of"}[h.Skew > 0]
			clocks = append(clocks, fmt.Sprintf("node %d's clock is %v %s the exchange's time", m.ID, h.Skew.Abs().Round(time.Second), way))
		}
	}
	alarm := func(kind string, found []string) Alarm { return Alarm{kind, len(found), strings.Join(found, "; ")} }
	return []Alarm{alarm("certificate", certificates), alarm("damage", damage), alarm("disk", disks), alarm("clock", clocks)}
}

// AlarmCounts returns how many alarms there are of each kind.
func (s *Server) AlarmCounts() map[string]int {
	counts := map[string]int{}
	for _, a := range s.alarms() {
		counts[a.Kind] = a.Count
	}
	return counts
}
