package main

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/luma-fx/luma/internal/files/profilefile"
	"github.com/luma-fx/luma/internal/files/textfile"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/node/deploy"
	"github.com/luma-fx/luma/internal/web/admin"
	"github.com/luma-fx/luma/session"
)

// live is a command's way to a running exchange.
type live struct {
	*app
	ctx    context.Context
	client *admin.Client
	own    *profilefile.Profile
	key    admin.Key
	dryRun bool // so the client changes nothing
	yes    bool
}

// connect makes a command that talks to a running exchange.
func (a *app) connect(cmd *cobra.Command, run func(l *live, args []string) error) *cobra.Command {
	return a.connectAs(a.loadProfile, cmd, run)
}

func (a *app) loadProfile() (*profilefile.Profile, error) {
	path, err := a.profilePath()
	if err != nil {
		return nil, err
	}
	return profilefile.Load(path)
}

func (a *app) connectAs(load func() (*profilefile.Profile, error), cmd *cobra.Command, run func(*live, []string) error) *cobra.Command {
	patience := cmd.Flags().Duration("timeout", admin.DefaultPatience, "how long to go on trying the nodes")
	if cmd.Args == nil {
		cmd.Args = cobra.NoArgs
	}
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		key, err := keyOf(cmd)
		if err != nil {
			return err
		}
		profile, err := load()
		if err != nil {
			return err
		}
		l := &live{app: a, ctx: cmd.Context(), own: profile, key: key}
		if l.client, err = admin.NewClient(profile); err != nil {
			return err
		}
		defer l.client.Close()
		l.client.Warn = func(text string) { a.notef("warning: %s", text) }
		// A command that lacks these flags gets false.
		l.dryRun, _ = cmd.Flags().GetBool("dry-run")
		l.yes, _ = cmd.Flags().GetBool("yes")
		l.client.Patience, l.client.DryRun = *patience, l.dryRun
		if err = run(l, args); errors.Is(err, admin.ErrUnknown) && cmd.Flags().Lookup("key") != nil {
			err = fmt.Errorf("%w\nRepeat the command with --key %s, and it takes effect only once", err, l.key)
		}
		return withLiveStatus(err)
	}
	return cmd
}

// longestKey leaves room for the line's number, which a script adds.
const longestKey = 100

// keyOf returns --key, or else a new key. An empty one is an error: it is a script's variable that was never set.
func keyOf(cmd *cobra.Command) (admin.Key, error) {
	if !cmd.Flags().Changed("key") {
		return admin.NewKey(), nil
	}
	key := admin.Key(cmd.Flags().Lookup("key").Value.String())
	if key.Check() != nil || len(key) > longestKey {
		return "", usageErrorf("--key has 1 to %d printable ASCII characters, with no space at either end", longestKey)
	}
	return key, nil
}

// change is connect for a command that changes something.
func (a *app) change(cmd *cobra.Command, run func(l *live, args []string) error) *cobra.Command {
	cmd.Flags().String("key", "", "an idempotency `KEY`: under one key the command takes effect once (default: a new one)")
	return a.connect(yesFlag(dryRunFlag(cmd)), run)
}

func withLiveStatus(err error) error {
	answer, _ := errors.AsType[*admin.Error](err)
	switch {
	case errors.Is(err, admin.ErrUnknown):
		return withStatus(exitUnknown, err)
	case errors.Is(err, admin.ErrUnavailable):
		return withStatus(exitUnavailable, err)
	case answer == nil:
		return err
	case answer.Status == http.StatusUnauthorized || answer.Status == http.StatusForbidden:
		return withStatus(exitDenied, err)
	case answer.Status == http.StatusConflict:
		return withStatus(exitRefused, err)
	}
	return err
}

// view asks for a view. The query is keys and values in turn; a key without a value is left out.
func view[T any](l *live, path string, query ...string) (T, error) {
	return admin.Get[T](l.ctx, l.client, withQuery(path, query...))
}

func withQuery(path string, query ...string) string {
	values := url.Values{}
	for i := 0; i < len(query); i += 2 {
		if query[i+1] != "" {
			values.Set(query[i], query[i+1])
		}
	}
	return path + "?" + values.Encode()
}

