package main

import (
	"strings"
	"testing"
)

func TestTableAlignsByLettersNotBytes(t *testing.T) {
	table := newTable("Name", ">Free", "Note")
	table.add("Ալֆա բանկ", "1,000.50", "")
	table.add("Beta", 7, "suspended")
	want := "" +
		"Name           Free  Note\n" +
		"Ալֆա բանկ  1,000.50\n" +
		"Beta              7  suspended\n"
	if got := table.String(); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestShowPrintsTablesOrJSON(t *testing.T) {
	first, second := newTable("Name"), newTable("Phase")
	first.add("<b>")
	second.add("idle")
	for asJSON, want := range map[bool]string{
		false: "Name\n<b>\n\nPhase\nidle\n",
		true:  `{"name":"<b>"}` + "\n",
	} {
		var out strings.Builder
		a := app{stdout: &out, json: asJSON}
		if err := a.show(map[string]string{"name": "<b>"}, first, second); err != nil {
			t.Fatal(err)
		}
		if out.String() != want {
			t.Errorf("json=%t: got %q, want %q", asJSON, out.String(), want)
		}
	}
}
