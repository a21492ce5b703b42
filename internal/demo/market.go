package demo

import (
	"bytes"
	_ "embed"
	"slices"
	"text/template"

	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/session"
)

// A firm is a made-up member.
type firm struct {
	ID                       session.MemberID
	Name, Kind, BIC, Account string
}

const (
	makerID session.MemberID = "OMEGA" // quotes both sides all day
	guestID session.MemberID = "GUEST" // is left to a visitor of the live market

	timezone    = "Asia/Yerevan"
	openingBand = 5 * money.OnePercent
)

var (
	firms = []firm{
		{"ALPHA", "«Ալֆա օրինակ բանկ» ՓԲԸ", "bank", "ALFXAM20", "90001000000"},
		{"BETA", "Beta Example Bank", "bank", "BETXAM20", "90002000000"},
		{"GAMMA", "Gamma Example Securities", "investment-firm", "GAMXAM20", "90003000000"},
		{dealerID, "Delta Example Dealer", "dealer", "DELXAM20", "90004000000"},
		{"SIGMA", "Sigma Example Bank", "bank", "SIGXAM20", "90005000000"},
		{makerID, "Omega Example Bank", "bank", "OMGXAM20", "90006000000"},
	}
	guest = firm{guestID, "Guest Example Dealer", "dealer", "GSTXAM20", "90007000000"}
)

//go:embed market.toml.tmpl
var marketTemplate string

// marketFile returns a market whose bands lie around the plan's opening prices.
func marketFile(plan Plan, members []firm) ([]byte, error) {
	var instruments []session.Instrument
	for _, l := range listings {
		instruments = append(instruments, session.Instrument{
			Symbol: l.symbol, Tick: l.tick, Band: openingBand, Reference: plan.Moves[l.symbol].Open,
		})
	}
	ticks := func(n int, tick session.Price) session.Price { return session.Price(n) * tick }
	var text bytes.Buffer
	err := template.Must(template.New("").Funcs(template.FuncMap{"ticks": ticks}).Parse(marketTemplate)).
		Execute(&text, map[string]any{"Instruments": instruments, "Members": members, "Timezone": timezone, "Live": slices.Contains(members, guest)})
	return text.Bytes(), err
}

// deposits returns what a member pays in each morning: its stock of each currency, and the drams to buy as much again.
func deposits(id session.MemberID, plan Plan) (all []session.Deposit) {
	times := session.Qty(1)
	if id == makerID || id == dealerID {
		times = 4
	}
	var drams session.Amount
	for _, l := range listings {
		stock := times * l.stock
		drams += money.Cost(stock, plan.Moves[l.symbol].Open)
		all = append(all, session.Deposit{Member: id, Currency: l.symbol.Currency(), Amount: session.Figure(stock.String())})
	}
	return append(all, session.Deposit{Member: id, Currency: money.AMD, Amount: session.Figure(drams.Format(money.AMD))})
}
