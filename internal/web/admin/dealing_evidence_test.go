package admin_test

import "testing"

// These tests are about what a client can prove of its dealer, and what it cannot find out about it.

func TestAChangeOfAnAccountsLoginStandsInItsHistory(t *testing.T) {
	x := startDealing(t)
	x.ask("POST client-logins/ALPHA.n", `{"new":true,"account":"own","password":"`+secret+`"}`, x.as("member")).is(200).lacks("rejected")
	x.ask("DELETE client-logins/ALPHA.n", "", x.as("member")).is(200).lacks("rejected")
	x.ask("GET dealing/history?q=ALPHA.n", "", x.as("account")).
		is(200, `"kind":"login","by":"dealer"`, "(account own of ALPHA) added", "ALPHA.n removed", `"total":2`)
	x.ask("GET dealing/history?member=ALPHA&account=neighbour", "", x.as("member")).is(200).lacks("ALPHA.n")
	x.ask("GET dealing/statement.html?from=2020-01-01&lang=en", "", x.as("account")).is(200, "ALPHA.n removed")
}

func TestOnlyAnOrderFindsOutThatThereIsNoCoverAndItIsRecorded(t *testing.T) {
	x := startDealing(t)
	order := `{"id":"short","instrument":"USD/AMD","side":"sell","qty":1000}` // The dealer has no dollars.
	x.ask("POST dealing/orders/preview", order, x.as("account")).is(200).lacks("refusal")
	x.ask("POST dealing/orders", order, x.as("account")).is(200, `"reason":"no_cover"`)
	x.ask("GET dealing/history?q=short", "", x.as("account")).is(200, `"kind":"cancelled","by":"client"`, `"reason":"no_cover"`).lacks("funds")
}

func TestADealAtARequestedQuoteHasTheExchangesPricesOfItsOwnMoment(t *testing.T) {
	x := startDealing(t)
	x.do(`dealing-group member=ALPHA id=g execution=request quote-seconds=600
deal-quote member=ALPHA account=own instrument=USD/AMD
cancel member=BETA id=near
deal member=ALPHA account=own id=1 instrument=USD/AMD side=buy qty=1000 quote=quote-1`)
	x.ask("GET dealing/history", "", x.as("account")).is(200, `"amount":"400100.00"`, `"exchange_ask":"400.10","markup":"0.10","asked":"400.10"`)
}

func TestAStopLossTakesTheFundsThatTheDealersOrdersHold(t *testing.T) {
	x := startDealing(t)
	x.do(`deal member=ALPHA account=own id=1 instrument=USD/AMD side=buy qty=1000 sl=399
order member=ALPHA id=hoard instrument=USD/AMD side=sell qty=1000 price=403
order member=BETA id=low instrument=USD/AMD side=buy qty=70000 price=399
cancel member=BETA id=bid`)
	x.ask("GET dealing/history", "", x.as("account")).is(200, `"cause":"stop_loss"`).lacks("no-cover")
}
