package session

import (
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/wire"
)

// AppendBinary appends the market's encoding.
func (v *Market) AppendBinary(dst []byte) ([]byte, error) {
	c := wire.Writer(dst)
	v.code(&c)
	return c.Buffer(), nil
}

// UnmarshalBinary reads what AppendBinary wrote.
func (v *Market) UnmarshalBinary(data []byte) error {
	c := wire.Reader(data)
	v.code(&c)
	return c.Finish()
}

func (v *Market) code(c *wire.Coder) {
	f := c.Begin()
	wire.String(c, &v.Name)
	wire.String(c, &v.Timezone)
	v.Bank.code(c)
	wire.Int(c, &v.MaxOpenOrders)
	wire.Slice(c, &v.Instruments, func(c *wire.Coder, i *Instrument) { framed(c, i) })
	wire.Slice(c, &v.Members, func(c *wire.Coder, m *Member) { framed(c, m) })
	v.Zone.Code(c)
	wire.Maybe(c, &v.Schedule, wire.Framed)
	wire.Slice(c, &v.Programmes, wire.Framed)
	wire.Maybe(c, &v.Margin, wire.Framed)
	hasThresholds, hasDealers := v.Surveillance != Thresholds{}, len(v.DealingGroups) > 0
	if c.Added(edition.Second, v.Bank.hasAdded() || hasThresholds || hasDealers) {
		v.Bank.codeAddresses(c)
	}
	if c.Added(edition.Second, hasThresholds || hasDealers) {
		v.Surveillance.code(c)
	}
	if c.Added(edition.Second, hasDealers) {
		wire.Slice(c, &v.DealingGroups, wire.Framed)
	}
	c.End(f)
}

func (v *Instrument) code(c *wire.Coder) {
	wire.String(c, &v.Symbol)
	wire.Int(c, &v.Tick)
	wire.Int(c, &v.LotMultiple)
	wire.Int(c, &v.MaxQty)
	wire.Int(c, &v.Spread)
	wire.Int(c, &v.Band)
	wire.Int(c, &v.Reference)
	wire.Int(c, &v.Fee)
	wire.Maybe(c, &v.NextDay, func(c *wire.Coder, p *Parameters) {
		wire.Int(c, &p.Tick)
		wire.Int(c, &p.LotMultiple)
		wire.Int(c, &p.MaxQty)
		wire.Int(c, &p.Fee)
	})
	if c.Added(edition.Second, v.MarkQty != 0 || v.GuardQty != 0) {
		wire.Int(c, &v.MarkQty)
		wire.Int(c, &v.GuardQty)
	}
}

func (v *Member) code(c *wire.Coder) {
	wire.String(c, &v.ID)
	wire.String(c, &v.Name)
	wire.String(c, &v.Kind)
	v.Bank.code(c)
	wire.Slice(c, &v.Traders, wire.String)
	wire.Slice(c, &v.Removed, wire.String)
	wire.Bool(c, &v.Retired)
	v.Bank.codeAdded(c)
}

func (v *BankDetails) code(c *wire.Coder) {
	wire.String(c, &v.BIC)
	wire.Slice(c, &v.Accounts, func(c *wire.Coder, a *BankAccount) {
		wire.String(c, &a.Currency)
		wire.String(c, &a.Number)
	})
}

// codeAdded codes what edition 2 added. It ends the record that holds the details.
func (v *BankDetails) codeAdded(c *wire.Coder) {
	if c.Added(edition.Second, v.hasAdded()) {
		v.codeAddresses(c)
	}
}

func (v *BankDetails) hasAdded() bool {
	return v.Postal != Postal{} || len(v.Banks)+len(v.Clearing) > 0
}

func (v *BankDetails) codeAddresses(c *wire.Coder) {
	p := &v.Postal
	for _, text := range []*string{&p.LatinName, &p.Street, &p.Postcode, &p.Town, &p.Country} {
		wire.String(c, text)
	}
	for _, routes := range []*Routes{&v.Banks, &v.Clearing} {
		wire.Slice(c, (*[]Route)(routes), func(c *wire.Coder, r *Route) {
			wire.String(c, &r.Currency)
			wire.String(c, &r.Via)
		})
	}
}
