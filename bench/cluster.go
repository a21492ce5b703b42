package main

import (
	"bufio"
	"cmp"
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"golang.org/x/sys/unix"

	"github.com/luma-fx/luma/internal/files/marketfile"
	"github.com/luma-fx/luma/internal/files/profilefile"
	"github.com/luma-fx/luma/internal/host/ports"
	"github.com/luma-fx/luma/internal/node/deploy"
	"github.com/luma-fx/luma/internal/records/link"
	"github.com/luma-fx/luma/internal/web/admin"
	"github.com/luma-fx/luma/session"
)

const (
	rateLimit = 10_000_000
	compID    = "LUMA"
)

// A transport says whether traders and the operator use TLS. Nodes always do, among themselves.
type transport bool

const plainText, overTLS transport = false, true

// A cluster is `luma serve` processes.
type cluster struct {
	*bench
	*deploy.Deployment
	credentials []deploy.Credential
	instruments int
	operator    *admin.Client
	security    *tls.Config // nil for plain text
	processes   []*exec.Cmd
	profiled    *exec.Cmd // which must stop cleanly
}

func (b *bench) build() error {
	if b.luma != "" {
		return nil
	}
	b.luma = filepath.Join(b.dir, "luma")
	cmd := exec.CommandContext(b.ctx, "go", "build", "-o", b.luma, "github.com/luma-fx/luma/cmd/luma")
	cmd.Env = append(os.Environ(), "CGO_ENABLED=0") // as it is released
	if out, err := cmd.CombinedOutput(); err != nil {
		return fmt.Errorf("building luma: %w: %s", err, out)
	}
	return nil
}

// startCluster returns an exchange that is trading. The caller stops it, even after an error.
func (b *bench) startCluster(t transport, nodes int, m session.Market) (*cluster, error) {
	c, file := &cluster{bench: b, instruments: len(m.Instruments), processes: make([]*exec.Cmd, nodes)}, &marketfile.File{CompID: compID, Market: m}
	for _, member := range m.Members {
		file.Access = append(file.Access, link.Access{Trader: member.Traders[0], RateLimit: rateLimit})
	}
	dir, errDir := os.MkdirTemp(b.dir, "")
	port, errPort := ports.Base()
	err := cmp.Or(errDir, errPort, b.build())
	unix.Sync() // What the last part wrote or deleted would hold up this one's log.
	if err == nil {
		c.Deployment, c.credentials, err = deploy.Init(dir,
			deploy.Options{Layout: deploy.Layout{Nodes: nodes, BasePort: port}, Market: file, NoTLS: t == plainText})
	}
	if err != nil {
		return c, err
	}
	profile, err := profilefile.Load(c.ProfileFile())
	if err == nil {
		c.operator, err = admin.NewClient(profile)
	}
	if err == nil {
		c.security, err = profile.TLS()
	}
	for i := range nodes {
		err = cmp.Or(err, c.start(i))
	}
	if err != nil {
		return c, err
	}
	return c, c.command(opening(2026_12_01, m)...)
}

func (c *cluster) start(i int) error {
	cmd := exec.CommandContext(c.ctx, c.luma, "serve", "--log-level", "error", c.NodeDir(c.Sites[i].ID))
	cmd.Stderr = os.Stderr
	if c.nodeProfile != "" {
		cmd.Args, c.nodeProfile, c.profiled = append(cmd.Args, "--cpu-profile", c.nodeProfile), "", cmd
	}
	if err := cmd.Start(); err != nil {
		return err
	}
	c.processes[i] = cmd
	return nil
}

// kill is kill -9.
func kill(cmd *exec.Cmd) {
	if cmd != nil {
		_ = cmd.Process.Kill() // It may have ended already,
		_ = cmd.Wait()         // and it does not end well.
	}
}

func (c *cluster) stop() {
	if c.profiled != nil && c.profiled.Process.Signal(os.Interrupt) == nil {
		_ = c.profiled.Wait() // It says itself what went wrong.
	}
	for _, cmd := range c.processes {
		kill(cmd)
	}
	if c.Deployment != nil {
		_ = os.RemoveAll(c.Dir) // The whole folder goes at the end anyway.
	}
}

