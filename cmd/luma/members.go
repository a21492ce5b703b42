package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/luma-fx/luma/internal/host/password"
	"github.com/luma-fx/luma/internal/web/admin"
	"github.com/luma-fx/luma/session"
)

func init() { register(sectionAdmin, (*app).membersCommand) }

func (a *app) membersCommand() *cobra.Command {
	list := a.ofMember("members", "List the members; admit, change or retire one", func(l *live, member string) error {
		members, err := view[[]admin.Member](l, "members", "member", member)
		if err != nil {
			return err
		}
		t := newTable("Member", "State", "Kind", "BIC", ">Traders on", "Name")
		for _, m := range members {
			connected := 0
			for _, trader := range m.Traders {
				connected += min(int(trader.Node), 1)
			}
			t.add(m.ID, m.State, m.Kind, m.BIC, fmt.Sprintf("%d of %d", connected, len(m.Traders)), m.Name)
		}
		return l.show(members, t)
	})
	return listing(list, "member")
}

func (l *live) admit(c *session.Admit) error {
	o, err := l.command(l.key, c)
	if !tookEffect(o, err) {
		return l.showUndone(o, err)
	}
	if o.Repeated { // If it was approved meanwhile, its traders have had their passwords from the approver.
		if all, _ := view[admin.Approvals](l, "approvals"); all.On {
			return l.showOutcome(o, nil)
		}
	}
	var traders []writtenTrader
	m := c.Member
	for _, id := range m.Traders {
		t := writtenTrader{Member: m.ID, CompID: id, Password: password.New()}
		if err := refusal(l.setTrader(id, admin.TraderRequest{Password: t.Password})); err != nil {
			return fmt.Errorf("%s is admitted, but %s has no password yet (see 'luma traders password'): %w", m.ID, id, err)
		}
		l.saveTrader(&t)
		traders = append(traders, t)
	}
	return l.showCredentials(traders...)
}
