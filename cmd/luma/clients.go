package main

import (
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/luma-fx/luma/internal/web/admin"
	"github.com/luma-fx/luma/session"
)

func init() { register(sectionServices, (*app).clientsCommand, (*app).marginCommand) }

func (a *app) clientsCommand() *cobra.Command {
	var limit int
	list := a.ofMember("clients", "List brokers' portfolios, worst first; keep their books", func(l *live, member string) error {
		c, err := view[admin.Clients](l, "clients", "member", member, "limit", strconv.Itoa(limit))
		if err != nil {
			return err
		}
		if c.Total > len(c.Portfolios) {
			l.notef("These are the worst %d of %d: raise --limit for more.", len(c.Portfolios), c.Total)
		}
		for _, s := range c.Shortfalls {
			l.notef("Warning: the close-outs of %s need %s %s, and %s is free.", s.Member, grouped(s.Needed), s.Currency, grouped(s.Free))
		}
		for _, t := range c.Terms {
			l.notef("%s has its own terms: %s.", t.Member,
				remarks(label(t.Cutoff != "", "cutoff "+t.Cutoff), label(t.Excluded != nil, fmt.Sprint("not liquid ", t.Excluded))))
		}
		return l.show(c, riskTable(c.Portfolios))
	})
	list.Flags().IntVar(&limit, "limit", 100, "list at most this many")
	return listing(list, "client", a.portfolioCommand(), a.noticesCommand(), a.importClientsCommand("import"))
}

func riskTable(portfolios []admin.Portfolio) *table {
	t := newTable("Member", "Portfolio", "Category", ">S", ">M0", ">Mx", ">PRR1", ">PRR2", "")
	for _, p := range portfolios {
		t.add(p.Member, p.Client, p.Category,
			grouped(p.Value), grouped(p.InitialMargin), grouped(p.MinimumMargin), grouped(p.PRR1), grouped(p.PRR2),
			remarks(label(p.CloseOnly, "close-only"), label(p.Deadline != "", "close-out deadline: "+p.Deadline),
				label(p.Sets, "sets"), label(p.Target != "", "target: "+grouped(p.Target)),
				label(p.First != "", strings.TrimSpace("first: "+string(p.First)+" "+grouped(p.Limit))),
				label(p.Waiting, "waits for your word"), label(p.Obstacle != "", "blocked: "+string(p.Obstacle))))
	}
	return t
}

func (a *app) portfolioCommand() *cobra.Command {
	return a.connect(&cobra.Command{
		Use: "show MEMBER PORTFOLIO", Short: "Show a portfolio's positions", Example: examplesOf("clients show GAMMA c1"), Args: cobra.ExactArgs(2),
	}, func(l *live, args []string) error {
		c, err := view[admin.Clients](l, "clients", "member", args[0], "client", args[1])
		if err != nil || len(c.Portfolios) == 0 {
			return err
		}
		t := newTable("Asset", ">Balance", ">Unsettled", ">Fees", ">Loans", ">Variation", ">Planned", ">Long %", ">Short %", "")
		for _, h := range c.Portfolios[0].Positions {
			t.add(h.Asset, grouped(h.Balance), grouped(h.Unsettled), grouped(h.Fees), grouped(h.Loans), grouped(h.Variation),
				grouped(h.Planned), h.Long, h.Short, remarks(label(h.Future, "contracts"), label(!h.Liquid, "illiquid")))
		}
		return l.show(c.Portfolios[0], riskTable(c.Portfolios[:1]), t)
	})
}

func (a *app) noticesCommand() *cobra.Command {
	var from int
	var out string
	cmd := a.ofMember("notices", "List the notices that clients have had, or save their journal", func(l *live, member string) error {
		query := []string{"member", member, "from", strconv.Itoa(from)}
		if out != "" {
			_, err := l.download(withQuery("notices.xlsx", query...), out, 0o644)
			return err
		}
		s, err := view[admin.Status](l, "status")
		if err != nil {
			return err
		}
		notices, err := view[[]admin.Notice](l, "notices", query...)
		if err != nil {
			return err
		}
		t := newTable("Member", ">Notice", "Time", "Portfolio", ">S", ">M0", ">Mx")
		for _, n := range notices {
			t.add(n.Member, n.Number, local(n.Time, s.Timezone).Format(time.DateTime), n.Client,
				grouped(n.Value), grouped(n.InitialMargin), grouped(n.MinimumMargin))
		}
		return l.show(notices, t)
	})
	cmd.Example = examplesOf("clients notices", "clients notices GAMMA --out notices.xlsx")
	cmd.Flags().IntVar(&from, "from", 1, "the first notice's `NUMBER`; a list has at most 1,000 of each broker")
	cmd.Flags().StringVar(&out, "out", "", "save them all as an xlsx `FILE`")
	return cmd
}

func (a *app) marginCommand() *cobra.Command {
	set := a.fromFile("set", "Take on the [margin] of a market file, at once", "margin set market.toml",
		func(m *session.Market) []session.Command {
			if m.Margin == nil {
				return nil
			}
			return []session.Command{&session.SetMargin{Rules: *m.Margin}}
		})
	cmd := parent("margin", "Change the liquid list and the other rules of client margin", set)
	cmd.Example = set.Example
	return cmd
}
