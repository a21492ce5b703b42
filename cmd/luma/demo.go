package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/luma-fx/luma/internal/demo"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/session"
)

func init() { register(sectionTry, (*app).demoCommand) }

func (a *app) demoCommand() *cobra.Command {
	var o demo.Options
	var rates, date string
	var live bool
	var length time.Duration
	cmd := &cobra.Command{
		Use:   "demo",
		Short: "Watch simulated members trade and settle a whole day",
		Long: `Start an exchange on free loopback ports, and have simulated members trade a day on it over FIX.
Print the bulletin and the net obligations, and leave the day's reports in DIR/reports.

With more than one node, the leader is killed during trading. With --json, the result is one object, without the story.

DIR also gets audit.pub and demo-market.toml. An earlier demo's files there are replaced, and any others are an error.`,
		Example: `  luma demo
  luma demo --nodes 3 --dir day1
  luma demo --rates rates.csv --date 2014-12-17
  luma demo --live`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) (err error) {
			switch {
			case !slices.Contains([]int{1, 3, 5}, o.Nodes):
				return usageErrorf("--nodes is 1, 3 or 5, not %d", o.Nodes)
			case cmd.Flags().Changed("session") && (!live || length < time.Second || length > 24*time.Hour):
				return usageErrorf("--session goes with --live, and is from 1s to 24h")
			}
			today := demo.Weekday(time.Now())
			if live {
				if today, err = demo.LiveDate(time.Now(), length); err != nil {
					return err
				}
			}
			if o.Plan, err = demoPlan(rates, date, today, o.Seed); err != nil {
				return err
			}
			if o.Program, err = os.Executable(); err != nil {
				return err
			}
			o.Story = a.stdout
			if a.json {
				o.Story = io.Discard
			}
			// Neither a closed terminal nor a closed pipe may end the process before it has cleared up.
			ctx, stop := signal.NotifyContext(cmd.Context(), syscall.SIGHUP)
			defer stop()
			signal.Ignore(syscall.SIGPIPE)
			if live {
				return demo.Live(ctx, o, length, a.showInvitation)
			}
			result, err := demo.Run(ctx, o)
			if err == nil {
				return a.showDemo(result)
			} else if ctx.Err() != nil {
				return errors.New("the demo was interrupted")
			}
			return err
		},
	}
	f := cmd.Flags()
	f.IntVar(&o.Nodes, "nodes", 1, "how many nodes to run: 1, 3 or 5")
	f.StringVar(&o.Dir, "dir", "", "leave the reports in `DIR`/reports (default: a new temporary folder)")
	f.Uint64Var(&o.Seed, "seed", 1, "pick the day's orders; the same seed and date give the same trades on any number of nodes")
	f.StringVar(&rates, "rates", "", "`FILE` of official rates, with the columns date, USD, EUR and RUB")
	f.StringVar(&date, "date", "",
		"the trading `DATE`; with --rates, prices move from the previous day's rates to its own "+
			"(default: today, or at a weekend and without --live, Monday)")
	f.BoolVar(&live, "live", false, "keep the market going until interrupted, and print a login for each kind of user")
	f.DurationVar(&length, "session", 30*time.Minute, "with --live, how long trading lasts each day, from 1s to 24h")
	cmd.MarkFlagsMutuallyExclusive("live", "dir")
	return cmd
}

func demoPlan(rates, date string, today session.Date, seed uint64) (demo.Plan, error) {
	if date == "" {
		if rates != "" {
			return demo.Plan{}, usageErrorf("--rates needs a --date, such as 2014-12-17")
		}
		return demo.MadeUp(today, seed), nil
	}
	day, err := money.ParseDate(date)
	switch {
	case err != nil:
		return demo.Plan{}, usageErrorf("--date %q is not a date such as 2014-12-17", date)
	case rates == "":
		return demo.MadeUp(day, seed), nil
	}
	return demo.FromRates(rates, day)
}

func (a *app) showDemo(r *demo.Result) error {
	if a.json {
		return a.printJSON(r)
	}
	bulletin := newTable("INSTRUMENT", "SESSION", ">OPEN", ">HIGH", ">LOW", ">CLOSE", ">VWAP", ">TRADES", ">VOLUME", ">TURNOVER, AMD")
	for _, b := range r.Bulletin {
		bulletin.add(b.Instrument, b.Session, b.Open, b.High, b.Low, b.Close, b.VWAP, b.Trades,
			money.Grouped(b.Volume.String()), money.Grouped(b.Turnover))
	}
	_, err := fmt.Fprintf(a.stdout, `
Bulletin

%s
Net obligations (positive: the member receives)

%s
The day's reports are in %s. To check their signature and replay the day:

  luma audit verify %s --key %s
`, bulletin, netsByMember(r.Obligations), r.Reports, pastable(r.Reports), pastable(r.AuditKey))
	return err
}

// netsByMember lays obligations out with a row for each member and a column for each currency.
func netsByMember(obligations []demo.Obligation) *table {
	var members []session.MemberID
	var currencies []session.Currency
	nets := map[demo.Obligation]string{}
	for _, o := range obligations {
		members, currencies = append(members, o.Member), append(currencies, o.Currency)
		nets[demo.Obligation{Member: o.Member, Currency: o.Currency}] = money.Grouped(string(o.Net))
	}
	slices.Sort(members)
	slices.Sort(currencies)
	members, currencies = slices.Compact(members), slices.Compact(currencies)
	headings := []string{"MEMBER"}
	for _, c := range currencies {
		headings = append(headings, ">"+string(c))
	}
	t := newTable(headings...)
	for _, m := range members {
		row := []any{m}
		for _, c := range currencies {
			row = append(row, nets[demo.Obligation{Member: m, Currency: c}])
		}
		t.add(row...)
	}
	return t
}

func (a *app) showInvitation(i demo.Invitation) error {
	if a.json {
		return a.printJSON(i)
	}
	logins := newTable("WHO", "LOGIN", "PASSWORD", "TO LOOK AT")
	for _, u := range i.Users {
		logins.add(u.Kind, u.Name, u.Password, u.Sees)
	}
	_, err := fmt.Fprintf(a.stdout, `
The market is open, and runs until you press Ctrl-C.

  Console   %s
  Public    %s
  FIX 4.4   %s, without TLS
            SenderCompID %s, TargetCompID %s, password %s

%s
A browser holds one login at a time: use a private window for a second.
%[4]s, the dealer's firm, has money on deposit. From another terminal:

  export LUMA_PROFILE=%[8]s
  luma trader book USD/AMD --watch
  luma trader balances
  luma status --profile %s

`, i.Console, i.Public, strings.Join(i.Trader.Addresses, ", "),
		i.Trader.Name, i.Exchange, i.Trader.Password, logins, pastable(i.Trader.Profile), pastable(i.Operator.Profile))
	return err
}

// pastable quotes a path, if it needs that to be pasted into a shell.
func pastable(path string) string {
	if !strings.ContainsAny(path, " \t\n\"'`$&|;<>()*?[]{}\\#~!") {
		return path
	}
	return "'" + strings.ReplaceAll(path, "'", `'\''`) + "'"
}
