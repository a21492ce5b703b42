package admin

import (
	"archive/zip"
	"bytes"
	"cmp"
	"io"
	"maps"
	"slices"

	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/session"
	"github.com/luma-fx/luma/settlement"
)

var _ = declare(
	Route{
		Method: "POST", Path: "payments/mark", Roles: operators, Does: "Confirm, fail or reissue several payments: all of them, or none",
		Body: MarkRequest{}, Answer: Outcome{}, answer: (*call).markPayments,
	},
	Route{
		Method: "POST", Path: "payments/export/zip", Roles: operators, Does: "Record that the issued payments' orders go out, and give them as one zip",
		Answer: ZippedExport{}, answer: (*call).exportZip,
		Notes: "The answer has the `zip` in base64.",
	},
)

// A MarkRequest does the same to each of some payments.
type MarkRequest struct {
	Verb     string                 `json:"verb" enum:"confirm,fail,reissue"`
	Payments []settlement.Reference `json:"payments"`
	Note     string                 `json:"note,omitempty"`
}

var marks = map[string]settlement.State{"confirm": settlement.Confirmed, "fail": settlement.Failed, "reissue": settlement.Issued}

func (c *call) markPayments() (any, error) {
	var request MarkRequest
	if err := c.decode(&request); err != nil {
		return nil, err
	}
	state, known := marks[request.Verb]
	switch {
	case !known:
		return nil, badField("verb", "verb is confirm, fail or reissue, not %.80q", request.Verb)
	case len(request.Payments) == 0:
		return nil, badField("payments", "name at least one payment")
	}
	command := new(session.Together)
	for _, reference := range request.Payments {
		command.Payments = append(command.Payments, session.MarkPayment{Reference: reference, State: state, Note: request.Note})
	}
	return c.act(venue.Action{Command: command})
}

// A ZippedExport is an Export with its files in one archive. A dry run or a refusal has the outcome alone.
type ZippedExport struct {
	Outcome
	// Gaps say what an order lacks, because the standing data does.
	Gaps map[settlement.Reference][]string `json:"gaps,omitempty"`
	Zip  []byte                            `json:"zip,omitempty"`
}

func (c *call) exportZip() (any, error) {
	answer, err := c.exportPayments()
	export, done := answer.(Export)
	if !done {
		return answer, err
	}
	zipped := ZippedExport{Outcome: export.Outcome, Gaps: map[settlement.Reference][]string{}}
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	for _, o := range export.Orders {
		if len(o.Gaps) > 0 {
			zipped.Gaps[o.Reference] = o.Gaps
		}
		for _, name := range slices.Sorted(maps.Keys(o.Files)) {
			w, failed := archive.CreateHeader(&zip.FileHeader{Name: name, Method: zip.Deflate, Modified: export.Time})
			if failed == nil {
				_, failed = io.WriteString(w, o.Files[name])
			}
			err = cmp.Or(err, failed)
		}
	}
	err = cmp.Or(err, archive.Close())
	zipped.Zip = packed.Bytes()
	return zipped, err
}
