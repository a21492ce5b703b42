package main

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strconv"
)

// A baseline runs as this same program in a process of its own, as a node does. It answers each line of its standard
// input with one, and ends when that closes.
const roleVariable = "LUMA_BENCH_BASELINE"

var baselines = map[string]func(args []string) error{"raft": serveRaft, "quickfixgo": serveQuickfix}

type child struct {
	*exec.Cmd
	in  io.Writer
	out *bufio.Scanner
}

func (b *bench) startBaseline(role string, args ...string) (*child, error) {
	self, err := os.Executable()
	if err != nil {
		return nil, err
	}
	c := &child{Cmd: exec.CommandContext(b.ctx, self, args...)}
	c.Env, c.Stderr = append(os.Environ(), roleVariable+"="+role), os.Stderr
	if c.in, err = c.StdinPipe(); err != nil {
		return nil, err
	}
	out, err := c.StdoutPipe()
	if err != nil {
		return nil, err
	}
	c.out = bufio.NewScanner(out)
	return c, c.Start()
}

func (c *child) ask(question string, n int) (float64, error) {
	if _, err := fmt.Fprintln(c.in, question, n); err != nil || !c.out.Scan() {
		return 0, fmt.Errorf("the baseline did not answer %q", question)
	}
	return strconv.ParseFloat(c.out.Text(), 64)
}

func answer(with func(question string, n int) (float64, error)) error {
	for {
		var question string
		var n int
		if _, err := fmt.Scan(&question, &n); err != nil {
			return nil // The benchmark has gone.
		}
		figure, err := with(question, n)
		if err != nil {
			return err
		}
		fmt.Println(figure)
	}
}
