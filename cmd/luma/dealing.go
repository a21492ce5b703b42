package main

import (
	"cmp"
	"fmt"
	"net/http"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/luma-fx/luma/internal/dealing"
	"github.com/luma-fx/luma/internal/files/dealerfile"
	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/reports/accountstatement"
	"github.com/luma-fx/luma/internal/web/admin"
	"github.com/luma-fx/luma/internal/web/paging"
	"github.com/luma-fx/luma/session"
)

func init() { register(sectionServices, (*app).dealingCommand) }

func (a *app) dealingCommand() *cobra.Command {
	cmd := a.ofDealer("dealing", "Show what currency dealers' clients hold beside what is covered; keep groups and accounts", showDealers)
	cmd.Example = examplesOf("dealing", "dealing DELTA --json")
	cmd.AddCommand(a.dealingGroupsCommand(), a.dealingAccountsCommand(), a.importDealingCommand(),
		a.accountLoginCommand(), a.showAccountCommand(), a.historyCommand(), a.statementCommand(), a.verifyStatementCommand())
	return cmd
}

func (a *app) ofDealer(name, short string, show func(*live, []admin.Dealer) error) *cobra.Command {
	return a.ofMember(name, short, func(l *live, member string) error {
		dealers, err := view[[]admin.Dealer](l, "dealing", "member", member)
		if err != nil {
			return err
		}
		if len(dealers) == 0 {
			l.notef("There is no dealing group yet: 'luma dealing group' makes one.")
		}
		return show(l, dealers)
	})
}

func showDealers(l *live, dealers []admin.Dealer) error {
	counts := newTable("Dealer", ">Groups", ">Accounts", ">Margin calls", ">No cover", ">Old swap-free positions")
	held := newTable("Dealer", "Instrument", ">Clients long", ">Clients short", ">Net", ">Covered", ">Not covered")
	for _, d := range dealers {
		counts.add(d.Member, len(d.Groups), grouped(strconv.Itoa(d.Accounts)), d.MarginCalls, d.NoCover, d.Aged)
		for _, e := range d.Exposures {
			held.add(d.Member, e.Instrument, grouped(e.Long.String()), grouped(e.Short.String()), grouped(e.Net.String()), grouped(e.Covered), grouped(e.Open))
		}
		for _, s := range d.Shortfalls {
			l.notef("Warning: after a move of %s%%, the stop-outs of %s would need %s %s, and %s is free (accounts: %d).",
				dealing.Stress, d.Member, grouped(s.Needed), s.Currency, grouped(s.Free), s.Accounts)
		}
	}
	return l.show(dealers, counts, held)
}

func (a *app) dealingGroupsCommand() *cobra.Command {
	cmd := a.ofDealer("groups", "List the groups' conditions", func(l *live, dealers []admin.Dealer) error {
		groups := []admin.Conditions{}
		for _, d := range dealers {
			groups = append(groups, d.Groups...)
		}
		return l.show(groups, conditionTables(groups...)...)
	})
	cmd.Example = examplesOf("dealing groups", "dealing groups DELTA --json")
	return cmd
}

func conditionTables(groups ...admin.Conditions) []*table {
	own := newTable("Dealer", "Group", "Accounting", "Execution", ">Leverage", ">Call %", ">Stop-out %", "Carry", "Negative balance", ">Orders", "")
	terms := newTable("Group", "Instrument", ">Markup", "Margin", ">Buy %", ">Sell %", ">Hedged %", ">Stops", ">Freeze", ">Commission %",
		"Swap", ">Long", ">Short", "Triple", ">Spread %", "")
	waiting := newTable("Group", "From the next opening")
	for _, g := range groups {
		own.add(g.Dealer, g.ID, g.Accounting, g.Execution, g.MaxLeverage, g.MarginCall, g.StopOut, g.Carry, g.NegativeBalance, g.MaxOrders,
			remarks(label(g.PendingMargin, "pending orders hold margin"), label(g.Execution == "request", fmt.Sprintf("quotes hold %d s", g.QuoteSeconds))))
		for _, t := range g.Instruments {
			terms.add(g.ID, t.Symbol, t.Markup, strings.TrimSpace(t.Margin+" "+string(t.InitialMargin)), t.BuyMargin, t.SellMargin, t.Hedged,
				t.StopsLevel, t.FreezeLevel, t.Commission, t.Swap, t.SwapLong, t.SwapShort, t.TripleDay, t.MaxSpread, label(t.CloseOnly, "close-only"))
		}
		for _, c := range g.Waiting {
			waiting.add(g.ID, changeWords(c))
		}
	}
	if len(waiting.rows) == 1 {
		return []*table{own, terms}
	}
	return []*table{own, terms, waiting}
}

func changeWords(c accountstatement.Change) string {
	return strings.TrimSpace(fmt.Sprintf("%s %s: %s%s", c.Instrument, c.Key, label(c.From != "", c.From+" to "), c.To+label(c.To == "", "none")))
}

