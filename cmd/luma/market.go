package main

import (
	"errors"
	"fmt"
	"strconv"
	"time"

	"github.com/spf13/cobra"

	"github.com/luma-fx/luma/internal/web/admin"
)

func init() {
	register(sectionLook, (*app).bookCommand, (*app).ordersCommand, (*app).tradesCommand)
	register(sectionAdmin, (*app).instrumentsCommand)
}

func (a *app) bookCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "book [SYMBOL]", Short: "Show the order books, or the post-trading queues",
		Example: examplesOf("book", "book USD/AMD --depth 20"),
	}
	depth := cmd.Flags().Int("depth", 10, "how many prices a side")
	symbol := argOrFlag(cmd, "instrument", "SYMBOL")
	return a.connect(cmd, func(l *live, _ []string) error {
		m, err := view[admin.Market](l, "market", "instrument", *symbol, "depth", strconv.Itoa(*depth))
		if err != nil {
			return err
		}
		var tables []*table
		for _, i := range m.Instruments {
			t := newTable(">Orders", ">Buying", ">"+string(i.Symbol), ">Selling", ">Orders")
			t.title = fmt.Sprintf("%s%s: last %s, VWAP %s, volume %s", i.Symbol, label(i.Halted, " (halted)"),
				grouped(i.Trading.Last), grouped(i.Trading.VWAP), grouped(i.Trading.Volume))
			for n := range i.Asks {
				ask := i.Asks[len(i.Asks)-1-n]
				t.add("", "", ask.Price, lots(ask.Qty), ask.Orders)
			}
			for _, bid := range i.Bids {
				t.add(bid.Orders, lots(bid.Qty), bid.Price, "", "")
			}
			tables = append(tables, t)
		}
		return l.show(m, tables...)
	})
}

func (a *app) ordersCommand() *cobra.Command {
	var symbol string
	var limit int
	cmd := a.ofMember("orders", "List open orders", func(l *live, member string) error {
		open, err := view[admin.Orders](l, "orders", "member", member, "instrument", symbol, "limit", strconv.Itoa(limit))
		if err != nil {
			return err
		}
		t := newTable(">Order", "Member", "Trader", "Id", "Instrument", "Side", ">Qty", ">Filled", ">Price", "Status", "")
		for _, o := range open.Orders {
			t.add(o.Number, o.Member, o.Trader, o.ID, o.Instrument, o.Side, lots(o.Qty), lots(o.Filled), o.Price, o.Status,
				remarks(label(o.Stop != "", "stop "+string(o.Stop)), label(o.Visible != 0, "shows "+lots(o.Visible)),
					label(o.To != "", "to "+string(o.To)), label(o.Account != "", "account "+o.Account)))
		}
		if open.More {
			l.notef("There are more: raise --limit, or name a member.")
		}
		return l.show(open, t)
	})
	cmd.Flags().StringVar(&symbol, "instrument", "", "only those in `SYMBOL`")
	cmd.Flags().IntVar(&limit, "limit", 1000, "list at most this many")
	return cmd
}

func (a *app) tradesCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "trades [SYMBOL]", Short: "List today's latest trades, or all of a member's or of a day",
		Example: examplesOf("trades", "trades USD/AMD --limit 100", "trades --member ALPHA --date 2026-12-21"),
		Args:    cobra.MaximumNArgs(1),
	}
	limit := cmd.Flags().Int("limit", 20, "list at most this many; with --member or --date the default is all")
	member := cmd.Flags().String("member", "", "only this `MEMBER`'s")
	date := cmd.Flags().String("date", "", "those of this `DATE`, open or settled")
	return a.connect(cmd, func(l *live, args []string) error {
		s, err := view[admin.Status](l, "status")
		if err != nil {
			return err
		}
		search := *member+*date != ""
		most := label(!search || cmd.Flags().Changed("limit"), strconv.Itoa(*limit))
		latest, err := l.trades(most, "instrument", optionalArg(args), "member", *member, "date", *date)
		if err != nil {
			return err
		} else if search && latest.Date+string(latest.Member) == "" {
			return errors.New("the node's release cannot choose trades by member or date")
		}
		t := newTable(">Trade", "Time", "Instrument", ">Price", ">Qty", "Buyer", "Seller", "Session")
		for _, trade := range latest.Trades {
			t.add(trade.Number, local(trade.Time, s.Timezone).Format(time.TimeOnly), trade.Instrument, trade.Price, lots(trade.Qty),
				trade.Buyer, trade.Seller, remarks(trade.Session, label(trade.Addressed, "addressed")))
		}
		return l.show(latest.Trades, t)
	})
}

// trades asks for at most so many, or with no limit for one page after another.
func (l *live) trades(limit string, query ...string) (all admin.Trades, err error) {
	all, err = view[admin.Trades](l, "trades", append(query, "limit", limit)...)
	for err == nil && all.More && limit == "" && len(all.Trades) > 0 {
		var page admin.Trades
		before := fmt.Sprint(all.Trades[len(all.Trades)-1].Number)
		page, err = view[admin.Trades](l, "trades", append(query, "date", all.Date, "before", before)...)
		all.Trades, all.More = append(all.Trades, page.Trades...), page.More
	}
	return all, err
}

func (a *app) instrumentsCommand() *cobra.Command {
	list := a.connect(&cobra.Command{
		Use: "instruments", Short: "List the instruments; add one, or change its parameters", Example: examplesOf("instruments"),
	}, func(l *live, _ []string) error {
		m, err := view[admin.Market](l, "market", "depth", "0")
		if err != nil {
			return err
		}
		t := newTable("Instrument", ">Tick", ">Lots of", ">Most", ">Fee %", ">Spread %", ">Band %", ">Reference", ">Mark",
			">Mark qty", ">Guard qty", "")
		for _, i := range m.Instruments {
			t.add(i.Symbol, i.Tick, lots(i.LotMultiple), lots(i.MaxQty), i.Fee, i.Spread, i.Band, grouped(i.Reference), grouped(i.Mark),
				label(i.MarkQty != 0, lots(i.MarkQty)), label(i.GuardQty != 0, lots(i.GuardQty)), label(i.Halted, "halted"))
			if next := i.NextDay; next != nil {
				t.add("", next.Tick, lots(next.LotMultiple), lots(next.MaxQty), next.Fee, "", "", "", "", "", "", "from the next day")
			}
		}
		for _, warning := range m.Warnings {
			l.notef("Warning: %s.", warning)
		}
		return l.show(m.Instruments, t)
	})
	return listing(list, "instrument")
}