func (c *cluster) command(commands ...session.Command) error {
	for _, command := range commands {
		outcome, err := c.operator.Command(c.ctx, "", command)
		if err = cmp.Or(err, outcome.Refusal()); err != nil {
			return err
		}
	}
	return nil
}

// await polls until a condition holds.
func (b *bench) await(what string, holds func() bool) error {
	for deadline := time.Now().Add(2 * time.Minute); !holds(); time.Sleep(2 * time.Millisecond) {
		if time.Now().After(deadline) || b.ctx.Err() != nil {
			return errors.New("gave up waiting for " + what)
		}
	}
	return nil
}

func (c *cluster) get(i int, path string) (*http.Response, error) {
	scheme, client := "http://", http.Client{Transport: &http.Transport{TLSClientConfig: c.security, DisableKeepAlives: true}}
	if c.security != nil {
		scheme = "https://"
	}
	return client.Get(scheme + c.Sites[i].HTTP() + path)
}

func (c *cluster) awaitReady(i int) error {
	return c.await("a node to be ready", func() bool {
		response, err := c.get(i, "/readyz")
		return err == nil && response.Body.Close() == nil && response.StatusCode == http.StatusOK
	})
}

// leader waits until every node serves, and returns the index of the one that leads.
func (c *cluster) leader() (int, error) {
	for i := range c.Sites {
		if err := c.awaitReady(i); err != nil {
			return 0, err
		}
	}
	status, err := admin.Get[admin.Status](c.ctx, c.operator, "status")
	return max(int(status.Leader)-1, 0), err
}

// A door is where the members log on, and how.
type door struct {
	address  string
	security *tls.Config
	password func(member int) string
}

func (d door) open() (net.Conn, error) {
	if d.security != nil {
		return tls.Dial("tcp", d.address, d.security)
	}
	return net.Dial("tcp", d.address)
}

func (c *cluster) leadersDoor() (door, error) {
	leader, err := c.leader()
	return door{c.Sites[leader].FIX(), c.security, func(member int) string { return c.credentials[member].Password }}, err
}

// connect logs every trader on to the leader.
func (c *cluster) connect(w *workload) (*load, error) {
	d, err := c.leadersDoor()
	if err != nil {
		return nil, err
	}
	return dial(d, members, w)
}

// traded returns the exchange's own count of the day's trades, and of their lots.
func (c *cluster) traded() (trades, volume int64, err error) {
	m, err := admin.Get[admin.Market](c.ctx, c.operator, "market")
	for _, i := range m.Instruments {
		lots, errLots := strconv.ParseInt(string(i.Trading.Volume), 10, 64)
		trades, volume, err = trades+int64(i.Trading.Trades), volume+lots, cmp.Or(err, errLots)
	}
	return trades, volume, err
}

// check compares what the traders were told with the exchange's own tally, and that there was real work to tally.
func (c *cluster) check(l *load) error {
	trades, volume, err := c.traded()
	if err != nil {
		return err
	}
	if trades == 0 || l.refusedPercent() >= 2 {
		return fmt.Errorf("the load made %d trades, and %.1f%% of it was refused", trades, l.refusedPercent())
	}
	return c.await(fmt.Sprintf("the traders to hear of both sides of %d trades", trades), func() bool {
		return l.fills.Load() == 2*trades && l.filled.Load() == 2*volume
	})
}

// metric reads one of a node's figures.
func (c *cluster) metric(i int, name string) (float64, error) {
	response, err := c.get(i, "/metrics")
	if err != nil {
		return 0, err
	}
	defer response.Body.Close()
	for lines := bufio.NewScanner(response.Body); lines.Scan(); {
		if value, found := strings.CutPrefix(lines.Text(), name+" "); found {
			return strconv.ParseFloat(value, 64)
		}
	}
	return 0, fmt.Errorf("the node has no metric %s", name)
}
