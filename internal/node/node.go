// Package node wires one process: a replica of the venue, its FIX gateway, and its HTTP side.
package node

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"net/http"
	"sync"
	"time"

	"github.com/luma-fx/luma/internal/fix/feed"
	"github.com/luma-fx/luma/internal/fix/gateway"
	"github.com/luma-fx/luma/internal/host/certs"
	"github.com/luma-fx/luma/internal/machine/archive"
	"github.com/luma-fx/luma/internal/machine/keeper"
	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/node/deploy"
	"github.com/luma-fx/luma/internal/reports/auditkey"
	"github.com/luma-fx/luma/internal/web/admin"
	"github.com/luma-fx/luma/internal/web/metrics"
	"github.com/luma-fx/luma/internal/web/push"
	"github.com/luma-fx/luma/replication"
)

// Options are what a node's folder does not say.
type Options struct {
	Logger *slog.Logger // nil means silence
	// Clock is the exchange's time, which a test may set. The default is [time.Now].
	Clock func() time.Time
	// Fatal ends the process, on a failure of the disk that cannot be returned from. Nil means a panic.
	Fatal func(error)
}

// drainTime is how long a stopping node waits for its traders and operators to be answered.
const drainTime = 3 * time.Second

// A Node is a running node.
type Node struct {
	*replication.Replica
	*gateway.Gateway
	Venue *venue.Venue

	settings   *deploy.Node
	log        *slog.Logger
	identity   *certs.Identity
	keeper     *keeper.Keeper
	admin      *admin.Server
	push       *push.Hub
	fix        *gateway.Server
	http       *http.Server
	background sync.WaitGroup

	authorities, tradersAuthorities *certs.Authorities // the latter if traders must show a certificate
}

// Start runs the node of a folder. It does not wait for the others.
func Start(dir string, o Options) (_ *Node, err error) {
	n := &Node{log: cmp.Or(o.Logger, slog.New(slog.DiscardHandler))}
	if n.settings, err = deploy.LoadNode(dir); err != nil {
		return nil, err
	}
	config := n.settings.Replication()
	if n.identity, err = certs.Load(config.TLS.CertFile, config.TLS.KeyFile); err != nil {
		return nil, err
	}
	if n.authorities, err = certs.LoadAuthorities(config.TLS.CAFile); err != nil {
		return nil, err
	}
	key, err := auditkey.Hold(n.settings.AuditKeyFile(), n.settings.AuditPublicFile(), n.log)
	if err != nil {
		return nil, err
	}
	genesis, err := n.settings.Genesis()
	if err != nil {
		return nil, err
	}
	if config.Replaces, err = n.settings.Replaces(); err != nil {
		return nil, err
	}
	// The port is taken first: that is how a second process on the same folder learns of the first.
	listener, err := n.listenHTTP()
	if err != nil {
		return nil, err
	}

	group, router, counts := &lateGroup{started: make(chan struct{})}, new(gateway.Router), metrics.New()
	n.Venue = venue.New(venue.Config{
		Node: config.ID, Log: n.log, Group: group, Closing: func() { n.keeper.Stop() },
		Archive: archive.Options{Dir: n.settings.ArchiveDir(), Cold: n.settings.ColdDir(), Log: n.log, Fatal: o.Fatal},
	})
	n.keeper = n.newKeeper(&config, o.Clock)
	marketData := feed.New(n.Venue.Read)
	n.push = push.New()
	defer func() {
		if err != nil {
			n.push.Close()
		}
	}()
	n.Venue.Connect(router, marketData, counts, n.push)
	n.Gateway = gateway.New(gateway.Config{Router: router, Directory: n.Venue, Feed: marketData, Logger: n.log})
	config.Clock, config.Logger, config.Committed, config.Answer = o.Clock, n.log, counts.Committed, n.keeper.Answer
	n.Replica, err = replication.Start(config, n.Venue)
	group.start(n.Replica)
	if err != nil {
		return nil, errors.Join(err, listener.Close())
	}
	n.keeper.Start(n.Replica)
	if err := n.serveFIX(); err != nil {
		return nil, errors.Join(err, listener.Close(), n.Replica.Close())
	}
	n.admin = admin.NewServer(admin.Config{
		Venue: n.Venue, Replica: n.Replica, Log: n.log,
		AuditKey: key.Current, ReportDir: n.settings.ReportDir(), CertificateExpiry: n.CertificateExpiry,
		AuthorityFile: config.TLS.CAFile, Trust: n.trust, Health: n.Health, Charge: n.Charge, Push: n.push, Origins: n.origins,
	})
	n.serveHTTP(listener, counts.Handler(n))
	n.background.Go(func() { n.found(genesis) })
	return n, nil
}

