package exchangetest

import (
	"cmp"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"time"

	"github.com/luma-fx/luma/internal/node/deploy"
	"github.com/luma-fx/luma/internal/tests/assert"
)

// A Node is a node's folder, and its `luma serve` while that runs.
type Node struct {
	Dir  string `json:"dir"`
	FIX  string `json:"fix"`
	HTTP string `json:"http"`
	// Binary is the program for its next start. The default is the exchange's.
	Binary string `json:"-"`

	x      *Exchange
	cmd    *exec.Cmd
	exited chan struct{}
}

// AddNode takes on the folder of a node that a command has added. It does not start it.
func (x *Exchange) AddNode(dir string) *Node {
	x.t.Helper()
	settings, err := deploy.LoadNode(dir)
	assert.OK(x.t, err)
	n := &Node{Dir: dir, FIX: settings.FIX.Listen, HTTP: settings.HTTP.Listen}
	x.Nodes = append(x.Nodes, n)
	x.adopt(n)
	return n
}

func (x *Exchange) adopt(n *Node) {
	n.x = x
	x.t.Cleanup(func() {
		if n.Running() {
			n.Kill()
		}
		if x.t.Failed() {
			x.t.Logf("%s ended with:\n%s", n.logFile(), strings.Join(last(strings.Split(n.Output(), "\n"), 25), "\n"))
		}
	})
}

func last[T any](all []T, n int) []T { return all[max(0, len(all)-n):] }

func (n *Node) logFile() string { return n.Dir + ".log" }

// Start runs the node, and does not wait for it to be ready.
func (n *Node) Start() {
	t := n.x.t
	t.Helper()
	if n.Running() {
		t.Fatalf("%s is already running", n.Dir)
	}
	log, err := os.OpenFile(n.logFile(), os.O_CREATE|os.O_APPEND|os.O_WRONLY, 0o600)
	assert.OK(t, err)
	defer log.Close()
	cmd, exited := exec.Command(cmp.Or(n.Binary, n.x.Binary), "serve", n.Dir), make(chan struct{})
	cmd.Stdout, cmd.Stderr, cmd.SysProcAttr = log, log, childAttributes()
	assert.OK(t, cmd.Start())
	n.cmd, n.exited = cmd, exited
	go func() {
		defer close(exited)
		_ = cmd.Wait() // The process's state says how it ended.
	}()
}

// Running reports whether the node has been started and has not ended.
func (n *Node) Running() bool {
	select {
	case <-n.exited:
		return false
	default:
		return n.cmd != nil
	}
}

// Signal sends a signal, such as SIGSTOP, to a node that must be running.
func (n *Node) Signal(signal os.Signal) {
	n.x.t.Helper()
	if !n.Running() {
		n.x.t.Fatalf("%s is not running", n.Dir)
	}
	assert.OK(n.x.t, n.cmd.Process.Signal(signal))
}

// Kill is kill -9. It returns once the process is gone.
func (n *Node) Kill() {
	n.x.t.Helper()
	n.Signal(syscall.SIGKILL)
	n.Wait()
}

// Stop asks for a clean stop, which must succeed.
func (n *Node) Stop() {
	n.x.t.Helper()
	n.Signal(syscall.SIGTERM)
	if status := n.Wait(); status != 0 {
		n.x.t.Fatalf("%s stopped with the status %d", n.Dir, status)
	}
}

// Wait returns the node's exit status once it has ended, or -1 if a signal ended it.
func (n *Node) Wait() int {
	n.x.t.Helper()
	select {
	case <-n.exited:
	case <-time.After(Patience):
		n.x.t.Fatalf("%s is still running after %v", n.Dir, Patience)
	}
	return n.cmd.ProcessState.ExitCode()
}

// Output returns what the node has printed, in all its runs.
func (n *Node) Output() string {
	out, _ := os.ReadFile(n.logFile()) // There is no file before the first run.
	return string(out)
}

// PID returns the process id of the node's latest run.
func (n *Node) PID() int { return n.cmd.Process.Pid }
