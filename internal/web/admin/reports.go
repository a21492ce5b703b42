package admin

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"mime"
	"net/http"
	"path"
	"slices"
	"strings"
	"time"

	"github.com/luma-fx/luma/internal/reports/report"
	"github.com/luma-fx/luma/session"
)

// Reports are a settled day's files, once they are ready. A member gets its own, and its own obligations.
type Reports struct {
	Ready   bool             `json:"ready"`
	Percent int              `json:"percent"`
	Member  session.MemberID `json:"member,omitempty"` // whose own they are
	*report.Summary
}

// reportsWait is how long a question about reports waits for them, so that whoever polls need not pause.
const reportsWait = time.Second

var errStopping = failure(http.StatusServiceUnavailable, "the node is stopping")

// withBundle lends the bundle of the path's date, once it is ready or ctx has ended.
func (c *call) withBundle(ctx context.Context, use func(b *bundle, ready bool) error) error {
	day, err := c.dayOfPath()
	if err != nil {
		return err
	}
	key, err := c.signingKey()
	if err != nil {
		return err
	}
	b, err := c.reportCache.take(day, c.Venue.JournalOf(day), key)
	if err != nil {
		return err
	}
	select {
	case <-b.done:
	case <-ctx.Done():
	}
	ready := b.ready()
	defer c.reportCache.giveBack(b, ready)
	if ready && b.err != nil {
		return b.err
	}
	return use(b, ready)
}

// owner returns the member whose own files are asked for, or "" for a whole bundle.
func (c *call) owner() (session.MemberID, error) {
	if !c.login.Confined() && c.r.URL.Query().Get("member") == "" {
		return "", nil
	}
	members, err := c.chosen()
	if err != nil {
		return "", err
	} else if len(members) == 0 {
		return "", c.forbidden()
	}
	if named := session.MemberID(c.r.URL.Query().Get("member")); among(members, named) {
		return named, nil // and not one that differs in letter case
	}
	return members[0].ID, nil
}

func (c *call) reports() (any, error) {
	member, err := c.owner()
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeout(c.r.Context(), reportsWait)
	defer cancel()
	var answer Reports
	err = c.withBundle(ctx, func(b *bundle, ready bool) error {
		if !ready {
			answer.Percent = min(99, int(100*b.read.Load()/int64(b.day.JournalSize)))
			return nil
		}
		s := b.summary
		if member != "" {
			s = b.ownPart(member)
		}
		answer = Reports{true, 100, member, &s}
		return nil
	})
	return answer, err
}

// ownPart cuts a summary down to what a member may know, and adds its own manifest.
func (b *bundle) ownPart(member session.MemberID) report.Summary {
	s := b.summary
	s.Gaps = nil
	s.Obligations = slices.DeleteFunc(slices.Clone(s.Obligations), func(o report.Obligation) bool { return o.Member != member })
	s.Files = slices.DeleteFunc(slices.Clone(s.Files), func(f report.File) bool { return report.Owner(f.Name) != member })
	for _, f := range s.Manifest.Own(member, b.key) {
		s.Files = append(s.Files, f.Describe())
	}
	return s
}

func (c *call) reportFile() (any, error) {
	name := c.r.PathValue("file")
	owner := report.Owner(name)
	// The files that are no member's name every member.
	if c.login.Confined() && (owner == "" || !c.sees(owner)) {
		return nil, c.forbidden()
	}
	if c.r.URL.Query().Get("lang") != "" {
		return nil, c.readableStatement(name, owner)
	}
	err := c.attachReport(name, owner)
	if errors.Is(err, errSpoilt) {
		c.Log.Warn("a day's reports are written again: check the disk", "error", err)
		err = c.attachReport(name, owner)
	}
	if errors.Is(err, errSpoilt) { // Another node may have a better disk.
		return nil, failure(http.StatusServiceUnavailable, "%v", err)
	}
	return nil, err
}

func (c *call) attachReport(name string, owner session.MemberID) error {
	return c.withBundle(c.r.Context(), func(b *bundle, ready bool) error {
		if !ready {
			return errStopping // or else the client has gone
		}
		if i := slices.IndexFunc(b.summary.Files, func(f report.File) bool { return f.Name == name }); i >= 0 {
			file, err := b.open(b.summary.Files[i])
			if err != nil {
				return err
			}
			defer file.Close()
			c.attach(path.Base(name), file) // ServeContent rewinds it.
			return nil
		}
		for _, f := range b.summary.Manifest.Own(owner, b.key) {
			if f.Name == name {
				c.attach(name, bytes.NewReader(f.Data))
				return nil
			}
		}
		return failure(http.StatusNotFound, "the reports of %s have no file %.80q", b.day.Date, name)
	})
}

var contentTypes = map[string]string{
	".csv": "text/csv; charset=utf-8", ".html": "text/html; charset=utf-8", ".json": "application/json",
	".xml": "application/xml", ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}

// attach answers with a file to be saved.
func (c *call) attach(name string, content io.ReadSeeker) { c.sendFile("attachment", name, content) }

// display answers with a page that a browser shows. It may load nothing, and run no script.
func (c *call) display(name string, content io.ReadSeeker) {
	c.w.Header().Set("Content-Security-Policy", "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'")
	c.sendFile("inline", name, content)
}

func (c *call) sendFile(disposition, name string, content io.ReadSeeker) {
	c.w.Header().Set("Content-Type", cmp.Or(contentTypes[path.Ext(name)], "application/octet-stream"))
	c.w.Header().Set("Content-Disposition", mime.FormatMediaType(disposition, map[string]string{"filename": name}))
	http.ServeContent(c.w, c.r, name, time.Time{}, content)
}

// InvoiceName returns the name under which an invoice is saved.
func InvoiceName(month string, member session.MemberID, format report.InvoiceFormat) string {
	return "invoice-" + month + "-" + string(member) + "." + string(format)
}

func (c *call) invoiceFile() (any, error) {
	name := c.r.PathValue("file")
	member := session.MemberID(strings.TrimSuffix(name, path.Ext(name)))
	format := report.InvoiceFormat(strings.TrimPrefix(path.Ext(name), "."))
	if !c.sees(member) {
		return nil, c.forbidden()
	}
	invoices, err := c.invoicesOfPath()
	if err != nil {
		return nil, err
	}
	for _, i := range invoices {
		if i.Member.ID == member {
			var file bytes.Buffer
			var exchange string
			c.read(func(x *session.Exchange) { exchange = x.Market().Name })
			if c.r.URL.Query().Get("lang") != "" {
				return nil, c.readableInvoice(name, exchange, &i)
			}
			if err := report.Invoice(&file, exchange, &i, format); err != nil {
				return nil, badRequest("%v", err)
			}
			c.attach(InvoiceName(i.Month.String(), member, format), bytes.NewReader(file.Bytes()))
			return nil, nil
		}
	}
	return nil, failure(http.StatusNotFound, "there is no invoice for %.80q in that month", member)
}

func (c *call) noticesFile() (any, error) {
	notices, err := c.chosenNotices(mostNotices)
	if err != nil {
		return nil, err
	}
	var file bytes.Buffer
	if err := report.Notices(&file, c.standingData().Zone, notices); err != nil {
		return nil, err
	}
	c.attach("notices.xlsx", bytes.NewReader(file.Bytes()))
	return nil, nil
}
