package main

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/luma-fx/luma/internal/files/script"
)

func writeCommands(_ *testing.T, p *referencePage) {
	root := newRoot()
	p.text("# Commands")
	p.text("This page lists every command of `luma`, in the groups of `luma --help`.",
		"[The command line](command-line.md) explains profiles, the ways to spell arguments, and idempotency keys.",
		"[The glossary](../glossary.md) explains the words.")

	groups := map[string][]*cobra.Command{}
	for _, cmd := range root.Commands() {
		groups[cmd.GroupID] = append(groups[cmd.GroupID], cmd)
	}
	var index [][2]string
	for _, s := range sections {
		var links []string
		for _, cmd := range groups[string(s)] {
			links = append(links, commandLink(cmd.Name()))
		}
		index = append(index, [2]string{string(s), strings.Join(links, ", ")})
	}
	p.table("Group", "Commands", index)
	p.text("`luma help COMMAND` prints a command's help. `luma completion SHELL` prints a script that completes commands",
		"in `bash`, `zsh`, `fish` or `powershell`.")

	// A deposit changes a live exchange, so it has all of the shared flags.
	deposit, _, _ := root.Find([]string{"deposit"})
	var shared []*pflag.Flag
	for _, name := range []string{"json", "profile", "timeout", "key", "dry-run", "yes"} {
		shared = append(shared, deposit.Flag(name))
	}
	p.text("## Shared flags")
	p.text("Every command takes `--json` and `--profile`. Those that ask a live exchange take `--timeout`, and most of those",
		"that change it take the other three. A command lists one of these below only where its meaning or its default differs.")
	p.table("Flag", "Meaning", flagRows(shared))
	p.text("Many arguments can also be given as flags, such as `--member ALPHA`. This page leaves those flags out,",
		"and a command's `--help` lists them.")

	p.text("## Exit statuses")
	var statuses [][2]string
	for _, line := range strings.Split(exitHelp, "\n")[1:] {
		status, meaning, _ := strings.Cut(strings.TrimSpace(line), "  ")
		statuses = append(statuses, [2]string{status, asSentence(markCode(meaning))})
	}
	p.table("Status", "Meaning", statuses)
	p.text("In `luma run` and `luma exec`, a refusal is an event and the status stays 0.")

	for _, s := range sections {
		p.block("## %s", s)
		for _, cmd := range groups[string(s)] {
			writeCommand(p, cmd, shared)
		}
	}
}

func commandAnchor(path string) string { return "#luma-" + strings.ReplaceAll(path, " ", "-") }

func commandLink(path string) string { return "[`" + path + "`](" + commandAnchor(path) + ")" }

func writeCommand(p *referencePage, cmd *cobra.Command, shared []*pflag.Flag) {
	p.block("### %s", cmd.CommandPath())
	// Most long texts start by saying what the summary does. Those of a command that lists things only add to it.
	long := strings.TrimSuffix(cmd.Long, exitHelp)
	if long == "" || cmd.HasSubCommands() && !startAlike(long, cmd.Short) {
		long = asSentence(cmd.Short) + " " + long
	}
	for paragraph := range strings.SplitSeq(long, "\n\n") {
		p.text(markCode(strings.ReplaceAll(paragraph, "\n", " ")))
	}
	for _, verb := range script.Verbs() {
		if _, gives := verb.CLI[strings.TrimPrefix(cmd.CommandPath(), "luma ")]; gives {
			p.blocks[len(p.blocks)-1] += " It gives the script line [`" + verb.Name + "`](script-lines.md#" + verb.Name + ")."
		}
	}

	var lines []string
	if _, arguments, has := strings.Cut(cmd.Use, " "); has {
		lines = append(lines, "# Usage: "+cmd.CommandPath()+" "+arguments)
	}
	for example := range strings.Lines(cmd.Example) {
		example = strings.TrimSpace(example)
		ofSub := func(sub *cobra.Command) bool { return strings.HasPrefix(example+" ", sub.CommandPath()+" ") }
		if !slices.ContainsFunc(cmd.Commands(), ofSub) { // A command below has examples of its own.
			lines = append(lines, example)
		}
	}
	if lines != nil {
		p.code("sh", lines...)
	}

	var own []*pflag.Flag
	cmd.LocalFlags().VisitAll(func(f *pflag.Flag) {
		same := func(s *pflag.Flag) bool { return s.Name == f.Name && s.Usage == f.Usage && s.DefValue == f.DefValue }
		if !f.Hidden && !slices.ContainsFunc(shared, same) && !repeatsArgument.MatchString(f.Usage) {
			own = append(own, f)
		}
	})
	p.table("Flag", "Meaning", flagRows(own))
	for _, sub := range cmd.Commands() {
		writeCommand(p, sub, shared)
	}
}

func startAlike(a, b string) bool { return strings.Fields(a)[0] == strings.Fields(b)[0] }

var repeatsArgument = regexp.MustCompile(`in place of (the|that) argument$`)

func flagRows(flags []*pflag.Flag) (rows [][2]string) {
	for _, f := range flags {
		value, usage := pflag.UnquoteUsage(f)
		usage = strings.TrimSuffix(usage, ": "+value)
		if !strings.Contains(f.Usage, "`") {
			value = valueNames[value]
		}
		usage = asSentence(markCode(usage))
		if !slices.Contains([]string{"", "0", "0s", "false", "[]"}, f.DefValue) {
			usage += " The default is `" + f.DefValue + "`."
		}
		rows = append(rows, [2]string{"`" + strings.TrimSpace("--"+f.Name+" "+value) + "`", usage})
	}
	return rows
}

// valueNames replaces the Go types by which the help names a value that has no name of its own.
var valueNames = map[string]string{"string": "TEXT", "strings": "LIST", "int": "N", "uint": "N", "duration": "DURATION"}

// codeInHelp matches what plain help has no way to mark: flags, quoted commands, variables and sections of a file.
var codeInHelp = regexp.MustCompile(`--[a-z][a-z-]*|'(luma|go) [^']+'|'-'|\$[A-Z_]+|\[\[?[a-z]+\]\]?`)

func markCode(help string) string {
	return codeInHelp.ReplaceAllStringFunc(help, func(code string) string { return "`" + strings.Trim(code, "'") + "`" })
}
