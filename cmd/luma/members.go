package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/luma-fx/luma/internal/files/script"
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
	return listing(list, "member",
		a.actionThen("admit", "admit", "Admit a member, and give each of its traders a password",
			[]string{`members admit EPSILON --name "Epsilon Bank" --kind bank --bic EPSXAM20 --accounts AMD:900050000001,USD:900050000002`},
			(*live).admit),
		a.action("change", "change-member", "Change a member's name, kind or bank details", "members change BETA --accounts USD:900020000009"),
		a.action("suspend", "suspend", "Bar a member, and cancel its orders", "members suspend BETA"),
		a.action("reinstate", "reinstate", "Lift a member's suspension", "members reinstate BETA"),
		a.action("retire", "retire", "End a membership for good; its money is paid out when the day settles", "members retire DELTA"))
}

func (l *live) admit(line script.Line) error {
	if err := refusal(l.client.Command(l.ctx, l.key, line.Command)); err != nil {
		return err
	}
	var traders []writtenTrader
	m := line.Command.(*session.Admit).Member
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
