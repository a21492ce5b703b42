package session

import (
	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/wire"
)

// An Exchange knows no authors, so it is a live exchange that holds requests and enforces approvals. These commands
// put what that does into the journal.

// SetApprovals says whether a second operator must approve the commands that move money or change access.
type SetApprovals struct{ On bool }

var setApprovalsCommand = declareCommand[SetApprovals](catalog.Command{
	Entry:   catalog.Entry{Number: 50, Name: "approvals", Since: edition.Second},
	GivenBy: catalog.Operator,
	Guarded: true,
	Verbs: []*catalog.Verb{{
		Does:  "Require a second operator's approval, or stop requiring it",
		Notes: "Only switching approvals off waits for a second operator.",
	}},
})

func (*SetApprovals) declared() *catalog.Entry { return setApprovalsCommand }

func (c *SetApprovals) code(w *wire.Coder) { wire.Bool(w, &c.On) }

func (c *SetApprovals) keys(f *form.Form) { form.Bare(f, "switch", &c.On, form.Toggle("on", "off")) }

func (c *SetApprovals) apply(x *Exchange) *Rejected {
	x.out.emit(&ApprovalsSet{c.On})
	return nil
}

// ApprovalsSet says that approvals were switched on or off.
type ApprovalsSet struct{ On bool }

var approvalsSetEvent = declareEvent[ApprovalsSet](catalog.Event{
	Entry:     catalog.Entry{Number: 39, Name: "approvals", Since: edition.Second},
	SeenBy:    catalog.Overseers,
	IgnoredBy: catalog.Reports | catalog.SecondCheck,
})

func (*ApprovalsSet) declared() *catalog.Entry { return approvalsSetEvent }

func (e *ApprovalsSet) code(w *wire.Coder) { wire.Bool(w, &e.On) }

func (e *ApprovalsSet) describe(*Market) form.Description {
	return form.Describe("approvals", form.Flag("on", e.On))
}

// An ApprovalState is how far a request for approval has come. The values are stored.
type ApprovalState uint8

// The states.
const (
	ApprovalWaiting   ApprovalState = iota
	ApprovalGiven                   // its command follows in the journal
	ApprovalRefused                 // it was approved, and then the rules refused it
	ApprovalDeclined                // by another operator
	ApprovalWithdrawn               // by the one who asked
	ApprovalLapsed
)

func (s ApprovalState) String() string {
	return [...]string{"waiting", "approved", "refused", "declined", "withdrawn", "lapsed"}[s]
}

// Approval says that a command waits for a second operator, or that its request has ended. "state" is "waiting",
// "approved", "refused", "declined", "withdrawn" or "lapsed".
type Approval struct {
	ID    string
	State ApprovalState
	Asker string
	What  string // in the manner of a script's line, and without any credential
	Why   string // of one that ended without taking effect
}

var approvalEvent = declareEvent[Approval](catalog.Event{
	Entry:     catalog.Entry{Number: 40, Name: "approval", Since: edition.Second},
	SeenBy:    catalog.Overseers,
	IgnoredBy: catalog.Reports | catalog.SecondCheck,
	Brief:     map[string][]string{"approval": nil},
})

func (*Approval) declared() *catalog.Entry { return approvalEvent }

func (e *Approval) code(w *wire.Coder) {
	wire.String(w, &e.ID)
	wire.Enum(w, &e.State, ApprovalLapsed)
	wire.String(w, &e.Asker)
	wire.String(w, &e.What)
	wire.String(w, &e.Why)
}

func (e *Approval) describe(*Market) form.Description {
	return form.Describe("approval", form.Text("approval", e.ID), form.Named("state", e.State),
		form.Text("asked_by", e.Asker), form.Text("what", e.What), form.Text("why", e.Why))
}

// NoteApproval records an [Approval]. No login can give it, so none can forge one.
type NoteApproval struct{ Step Approval }

var noteApprovalCommand = declareCommand[NoteApproval](catalog.Command{
	Entry:   catalog.Entry{Number: 51, Name: "note-approval", Since: edition.Second},
	GivenBy: catalog.Exchange,
})

func (*NoteApproval) declared() *catalog.Entry { return noteApprovalCommand }

func (c *NoteApproval) code(w *wire.Coder) { framed(w, &c.Step) }

func (c *NoteApproval) summary() string {
	return "request " + c.Step.ID + " " + c.Step.State.String() + ": " + c.Step.What
}

func (c *NoteApproval) apply(x *Exchange) *Rejected {
	if c.Step.State > ApprovalLapsed {
		return x.refuse(ReasonNotAllowed, "a request has no such state")
	}
	x.out.emit(Clone(&c.Step))
	return nil
}
