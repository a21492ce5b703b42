package main

import (
	"bufio"
	"fmt"
	"net/http"
	"net/url"
	"strings"

	"github.com/spf13/cobra"

	"github.com/luma-fx/luma/internal/host/password"
	"github.com/luma-fx/luma/internal/web/admin"
	"github.com/luma-fx/luma/session"
)

func init() { register(sectionAdmin, (*app).tradersCommand) }

type memberTrader struct {
	Member session.MemberID `json:"member"`
	admin.Trader
}

func (l *live) traders(member string) ([]memberTrader, error) {
	members, err := view[[]admin.Member](l, "members", "member", member)
	all := []memberTrader{}
	for _, m := range members {
		for _, t := range m.Traders {
			all = append(all, memberTrader{m.ID, t})
		}
	}
	return all, err
}

func (a *app) tradersCommand() *cobra.Command {
	cmd := a.ofMember("traders", "List the traders and their connections; add, change or remove one", func(l *live, member string) error {
		all, err := l.traders(member)
		if err != nil {
			return err
		}
		t := newTable("Trader", "Member", "Connection", ">Next in", ">Next out", ">Rate limit", "")
		for _, s := range all {
			t.add(s.ID, s.Member, label(s.Node != 0, fmt.Sprint("node ", s.Node))+label(s.Node == 0, "-"), s.NextIn, s.NextOut, s.RateLimit,
				remarks(label(s.DropCopy, "drop copy"), label(s.CancelOnDisconnect, "cancel on disconnect after "+s.Grace),
					label(s.DailyReset != "", "reset at "+s.DailyReset), label(s.WeeklyReset != "", "reset each "+s.WeeklyReset),
					label(s.CustomTags, "custom tags")))
		}
		return l.show(all, t)
	})
	cmd.AddCommand(a.addTraderCommand(), a.setTraderCommand(), a.traderPasswordCommand(), a.revokeCommand(),
		a.change(&cobra.Command{
			Use: "reset TRADER", Short: "Log a trader out, and start both of its sequence numbers again",
			Example: examplesOf("traders reset ALPHA"), Args: cobra.ExactArgs(1),
		}, func(l *live, args []string) error {
			return l.showOutcome(l.client.Act(l.ctx, http.MethodPost, "traders/"+url.PathEscape(args[0])+"/reset", l.key, nil))
		}))
	return cmd
}

// accessFlags adds the flags of a trader's access. What it returns applies those that were given.
func accessFlags(cmd *cobra.Command) func(*admin.TraderRequest) {
	var given admin.Access
	flags := cmd.Flags()
	flags.BoolVar(&given.DropCopy, "drop-copy", false, "it sees all of its member's executions, and sends no order")
	flags.BoolVar(&given.CancelOnDisconnect, "cancel-on-disconnect", false, "cancel its orders once it has been away for the grace")
	flags.StringVar(&given.Grace, "grace", "", "the `DURATION` for which it may be away before its orders are cancelled (at first 10s)")
	flags.IntVar(&given.RateLimit, "rate-limit", 0, "how many messages it may send in a second (at first 5000)")
	flags.StringVar(&given.DailyReset, "daily-reset", "", "the local time, `HH:MM`, at which its sequence numbers start again; empty for never")
	flags.StringVar(&given.WeeklyReset, "weekly-reset", "", "the same once a week, as `'Sunday 06:00'`, in place of each day")
	flags.BoolVar(&given.CustomTags, "custom-tags", false, "ignore its tags from 5000 up, and do not reject them")
	return func(a *admin.TraderRequest) {
		for name, apply := range map[string]func(){
			"drop-copy":            func() { a.DropCopy = &given.DropCopy },
			"cancel-on-disconnect": func() { a.CancelOnDisconnect = &given.CancelOnDisconnect },
			"grace":                func() { a.Grace = &given.Grace },
			"rate-limit":           func() { a.RateLimit = &given.RateLimit },
			"daily-reset":          func() { a.DailyReset = &given.DailyReset },
			"weekly-reset":         func() { a.WeeklyReset = &given.WeeklyReset },
			"custom-tags":          func() { a.CustomTags = &given.CustomTags },
		} {
			if flags.Changed(name) {
				apply()
			}
		}
	}
}

