package admin

import (
	"context"
	"errors"
	"net/http"

	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/records/credits"
	"github.com/luma-fx/luma/session"
)

// credits says what an import of deposits would find on a day.
func (c *call) credits() (any, error) {
	var request CommandRequest
	if err := c.decode(&request); err != nil {
		return nil, err
	}
	today, err := money.ParseDate(c.r.URL.Query().Get("date"))
	if err != nil {
		return nil, badRequest("date: %v", err)
	}
	command, _, err := new(session.Codec).Command(request.Encoded)
	deposits, ok := command.(*session.Import)
	if err != nil || !ok {
		return nil, badRequest("encoded must be an import of deposits")
	}
	file, err := credits.FileOf(deposits)
	if err != nil {
		return nil, badRequest("%v", err)
	}
	return c.Venue.Judge(file, today)
}

// unrouted reports whether a node's release lacks the route that was asked for.
func unrouted(err error) bool {
	e, ok := errors.AsType[*Error](err)
	return ok && (e.Status == http.StatusNotFound || e.Status == http.StatusMethodNotAllowed)
}

// Judge returns what an import of a file would find. A node of the first release knows only references, and not their
// days: then thorough is false, and a credit that has no id in common with its earlier self is taken for new.
func (c *Client) Judge(ctx context.Context, f *credits.File, today session.Date) (ruling *credits.Ruling, thorough bool, err error) {
	request := CommandRequest{Encoded: new(session.Codec).AppendCommand(nil, f.Command(session.Source{}))}
	if err = c.do(ctx, http.MethodPost, "credits?date="+today.String(), "", request, decodeInto(&ruling)); !unrouted(err) {
		return ruling, true, err
	}
	var asked ReferenceRequest
	for _, advices := range [][]credits.Advice{f.Credits, f.Reversals} {
		for i := range advices {
			asked.References = append(asked.References, advices[i].References()...)
		}
	}
	uses, err := c.Uses(ctx, asked)
	if err != nil {
		return nil, false, err
	}
	var known credits.Memory
	for reference, use := range uses {
		k := &credits.Credit{As: reference, Date: credits.Unknown}
		k.Reference, k.Member, k.Currency = reference, session.MemberID(use.Owner), session.Currency(use.Asset)
		if k.Amount, err = use.Amount.In(k.Currency); err != nil {
			return nil, false, err
		}
		known.AddFirst(k)
	}
	return credits.Judge(f, &known, today), false, nil
}
