package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"net"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/luma-fx/luma/internal/host/ports"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"luma": main})
}

func TestCLI(t *testing.T) {
	t.Parallel()
	testscript.Run(t, scriptsIn("testdata/cli"))
}

// scriptsIn runs a folder's scripts against real processes. A script has the ports $PORT to $PORT+99 to itself, and
// $PORT2 to $PORT2+99 for a second deployment.
func scriptsIn(dir string) testscript.Params {
	return testscript.Params{
		Dir:                 dir,
		RequireExplicitExec: true,
		RequireUniqueNames:  true,
		Setup: func(env *testscript.Env) error {
			env.Setenv("GORACE", "atexit_sleep_ms=0") // or under the race detector each command takes a second more
			return errors.Join(reservePorts(env, "PORT"), reservePorts(env, "PORT2"))
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"exits":      positive(scriptExits),
			"eventually": positive(scriptEventually),
			"json":       positive(scriptJSON),
			"capture":    positive(scriptCapture),
			"mode":       positive(scriptMode),
			"terminate":  positive(scriptTerminate),
		},
	}
}

func positive(cmd func(*testscript.TestScript, []string)) func(*testscript.TestScript, bool, []string) {
	return func(ts *testscript.TestScript, negated bool, args []string) {
		if negated || len(args) == 0 {
			ts.Fatalf("this command takes arguments, and no '!'")
		}
		cmd(ts, args)
	}
}

func reservePorts(env *testscript.Env, variable string) error {
	base, release, err := reserveBlock()
	if err == nil {
		env.Defer(release)
		env.Setenv(variable, strconv.Itoa(base))
	}
	return err
}

// reserveBlock returns the first of 100 free ports, below those that the kernel and ports.Base hand out.
// Listening on the port before them keeps other scripts away while the nodes are down.
func reserveBlock() (base int, release func(), err error) {
	const first, size, blocks = 6100, 101, 36
	for _, block := range rand.Perm(blocks) {
		guard := first + block*size
		listener, err := net.Listen("tcp", fmt.Sprint("127.0.0.1:", guard))
		if err != nil {
			continue
		}
		if ports.Free(guard+1, size-1) {
			return guard + 1, func() { listener.Close() }, nil
		}
		listener.Close()
	}
	return 0, nil, errors.New("no 100 ports in a row are free")
}

// scriptExits is `exits STATUS PROGRAM ARG...`: like exec, for a program that must end with exactly that status.
func scriptExits(ts *testscript.TestScript, args []string) {
	want, err := strconv.Atoi(args[0])
	if err != nil || len(args) < 2 {
		ts.Fatalf("usage: exits STATUS PROGRAM ARG...")
	}
	got := 0
	if err := ts.Exec(args[1], args[2:]...); err != nil {
		exit, ok := errors.AsType[*exec.ExitError](err)
		if !ok {
			ts.Fatalf("%v", err)
		}
		got = exit.ExitCode()
	}
	if got != want {
		ts.Fatalf("exit status %d, want %d", got, want)
	}
}

// scriptEventually is `eventually [-stdout=REGEXP] PROGRAM ARG...`: it repeats the program until it succeeds, and its
// output matches.
func scriptEventually(ts *testscript.TestScript, args []string) {
	pattern, given := strings.CutPrefix(args[0], "-stdout=")
	if given {
		args = args[1:]
	} else {
		pattern = ""
	}
	want, err := regexp.Compile("(?m)" + pattern)
	if err != nil || len(args) == 0 {
		ts.Fatalf("usage: eventually [-stdout=REGEXP] PROGRAM ARG...")
	}
	for deadline := time.Now().Add(time.Minute); ; time.Sleep(50 * time.Millisecond) {
		err := ts.Exec(args[0], args[1:]...)
		if err == nil && want.MatchString(ts.ReadFile("stdout")) {
			return
		}
		if time.Now().After(deadline) {
			ts.Fatalf("no success with output matching %q within a minute (last error: %v)", pattern, err)
		}
	}
}

// scriptJSON is `json PATH=VALUE...`: it checks the JSON on standard output. A path is like nodes.0.dir or nodes.len,
// and a value is JSON too, so that "1" is not 1.
func scriptJSON(ts *testscript.TestScript, args []string) {
	for _, arg := range args {
		path, want, _ := strings.Cut(arg, "=")
		if got := jsonAt(ts, path); string(got) != want {
			ts.Fatalf("%s is %s, want %s", path, got, want)
		}
	}
}

// scriptCapture is `capture VARIABLE=PATH...`: it keeps strings or numbers of the JSON on standard output.
func scriptCapture(ts *testscript.TestScript, args []string) {
	for _, arg := range args {
		variable, path, _ := strings.Cut(arg, "=")
		raw := jsonAt(ts, path)
		value := string(raw)
		if bytes.HasPrefix(raw, []byte(`"`)) {
			ts.Check(json.Unmarshal(raw, &value))
		}
		ts.Setenv(variable, value)
	}
}

func jsonAt(ts *testscript.TestScript, path string) json.RawMessage {
	var value json.RawMessage
	ts.Check(json.Unmarshal([]byte(ts.ReadFile("stdout")), &value))
	for step := range strings.SplitSeq(path, ".") {
		if value = jsonStep(value, step); value == nil {
			ts.Fatalf("the output has no %q of %s", step, path)
		}
	}
	return value
}

func jsonStep(value json.RawMessage, step string) json.RawMessage {
	var object map[string]json.RawMessage
	if json.Unmarshal(value, &object) == nil {
		return object[step]
	}
	var array []json.RawMessage
	if json.Unmarshal(value, &array) != nil {
		return nil
	}
	if step == "len" {
		return json.RawMessage(strconv.Itoa(len(array)))
	}
	if i, err := strconv.Atoi(step); err == nil && i >= 0 && i < len(array) {
		return array[i]
	}
	return nil
}

// scriptMode is `mode OCTAL FILE...`: it checks permissions.
func scriptMode(ts *testscript.TestScript, args []string) {
	want, err := strconv.ParseUint(args[0], 8, 32)
	if err != nil || len(args) < 2 {
		ts.Fatalf("usage: mode OCTAL FILE...")
	}
	for _, name := range args[1:] {
		info, err := os.Stat(ts.MkAbs(name))
		ts.Check(err)
		if got := info.Mode().Perm(); uint64(got) != want {
			ts.Fatalf("%s has mode %o, want %o", name, got, want)
		}
	}
}

// scriptTerminate is `terminate ARG`: it sends SIGTERM, which kill cannot, to the background command with that argument.
func scriptTerminate(ts *testscript.TestScript, args []string) {
	for _, cmd := range ts.BackgroundCmds() {
		if slices.Contains(cmd.Args[1:], args[0]) {
			ts.Check(cmd.Process.Signal(syscall.SIGTERM))
			return
		}
	}
	ts.Fatalf("no background command has the argument %s", args[0])
}
