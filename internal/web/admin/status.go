package admin

import (
	"time"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/host/certs"
	"github.com/luma-fx/luma/internal/host/version"
	"github.com/luma-fx/luma/replication"
	"github.com/luma-fx/luma/session"
)

// Status is the exchange at a glance.
type Status struct {
	Name     string    `json:"name"`
	Phase    string    `json:"phase"`
	Date     string    `json:"date,omitempty"` // while idle, the last trading day
	Time     time.Time `json:"time"`
	Timezone string    `json:"timezone"`

	Edition edition.Edition `json:"edition"`
	Upgrade *Upgrade        `json:"upgrade,omitempty"`

	Schedule string `json:"schedule"` // "none", "held", "by-hand" or "running"
	Next     *Step  `json:"next,omitempty"`
	// PausedUntil is when matching goes on, after an outage.
	PausedUntil time.Time `json:"paused_until,omitzero"`

	Node    replication.NodeID `json:"node"` // the one that answers
	Version string             `json:"version"`
	// NewestEdition is the latest that the node which answers has.
	NewestEdition edition.Edition    `json:"newest_edition"`
	Leader        replication.NodeID `json:"leader"`
	Nodes         []Node             `json:"nodes,omitempty"`
	Digest        *Digest            `json:"digest,omitempty"`
	Alarms        []Alarm            `json:"alarms"`
	Login         Login              `json:"login"`
	// AuditKey is the public key, in PEM, against which reports are verified, and the changes that led to it.
	AuditKey string `json:"audit_key"`
	// Authorities are those that the node which answers goes by.
	Authorities *certs.Trust `json:"authorities,omitempty"`
}

// A Step is what the schedule does next.
type Step struct {
	Step string    `json:"step"` // "open", a phase, or "settle"
	Date string    `json:"date"`
	At   time.Time `json:"at"`
}

// A Node is one member of the Raft group.
type Node struct {
	ID      replication.NodeID `json:"id"`
	Address string             `json:"address"`
	Role    string             `json:"role"` // "leader", "follower" or "non-voter"
	Live    bool               `json:"live"`
	Applied uint64             `json:"applied"` // the last batch that it has reported
	Lag     uint64             `json:"lag"`     // in batches
	Traders int                `json:"traders"`
	// NewestEdition is the latest that its release is known to have.
	NewestEdition edition.Edition `json:"newest_edition"`
	Standby       bool            `json:"standby,omitempty"` // it is a non-voter for good
}

// A Digest is the latest comparison of the replicas' whole states.
type Digest struct {
	Batch   uint64               `json:"batch"`
	Digest  string               `json:"digest"`
	Agree   []replication.NodeID `json:"agree"`
	Dissent []replication.NodeID `json:"dissent,omitempty"`
}

func (c *call) status() (any, error) {
	cluster, now := c.Replica.Status(), c.Venue.Now()
	s := Status{
		Time: timeOf(now), Node: cluster.ID, Version: version.String(), Leader: cluster.Leader,
		NewestEdition: edition.Newest, Alarms: []Alarm{}, Login: loginOf(c.login), AuditKey: string(c.AuditKey().Public().File()),
	}
	var next edition.Edition
	s.Edition, next = c.Venue.Editions()
	c.read(func(x *session.Exchange) {
		market := x.Market()
		s.Name, s.Timezone, s.Phase, s.Date = market.Name, market.Timezone, x.Phase().String(), dateOf(x.Date())
		if until := x.PausedUntil(); until != 0 {
			s.PausedUntil = timeOf(until)
		}
		switch step, scheduled := x.NextStep(now); {
		case market.Schedule == nil:
			s.Schedule = "none"
		case x.Timetable().Held:
			s.Schedule = "held"
		case !scheduled:
			s.Schedule = "by-hand"
		default:
			name := [...]string{"settle", "open", "trading", "post-trading", "closed"}[step.To]
			s.Schedule, s.Next = "running", &Step{name, step.Date.String(), timeOf(step.At)}
		}
	})
	if c.login.Confined() {
		return s, nil
	}
	s.Authorities = c.Trust()
	connected, health := map[replication.NodeID]int{}, c.Health()
	for _, t := range c.Venue.Traders() {
		connected[t.Node]++
	}
	for _, m := range cluster.Members {
		role := "follower"
		if m.ID == cluster.Leader {
			role = "leader"
		} else if !m.Voter {
			role = "non-voter"
		}
		s.Nodes = append(s.Nodes, Node{m.ID, m.Address, role, m.Live, m.Applied, m.Lag, connected[m.ID], c.Venue.NewestEditionOf(m.ID), !m.Voter && health[m.ID].Standby})
	}
	s.Upgrade = upgradeOf(s.Edition, next, s.Nodes)
	if a := c.Venue.Agreement(); a.Batch != 0 {
		s.Digest = &Digest{a.Batch, a.Digest.String(), a.Agree, a.Dissent}
	}
	for _, a := range c.alarms() {
		if a.Count > 0 {
			s.Alarms = append(s.Alarms, a)
		}
	}
	return s, nil
}
