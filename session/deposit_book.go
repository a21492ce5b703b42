package session

import (
	"slices"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/wire"
)

// rememberedDays is how many settled days' deposits the exchange itself remembers. A live exchange has the older
// references in its archive.
const rememberedDays = 5

// A depositBook has the deposits that have not been taken back.
type depositBook struct {
	today   deposits
	settled []depositDay // oldest first
}

type depositDay struct {
	date Date
	deposits
}

type deposits []Deposited

func (b *depositBook) code(c *wire.Coder) {
	b.today.code(c)
	wire.Slice(c, &b.settled, func(c *wire.Coder, d *depositDay) {
		wire.Int(c, &d.date)
		d.code(c)
	})
}

func (ds *deposits) code(c *wire.Coder) {
	wire.Slice(c, (*[]Deposited)(ds), func(c *wire.Coder, d *Deposited) {
		wire.String(c, &d.Member)
		wire.String(c, &d.Currency)
		wire.Int(c, &d.Amount)
		wire.String(c, &d.Reference)
	})
}

func (x *Exchange) rememberDeposit(d Deposited) {
	if edition.Corrections.In(x.edition) {
		x.office.deposits.today = append(x.office.deposits.today, d)
	}
}

func (x *Exchange) settleDeposits() {
	if b := &x.office.deposits; edition.Corrections.In(x.edition) {
		b.settled = append(b.settled[max(len(b.settled)+1-rememberedDays, 0):], depositDay{x.date, b.today})
		b.today = nil
	}
}

// forgot reports whether the deposits of a settled day are no longer known, or never were.
func (b *depositBook) forgot(date Date) bool { return len(b.settled) == 0 || date < b.settled[0].date }

// A depositPlace is one deposit in the book.
type depositPlace struct {
	in    *deposits
	index int
	date  Date // zero for the open day
}

func (p depositPlace) deposit() *Deposited { return &(*p.in)[p.index] }

// take removes some or all of the deposit.
func (p depositPlace) take(a Amount) {
	p.deposit().Amount -= a
	if p.deposit().Amount == 0 {
		*p.in = slices.Delete(*p.in, p.index, p.index+1)
	}
}

// search returns the deposits that fit, newest first.
func (b *depositBook) search(fits func(d *Deposited, settledOn Date) bool) (found []depositPlace) {
	look := func(in *deposits, date Date) {
		for i := len(*in) - 1; i >= 0; i-- {
			if fits(&(*in)[i], date) {
				found = append(found, depositPlace{in, i, date})
			}
		}
	}
	look(&b.today, 0)
	for i := len(b.settled) - 1; i >= 0; i-- {
		look(&b.settled[i].deposits, b.settled[i].date)
	}
	return found
}
