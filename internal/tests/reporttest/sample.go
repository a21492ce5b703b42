package reporttest

import (
	_ "embed" // for the sample's days
	"fmt"
	"slices"
	"testing"

	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/files/script"
	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/session"
)

var (
	//go:embed sample.toml
	sampleMarket []byte
	//go:embed sample.day
	sampleDays string
)

// Sample returns the journals of the days that a release keeps: those of [Dealing], and two with the rest of edition 2.
func Sample(t testing.TB) [][]byte {
	x := exchangeAt(t, session.NewestEdition(), slices.Concat(market, sampleMarket))
	return play(t, x, Dealing+sampleDays, new(approver).give)
}

// An approver records what a live exchange does while approvals are on, if each request is approved at once.
type approver struct {
	on       bool
	requests int
}

func (a *approver) give(c session.Command) []*journal.Record {
	waits := a.on && catalog.Commands.Of(c).Guarded
	if set, ok := c.(*session.SetApprovals); ok {
		a.on = set.On
	}
	if !waits {
		return alone(c)
	}
	a.requests++
	both, second := author(c), journal.Author{Role: journal.Operator, Name: "second"}
	both.Approver = second.Name
	note := func(state session.ApprovalState) session.Command {
		return &session.NoteApproval{Step: session.Approval{ID: fmt.Sprint("R", a.requests), State: state, Asker: both.Name, What: script.Format(c)}}
	}
	return []*journal.Record{
		{By: author(c), Command: note(session.ApprovalWaiting)}, {By: second, Command: note(session.ApprovalGiven)}, {By: both, Command: c},
	}
}
