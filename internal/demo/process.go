package demo

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"os/exec"
	"strings"
	"sync/atomic"
)

// A process is a running `luma serve`.
type process struct {
	cmd    *exec.Cmd
	output bytes.Buffer // to be read once it has exited
	killed atomic.Bool
	exited chan struct{}
}

// serve starts a node. Unless it is killed first, its end is passed to died.
func serve(program, dir string, died func(error)) (*process, error) {
	p := &process{cmd: exec.Command(program, "serve", dir), exited: make(chan struct{})}
	p.cmd.Stdout, p.cmd.Stderr, p.cmd.SysProcAttr = &p.output, &p.output, childAttributes()
	if err := p.cmd.Start(); err != nil {
		return nil, err
	}
	go func() {
		defer close(p.exited)
		_ = p.cmd.Wait() // Any end is a failure, and the state says which.
		if !p.killed.Load() {
			died(fmt.Errorf("it stopped (%v): %s", p.cmd.ProcessState, complaintIn(p.output.String())))
		}
	}()
	return p, nil
}

// kill sends SIGKILL to the process, and does not wait.
func (p *process) kill() error {
	p.killed.Store(true)
	return p.cmd.Process.Kill()
}

// command runs a luma command to its end.
func command(ctx context.Context, program string, args ...string) error {
	cmd := exec.CommandContext(ctx, program, args...)
	var complaint strings.Builder
	cmd.Stderr, cmd.SysProcAttr = &complaint, childAttributes()
	if err := cmd.Run(); err != nil {
		return fmt.Errorf("luma %s failed (%w): %s", args[0], err, complaintIn(complaint.String()))
	}
	return nil
}

// complaintIn returns the error that luma ended with or, if it gave none, the end of what it printed.
func complaintIn(output string) string {
	if i := strings.LastIndex("\n"+output, "\nluma: "); i >= 0 {
		line, _, _ := strings.Cut(output[i+len("luma: "):], "\n")
		return line
	}
	return cmp.Or(strings.TrimSpace(output[max(0, len(output)-2000):]), "it gave no reason")
}