func (a *app) dealingAccountsCommand() *cobra.Command {
	var limit int
	var group, standing, search string
	cmd := a.ofMember("accounts", "List the accounts, nearest to a stop-out first", func(l *live, member string) error {
		page, err := view[paging.Page[admin.AccountFigures]](l, "dealing/accounts",
			"member", member, "group", group, "standing", standing, "q", search, "limit", strconv.Itoa(limit))
		if err != nil {
			return err
		}
		if page.Total > len(page.Rows) {
			l.notef("These are the first %d of %d: raise --limit, or narrow them with --search.", len(page.Rows), page.Total)
		}
		return l.show(page, figuresTable(page.Rows...))
	})
	cmd.Example = examplesOf("dealing accounts", "dealing accounts DELTA --standing margin-call")
	cmd.Flags().IntVar(&limit, "limit", 100, "list at most this many")
	cmd.Flags().StringVar(&group, "group", "", "only those of this `GROUP`")
	cmd.Flags().StringVar(&standing, "standing", "", "only those with a margin-call, with no-cover, or with an aged swap-free position")
	cmd.Flags().StringVar(&search, "search", "", "only those that have these `WORDS`")
	return cmd
}

func figuresTable(accounts ...admin.AccountFigures) *table {
	t := newTable("Dealer", "Account", "Group", "Currency", ">Balance", ">Equity", ">Margin", ">Free margin", ">Level %", ">Loss to stop-out", "")
	for _, a := range accounts {
		t.add(a.Member, a.Account, a.Group, a.Currency, grouped(a.Balance), grouped(a.Equity), grouped(a.Margin), grouped(a.Free),
			grouped(a.Level), grouped(a.Room),
			remarks(label(a.Standing != "good", a.Standing), label(a.NoCover, "no cover"), label(a.Blocked, "blocked"),
				label(a.CloseOnly, "close-only"), label(a.SwapFree, "swap-free"), label(a.Aged > 0, fmt.Sprint("older than 30 days: ", a.Aged)),
				label(a.NextLeverage != 0, fmt.Sprint("leverage from the next opening: ", a.NextLeverage))))
	}
	return t
}

func (a *app) importDealingCommand() *cobra.Command {
	cmd := a.importer("import MEMBER FILE", "Set up a currency dealer's accounts or groups from a sheet, or its groups from a market file", importDealing,
		"dealing import DELTA accounts.xlsx --dry-run", "dealing import DELTA groups.csv")
	cmd.Args = cobra.ExactArgs(2)
	return cmd
}

func importDealing(i *importing) error {
	members, err := view[[]admin.Member](i.live, "members", "member", i.args[0])
	if err != nil {
		return err
	}
	if len(members) != 1 {
		return usageErrorf("name one member")
	}
	file, err := dealerfile.Read(i.name, i.data, members[0].ID)
	if err != nil {
		return err
	}
	if err := i.commit(file.Command, 1); err != nil {
		return err
	}
	t := newTable(i.name)
	for _, line := range file.Summary {
		t.add(line)
	}
	i.ignored = file.Notes
	return showImport(i, file.Summary, t, nil, i.tense("It is imported.", "It would be imported."))
}

func (a *app) accountLoginCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "login MEMBER ACCOUNT", Short: "Give an account's client a login, named MEMBER.ACCOUNT, or with --reset a new password",
		Example: examplesOf("dealing login DELTA a1", "dealing login DELTA a1 --reset"), Args: cobra.ExactArgs(2),
	}
	secret := a.passwordFlag(cmd)
	again := cmd.Flags().Bool("reset", false, "if the login exists already: give it a new password, in place of the old one")
	return a.connect(dryRunFlag(cmd), func(l *live, args []string) error {
		account, errAccount := view[admin.DealingAccount](l, "dealing/account", "member", args[0], "account", args[1])
		status, errStatus := view[admin.Status](l, "status")
		if err := cmp.Or(errAccount, errStatus); err != nil {
			return err
		}
		name, request := venue.ClientLoginPrefix(account.Member)+string(account.Account), admin.LoginRequest{New: !*again}
		path := "client-" + loginPath(name)
		if !*again {
			request.Holds = account.Account
		}
		if status.Login.Role == venue.Operator {
			if path = loginPath(name); !*again {
				request.Role, request.Member = venue.AccountRole, account.Member
			}
		}
		var err error
		if request.Password, err = secret(); err != nil {
			return err
		}
		o, err := l.client.Act(l.ctx, http.MethodPost, path, l.key, request)
		exists := err == nil && o.Refusal() != nil && o.Events[0].Get("reason") == string(session.ReasonDuplicateID)
		if err = l.showPassword(o, err, name, request.Password, l.profileFor(name)); exists {
			return fmt.Errorf("%w: to give it a new password, add --reset", err)
		}
		return err
	})
}
