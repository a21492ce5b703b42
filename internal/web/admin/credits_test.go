package admin_test

import (
	"encoding/base64"
	"testing"

	"github.com/luma-fx/luma/internal/records/credits"
	"github.com/luma-fx/luma/session"
)

func asking(advices ...credits.Advice) string {
	command := new(session.Codec).AppendCommand(nil, (&credits.File{Credits: advices}).Command(session.Source{}))
	return `{"encoded":"` + base64.StdEncoding.EncodeToString(command) + `"}`
}

var noCredits = asking()

func TestCreditsAndMovements(t *testing.T) {
	x := start(t)
	x.do("open date=2026-12-21\ndeposit member=ALPHA currency=AMD amount=5 reference=R1\nwithdraw member=ALPHA currency=AMD amount=2")
	again := credits.Advice{Money: credits.Money{Member: "ALPHA", Currency: "AMD", Amount: 500}, Reference: "r1"}
	x.ask("POST credits?date=2026-12-21", asking(again), x.as("auditor")).is(200, `"finding":"repeat","as":"R1"`)
	x.ask("POST credits?date=2026-12-21", line("settle"), x.as("auditor")).is(400, "must be an import of deposits")
	x.ask("POST credits", noCredits, x.as("auditor")).is(400, "date")
	x.ask("GET movements?from=2026-12-21", "", x.as("auditor")).is(200,
		`"kind":"deposit","member":"ALPHA","currency":"AMD","minor_units":500,"reference":"R1"`, `"as":"P20261221-000001"`, `"state":"issued"`)
}
