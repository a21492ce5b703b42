package main

import (
	"cmp"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/luma-fx/luma/internal/host/password"
	"github.com/luma-fx/luma/internal/web/admin"
	"github.com/luma-fx/luma/session"
)

func init() { register(sectionAdmin, (*app).approvalsCommand) }

func (a *app) approvalsCommand() *cobra.Command {
	list := a.connect(&cobra.Command{
		Use: "approvals", Short: "List what waits for a second operator; approve it, or switch approvals on or off",
		Long: "While approvals are on, a command that moves money or changes access exits with 7, and waits until another\n" +
			"operator approves it. It lapses after 24 hours, or when the day is settled.",
		Example: examplesOf("approvals"),
	}, (*live).listRequests)
	set := func(name, short string, on bool) *cobra.Command {
		return a.change(&cobra.Command{Use: name, Short: short, Example: examplesOf("approvals " + name)},
			func(l *live, _ []string) error { return l.give(&session.SetApprovals{On: on}) })
	}
	show := a.connect(ofRequest("show", "Show all of a request, and what would come of approving it now"),
		func(l *live, args []string) error {
			r, err := view[admin.Review](l, requestPath(args[0]))
			if err != nil {
				return err
			}
			return l.show(r, newTable(strings.Join(reviewLines(&r), "\n")))
		})
	return listing(list, "approval",
		set("on", "Make a second operator approve what moves money or changes access", true),
		set("off", "Stop requiring a second operator, which one must approve", false),
		show, a.approveCommand(),
		a.declineCommand("decline", "Turn a request down"), a.declineCommand("withdraw", "Take back a request of your own"))
}

func ofRequest(name, short string) *cobra.Command {
	return &cobra.Command{Use: name + " ID", Short: short, Example: examplesOf("approvals " + name + " R12-9F3A"), Args: cobra.ExactArgs(1)}
}

func requestPath(id string) string { return "approvals/" + url.PathEscape(id) }

func (l *live) listRequests([]string) error {
	all, err := view[admin.Approvals](l, "approvals")
	if err != nil {
		return err
	}
	title := "Approvals are " + cmp.Or(label(all.On, "on"), "off") + "."
	if len(all.Waiting) == 0 {
		return l.show(all, newTable(title+" Nothing waits."))
	}
	s, err := view[admin.Status](l, "status")
	if err != nil {
		return err
	}
	t := newTable("Request", "Asked", "By", "What")
	t.title = title
	for _, r := range all.Waiting {
		t.add(r.ID, local(r.Asked, s.Timezone).Format(time.DateTime), r.AskedBy, r.What)
	}
	return l.show(all, t)
}

// reviewLines shows a request whole: an approver must not have to take any of it on trust.
func reviewLines(r *admin.Review) []string {
	lines := []string{fmt.Sprintf("%s, asked by %s: %s", r.ID, r.AskedBy, r.What)}
	for _, step := range r.Steps {
		lines = append(lines, "  "+step)
	}
	if r.Account != "" {
		lines = append(lines, r.Account)
	}
	lines = append(lines, "If it were approved now:")
	for _, e := range r.Outcome.Events {
		lines = append(lines, "  "+e.String())
	}
	if n := len(r.Outcome.Skipped); n > 0 {
		lines = append(lines, fmt.Sprintf("Passed over, as they were taken before: %d", n))
	}
	for _, sum := range r.Credits {
		lines = append(lines, fmt.Sprintf("To credit in %s: %s (deposits: %d)", sum.Currency, grouped(sum.Amount), sum.Count))
	}
	if names := slices.Concat(r.Logins, r.Traders); names != nil {
		lines = append(lines, "Whoever approves gets the new password of "+strings.Join(names, ", ")+", to hand over.")
	}
	return slices.Concat(lines, checks(&r.Outcome), cautions(&r.Outcome))
}

func checks(o *admin.Outcome) (lines []string) {
	for _, text := range o.Checks {
		lines = append(lines, "CHECK: "+text+".")
	}
	if lines != nil {
		lines = append(lines, "Import the file again to see what to run.")
	}
	return lines
}

func (a *app) declineCommand(name, short string) *cobra.Command {
	cmd := ofRequest(name, short)
	var request admin.DeclineRequest
	cmd.Flags().StringVar(&request.Reason, "reason", "", "why, as `TEXT` for the record")
	return a.change(cmd, func(l *live, args []string) error {
		return l.showOutcome(l.client.Act(l.ctx, http.MethodPost, requestPath(args[0])+"/decline", l.key, request))
	})
}

func (a *app) approveCommand() *cobra.Command {
	cmd := ofRequest("approve", "Approve another operator's request, which then takes effect")
	cmd.Long = cmd.Short + ".\nIf it gives a login or a trader a password, this command makes that password, and prints it."
	out := cmd.Flags().String("out", "", "write the profile of whoever gets a password into `DIR`")
	return a.change(cmd, func(l *live, args []string) error {
		r, err := view[admin.Review](l, requestPath(args[0]), "brief", label(!l.mayAsk(), "true"))
		if err == nil && l.mayAsk() {
			err = l.ask("Approve it?", reviewLines(&r)...)
		}
		if err != nil && !wasRefused(err) { // One that no longer waits may have been approved under this key.
			return err
		}
		request := admin.ApproveRequest{Passwords: map[string]string{}}
		for _, name := range slices.Concat(r.Logins, r.Traders) {
			request.Passwords[name] = password.New()
		}
		o, err := l.client.Act(l.ctx, http.MethodPost, requestPath(args[0])+"/approve", l.key, request)
		if errors.Is(err, admin.ErrUnknown) {
			for name, secret := range request.Passwords {
				l.notef("If it did take effect, the password of %s is now %s", name, secret)
			}
		}
		if !tookEffect(o, err) || len(request.Passwords) == 0 {
			return l.showOutcome(o, err)
		}
		return l.handOver(&r, request.Passwords, *out)
	})
}

// handOver prints the passwords that an approval has set. Their profiles go only where the approver says: the asker
// may have the deployment's folder too.
func (l *live) handOver(r *admin.Review, passwords map[string]string, dir string) error {
	l.notef("%s is approved: %s", r.ID, r.What)
	fileOf := func(name string) string { return label(dir != "", filepath.Join(dir, name+".toml")) }
	if r.Logins != nil {
		return l.showLogin(r.Logins[0], passwords[r.Logins[0]], fileOf(r.Logins[0]))
	}
	all, _ := l.traders("") // The passwords are in force, and must be shown whatever fails.
	var traders []writtenTrader
	for _, id := range r.Traders {
		t := writtenTrader{CompID: session.TraderID(id), Password: passwords[id]}
		if i := slices.IndexFunc(all, func(m memberTrader) bool { return m.ID == t.CompID }); i >= 0 {
			t.Member = all[i].Member
		}
		if dir != "" {
			if err := l.writeTrader(t, fileOf(id)); err != nil {
				l.notef("The trader's profile needs the deployment's folder, so hand over the password alone: %v", err)
			} else {
				t.Profile = fileOf(id)
			}
		}
		traders = append(traders, t)
	}
	return l.showCredentials(traders...)
}

func (l *live) writeTrader(t writtenTrader, file string) error {
	d, err := l.deployment()
	if err != nil {
		return err
	}
	return d.SaveTraderAs(t.CompID, t.Password, file)
}
