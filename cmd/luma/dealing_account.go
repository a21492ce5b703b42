package main

import (
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/luma-fx/luma/internal/files/textfile"
	"github.com/luma-fx/luma/internal/reports/accountstatement"
	"github.com/luma-fx/luma/internal/reports/auditkey"
	"github.com/luma-fx/luma/internal/web/admin"
	"github.com/luma-fx/luma/internal/web/paging"
	"github.com/luma-fx/luma/session"
)

// ofAccount makes a command about one dealing account. The account's own login need not name it.
func (a *app) ofAccount(name, short string, run func(l *live, query ...string) error, examples ...string) *cobra.Command {
	return a.connect(&cobra.Command{
		Use: name + " [MEMBER ACCOUNT]", Short: short, Example: examplesOf(examples...),
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 0 && len(args) != 2 {
				return usageErrorf("name the dealer and the account or, with the account's own login, neither")
			}
			return nil
		},
	}, func(l *live, args []string) error {
		args = append(args, "", "")
		return run(l, "member", args[0], "account", args[1])
	})
}

func (a *app) showAccountCommand() *cobra.Command {
	return a.ofAccount("show", "Show an account's figures, quotes, positions and orders", func(l *live, query ...string) error {
		account, err := view[admin.DealingAccount](l, "dealing/account", query...)
		if err != nil {
			return err
		}
		quotes := newTable("Instrument", ">Bid", ">Ask", "")
		for _, q := range account.Quotes {
			quotes.add(q.Instrument, grouped(q.Bid), grouped(q.Ask), label(!q.Live, "no quote now"))
		}
		positions := newTable("Position", "Instrument", "Side", ">Quantity", ">Opened at", ">Now", ">Profit", ">Stop-loss", ">Take-profit", "")
		for _, p := range account.Positions {
			positions.add(p.ID, p.Instrument, p.Side, lots(p.Qty), grouped(p.OpenPrice), grouped(p.Price), grouped(p.Profit),
				grouped(p.StopLoss), grouped(p.TakeProfit), label(p.Aged, "older than 30 days"))
		}
		orders := newTable("Order", "Instrument", "Side", ">Quantity", "Type", ">Price", ">Stop", ">Stop-loss", ">Take-profit", "Fill", "Expires")
		for _, o := range account.Orders {
			orders.add(o.ID, o.Instrument, o.Side, lots(o.Qty), o.Type, grouped(o.Price), grouped(o.Stop), grouped(o.StopLoss),
				grouped(o.TakeProfit), o.Fill, label(!o.Expires.IsZero(), o.Expires.Format(time.RFC3339)))
		}
		tables := []*table{figuresTable(account.AccountFigures), quotes, positions, orders}
		return l.show(account, slices.DeleteFunc(tables, func(t *table) bool { return len(t.rows) == 1 })...)
	}, "dealing show DELTA a1")
}

func daysFlags(cmd *cobra.Command, from, to *string) {
	cmd.Flags().StringVar(from, "from", "", "the first `DATE`")
	cmd.Flags().StringVar(to, "to", "", "the last `DATE`")
}

func (a *app) historyCommand() *cobra.Command {
	var from, to string
	var limit int
	cmd := a.ofAccount("history", "List what has happened to an account lately", func(l *live, query ...string) error {
		status, err := view[admin.Status](l, "status")
		if err != nil {
			return err
		}
		page, err := view[paging.Page[accountstatement.Line]](l, "dealing/history", append(query, "from", from, "to", to, "limit", strconv.Itoa(limit))...)
		if err != nil {
			return err
		}
		if page.Total > len(page.Rows) {
			l.notef("These are the latest %d: raise --limit, or give --from and --to.", len(page.Rows))
		}
		slices.Reverse(page.Rows)
		return l.show(page.Rows, linesTable(page.Rows, status.Timezone))
	}, "dealing history DELTA a1", "dealing history DELTA a1 --from 2026-12-01 --to 2026-12-23")
	daysFlags(cmd, &from, &to)
	cmd.Flags().IntVar(&limit, "limit", 100, "list at most this many")
	return cmd
}

func linesTable(lines []accountstatement.Line, zone string) *table {
	t := newTable("Time", ">Entry", "What", "Deal", ">Price", ">Exchange", ">Markup", ">Change", ">Balance", "")
	for i := range lines {
		l := &lines[i]
		t.add(local(l.Time, zone).Format(time.DateTime), label(l.Entry != 0, fmt.Sprint(l.Entry)), l.Kind,
			strings.TrimSpace(label(l.Qty != 0, l.Side+" "+lots(l.Qty))+" "+string(l.Instrument)), grouped(l.Price),
			label(l.ExchangeBid != "", grouped(l.ExchangeBid)+" / "+grouped(l.ExchangeAsk)), l.Markup, grouped(l.Change), grouped(l.Balance), lineRemarks(l))
	}
	return t
}

