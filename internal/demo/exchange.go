package demo

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/luma-fx/luma/internal/files/marketfile"
	"github.com/luma-fx/luma/internal/fix/client"
	"github.com/luma-fx/luma/internal/host/ports"
	"github.com/luma-fx/luma/internal/node/deploy"
	"github.com/luma-fx/luma/session"
)

// An exchange is a deployment in a temporary folder, with a process for each node.
type exchange struct {
	*deploy.Deployment
	program string
	plain   bool // without TLS for FIX and HTTP
	dir     string
	nodes   []*process // in the order of their numbers
	operator
}

// start brings the exchange up. Whatever it returns, stop must follow. A node that ends by itself is passed to died.
func (x *exchange) start(ctx context.Context, market []byte, nodes int, died func(error)) (err error) {
	if x.dir, err = os.MkdirTemp("", "luma-demo-nodes-"); err != nil {
		return err
	}
	if err := os.WriteFile(x.path(marketName), market, 0o600); err != nil {
		return err
	}
	options := deploy.Options{Layout: deploy.Layout{Nodes: nodes}, NoTLS: x.plain}
	if options.Market, err = marketfile.Parse(marketName, market); err != nil {
		return err
	}
	if options.BasePort, err = ports.Base(); err != nil {
		return err
	}
	if x.Deployment, _, err = deploy.Init(x.path("exchange"), options); err != nil {
		return err
	}
	for _, site := range x.Sites {
		node, err := serve(x.program, x.NodeDir(site.ID), func(err error) { died(fmt.Errorf("node %d: %w", site.ID, err)) })
		if err != nil {
			return err
		}
		x.nodes = append(x.nodes, node)
	}
	return x.logIn(ctx, x.ProfileFile())
}

func (x *exchange) path(name string) string { return filepath.Join(x.dir, name) }

// stop kills the nodes, since nothing of theirs is kept, and removes the folder.
func (x *exchange) stop() (err error) {
	for _, node := range x.nodes {
		if failure := node.kill(); !errors.Is(failure, os.ErrProcessDone) {
			err = errors.Join(err, failure)
		}
	}
	for _, node := range x.nodes {
		<-node.exited
	}
	return errors.Join(err, os.RemoveAll(x.dir))
}

func (x *exchange) login(id session.MemberID) (client.Config, error) {
	return client.LoadProfile(x.TraderFile(session.TraderID(id)))
}

// report has the exchange write a settled day's reports, and returns their folder.
func (x *exchange) report(ctx context.Context, date session.Date) (string, error) {
	dir := x.path(reportsName)
	return dir, command(ctx, x.program, "report", date.String(), "--out", dir, "--profile", x.ProfileFile())
}
