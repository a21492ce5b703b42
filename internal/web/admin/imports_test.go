package admin_test

import "testing"

func TestABrokerImportsItsOwnClients(t *testing.T) {
	x := start(t)
	x.do("open date=2026-12-21")
	const route, sheet = "POST clients/import?name=c.csv&member=", "client;asset;amount\nc1;AMD;2 000,50\n"
	broker := x.as("member")
	x.ask(route+"BETA", sheet, broker).is(403)
	x.ask("POST clients/import", sheet, x.as("operator")).is(400, "must name the broker")
	x.ask(route+"ALPHA&dry_run=perhaps", sheet, broker).is(400)
	x.ask(route+"ALPHA", sheet+"c2;AMD;many", broker).is(400, "c.csv: row 3, column C (amount)")
	x.ask(route+"ALPHA&dry_run=true", sheet, broker).is(200, "Portfolios to set up: 1", "Entries to book: 1")
	x.ask("GET clients", "", broker).is(200, `"total":0`)

	x.ask(route+"ALPHA", sheet, broker).is(200, `"client-entry"`, `"amount":"2000.50"`)
	x.ask(route+"ALPHA&dry_run=true", sheet, broker).is(200, "Entries to book: 0", "pass over: 1")
	x.ask(route+"ALPHA", sheet, broker).is(200, `"skipped"`).lacks(`"client-entry"`)
	x.ask(route+"ALPHA&dry_run=true", "client,asset,amount\nc1,AMD,5", broker).is(409, "duplicate_reference")
}