// give gives the exchange a command, and prints what came of it.
func (l *live) give(c session.Command) error { return l.showOutcome(l.command(l.key, c)) }

// command gives the exchange a command, after asking a person if there is cause.
func (l *live) command(key admin.Key, c session.Command) (*admin.Outcome, error) {
	if err := l.confirm(c); err != nil {
		return new(admin.Outcome), err
	}
	return l.client.Command(l.ctx, key, c)
}

// tookEffect reports whether an action was done. If not, showOutcome says why.
func tookEffect(o *admin.Outcome, err error) bool { return refusal(o, err) == nil && !o.DryRun }

// refusal returns the error of an action that failed, was refused, or waits for a second operator.
func refusal(o *admin.Outcome, err error) error {
	switch {
	case err != nil:
		return err
	case o.Refusal() != nil:
		return withStatus(exitRefused, o.Refusal())
	case o.Approval != "":
		return withStatus(exitWaiting, fmt.Errorf("nothing has changed yet: another operator must run 'luma approvals approve %s'", o.Approval))
	}
	return nil
}

func (l *live) showOutcome(o *admin.Outcome, err error) error {
	switch {
	case err != nil:
		return err
	case l.json:
		return errors.Join(l.printJSON(o), refusal(o, nil))
	case o.Refusal() != nil:
		l.noteDryRun(o)
		return refusal(o, nil)
	case o.Repeated:
		l.notef("This key had been used, so nothing more was done. What it did then:")
	}
	for _, e := range o.Events {
		fmt.Fprintln(l.stdout, e)
	}
	for _, line := range checks(o) {
		fmt.Fprintln(l.stdout, line)
	}
	if len(o.Events)+len(o.Checks) == 0 && !o.DryRun {
		fmt.Fprintln(l.stdout, "Done, with nothing to report.")
	}
	if o.Omitted > 0 {
		fmt.Fprintf(l.stdout, "… and %d more cancellations or events of dealing accounts\n", o.Omitted)
	}
	l.noteDryRun(o)
	return refusal(o, nil)
}

// deployment returns the folder that 'luma init' wrote, which the profile must be in.
func (a *app) deployment() (*deploy.Deployment, error) {
	path, err := a.profilePath()
	if err != nil {
		return nil, err
	}
	dir := filepath.Dir(path)
	if _, err := os.Stat(filepath.Join(dir, "..", "cluster.toml")); err == nil && filepath.Base(dir) == "logins" {
		dir = filepath.Join(dir, "..")
	}
	return deploy.Load(dir)
}

// deploymentIn returns the deployment in a folder, or by default the one that the profile is in.
func (a *app) deploymentIn(dir string) (*deploy.Deployment, error) {
	if dir == "" {
		return a.deployment()
	}
	return deploy.Load(dir)
}

// argOrFlag gives a command one optional argument, which may also be written as a flag.
func argOrFlag(cmd *cobra.Command, name, hint string) *string {
	value := cmd.Flags().String(name, "", "`"+hint+"`, in place of the argument")
	cmd.Args = func(cmd *cobra.Command, args []string) error {
		if *value != "" && len(args) > 0 {
			return fmt.Errorf("give %s once: as the argument, or as --%s", hint, name)
		}
		*value += optionalArg(args)
		return cobra.MaximumNArgs(1)(cmd, args)
	}
	return value
}

func optionalArg(args []string) string {
	if len(args) == 0 {
		return ""
	}
	return args[0]
}

func dateArg(text string) (session.Date, error) {
	date, err := textfile.Date(strings.TrimPrefix(text, "date="))
	if err != nil {
		return 0, withStatus(exitUsage, err)
	}
	return date, nil
}

// grouped returns a figure for people to read, or a dash for none.
func grouped[T ~string](figure T) string {
	if figure == "" {
		return "-"
	}
	return money.Grouped(string(figure))
}

// label returns the word if it applies.
func label(applies bool, word string) string {
	if applies {
		return word
	}
	return ""
}

// remarks joins those of the labels that are not empty.
func remarks(labels ...string) string {
	return strings.Join(slices.DeleteFunc(labels, func(s string) bool { return s == "" }), ", ")
}
