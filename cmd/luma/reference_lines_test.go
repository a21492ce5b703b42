package main

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/files/script"
)

func writeScriptLines(t *testing.T, p *referencePage) {
	p.text("# Script lines")
	p.text("This page lists every line that a script can have, and [Scripts](scripts.md) explains how to write and run one.",
		"A key in brackets is optional, and a line that changes settings keeps those that it leaves out, unless it says otherwise.",
		`"At first" gives a setting's value until it is changed.`,
		"A line or a key is in every [edition](../operate/upgrade.md), unless it names the first that has it.")
	p.text("Who may give a line, and whether it waits for [a second operator](../operate/approvals.md), matter only on a live",
		"exchange. A line waits only if an operator gives it while approvals are on. `luma run` takes every line, and nothing waits.",
		`"The member concerned" is a login whose role is `+"`member`"+`, for its own firm.`)

	verbs := slices.SortedFunc(slices.Values(script.Verbs()), func(a, b *script.Verb) int { return strings.Compare(a.Name, b.Name) })
	for _, v := range verbs {
		p.block("### %s", v.Name)
		p.text(asSentence(v.Does), markCode(v.Notes))
		p.code("text", lineSynopsis(v)...)
		var rows [][2]string
		for _, key := range v.Keys() {
			meaning := asSentence(key.Help)
			if meaning == "" && !key.Required {
				t.Errorf("the key %s of the line %s is optional, so it needs to be Explained", key.Name, v.Name)
			}
			if needs := editionOfKey(v, key); needs > editionOfLine(v) {
				meaning = strings.TrimSpace(fmt.Sprintf("%s It needs edition %d.", meaning, needs))
			}
			if meaning != "" {
				rows = append(rows, [2]string{"`" + key.Name + "`", meaning})
			}
		}
		p.table("Key", "Meaning", rows)
		p.text(lineTerms(v)...)
	}
}

func lineSynopsis(v *script.Verb) []string {
	const width = 100
	lines := []string{v.Name}
	for _, key := range v.Keys() {
		word := label(!key.Bare, key.Name+"=") + key.Hint
		if !key.Required {
			word = "[" + word + "]"
		}
		if len(lines[len(lines)-1])+len(word) > width {
			lines = append(lines, " ")
		}
		lines[len(lines)-1] += " " + word
	}
	return lines
}

func lineTerms(v *script.Verb) (sentences []string) {
	if v.Command == nil {
		return nil
	}
	sentences = append(sentences, "It is given by "+rolesInWords(v.Command.GivenBy, "or")+".")
	if v.Command.Guarded && !strings.Contains(v.Notes, "second operator") { // Its notes say when, if not always.
		sentences = append(sentences, "It waits for a second operator.")
	}
	if needs := editionOfLine(v); needs > edition.First && !v.Command.Upgrades {
		sentences = append(sentences, fmt.Sprintf("It needs edition %d.", needs))
	}
	var links []string
	for _, path := range slices.Sorted(maps.Keys(v.CLI)) {
		links = append(links, "[`luma "+path+"`](commands.md"+commandAnchor(path)+")")
	}
	if links != nil {
		sentences = append(sentences, "On the command line it is "+inWords(links, "or")+".")
	}
	return sentences
}

func editionOfLine(v *script.Verb) edition.Edition {
	if v.Command == nil {
		return edition.First
	}
	return v.Command.Needs(v.Preset)
}

// editionOfKey gives the key a value of each common form, since only a command's codec knows which fields came later.
func editionOfKey(v *script.Verb, key form.Key) edition.Edition {
	needs := editionOfLine(v)
	for _, value := range append([]string{"1", "2026-12-21", "12:00", "USD:BANKAM22"}, key.Choices...) {
		// The line lacks its other keys, which is an error, but this one is read all the same.
		if line, _ := v.Read([]form.Argument{{Key: key.Name, Value: value}}); line.Command != nil {
			needs = max(needs, v.Command.Needs(line.Command))
		}
	}
	return needs
}