func (n *Node) newKeeper(c *replication.Config, clock func() time.Time) *keeper.Keeper {
	if clock == nil {
		clock = time.Now
	}
	s := n.settings
	return keeper.New(keeper.Config{
		Venue: n.Venue, Log: n.log, Standby: s.Standby, Origin: s.Origin(), Clock: clock, MinFree: cmp.Or(c.MinFreeBytes, replication.DefaultMinFreeBytes),
		Volumes: []keeper.Volume{
			{Name: "log", Dir: c.Dir}, {Name: "archive", Dir: s.ArchiveDir(), Vital: true},
			{Name: "cold", Dir: s.ColdDir()}, {Name: "reports", Dir: s.ReportDir()},
		},
	})
}

func (n *Node) serveFIX() error {
	l := n.settings.FIX
	security, clients, err := n.security(l)
	n.tradersAuthorities = clients
	if err == nil {
		n.fix, err = gateway.Serve(n.Gateway,
			gateway.ServerConfig{Address: l.Listen, TLS: security, AllowPlaintext: l.AllowPlaintext, Replica: n.Replica})
	}
	return err
}

// found proposes the genesis, if the exchange turns out to need one. Every founder may: the first counts.
func (n *Node) found(genesis []byte) {
	for genesis != nil && n.Venue.CompID() == "" {
		if n.Ready() {
			if n.Venue.CompID() == "" {
				_ = n.Propose(genesis) // it fails only when the node is stopping
			}
			return
		}
		select {
		case <-n.Done():
			return
		case <-time.After(5 * time.Millisecond):
		}
	}
}

// ID returns the node's number.
func (n *Node) ID() replication.NodeID { return n.settings.ID }

// Serving reports whether traders can log on here.
func (n *Node) Serving() bool { return n.fix.Listening() }

// Addresses returns where the node listens.
func (n *Node) Addresses() (fix, http string) { return n.settings.FIX.Listen, n.settings.HTTP.Listen }

// Health returns what is known of each node's disks and clock.
func (n *Node) Health() map[replication.NodeID]keeper.Health { return n.keeper.Health() }

// AlarmCounts returns how many alarms there are of each kind.
func (n *Node) AlarmCounts() map[string]int { return n.admin.AlarmCounts() }

// WrongPasswords returns how many the node has been given over HTTP.
func (n *Node) WrongPasswords() uint64 { return n.admin.WrongPasswords() }

// Checkpoints returns how many the node has written.
func (n *Node) Checkpoints() uint64 { return n.Venue.Checkpoints() }

// Close answers what has been taken in, sends the traders to other nodes, hands leadership over and stops.
func (n *Node) Close() error {
	ctx, cancel := context.WithTimeout(context.Background(), drainTime)
	defer cancel()
	if n.Err() != nil {
		cancel()
	}
	n.push.Close() // Browsers move on at once, and their streams do not hold up the shutdown.
	// Whoever is not done in time is cut off, and tries again elsewhere.
	_ = n.fix.Drain(ctx)
	_ = n.http.Shutdown(ctx)
	n.fix.Close()
	n.http.Close()
	n.admin.Close()
	err := n.Replica.Close()
	n.background.Wait()
	return err
}
