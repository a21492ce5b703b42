package session

import (
	"regexp"
	"strings"

	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/core/letters"
	"github.com/luma-fx/luma/internal/wire"
)

// CloseAlert records what an operator or an auditor made of an alert of surveillance, of this day or an earlier one.
//
// Alerts are worked out from the journal, and are no part of the exchange. So it checks only the form of the id, and a
// node makes sure that there is such an alert before the command enters the log.
type CloseAlert struct {
	Alert  string // its id
	Remark string
}

// ReasonUnknownAlert refuses an id that names no alert.
const ReasonUnknownAlert Reason = "unknown_alert"

var closeAlertCommand = declareCommand[CloseAlert](catalog.Command{
	Entry:   catalog.Entry{Number: 80, Name: "close-alert", Since: edition.Second},
	GivenBy: catalog.Overseers,
	Verbs: []*catalog.Verb{{
		Does:  "Close an alert with a remark, on the record",
		Notes: "A script that runs in memory checks only the form of the alert's id.",
		CLI:   catalog.Usage{"alerts close": {`spoofing-12-345 "The bank has shown its client's order"`}},
	}},
})

var alertID = regexp.MustCompile(`^[a-z_]{1,32}-[0-9]{1,10}-[0-9]{1,20}$`)

func (*CloseAlert) declared() *catalog.Entry { return closeAlertCommand }

func (c *CloseAlert) code(w *wire.Coder) {
	wire.String(w, &c.Alert)
	wire.String(w, &c.Remark)
}

func (c *CloseAlert) keys(f *form.Form) {
	form.Need(f, "alert", &c.Alert, form.Word[string]("ALERT").Explained("the alert's id"))
	form.Need(f, "remark", &c.Remark, form.Word[string]("REMARK").Explained("what was found, for the journal and the reports"))
}

func (c *CloseAlert) apply(x *Exchange) *Rejected {
	switch {
	case !alertID.MatchString(c.Alert):
		return x.refuse(ReasonUnknownAlert, `"{}" is not an alert's id, such as spoofing-12-345`, word(c.Alert))
	case letters.TrimSpace(c.Remark) == "" || len(c.Remark) > longestNote:
		return x.refuse(ReasonNotAllowed, "closing an alert needs a remark, of at most {} bytes", number(longestNote))
	}
	x.out.emit(&AlertRemarked{strings.Clone(c.Alert), strings.Clone(c.Remark)})
	return nil
}

// AlertRemarked says that an alert was closed with a remark, by [CloseAlert].
type AlertRemarked CloseAlert

var alertRemarkedEvent = declareEvent[AlertRemarked](catalog.Event{
	Entry:     catalog.Entry{Number: 70, Name: "alert-closed", Since: edition.Second},
	SeenBy:    catalog.Overseers,
	IgnoredBy: catalog.Reports | catalog.SecondCheck,
})

func (*AlertRemarked) declared() *catalog.Entry { return alertRemarkedEvent }

func (e *AlertRemarked) code(w *wire.Coder) { (*CloseAlert)(e).code(w) }

func (e *AlertRemarked) describe(*Market) form.Description {
	return form.Describe("alert-closed", form.Text("alert", e.Alert), form.Text("remark", e.Remark))
}
