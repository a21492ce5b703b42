package demo

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"time"

	"github.com/luma-fx/luma/internal/files/profilefile"
	"github.com/luma-fx/luma/internal/web/admin"
	"github.com/luma-fx/luma/session"
)

// An operator runs the day through the admin API.
type operator struct{ client *admin.Client }

// startPatience allows for nodes that start on a busy machine.
const startPatience = time.Minute

// logIn returns once the exchange can take commands.
func (o *operator) logIn(ctx context.Context, profile string) error {
	p, err := profilefile.Load(profile)
	if err != nil {
		return err
	}
	if o.client != nil {
		o.client.Close()
	}
	if o.client, err = admin.NewClient(p); err != nil {
		return err
	}
	o.client.Patience = startPatience
	_, err = o.leader(ctx)
	return err
}

var errRefused = errors.New("the simulated operator is refused")

// do gives a command, which takes effect once whichever node dies.
func (o *operator) do(ctx context.Context, c session.Command) error {
	return accepted(o.client.Command(ctx, "", c))
}

// give is do for a line of a script.
func (o *operator) give(ctx context.Context, line string) error {
	return accepted(o.client.Act(ctx, http.MethodPost, "commands", "", admin.CommandRequest{Line: line}))
}

func accepted(outcome *admin.Outcome, err error) error {
	if err != nil {
		return err
	}
	if err := outcome.Refusal(); err != nil {
		return fmt.Errorf("%w: %w", errRefused, err)
	}
	return nil
}

// leader returns the number of the node that leads, from 1.
func (o *operator) leader(ctx context.Context) (int, error) {
	for {
		status, err := admin.Get[admin.Status](ctx, o.client, "status")
		if err != nil || status.Leader != 0 {
			return int(status.Leader), err
		}
		if err := sleep(ctx, 20*time.Millisecond); err != nil {
			return 0, err
		}
	}
}
