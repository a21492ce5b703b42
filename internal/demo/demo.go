// Package demo runs a real exchange on loopback, with simulated members who trade a day on it over FIX.
//
// The nodes are `luma serve` processes, the members are ordinary FIX clients, and the operator uses the admin API.
// Nothing in the exchange knows that it is a demonstration.
package demo

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"time"

	"github.com/luma-fx/luma/session"
)

// Options describe a demonstration.
type Options struct {
	Program string // the luma executable
	Nodes   int    // with more than one, the leader is killed in mid-session
	Seed    uint64
	Plan    Plan
	Dir     string    // for the reports; empty for a new temporary folder
	Story   io.Writer // is told the day as it goes
}

// A Result is a settled day.
type Result struct {
	Date string `json:"date"`
	Seed uint64 `json:"seed"`
	Tally
	Failover    *Failover    `json:"failover,omitempty"`
	Bulletin    []Bulletin   `json:"bulletin"`
	Obligations []Obligation `json:"obligations"`
	Reports     string       `json:"reports"`
	AuditKey    string       `json:"audit_key"`
}

// A Failover is what the leader's death cost.
type Failover struct {
	Killed      int                `json:"killed"`
	PauseMS     int64              `json:"pause_ms"`        // until a request sent after the kill was answered
	LongestMS   int64              `json:"longest_wait_ms"` // of any request, a new logon included
	Reconnected []session.MemberID `json:"reconnected"`
}

// patience bounds a day that should take seconds.
const patience = 5 * time.Minute

// Run trades one day, checks the reports against what the members were told, and keeps them.
func Run(ctx context.Context, o Options) (result *Result, err error) {
	if o.Dir != "" {
		if err := checkFolder(o.Dir); err != nil {
			return nil, err
		}
	}
	ctx, cancel := context.WithTimeoutCause(ctx, patience, fmt.Errorf("the day was not over after %v", patience))
	defer cancel()
	err = stage(ctx, o, false, func(ctx context.Context, x *exchange, f *floor) error {
		d := &day{floor: f, plan: o.Plan}
		if o.Nodes > 1 {
			d.leader = func(ctx context.Context) (int, func() error, error) {
				node, err := x.leader(ctx)
				return node, func() error { return x.nodes[node-1].kill() }, err
			}
		}
		if err := d.run(ctx); err != nil {
			return err
		}
		result, err = d.conclude(ctx, x, o.Dir)
		return err
	})
	return result, err
}

// stage sets up an exchange and its members, runs the play, and clears everything away however that ends.
func stage(ctx context.Context, o Options, live bool, play func(context.Context, *exchange, *floor) error) (err error) {
	members := firms
	if live {
		members = slices.Concat(firms, []firm{guest})
	}
	market, err := marketFile(o.Plan, members)
	if err != nil {
		return err
	}
	ctx, abort := context.WithCancelCause(ctx)
	defer abort(nil)
	// A browser would warn of a certificate that the demo has made itself, so a live market goes without TLS.
	x := &exchange{program: o.Program, plain: live}
	f := &floor{seed: o.Seed, firms: members, operator: &x.operator, operate: x.do, narrator: &narrator{out: o.Story}}
	defer func() {
		if err != nil {
			err = cmp.Or(context.Cause(ctx), err) // the cause, rather than the request that it cut short
		}
		f.logOut()
		err = errors.Join(err, x.stop())
	}()

	if err := x.start(ctx, market, o.Nodes, abort); err != nil {
		return err
	}
	f.ledger.reset()
	if err := f.logOn(ctx, x.login); err != nil {
		return err
	}
	f.narrator.begin("Exchange")
	nodes := "One node runs"
	if o.Nodes > 1 {
		nodes = fmt.Sprintf("%d nodes run", o.Nodes)
	}
	f.narrator.say("%s on this machine. %d simulated members log on over FIX 4.4.", nodes, len(firms))
	return play(ctx, x, f)
}

// conclude fetches a settled day's reports, and holds them to the ledger.
func (d *day) conclude(ctx context.Context, x *exchange, dir string) (*Result, error) {
	reports, err := x.report(ctx, d.plan.Date)
	if err != nil {
		return nil, err
	}
	if err := d.ledger.agree(reports); err != nil {
		return nil, err
	}
	r := &Result{Date: d.plan.Date.String(), Seed: d.seed, Tally: d.ledger.tally(), Failover: d.failover}
	if err := d.tellPresence(reports); err != nil {
		return nil, err
	}
	d.narrator.begin("Check")
	d.narrator.say("Nothing was lost or doubled: the reports hold exactly the %s orders and %s fills\n"+
		"that the members were told of, and the obligations are what those fills add up to.", count(r.Orders), count(r.Fills))
	if r.Bulletin, err = readBulletin(reports); err != nil {
		return nil, err
	}
	if r.Obligations, err = readObligations(reports); err != nil {
		return nil, err
	}
	if dir, err = keep(dir, x.path(marketName), x.AuditKeyFile(), reports); err != nil {
		return nil, err
	}
	r.Reports, r.AuditKey = filepath.Join(dir, reportsName), filepath.Join(dir, keyName)
	return r, nil
}
