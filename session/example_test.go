package session_test

import (
	"fmt"
	"log"

	"github.com/luma-fx/luma/session"
)

// A day with one trade, from the deposits to the payments.
func Example() {
	usd := session.DefaultInstrument()
	usd.Symbol, usd.Tick = "USD/AMD", 100 // 0.01 drams
	exchange, err := session.NewAt(session.Market{
		MaxOpenOrders: 100,
		Instruments:   []session.Instrument{usd},
		Members: []session.Member{
			{ID: "ALPHA", Traders: []session.TraderID{"ALPHA"}},
			{ID: "BETA", Traders: []session.TraderID{"BETA"}},
		},
	}, session.NewestEdition())
	if err != nil {
		log.Fatal(err)
	}
	for _, command := range []session.Command{
		&session.Open{Date: 2026_12_21},
		&session.Deposit{Member: "ALPHA", Currency: "AMD", Amount: "2000000"},
		&session.Deposit{Member: "BETA", Currency: "USD", Amount: "5000"},
		&session.Advance{To: session.Trading},
		&session.Order{Member: "BETA", ID: "b1", Instrument: "USD/AMD", Side: session.Sell, Qty: 5000, Price: 387_5000},
		&session.Order{Member: "ALPHA", ID: "a1", Instrument: "USD/AMD", Side: session.Buy, Qty: 5000, Price: 392_0000},
		&session.Order{Member: "ALPHA", ID: "a1", Instrument: "USD/AMD", Side: session.Buy, Qty: 5000, Price: 388_0000},
		&session.Advance{To: session.PostTrading},
		&session.Advance{To: session.Closed},
		&session.Settle{},
	} {
		for _, event := range exchange.Apply(0, command) {
			switch e := event.(type) {
			case *session.Rejected:
				fmt.Println(e)
			case *session.Trade:
				fmt.Println(e.Buy.Member, "buys", e.Qty, "from", e.Sell.Member, "at", e.Price)
			case *session.Payment:
				fmt.Println("pay", e.Member, e.Amount.Format(e.Currency), e.Currency)
			}
		}
	}
	// Output:
	// spread: 392.00 is above 391.37, the best ask 387.50 plus 1%
	// ALPHA buys 5000 from BETA at 387.50
	// pay ALPHA 62500.00 AMD
	// pay ALPHA 5000.00 USD
	// pay BETA 1937500.00 AMD
}

// The exchange uses its events again, so a program keeps clones.
func ExampleClone() {
	usd := session.DefaultInstrument()
	usd.Symbol = "USD/AMD"
	usd.Tick, _ = session.ParsePrice("0.01")
	exchange, err := session.NewAt(session.Market{MaxOpenOrders: 1, Instruments: []session.Instrument{usd}}, session.NewestEdition())
	if err != nil {
		log.Fatal(err)
	}
	var kept []session.Event
	for _, symbol := range []session.Symbol{"EUR/AMD", "GBP/AMD"} {
		kept = append(kept, session.Clone(exchange.Apply(0, &session.Halt{Instrument: symbol})[0]))
	}
	fmt.Println(kept[0])
	fmt.Println(kept[1])
	// Output:
	// unknown_instrument: "EUR/AMD" is not traded here
	// unknown_instrument: "GBP/AMD" is not traded here
}
