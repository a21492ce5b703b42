//go:build unix

package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/exchangetest"
	"github.com/luma-fx/luma/internal/tests/needtest"
)

// TestReadersPaths follows each path that the manual's first page offers, in bash and in an empty folder.
func TestReadersPaths(t *testing.T) {
	if testing.Short() {
		t.Skip("it runs nodes, and builds programs")
	}
	t.Parallel()
	paths := regexp.MustCompile(`(?m)^\| \[.*?\]\((start/.*?)\)`).FindAllStringSubmatch(manual(t, "README.md"), -1)
	assert.Equal(t, "paths", len(paths), 8)
	for _, path := range paths {
		t.Run(filepath.Base(path[1]), func(t *testing.T) {
			t.Parallel()
			page := manual(t, path[1])
			if strings.Contains(page, "(practice.md)") {
				page = manual(t, "start/practice.md") + page
			}
			follow(t, blocksOf(page))
		})
	}
}

const endOfBlock = "-- the end of a block --\n"

// follow runs the sh blocks in one shell, and saves a go block as main.go. A text block has lines that the sh block
// before it must print.
func follow(t *testing.T, blocks []block) {
	var script strings.Builder
	var shown []string
	for _, b := range blocks {
		switch b.language {
		case "go":
			fmt.Fprintf(&script, "cat > main.go <<'END'\n%sEND\n", b.text)
		case "sh fails":
			b.text = lastCommand.ReplaceAllString(b.text, "if $1; then exit 1; fi\n")
			fallthrough
		case "sh":
			fmt.Fprintf(&script, "%secho %s", onOwnPorts(b.text), endOfBlock)
			shown = append(shown, "")
		case "text":
			shown[len(shown)-1] = b.text
		}
	}
	if strings.Join(shown, "") == "" {
		t.Error("the page shows no result")
	}
	for i, printed := range strings.Split(runBash(t, script.String()), endOfBlock)[:len(shown)] {
		for line := range strings.Lines(shown[i]) {
			pattern := strings.ReplaceAll(regexp.QuoteMeta(squeeze(line)), "…", ".*")
			if !regexp.MustCompile("(?m)^" + pattern + "$").MatchString(squeeze(printed)) {
				t.Errorf("the page shows\n%sand the commands print\n%s", line, printed)
			}
		}
	}
}

var lastCommand = regexp.MustCompile(`(.*)\n$`)

// onOwnPorts moves an exchange, and the engine that connects to it, to the ports from $PORT.
func onOwnPorts(commands string) string {
	return strings.NewReplacer(
		"luma init ", "luma init --base-port $PORT ",
		"./client ", `sed -i.old "s/=9801/=$((PORT+1))/; s/=9804/=$((PORT+4))/; s/=9807/=$((PORT+7))/" quickfixgo.cfg; ./client `,
	).Replace(commands)
}

// squeeze leaves one space between words, since a table's columns are as wide as their cells.
func squeeze(text string) string {
	var lines []string
	for line := range strings.Lines(text) {
		lines = append(lines, strings.Join(strings.Fields(line), " "))
	}
	return strings.Join(lines, "\n")
}

// runBash returns all that a script prints. Whatever the script has started ends with it.
func runBash(t *testing.T, script string) string {
	t.Helper()
	base, release, err := reserveBlock()
	assert.OK(t, err)
	defer release()
	ctx, cancel := context.WithTimeout(t.Context(), 5*time.Minute)
	defer cancel()
	cmd := exec.CommandContext(ctx, needtest.Program(t, "bash"), "-ec", script)
	cmd.Dir, cmd.SysProcAttr = t.TempDir(), &syscall.SysProcAttr{Setpgid: true}
	cmd.Env = append(os.Environ(), "LUMA_PROFILE=", fmt.Sprint("PORT=", base), "CLONE="+exchangetest.Root(t))
	log, err := os.Create(filepath.Join(t.TempDir(), "printed")) // A pipe would keep Run waiting for the nodes.
	assert.OK(t, err)
	defer log.Close()
	cmd.Stdout, cmd.Stderr = log, log
	assert.OK(t, cmd.Start())
	failure := cmd.Wait()
	_ = syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL)
	printed, err := os.ReadFile(log.Name())
	assert.OK(t, err)
	if failure != nil {
		t.Fatalf("%v, after:\n%s", failure, printed)
	}
	return string(printed)
}
