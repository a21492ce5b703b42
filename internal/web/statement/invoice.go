package statement

import (
	"fmt"
	"io"
	"time"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/records/invoice"
	"github.com/luma-fx/luma/session"
)

type invoicePage struct {
	page
	*invoice.Invoice
}

// Invoice writes a member's invoice from the exchange of that name. Its lines add up to what is due.
func Invoice(w io.Writer, l Language, exchange string, inv *invoice.Invoice) error {
	p := &invoicePage{page{Language: l, Title: l.say("Fee invoice: %s", l.month(int(inv.Month/100), time.Month(inv.Month%100)))}, inv}
	p.parties(exchange, &inv.Member)
	p.Lines = append(p.Lines, l.say("Invoice %s", fmt.Sprintf("F%06d-%s", int32(inv.Month), inv.Member.ID)))
	p.summary()
	p.charges()
	if len(inv.Rewards) > 0 {
		p.windows()
	}
	return p.write(w)
}

func (p *invoicePage) drams(t session.Total) string { return p.total(t, money.AMD) }

func (p *invoicePage) less(t session.Total) string { return p.drams(session.Total{}.Minus(t)) }

func (p *invoicePage) summary() {
	s, due := p.section("Summary, in AMD", ">Fees", ">Less rebate", ">Less fixed pay", ">Due"), p.Due()
	s.add(p.drams(p.Fees), p.drams(p.Rebate), p.drams(p.FixedPay), p.drams(due))
	switch {
	case due.IsZero():
		s.note(p.say("Nothing is due."))
	case due.Hi < 0:
		s.note(p.say("The exchange pays the member %s AMD.", p.less(due)))
	default:
		s.note(p.say("The member pays the exchange %s AMD.", p.drams(due)))
	}
}

func (p *invoicePage) charges() {
	s := p.section("Fees, rebates and pay, in AMD", "Kind", "Date", "Programme", ">Amount")
	for _, d := range p.Days {
		s.add(p.say("Fees"), p.day(d.Date), "", p.drams(d.Amount.Plus(d.Busted)))
		if !d.Busted.IsZero() {
			s.add(p.say("Busted trades"), p.day(d.Date), "", p.less(d.Busted))
		}
	}
	for _, r := range p.Rewards {
		s.add(p.say("Rebate"), "", string(r.Programme), p.less(r.Rebate))
		s.add(p.say("Fixed pay"), "", string(r.Programme), p.less(r.FixedPay))
		for _, v := range r.Voids {
			s.note(p.say("%s earns nothing in %s this month: it was missed too often in %s (missed %d, allowed %d).",
				v.Window, r.Programme, v.Cause.Programme, v.Cause.Misses, v.Cause.AllowedMisses))
		}
	}
	if excess := p.Cap.Excess(); !excess.IsZero() {
		s.add(p.say("Rebate cap"), "", "", p.drams(excess))
		s.note(p.say("Rebates of %s are cut to %s, the fees on the trades that they are worked out from.", p.drams(p.Cap.Rebates), p.drams(p.Cap.Fees)))
	}
}

func (p *invoicePage) windows() {
	s := p.section("Market making, window by window", "Date", "Programme", "Window", ">Presence, %", ">Index", "Note",
		">Fees", ">Shared fees", ">Rebate share", ">Rebate", ">Base pay", ">Full pay", ">Fixed pay")
	for _, r := range p.Rewards {
		for _, l := range r.Lines {
			note, shared := "", ""
			if l.Void {
				note = p.say("void")
			} else if l.Miss() {
				note = p.say("miss")
			}
			if edition.CappedRebates.In(p.Edition) {
				shared = p.drams(l.SharedFees)
			}
			s.add(p.day(l.Date), string(l.Programme), l.Window.String(), p.figure(string(l.Percent())), p.figure(string(l.Index())), note,
				p.drams(l.Fees), shared, p.figure(l.RebateShare.String()), p.figure(string(l.Rebate)),
				p.drams(money.TotalOf(l.BasePay)), p.drams(money.TotalOf(l.FullPay)), p.figure(string(l.Pay)))
		}
	}
	s.note(p.say("A programme's rebate is the sum of its windows' rebates, and its fixed pay is the mean of their pay. A missed or void window earns neither."))
}
