package exchangetest

import (
	"cmp"
	"context"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/files/profilefile"
	"github.com/luma-fx/luma/internal/host/ports"
	"github.com/luma-fx/luma/internal/tests/assert"
)

// Options describe an exchange. The zero value is one node with the example market, over TLS.
type Options struct {
	Nodes  int
	Market string   // the text of a market file
	Binary string   // the program that writes the deployment, and at first runs it; the default is [Binary]
	Flags  []string // more for `luma init`, such as --no-tls
}

// An Exchange is a deployment that `luma init` wrote, and its processes.
type Exchange struct {
	Dir     string
	CompID  string  `json:"comp_id"`
	Profile string  `json:"profile"` // the operator's
	Nodes   []*Node `json:"nodes"`   // node 1 is the first
	Binary  string  `json:"-"`       // the program that runs the operator's commands

	t       testing.TB
	traders []*Trader
}

// Start writes a deployment, starts its nodes, and waits until they take commands.
func Start(t testing.TB, o Options) *Exchange {
	t.Helper()
	x := Init(t, o)
	for _, n := range x.Nodes {
		n.Start()
	}
	x.Leader()
	return x
}

// Init writes a deployment and starts nothing, for a test that first changes the nodes' settings.
func Init(t testing.TB, o Options) *Exchange {
	t.Helper()
	dir := t.TempDir()
	x := &Exchange{Dir: filepath.Join(dir, "exchange"), t: t, Binary: cmp.Or(o.Binary, Binary(t))}
	base, err := ports.Base()
	assert.OK(t, err)
	args := []string{"init", x.Dir, "--json", "--nodes", strconv.Itoa(cmp.Or(o.Nodes, 1)), "--base-port", strconv.Itoa(base)}
	if o.Market != "" {
		market := filepath.Join(dir, "market.toml")
		assert.OK(t, os.WriteFile(market, []byte(o.Market), 0o600))
		args = append(args, "--market", market)
	}
	assert.OK(t, json.Unmarshal([]byte(x.Luma(append(args, o.Flags...)...)), x))
	for _, n := range x.Nodes {
		x.adopt(n)
	}
	return x
}

// Try runs a luma command as the operator, and returns what it printed. An error wraps the [exec.ExitError] and
// quotes the complaint. Any goroutine may call it.
func (x *Exchange) Try(stdin string, args ...string) (string, error) {
	return x.TryWithin(Patience, stdin, args...)
}

// TryWithin is [Exchange.Try] for a command that may take long.
func (x *Exchange) TryWithin(limit time.Duration, stdin string, args ...string) (string, error) {
	ctx, cancel := context.WithTimeout(context.Background(), limit)
	defer cancel()
	var complaint strings.Builder
	cmd := exec.CommandContext(ctx, x.Binary, args...)
	cmd.Env = append(os.Environ(), "LUMA_PROFILE="+x.Profile)
	cmd.Stdin, cmd.Stderr = strings.NewReader(stdin), &complaint
	out, err := cmd.Output()
	if err != nil {
		err = fmt.Errorf("luma %s: %w\n%s%s", strings.Join(args, " "), err, out, &complaint)
	}
	return string(out), err
}

// Luma runs a command that must succeed.
func (x *Exchange) Luma(args ...string) string {
	x.t.Helper()
	out, err := x.Try("", args...)
	assert.OK(x.t, err)
	return out
}

// An Event is a line of `luma exec --json`, with every value as text.
type Event map[string]string

// Exec runs lines of a day script, none of which may be refused, and returns their events.
func (x *Exchange) Exec(lines ...string) (events []Event) {
	x.t.Helper()
	out, err := x.Try(strings.Join(lines, "\n")+"\n", "exec", "--json", "-")
	assert.OK(x.t, err)
	for line := range strings.Lines(out) {
		var fields map[string]json.RawMessage
		assert.OK(x.t, json.Unmarshal([]byte(line), &fields))
		event := Event{}
		for key, raw := range fields {
			text := string(raw)
			if strings.HasPrefix(text, `"`) {
				assert.OK(x.t, json.Unmarshal(raw, &text))
			}
			event[key] = text
		}
		if event["event"] == "rejected" {
			x.t.Fatalf("of %q, a line was refused: %s", lines, line)
		}
		events = append(events, event)
	}
	return events
}

// Report returns the rows of one of a settled day's CSV files, each by the names of its columns.
func (x *Exchange) Report(date, name string) (rows []map[string]string) {
	x.t.Helper()
	dir := filepath.Join(x.t.TempDir(), "reports")
	x.Luma("report", date, "--out", dir)
	content, err := os.ReadFile(filepath.Join(dir, name))
	assert.OK(x.t, err)
	records, err := csv.NewReader(strings.NewReader(strings.TrimPrefix(string(content), "\uFEFF"))).ReadAll()
	assert.OK(x.t, err)
	for _, record := range records[1:] {
		row := map[string]string{}
		for i, column := range records[0] {
			row[column] = record[i]
		}
		rows = append(rows, row)
	}
	return rows
}

// Leader waits until the exchange takes commands, and returns the node that leads.
func (x *Exchange) Leader() *Node {
	x.t.Helper()
	var status struct{ Leader int }
	Eventually(x.t, func() error {
		out, err := x.Try("", "status", "--json")
		if err == nil {
			err = json.Unmarshal([]byte(out), &status)
		}
		if err == nil && (status.Leader < 1 || status.Leader > len(x.Nodes) || !x.Nodes[status.Leader-1].Running()) {
			err = fmt.Errorf("the leader is not running: %s", out)
		}
		return err
	})
	return x.Nodes[status.Leader-1]
}

// TraderProfile returns a trader's password, addresses and certificates.
func (x *Exchange) TraderProfile(id string) *profilefile.Profile {
	x.t.Helper()
	p, err := profilefile.Load(filepath.Join(x.Dir, "traders", id+".toml"))
	assert.OK(x.t, err)
	return p
}
