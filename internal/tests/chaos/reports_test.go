//go:build unix

package chaos

import (
	"bytes"
	"encoding/csv"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/files/profilefile"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/exchangetest"
)

// A long run has thousands of reports.
const reportPatience = 4 * exchangetest.Patience

// A bundle is a day's reports.
type bundle struct {
	c     *cluster
	dir   string
	files map[string][]byte
}

// reportOf runs `luma report` with a profile that knows one node.
func (c *cluster) reportOf(n *node, date string) bundle {
	c.t.Helper()
	work := c.t.TempDir()
	profile, err := profilefile.Load(c.Profile)
	assert.OK(c.t, err)
	profile.Addresses = []string{n.HTTP}
	assert.OK(c.t, profile.Save(filepath.Join(work, "profile.toml")))
	b := bundle{c, filepath.Join(work, "reports"), map[string][]byte{}}
	_, err = c.TryWithin(reportPatience, "", "report", date, "--out", b.dir, "--profile", filepath.Join(work, "profile.toml"))
	assert.OK(c.t, err)
	entries, err := os.ReadDir(b.dir)
	assert.OK(c.t, err)
	for _, e := range entries {
		b.files[e.Name()], err = os.ReadFile(filepath.Join(b.dir, e.Name()))
		assert.OK(c.t, err)
	}
	return b
}

// report returns a day's reports, which must pass the audit, and be the same bytes from each running node.
func (c *cluster) report(date string) bundle {
	c.t.Helper()
	nodes := c.running()
	first := c.reportOf(nodes[0], date)
	for _, n := range nodes[1:] {
		first.equals(c.reportOf(n, date))
	}
	_, err := c.TryWithin(reportPatience, "", "audit", "verify", first.dir, "--key", filepath.Join(c.Dir, "audit.pub"))
	assert.OK(c.t, err)
	return first
}

func (b bundle) equals(other bundle) {
	t := b.c.t
	t.Helper()
	expectLines(t, "replicas: the reports' names", slices.Sorted(maps.Keys(other.files)), slices.Sorted(maps.Keys(b.files)))
	for name, content := range b.files {
		if !bytes.Equal(content, other.files[name]) {
			t.Errorf("replicas: %s differs between two nodes", name)
		}
	}
}

// A row is a line of a CSV file, by the names of its columns.
type row map[string]string

func (b bundle) rows(name string) (rows []row) {
	b.c.t.Helper()
	records, err := csv.NewReader(bytes.NewReader(bytes.TrimPrefix(b.files[name], []byte("\uFEFF")))).ReadAll()
	if err != nil || len(records) == 0 {
		b.c.t.Fatalf("%s is missing or cannot be read: %v", name, err)
	}
	for _, record := range records[1:] {
		r := row{}
		for i, column := range records[0] {
			r[column] = record[i]
		}
		rows = append(rows, r)
	}
	return rows
}

// pick returns some columns, separated by spaces as their names are.
func (r row) pick(columns string) string {
	values := strings.Fields(columns)
	for i, column := range values {
		values[i] = r[column]
	}
	return strings.Join(values, " ")
}

func (r row) time(t *testing.T) time.Time {
	t.Helper()
	at, err := time.Parse(time.RFC3339, r["time"])
	assert.OK(t, err)
	return at
}

func (b bundle) lines(name, columns string) (lines []string) {
	b.c.t.Helper()
	for _, r := range b.rows(name) {
		lines = append(lines, r.pick(columns))
	}
	return lines
}
