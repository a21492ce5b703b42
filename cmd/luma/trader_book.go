package main

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/luma-fx/luma/internal/fix/client"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/session"
)

func (t *terminal) bookCommand() *cobra.Command {
	var depth int
	var watch bool
	cmd := &cobra.Command{
		Use:     "book INSTRUMENT",
		Short:   "Show an instrument's book and the day's figures, once or as they change",
		Long:    "Show the book from the market-data feed, which leaves the trader's own FIX session alone.\nWith --watch it is shown again at most ten times a second.",
		Example: "  luma trader book USD/AMD\n  luma trader book USD/AMD --watch --depth 5",
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if depth < 1 {
				return usageErrorf("--depth must be at least 1")
			}
			return withTraderStatus(t.book(cmd.Context(), symbolArg(args[0]), depth, watch))
		},
	}
	cmd.Flags().IntVar(&depth, "depth", 10, "how many prices to show on each side")
	cmd.Flags().BoolVar(&watch, "watch", false, "show the book again when it changes, until interrupted")
	return cmd
}

// redrawPause keeps a busy book readable. The changes within it are shown together.
const redrawPause = 100 * time.Millisecond

func (t *terminal) book(ctx context.Context, instrument session.Symbol, depth int, watch bool) error {
	config, err := t.config()
	if err != nil {
		return err
	}
	first, cancel := t.bounded(ctx)
	defer cancel()
	watcher, err := client.Watch(first, config, instrument)
	if err != nil {
		return err
	}
	defer watcher.Close()
	book, err := watcher.Next(first)
	if !watch && err == nil {
		return t.showPublicBook(book, depth, "")
	}
	between := "\n"
	if isTerminal(t.stdout) {
		between = "\x1b[H\x1b[2J" // clears the screen
	}
	for ; err == nil; book, err = watcher.Next(ctx) {
		if err := t.showPublicBook(book, depth, between); err != nil {
			return err
		}
		time.Sleep(redrawPause)
	}
	if watch && ctx.Err() != nil {
		return nil
	}
	return err
}

func isTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	if !ok {
		return false
	}
	info, err := file.Stat()
	return err == nil && info.Mode()&os.ModeCharDevice != 0
}

type publicBook struct {
	Instrument session.Symbol `json:"instrument"`
	Bids       []publicLevel  `json:"bids"`
	Asks       []publicLevel  `json:"asks"`
	Last       string         `json:"last,omitempty"`
	Open       string         `json:"open,omitempty"`
	High       string         `json:"high,omitempty"`
	Low        string         `json:"low,omitempty"`
	VWAP       string         `json:"vwap,omitempty"`
	Volume     json.Number    `json:"volume,omitempty"`
}

type publicLevel struct {
	Price string      `json:"price"`
	Qty   session.Qty `json:"qty"`
}

func (t *terminal) showPublicBook(b client.Book, depth int, before string) error {
	bids, asks := b.Bids[:min(depth, len(b.Bids))], b.Asks[:min(depth, len(b.Asks))]
	// The feed does not give the tick, so prices get the decimals that the finest of them needs.
	decimals := max(2, b.Last.Price.Decimals(), b.High.Decimals(), b.Low.Decimals(), b.VWAP.Decimals())
	price := func(p session.Price) string {
		if p == 0 {
			return ""
		}
		return p.Format(decimals)
	}
	for _, side := range [][]client.Level{bids, asks} {
		for _, l := range side {
			decimals = max(decimals, l.Price.Decimals())
		}
	}
	levels := func(side []client.Level) []publicLevel {
		shown := make([]publicLevel, len(side))
		for i, l := range side {
			shown[i] = publicLevel{price(l.Price), l.Qty}
		}
		return shown
	}
	book := publicBook{
		Instrument: b.Instrument, Bids: levels(bids), Asks: levels(asks), Last: price(b.Last.Price),
		Open: price(b.Open), High: price(b.High), Low: price(b.Low), VWAP: price(b.VWAP),
		Volume: json.Number(b.Volume),
	}
	if t.json {
		return t.printJSON(book)
	}
	_, err := fmt.Fprintf(t.stdout, "%s%s\n\n%s", before, book.summary(), book.ladder())
	return err
}

func (b publicBook) summary() string {
	parts := []string{string(b.Instrument)}
	for _, figure := range [][2]string{
		{"last", b.Last}, {"open", b.Open}, {"high", b.High}, {"low", b.Low}, {"VWAP", b.VWAP}, {"volume", string(b.Volume)},
	} {
		if figure[1] != "" {
			parts = append(parts, figure[0]+" "+money.Grouped(figure[1]))
		}
	}
	return strings.Join(parts, "  ")
}

func (b publicBook) ladder() *table {
	cells := func(side []publicLevel, i int) (price, qty string) {
		if i >= len(side) {
			return "", ""
		}
		return side[i].Price, lots(side[i].Qty)
	}
	ladder := newTable(">BID QTY", ">BID", ">ASK", ">ASK QTY")
	for i := range max(len(b.Bids), len(b.Asks)) {
		bid, bidQty := cells(b.Bids, i)
		ask, askQty := cells(b.Asks, i)
		ladder.add(bidQty, bid, ask, askQty)
	}
	return ladder
}
