package admin

import (
	"context"
	"errors"
	"io"
	"strings"

	"github.com/luma-fx/luma/internal/files/bankfile"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/records/credits"
	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/session"
	"github.com/luma-fx/luma/settlement"
)

// movementDays bounds the journals that one request reads.
const movementDays = 31

// movements lists the money that has come in and gone out from a day on, for setting against the bank's statement.
func (c *call) movements() (any, error) {
	from, err := money.ParseDate(c.r.URL.Query().Get("from"))
	if err != nil {
		return nil, badRequest("from: %v", err)
	}
	return c.movementsFrom(from)
}

func (c *call) movementsFrom(from session.Date) ([]bankfile.Movement, error) {
	// The open journal is taken first. If its day settles meanwhile, that day is left out below.
	var today session.Date
	var owed []settlement.Payment
	c.read(func(x *session.Exchange) { today, owed = x.Date(), x.Payments() })
	open, err := journal.NewReader(c.Venue.FollowJournal(nil))
	if err != nil {
		return nil, err
	}
	days, err := c.Venue.Days()
	if err != nil {
		return nil, err
	}
	if len(days) > movementDays && days[len(days)-movementDays-1].Date >= from {
		return nil, badRequest("entries are matched for the last %d trading days at most: give a later statement", movementDays)
	}
	m := movements{call: c, all: []bankfile.Movement{}, payments: map[settlement.Reference]int{}}
	for _, d := range days {
		if d.Date >= from && uint32(d.Number) < open.Header.Day {
			if err := m.readSettled(d.Date); err != nil {
				return nil, err
			}
		}
	}
	if err := m.read(open, today); err != nil {
		return nil, err
	}
	for i := range owed {
		if _, listed := m.payments[owed[i].Reference]; !listed {
			m.pay(&owed[i], owed[i].State.String())
		}
	}
	return m.all, nil
}

type movements struct {
	*call
	all      []bankfile.Movement
	payments map[settlement.Reference]int // where each is
}

func (m *movements) readSettled(date session.Date) error {
	_, data, err := m.Venue.Journal(date)
	if err != nil {
		return err
	}
	r, err := journal.NewReader(data)
	if err != nil {
		return err
	}
	return m.read(r, date)
}

func (m *movements) read(r *journal.Reader, date session.Date) error {
	for m.r.Context().Err() == nil {
		record, err := r.Next()
		if errors.Is(err, io.EOF) {
			return nil
		}
		for i := 0; err == nil && i < len(record.Events); i++ {
			err = m.note(record.Events[i], date)
		}
		if err != nil {
			return err
		}
	}
	return m.r.Context().Err()
}

func (m *movements) add(kind bankfile.MovementKind, date session.Date, paid credits.Money, reference string) *bankfile.Movement {
	m.all = append(m.all, bankfile.Movement{Kind: kind, Credit: credits.Credit{
		Advice: credits.Advice{Money: paid, Reference: reference}, As: reference, Date: date,
	}})
	return &m.all[len(m.all)-1]
}

func (m *movements) note(event session.Event, date session.Date) error {
	switch e := event.(type) {
	case *session.Deposited:
		added := m.add(bankfile.Deposited, date, credits.Money{Member: e.Member, Currency: e.Currency, Amount: e.Amount}, strings.Clone(e.Reference))
		k, err := m.Venue.Credited(e.Reference)
		if k != nil && k.Money == added.Money && k.Date == date {
			added.Advice = k.Advice
		}
		return err
	case *session.DepositReversed:
		m.add(bankfile.Reversed, date, credits.Money{Member: e.Member, Currency: e.Currency, Amount: e.Amount}, strings.Clone(e.Reference))
	case *session.Transferred:
		m.add(bankfile.Transferred, date, credits.Money{Member: e.Member, Currency: money.AMD, Amount: e.Amount}, strings.Clone(e.Market))
	case *session.Payment:
		m.pay(&e.Payment, e.State.String())
	case *session.PaymentVoided:
		m.pay(&e.Payment, "voided")
	}
	return nil
}

// pay keeps each payment once, in its last state.
func (m *movements) pay(p *settlement.Payment, state string) {
	if _, listed := m.payments[p.Reference]; !listed {
		m.payments[p.Reference] = len(m.all)
		m.add(bankfile.Paid, p.Date, credits.Money{Member: session.MemberID(p.Member), Currency: p.Currency, Amount: p.Amount}, string(p.Reference))
	}
	m.all[m.payments[p.Reference]].State = state
}

// ErrNoMovements is the answer of a node of the first release.
var ErrNoMovements = errors.New("the nodes' release does not list its deposits and payments")

// Movements returns the money that has come in and gone out from a day on.
func (c *Client) Movements(ctx context.Context, from session.Date) ([]bankfile.Movement, error) {
	all, err := Get[[]bankfile.Movement](ctx, c, "movements?from="+from.String())
	if unrouted(err) {
		return nil, ErrNoMovements
	}
	return all, err
}
