// Package certify takes a member's FIX engine through a list of steps, on an exchange that lasts for one run.
//
// The exchange is three real nodes. A relay before each sees what the engine and the node say, and can lose a
// message or cut the line. Every verdict rests on what crossed a relay.
package certify

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/luma-fx/luma/session"
)

// Options say where the engine finds the sandbox, and who it logs on as.
type Options struct {
	Host     string
	BasePort int // the ports are those of a deployment with this base
	NoTLS    bool
	Dir      string // gets the files for the engine; empty means a folder that goes with the sandbox
	Trader   session.TraderID
	Password string
	Wait     time.Duration // for each thing that the engine is to do
}

// An Invitation is what the engine's configuration needs.
type Invitation struct {
	Addresses []string         `json:"addresses"`
	Sender    session.TraderID `json:"sender_comp_id"`
	Target    string           `json:"target_comp_id"`
	Password  string           `json:"password,omitempty"`
	CA        string           `json:"ca,omitempty"` // a file; without it, there is no TLS
	Profile   string           `json:"profile"`
}

// A Kind says what a note is.
type Kind string

// A step that is reached has a prompt or more, any number of remarks, and then its outcome.
const (
	Prompt     Kind = "prompt"
	Remark     Kind = "remark"
	Passed     Kind = "passed"
	Failed     Kind = "failed"
	NotReached Kind = "not_reached"
)

// A Note tells the member something about a step.
type Note struct {
	Kind Kind   `json:"kind"`
	Step string `json:"step"`
	Text string `json:"text,omitempty"`
}

// A fault is the engine's, and fails a step. Any other error is the sandbox's own.
type fault string

func (f fault) Error() string { return string(f) }

func faultf(format string, args ...any) error { return fault(fmt.Sprintf(format, args...)) }

// Run takes the engine through the steps, up to the first that fails, and returns the outcome of every one.
// An error means that the run was interrupted, or that the sandbox broke: it is no verdict on the engine.
func (s *Sandbox) Run(ctx context.Context, tell func(Note)) (outcomes []Note, err error) {
	t := &trial{Sandbox: s, tell: tell, orders: orders{}}
	going := true
	for _, step := range steps {
		outcome := Note{Kind: NotReached, Step: step.name}
		if going {
			t.step, t.remarks = step.name, nil
			evidence, failure := step.run(t, ctx)
			if f, ok := errors.AsType[fault](failure); ok {
				outcome.Kind, outcome.Text = Failed, string(f)
			} else if failure == nil {
				outcome.Kind, outcome.Text = Passed, evidence
			} else {
				err = fmt.Errorf("the sandbox could not carry out the step %q: %w", step.name, failure)
			}
			going = failure == nil
		}
		tell(outcome)
		outcomes = append(outcomes, outcome)
	}
	return outcomes, err
}