// passwordFlag adds --password-stdin. What it returns gives that password, or else a random one.
func (a *app) passwordFlag(cmd *cobra.Command) func() (string, error) {
	cmd.Flags().BoolVar(&a.typed, "password-stdin", false, "read the password from standard input (default: make one up)")
	return func() (string, error) {
		if !a.typed {
			return password.New(), nil
		}
		line, _ := bufio.NewReader(a.stdin).ReadString('\n') // it need not end in a newline
		if line = strings.TrimRight(line, "\r\n"); line == "" {
			return "", usageErrorf("standard input gave no password")
		}
		return line, nil
	}
}

func (a *app) addTraderCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "add MEMBER TRADER", Short: "Give a member another trader",
		Example: examplesOf("traders add ALPHA ALPHA2 --cancel-on-disconnect", "traders add ALPHA ALPHA-COPY --drop-copy"),
		Args:    cobra.ExactArgs(2),
	}
	access, secret := accessFlags(cmd), a.passwordFlag(cmd)
	return a.connect(dryRunFlag(cmd), func(l *live, args []string) (err error) {
		request := admin.TraderRequest{Member: session.MemberID(args[0])}
		access(&request)
		if request.Password, err = secret(); err != nil {
			return err
		}
		return l.givePassword(request.Member, session.TraderID(args[1]), request)
	})
}

func (l *live) findTrader(id string) (memberTrader, error) {
	all, err := l.traders("")
	for _, t := range all {
		if string(t.ID) == id {
			return t, nil
		}
	}
	if err == nil {
		err = withStatus(exitRefused, fmt.Errorf("%s: there is no trader %q", session.ReasonUnknownMember, id))
	}
	return memberTrader{}, err
}

func (a *app) setTraderCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "set TRADER", Short: "Change a trader's access",
		Example: examplesOf("traders set ALPHA --rate-limit 20000", "traders set ALPHA --cancel-on-disconnect=false"),
		Args:    cobra.ExactArgs(1),
	}
	access := accessFlags(cmd)
	return a.change(cmd, func(l *live, args []string) error {
		var request admin.TraderRequest
		access(&request)
		if request == (admin.TraderRequest{}) {
			return usageErrorf("give a flag that says what to change")
		}
		return l.showOutcome(l.client.Act(l.ctx, http.MethodPost, "traders/"+url.PathEscape(args[0]), l.key, request))
	})
}

func (a *app) traderPasswordCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "password TRADER", Short: "Give a trader a new password, which logs it out",
		Example: examplesOf("traders password ALPHA"), Args: cobra.ExactArgs(1),
	}
	secret := a.passwordFlag(cmd)
	return a.connect(dryRunFlag(cmd), func(l *live, args []string) error {
		found, err := l.findTrader(args[0])
		if err != nil {
			return err
		}
		var request admin.TraderRequest
		if request.Password, err = secret(); err != nil {
			return err
		}
		return l.givePassword(found.Member, found.ID, request)
	})
}

func (l *live) setTrader(id session.TraderID, request admin.TraderRequest) (*admin.Outcome, error) {
	return l.client.Act(l.ctx, http.MethodPost, "traders/"+url.PathEscape(string(id)), "", request)
}

func (l *live) givePassword(member session.MemberID, id session.TraderID, request admin.TraderRequest) error {
	if o, err := l.setTrader(id, request); !tookEffect(o, err) {
		return l.showUndone(o, err)
	}
	t := writtenTrader{Member: member, CompID: id, Password: request.Password}
	l.saveTrader(&t)
	return l.showCredentials(t)
}

// showUndone is showOutcome for a command that would have printed a password.
func (l *live) showUndone(o *admin.Outcome, err error) error {
	switch {
	case err != nil || o.Refusal() != nil && !o.DryRun:
		return refusal(o, err)
	case o.Approval != "" && l.typed:
		l.notef("The password that you gave is not used: whoever approves gets a new one.")
	}
	return l.showOutcome(o, nil)
}

// saveTrader writes a trader's profile, if the deployment's folder is at hand.
func (l *live) saveTrader(t *writtenTrader) {
	if d, err := l.deployment(); err == nil {
		if err := d.SaveTrader(t.CompID, t.Password); err != nil {
			l.notef("The trader's profile could not be written: %v", err)
		} else {
			t.Profile = d.TraderFile(t.CompID)
		}
	}
}

func (l *live) showCredentials(traders ...writtenTrader) error {
	t := newTable("Member", "Trader", "Password", "Profile")
	for i, c := range traders {
		traders[i].Password = label(!l.typed, c.Password)
		t.add(c.Member, c.CompID, traders[i].Password, c.Profile)
	}
	return l.show(map[string][]writtenTrader{"traders": traders}, t)
}
