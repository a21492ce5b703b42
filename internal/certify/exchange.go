package certify

import (
	"context"
	_ "embed"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"time"

	"github.com/luma-fx/luma/internal/files/marketfile"
	"github.com/luma-fx/luma/internal/files/profilefile"
	"github.com/luma-fx/luma/internal/fix/client"
	"github.com/luma-fx/luma/internal/host/ports"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/node"
	"github.com/luma-fx/luma/internal/node/deploy"
	"github.com/luma-fx/luma/internal/web/admin"
	"github.com/luma-fx/luma/session"
)

//go:embed market.toml
var market []byte

// These are as in the market file.
const (
	compID                   = "LUMA"
	house, guest             = "SANDBOX-HOUSE", "SANDBOX-GUEST"
	lot          session.Qty = 1000
)

const (
	nodeCount = 3
	// patience is for the exchange's own work, on a busy machine.
	patience = time.Minute
	// funds, in each currency, cover the largest order.
	funds = "100000000000"
)

// An exchange is nodes in this process, their operator, and a house trader who takes the engine's other side.
type exchange struct {
	deployment *deploy.Deployment
	nodes      []*node.Node // nil once stopped
	operator   *admin.Client
	house      *client.Client
}

// start brings the exchange to the trading phase. Whatever it returns, close must follow.
func (x *exchange) start(ctx context.Context, dir string, trader session.TraderID, password string) error {
	file, err := marketfile.Parse("market.toml", market)
	if err != nil {
		return err
	}
	if err := x.startNodes(ctx, dir, file); err != nil {
		return err
	}
	profile, err := profilefile.Load(x.deployment.ProfileFile())
	if err != nil {
		return err
	}
	if x.operator, err = admin.NewClient(profile); err != nil {
		return err
	}
	x.operator.Patience = patience
	request := admin.TraderRequest{Member: guest, Password: password}
	if err := refusal(x.operator.Act(ctx, http.MethodPost, "traders/"+url.PathEscape(string(trader)), "", request)); err != nil {
		return fmt.Errorf("the trader %q: %w", trader, err)
	}
	if err := x.openDay(ctx, file.Market); err != nil {
		return err
	}
	config, err := client.LoadProfile(x.deployment.TraderFile(house))
	if err != nil {
		return err
	}
	config.Patience = patience
	x.house, err = client.Dial(ctx, config, client.Handlers{})
	return err
}

func (x *exchange) startNodes(ctx context.Context, dir string, file *marketfile.File) error {
	base, err := ports.Base()
	if err != nil {
		return err
	}
	options := deploy.Options{Layout: deploy.Layout{Nodes: nodeCount, BasePort: base}, Market: file, NoTLS: true}
	if x.deployment, _, err = deploy.Init(dir, options); err != nil {
		return err
	}
	for _, site := range x.deployment.Sites {
		n, err := node.Start(x.deployment.NodeDir(site.ID), node.Options{})
		if err != nil {
			return err
		}
		x.nodes = append(x.nodes, n)
	}
	return x.awaitNodes(ctx)
}

// awaitNodes returns when every node that runs takes Logons.
func (x *exchange) awaitNodes(ctx context.Context) error {
	ctx, cancel := context.WithTimeoutCause(ctx, patience, errors.New("the nodes did not become ready"))
	defer cancel()
	for slices.ContainsFunc(x.nodes, func(n *node.Node) bool { return n != nil && !n.Serving() }) {
		select {
		case <-ctx.Done():
			return context.Cause(ctx)
		case <-time.After(10 * time.Millisecond):
		}
	}
	return nil
}

func (x *exchange) openDay(ctx context.Context, m session.Market) error {
	commands := []session.Command{&session.Open{Date: money.DateOf(time.Now())}}
	for _, member := range m.Members {
		commands = append(commands, &session.Deposit{Member: member.ID, Currency: money.AMD, Amount: funds})
		for _, i := range m.Instruments {
			commands = append(commands, &session.Deposit{Member: member.ID, Currency: i.Symbol.Currency(), Amount: funds})
		}
	}
	for _, c := range append(commands, &session.Advance{To: session.Trading}) {
		if err := x.operate(ctx, c); err != nil {
			return err
		}
	}
	return nil
}

func (x *exchange) operate(ctx context.Context, c session.Command) error {
	return refusal(x.operator.Command(ctx, "", c))
}

func refusal(outcome *admin.Outcome, err error) error {
	if err != nil {
		return err
	}
	return outcome.Refusal()
}

// hit has the house trade one lot against an order.
func (x *exchange) hit(ctx context.Context, o order) error {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	_, err := x.house.Enter(ctx, client.Order{
		Instrument: o.instrument, Side: o.side.Opposite(), Qty: lot, Price: o.price, TimeInForce: session.IOC,
	})
	return err
}

func (x *exchange) addresses() (all []string) {
	for _, site := range x.deployment.Sites {
		all = append(all, site.FIX())
	}
	return all
}

func (x *exchange) stopNode(i int) error {
	n := x.nodes[i]
	if n == nil {
		return nil
	}
	x.nodes[i] = nil
	return n.Close()
}

func (x *exchange) close() (err error) {
	if x.house != nil {
		x.house.Close()
	}
	if x.operator != nil {
		x.operator.Close()
	}
	for i := range x.nodes {
		err = errors.Join(err, x.stopNode(i))
	}
	return err
}
