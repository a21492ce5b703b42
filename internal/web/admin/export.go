package admin

import (
	"context"
	"net/http"
	"slices"

	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/internal/reports/report"
	"github.com/luma-fx/luma/session"
	"github.com/luma-fx/luma/settlement"
)

// An Export is the orders of the payments that are issued, which are on record as having gone out.
type Export struct {
	Outcome
	Orders []ExportedOrder `json:"orders"`
}

// An ExportedOrder is what the bank needs to make one payment.
type ExportedOrder struct {
	Payment
	Duplicate bool              `json:"duplicate"`      // it may have gone out before
	Gaps      []string          `json:"gaps,omitempty"` // what it lacks, because the standing data does
	Files     map[string]string `json:"files"`          // by name
}

// ExportPayments records that the orders go out, and returns them.
func (c *Client) ExportPayments(ctx context.Context, key Key) (*Export, error) {
	export := new(Export)
	return export, c.do(ctx, http.MethodPost, "payments/export", key, struct{}{}, decodeInto(export))
}

func (c *call) exportPayments() (any, error) {
	answer, err := c.act(venue.Action{Command: new(session.ExportPayments)})
	outcome, _ := answer.(Outcome)
	if err != nil || outcome.DryRun || outcome.Refusal() != nil {
		return answer, err
	}
	export := Export{outcome, []ExportedOrder{}}
	var orders []report.PaymentOrder
	// The state is asked, and not the outcome: a repeat must not bring back an order that has been voided since.
	c.read(func(x *session.Exchange) {
		market := x.Market()
		for _, p := range x.Payments() {
			if o := x.PaymentOrder(p.Reference); p.State == settlement.Issued && o.Exports > 0 {
				duplicate := o.Exports > 1 || outcome.Repeated
				export.Orders = append(export.Orders, ExportedOrder{Payment: paymentOf(&p, o), Duplicate: duplicate})
				orders = append(orders, report.PaymentOrder{
					Payment: p, IssuedAt: o.IssuedAt, Payee: o.Payee, Market: &market, Edition: x.Edition(), Duplicate: duplicate,
				})
			}
		}
	})
	if err := c.completeOrders(orders); err != nil {
		return nil, err
	}
	for i, o := range orders {
		export.Orders[i].Gaps, export.Orders[i].Files = o.Gaps(), map[string]string{}
		for _, f := range o.Files() {
			export.Orders[i].Files[f.Name] = string(f.Data)
		}
	}
	return export, nil
}

// completeOrders makes the order of a payment from edition 1 the one that its day's reports have. The state has none.
func (c *call) completeOrders(orders []report.PaymentOrder) error {
	byDay := map[session.Date]map[settlement.Reference]report.PaymentOrder{}
	for i := range orders {
		o := &orders[i]
		if o.Payee.ID != "" {
			continue
		}
		date := o.Payment.Date
		if byDay[date] == nil {
			var err error
			if byDay[date], err = c.ordersOf(date); err != nil {
				return err
			}
		}
		if first, found := byDay[date][o.Payment.Reference]; found {
			first.Duplicate = o.Duplicate
			*o = first
			continue
		}
		// It was issued again between two days.
		member := slices.IndexFunc(o.Market.Members, func(m session.Member) bool { return m.ID == session.MemberID(o.Payment.Member) })
		o.IssuedAt, o.Payee = c.Venue.Now(), o.Market.Members[member]
	}
	return nil
}

func (c *call) ordersOf(date session.Date) (map[settlement.Reference]report.PaymentOrder, error) {
	day, from, err := c.Venue.Journal(date)
	if err != nil {
		return nil, err
	}
	in, err := journal.NewReader(from)
	if err != nil {
		return nil, err
	}
	return report.PaymentOrders(in, day.Edition)
}
