package main

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/luma-fx/luma/internal/fix/client"
)

func init() { register(sectionTerminal, traderCommand) }

// terminal is what the commands of 'luma trader' share.
type terminal struct {
	*app
	timeout time.Duration
}

func traderCommand(a *app) *cobra.Command {
	t := &terminal{app: a}
	cmd := parent("trader", "Order, amend, cancel and watch the market, over FIX",
		t.orderCommand(), t.amendCommand(), t.cancelCommand(), t.ordersCommand(), t.statusCommand(),
		t.balancesCommand(), t.withdrawCommand(), t.bookCommand(), t.passwordCommand())
	cmd.Long = `Act as one of a member's traders, over FIX. The profile is that trader's, from 'luma init'.

The terminal has a FIX session of its own, so the trader's FIX engine carries on, and is told of the
terminal's orders. Run one command of a trader at a time.

` + exitHelp
	cmd.Example = `  export LUMA_PROFILE=exchange/traders/ALPHA.toml
  luma trader balances
  luma trader order buy 10000 USD/AMD 387.50 --id a1
  luma trader book USD/AMD --watch`
	cmd.PersistentFlags().DurationVar(&t.timeout, "timeout", 15*time.Second, "how long to wait for the exchange")
	return cmd
}

// config reads the trader's profile.
func (t *terminal) config() (client.Config, error) {
	if t.timeout <= 0 {
		return client.Config{}, usageErrorf("--timeout must be positive")
	}
	path, err := t.profilePath()
	if err != nil {
		return client.Config{}, err
	}
	config, err := client.LoadProfile(path)
	config.Terminal = true
	config.Patience = t.timeout / 5 // time for an election, without sitting out an exchange that is down
	return config, err
}

// logOn runs a command's requests in one FIX session.
func (t *terminal) logOn(ctx context.Context, h client.Handlers, do func(context.Context, *client.Client) error) error {
	config, err := t.config()
	if err != nil {
		return err
	}
	ctx, cancel := t.bounded(ctx)
	defer cancel()
	client, err := client.Dial(ctx, config, h)
	if err == nil {
		defer client.Close()
		err = do(ctx, client)
	}
	return withTraderStatus(err)
}

func (t *terminal) bounded(ctx context.Context) (context.Context, context.CancelFunc) {
	return context.WithTimeoutCause(ctx, t.timeout, fmt.Errorf("%w within %v", errNoAnswer, t.timeout))
}

var errNoAnswer = errors.New("no answer")

// ifUnknown adds advice to the error of a request that may have taken effect, and gives it its exit status.
func ifUnknown(err error, advice string, args ...any) error {
	if errors.Is(err, client.ErrUnknown) {
		return withStatus(exitUnknown, fmt.Errorf("%w; %s", err, fmt.Sprintf(advice, args...)))
	}
	return err
}

func withTraderStatus(err error) error {
	switch {
	case err == nil || statusOf(err) != exitFailed:
		return err
	case errors.As(err, new(*client.Refusal)):
		return withStatus(exitRefused, err)
	case errors.Is(err, client.ErrDenied):
		return withStatus(exitDenied, err)
	case errors.Is(err, client.ErrUnavailable), errors.Is(err, errNoAnswer):
		return withStatus(exitUnavailable, err)
	}
	return err
}