func lineRemarks(l *accountstatement.Line) string {
	named := func(name string, f session.Figure) string { return label(f != "", name+" "+grouped(f)) }
	all := []string{
		label(l.Cause != "client", l.Cause), label(l.By != "" && l.By != "client", "by the "+l.By), string(l.Reason),
		label(l.Order != "", "order "+string(l.Order)), label(l.Corrects != 0, fmt.Sprint("of entry ", l.Corrects)), named("was", l.Was),
		label(l.Slippage != "", "slippage "+grouped(l.Slippage)+" AMD"), named("conversion rate", l.Rate),
		named("stop", l.Stop), named("sl", l.StopLoss), named("tp", l.TakeProfit), named("equity", l.Equity), named("margin", l.Margin),
		label(l.Nights != 0, fmt.Sprint("nights: ", l.Nights)), label(l.Earlier, "the last quote before"), l.Text,
	}
	for _, c := range l.Changes {
		all = append(all, changeWords(c)+label(c.Waits, " from the next opening"))
	}
	return remarks(all...)
}

func (a *app) statementCommand() *cobra.Command {
	var from, to, out, language string
	cmd := a.ofAccount("statement", "Save an account's statement, signed by the exchange; by default of this month", func(l *live, query ...string) error {
		path, query := "dealing/statement", append(query, "from", from, "to", to)
		switch ending := strings.ToLower(filepath.Ext(out)); {
		case ending == ".html":
			path, query = path+".html", append(query, "lang", language)
		case ending != ".json":
			return usageErrorf("--out %s: the name must end in .json, for the signed file, or in .html, for a page to read and print", out)
		case language != "":
			return usageErrorf("--lang is for a page: give --out a name that ends in .html")
		}
		if _, err := l.download(withQuery(path, query...), out, 0o600); err != nil {
			return err
		}
		return l.show(map[string]string{"file": out}, newTable("Saved "+out))
	}, "dealing statement DELTA a1", "dealing statement DELTA a1 --from 2026-12-01 --to 2026-12-23 --out statement.html --lang hy")
	daysFlags(cmd, &from, &to)
	cmd.Flags().StringVar(&out, "out", "statement.json", "the `FILE`: .json is signed, and .html is a page to read, with no signature")
	cmd.Flags().StringVar(&language, "lang", "", "the page's language: hy, en or ru")
	return cmd
}

// statementLimit is above the size of a statement with the most lines.
const statementLimit textfile.Limit = 128

func (a *app) verifyStatementCommand() *cobra.Command {
	var keyFile string
	cmd := &cobra.Command{
		Use: "verify FILE --key FILE", Short: "Check that an account's statement is the exchange's, and adds up",
		Example: examplesOf("dealing verify statement.json --key audit.pub"), Args: cobra.ExactArgs(1),
		RunE: func(_ *cobra.Command, args []string) error {
			if keyFile == "" {
				return usageErrorf("give the exchange's public key, as in --key audit.pub")
			}
			key, err := auditkey.LoadPublic(keyFile)
			if err != nil {
				return err
			}
			name, file, err := a.load(args[0], statementLimit)
			if err != nil {
				return err
			}
			s, retired, err := accountstatement.Verify(file, key)
			if err != nil {
				return fmt.Errorf("%s: %w", name, err)
			}
			if retired != nil {
				a.notef("CHECK: it is signed with a key that was retired at %s, and a thief of that could have forged it: fetch it again.", retired.Time)
			}
			return a.show(map[string]any{"verified": true, "retired_key": retired != nil, "statement": s}, linesTable(s.Lines, s.Timezone),
				newTable(fmt.Sprintf("Verified: the exchange signed this statement of %s at %s, from %s to %s. The balance went from %s to %s %s.",
					s.Account, s.Dealer, s.From, s.To, grouped(s.Opening), grouped(s.Closing), s.Currency)),
				newTable(fmt.Sprintf("It was issued at %s %s, and has nothing that happened later.",
					local(s.Issued, s.Timezone).Format(time.DateTime), s.Timezone)))
		},
	}
	cmd.Flags().StringVar(&keyFile, "key", "", "the `FILE` with the exchange's public key")
	return cmd
}
