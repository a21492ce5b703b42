package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os/signal"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/luma-fx/luma/internal/certify"
	"github.com/luma-fx/luma/internal/node"
	"github.com/luma-fx/luma/internal/node/deploy"
)

func init() { register(sectionTry, (*app).certifyCommand) }

func (a *app) certifyCommand() *cobra.Command {
	var o certify.Options
	cmd := &cobra.Command{
		Use:   "certify",
		Short: "Test a member's FIX engine against a sandbox",
		Long: `Start a throw-away exchange of three nodes, and take a FIX engine through a logon, an order, a partial fill, a gap,
a resend, a failover, a cancelled trade, a cancel and a logout. Each step says what the engine should do.

DIR gets ca.pem with its key certify.key, a trader's profile certify.toml, and the dictionary FIX44.xml unless one is
there. Later runs keep that authority. Any other ca.pem is refused, and left as it is. With a --host that is not
loopback, the sandbox listens on every interface. A password from standard input has 12 to 128 bytes, and is not printed.

The exit status is 0 only if every step passed.`,
		Example: examplesOf("certify --dir desk", "certify --no-tls --trader MYBANK --password-stdin < password.txt",
			"certify --host sandbox.example --wait 30s --json"),
		Args: cobra.NoArgs,
	}
	f := cmd.Flags()
	f.StringVar(&o.Dir, "dir", "", "leave ca.pem and a trader's profile in `DIR` (default: a temporary folder)")
	f.StringVar(&o.Host, "host", "127.0.0.1", "the `NAME` or address by which the engine reaches this machine")
	f.IntVar(&o.BasePort, "base-port", deploy.DefaultBasePort, "listen on the ports `P`+1, P+4 and P+7")
	f.BoolVar(&o.NoTLS, "no-tls", false, "use plain text, on loopback only")
	f.StringVar((*string)(&o.Trader), "trader", "ALPHA", "the engine's SenderCompID")
	f.DurationVar(&o.Wait, "wait", 5*time.Minute, "how long to wait for each thing that the engine is to do")
	secret := a.passwordFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, _ []string) (err error) {
		switch {
		case o.Wait <= 0:
			return usageErrorf("--wait is a time such as 30s, not %v", o.Wait)
		case o.BasePort < 0 || o.BasePort > 65528:
			return usageErrorf("--base-port is from 0 to 65528, not %d", o.BasePort)
		case o.Host == "" || o.Trader == "":
			return usageErrorf("--host and --trader cannot be empty")
		}
		if o.Password, err = secret(); err != nil {
			return err
		}
		// Neither a closed terminal nor a closed pipe may end the process before it has cleared up.
		ctx, stop := signal.NotifyContext(cmd.Context(), syscall.SIGHUP)
		defer stop()
		signal.Ignore(syscall.SIGPIPE)
		if err = a.certify(ctx, o); err != nil && ctx.Err() != nil {
			return errors.New("the certification was interrupted")
		}
		return err
	}
	return cmd
}

func (a *app) certify(ctx context.Context, o certify.Options) (err error) {
	node.SpareProcessors()
	sandbox, err := certify.Start(ctx, o)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, sandbox.Close()) }()
	if err := a.showSandbox(sandbox.Invitation); err != nil {
		return err
	}
	outcomes, err := sandbox.Run(ctx, a.showNote)
	if !a.json {
		t := newTable("STEP", "RESULT")
		for _, n := range outcomes {
			t.add(n.Step, strings.ReplaceAll(string(n.Kind), "_", " "))
		}
		fmt.Fprintf(a.stdout, "\n%s", t)
	}
	if i := slices.IndexFunc(outcomes, func(n certify.Note) bool { return n.Kind == certify.Failed }); i >= 0 {
		return fmt.Errorf("the engine failed the step %q", outcomes[i].Step)
	}
	return err
}

func (a *app) showSandbox(i certify.Invitation) error {
	i.Password = label(!a.typed, i.Password)
	if a.json {
		return a.printJSON(struct {
			Kind string `json:"kind"`
			certify.Invitation
		}{"invitation", i})
	}
	_, err := fmt.Fprintf(a.stdout, `The sandbox is open, and speaks FIX 4.4.

  Addresses     %s
  TLS           %s
  SenderCompID  %s
  TargetCompID  %s
  Password      %s
  Profile       %s

`, strings.Join(i.Addresses, ", "), cmp.Or(label(i.CA != "", "trust "+i.CA), "off"), i.Sender, i.Target,
		cmp.Or(i.Password, "as given"), i.Profile)
	return err
}

// showNote does not stop the run if it cannot print: the exit status still gives the verdict.
func (a *app) showNote(n certify.Note) {
	switch {
	case a.json:
		_ = a.printJSON(n)
	case n.Kind == certify.Prompt:
		fmt.Fprintf(a.stdout, "%s: %s\n", n.Step, n.Text)
	case n.Kind != certify.NotReached:
		fmt.Fprintf(a.stdout, "  %s: %s\n", n.Kind, n.Text)
	}
}
