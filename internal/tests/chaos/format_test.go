//go:build unix

package chaos

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/files/profilefile"
	"github.com/luma-fx/luma/internal/node/deploy"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/web/admin"
)

// format1 is kept for good, and never written again: every release must open it.
func format1(t *testing.T) string {
	t.Helper()
	assert.Kept(t, "testdata/format1", "27d3ecf4066ee336")
	return "testdata/format1"
}

// unpack lays a sample over a new deployment, which gives it fresh keys, certificates and ports.
func unpack(t *testing.T, sample string) *cluster {
	t.Helper()
	x := initPlain(t)
	fresh, err := deploy.LoadNode(x.Nodes[0].Dir)
	assert.OK(t, err)
	eachFile(t, sample, func(path string, content []byte) {
		copied := filepath.Join(x.Dir, strings.TrimPrefix(path, sample))
		assert.OK(t, os.MkdirAll(filepath.Dir(copied), 0o700))
		assert.OK(t, os.WriteFile(copied, content, 0o600))
	})
	assert.OK(t, os.Remove(fresh.Path("genesis"))) // so that nothing can be founded in the sample's place
	profile, err := profilefile.Load(x.Profile)
	assert.OK(t, err)
	profile.Addresses = []string{x.Nodes[0].HTTP}
	assert.OK(t, profile.Save(x.Profile))
	c := adopt(t, x)
	c.configure(c.Nodes[0], func(s *deploy.Node) {
		s.FIX.Listen, s.HTTP.Listen, s.Raft.Listen = fresh.FIX.Listen, fresh.HTTP.Listen, fresh.Raft.Listen
	})
	return c
}

func TestFormat1DataOpens(t *testing.T) {
	t.Parallel()
	c := unpack(t, format1(t))
	checkFormat1(c)
	c.Luma("upgrade")
	c.report(settledDay)
	c.report(openDay)
}

func TestFormat1BackupRestores(t *testing.T) {
	t.Parallel()
	c := unpack(t, format1(t))
	checkFormat1(adopt(t, c.Restore(filepath.Join(c.Dir, "luma.backup"), 1)), "resume instrument=USD/AMD")
}

func checkFormat1(c *cluster, first ...string) {
	c.start()
	for _, line := range first {
		c.Exec(line)
	}
	checkSample(c)
}

// checkSample looks at what every sample has, and trades the open day to its end. It returns that day's reports, whose
// trades must start with the earlier ones.
func checkSample(c *cluster, earlier ...string) bundle {
	t, n := c.t, c.Nodes[0]
	status := view[admin.Status](c, n, "status")
	assert.Equal(t, "day", status.Date+" "+status.Phase, openDay+" trading")
	expectLines(t, "the settled day's trades", c.report(settledDay).lines("trades.csv", "buyer buy_id seller sell_id qty price fee"),
		[]string{"ALPHA old-buy BETA old-sell 2000 400.10 40.01"})
	assert.Equal(t, "payments still owed", len(view[admin.Clearing](c, n, "clearing").Payments), 7)

	c.Luma("deposit", "DELTA", "AMD", "1234.56", "--key", "kept")
	assert.Equal(t, "a balance, after a repeat under a used key", c.free(n, "DELTA", "AMD"), "1234.56")
	_, err := c.Try("", "deposit", "DELTA", "USD", "7", "--reference", "R1")
	assert.Equal(t, "a used reference is refused", strings.Contains(fmt.Sprint(err), "duplicate_reference"), true)
	assert.Equal(t, "drams beside a hold", c.free(n, "ALPHA", "AMD"), "8999999202000.00")
	maker := view[[]admin.Maker](c, n, "makers")[0]
	assert.Equal(t, "the maker's quote", fmt.Sprintf("%s %s %s %s", maker.Member, maker.Programme, maker.Bid, maker.Ask), "ALPHA usd 399.00 402.00")
	portfolio := view[admin.Clients](c, n, "clients").Portfolios[0]
	assert.Equal(t, "the portfolio", fmt.Sprintf("%s %s %s", portfolio.Member, portfolio.Client, portfolio.Value), "GAMMA c1 1999500.00")

	alpha := c.resume("ALPHA", n)
	var resent []string
	for _, m := range alpha.Received("35=8|43=Y") {
		resent = append(resent, pickFields(m, 150, 11, 38))
	}
	expectLines(t, "resends", resent, []string{"0 old-buy 2000", "F old-buy 2000", "0 bid 2000", "0 ask 2000"})
	place(alpha, buy("sweep", 5000, "401"))
	place(c.resume("BETA", n), sell("trigger", 1000, "399"))
	c.Exec("phase post-trading", "phase closed", "settle")
	b := c.report(openDay)
	expectLines(t, "the open day's trades", b.lines("trades.csv", "buy_id sell_id qty price"), append(earlier,
		"sweep iceberg 1000 401.00", "sweep client 1000 401.00", "sweep amended 2000 401.00", "sweep iceberg 1000 401.00",
		"bid trigger 1000 399.00", "bid stop 1000 399.00",
	))
	return b
}
