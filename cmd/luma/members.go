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
	if err := refusal(l.client.Command(l.ctx, l.key, c)); err != nil {
		return err
	}
	var traders []writtenTrader
	m := c.Member
	for _, id := range m.Traders {
		t, err := l.setTrader(id, admin.TraderRequest{Password: password.New()})
		if err != nil {
			return fmt.Errorf("%s is admitted, but %s has no password yet (see 'luma traders password'): %w", m.ID, id, err)
		}
		t.Member = m.ID
		traders = append(traders, t)
	}
	return l.showCredentials(traders...)
}
