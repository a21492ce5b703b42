package main

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/spf13/cobra"

	"github.com/luma-fx/luma/examples"
	"github.com/luma-fx/luma/internal/tests/assert"
)

// manual returns the text of the pages that match some patterns under docs.
func manual(t *testing.T, patterns ...string) string {
	t.Helper()
	var all []byte
	for _, pattern := range patterns {
		pages, _ := filepath.Glob(filepath.Join("..", "..", "docs", pattern))
		if len(pages) == 0 {
			t.Fatalf("the manual has no %s", pattern)
		}
		for _, page := range pages {
			text, err := os.ReadFile(page)
			assert.OK(t, err)
			all = append(all, text...)
		}
	}
	return string(all)
}

// A block is a page's text between fences.
type block struct{ language, text string }

var fenced = regexp.MustCompile("(?ms)^ *```([\\w ]*)\n(.*?)^ *```$")

func blocksOf(page string) []block {
	var blocks []block
	for _, m := range fenced.FindAllStringSubmatch(page, -1) {
		blocks = append(blocks, block{m[1], m[2]})
	}
	return blocks
}

func newRoot() *cobra.Command { return (&app{stdout: io.Discard, stderr: io.Discard}).rootCommand() }

func eachCommand(parent *cobra.Command, visit func(*cobra.Command)) {
	for _, cmd := range parent.Commands() {
		if name := cmd.Name(); name != "help" && name != "completion" {
			visit(cmd)
			eachCommand(cmd, visit)
		}
	}
}

var shellWord = regexp.MustCompile(`"[^"]*"|'[^']*'|#.*|\S+`)

// understood returns why a line that starts with "luma" would not get as far as running.
func understood(line string) error {
	var args []string
	for _, word := range shellWord.FindAllString(line, -1)[1:] {
		if word[0] == '#' || word == "|" || word == ">" || word == "<" || word == "&" || strings.HasPrefix(word, "2>") {
			break
		}
		args = append(args, strings.Trim(word, `"'`))
	}
	cmd, rest, err := newRoot().Find(keepNegatives(args))
	if err == nil {
		err = cmd.ParseFlags(rest)
	}
	if err == nil {
		err = cmd.ValidateArgs(cmd.Flags().Args())
	}
	if err == nil {
		err = cmd.ValidateRequiredFlags()
	}
	return err
}

func TestTheExamplesOfTheHelpAndTheManualAreUnderstood(t *testing.T) {
	var text string
	for _, b := range blocksOf(manual(t, "*/*.md")) {
		if strings.HasPrefix(b.language, "sh") {
			text += b.text
		}
	}
	eachCommand(newRoot(), func(cmd *cobra.Command) {
		text += "\n" + cmd.Example
		if cmd.Short == "" || cmd.Example == "" && !cmd.HasSubCommands() {
			t.Errorf("%s lacks a summary or an example", cmd.CommandPath())
		}
	})
	for line := range strings.Lines(text) {
		if line = strings.TrimSpace(line); strings.HasPrefix(line, "luma ") {
			if err := understood(line); err != nil {
				t.Errorf("%s: %v", line, err)
			}
		}
	}
}

// A sentence names a command without all of its arguments, so only its words and flags are checked.
func TestTheCommandsInTheManualsSentencesExist(t *testing.T) {
	root := newRoot()
	root.InitDefaultHelpCmd()
	root.InitDefaultCompletionCmd()
	for _, m := range regexp.MustCompile("`luma ([a-z][^`]*)`").FindAllStringSubmatch(manual(t, "*.md", "*/*.md"), -1) {
		cmd, rest, _ := root.Find(strings.Fields(m[1]))
		known := cmd != root
		for i, word := range rest {
			if name, isFlag := strings.CutPrefix(word, "--"); isFlag {
				known = known && (name == "help" || cmd.Flag(name) != nil)
			} else if i == 0 && cmd.HasSubCommands() && word == strings.ToLower(word) {
				known = known && strings.Contains(cmd.Use, " ") // It takes arguments of its own.
			}
		}
		if !known {
			t.Errorf("there is no %s", m[0])
		}
	}
}

var exampleHost = regexp.MustCompile(`fx\d\.example`)

// scriptOf turns a page's commands, and its remarks <!-- stop NODE_DIR... -->, into a script for this machine.
// A command whose comment starts with "waits" must do so, and its request is the next ID.
// With hosts, each node runs in the network namespace that its comment names, and otherwise all are on loopback.
func scriptOf(page string, hosts bool) string {
	if !hosts {
		page = exampleHost.ReplaceAllString(page, "127.0.0.1")
	}
	var lines []string
	running := map[string]string{}
	for line := range strings.Lines(strings.ReplaceAll(page, `"`, "'")) {
		line, remark, _ := strings.Cut(line, "#")
		switch line, words := strings.TrimSpace(line), strings.Fields(line); {
		case strings.HasPrefix(line, "export "):
			lines = append(lines, "env "+words[1])
		case strings.HasPrefix(line, "<!-- stop "):
			for _, dir := range words[2 : len(words)-1] {
				lines = append(lines, "terminate "+dir, "wait "+running[dir])
			}
		case strings.HasPrefix(line, "luma init "):
			lines = append(lines, "exec "+line+" --base-port $PORT")
		case strings.HasPrefix(line, "luma serve "):
			running[words[2]] = fmt.Sprint("node", len(lines))
			if hosts {
				line = "ip netns exec " + exampleHost.FindString(remark) + " " + line
			}
			lines = append(lines, "exec "+line+" &"+running[words[2]]+"&")
		case strings.HasPrefix(line, "luma ") && strings.HasPrefix(remark, " waits"):
			lines = append(lines, "exits 7 "+line+" --json", "capture ID=approval")
		case line == "luma status":
			lines = append(lines, `eventually -stdout='(?s)(\slive\s.*){3}' luma status`)
		case strings.HasPrefix(line, "luma "):
			lines = append(lines, "exec "+strings.Replace(line, " ID ", " $ID ", 1))
		}
	}
	return strings.Join(lines, "\n") + "\n-- market.toml --\n" + string(examples.Market) + scheduleFile
}

const scheduleFile = `-- schedule.toml --
[schedule]
open = "10:00"
trading = "11:00"
post_trading = "15:00"
close = "15:05"
settle = "15:15"
`

func TestOperationsManual(t *testing.T) {
	if testing.Short() {
		t.Skip("it runs several nodes")
	}
	t.Parallel()
	runManual(t, false)
}

func runManual(t *testing.T, hosts bool) {
	t.Helper()
	pages := manual(t, "operate/install.md", "operate/day.md", "operate/nodes.md", "operate/upgrade.md", "operate/keys.md", "operate/recovery.md")
	dir, script := t.TempDir(), scriptOf(pages, hosts)
	if err := os.WriteFile(filepath.Join(dir, "operations.txtar"), []byte(script), 0o600); err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, scriptsIn(dir))
}
