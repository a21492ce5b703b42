package session

import "github.com/luma-fx/luma/internal/core/wire"

// The commands and events of client margin.

func (*SetMargin) kind() kind       { return 32 }
func (*SetPortfolio) kind() kind    { return 33 }
func (*BookClient) kind() kind      { return 34 }
func (*PriceCollateral) kind() kind { return 35 }
func (*ImportClients) kind() kind   { return 36 }
func (*RaiseRates) kind() kind      { return 37 }
func (*ShowRisk) kind() kind        { return 38 }
func (*StartCloseOut) kind() kind   { return 39 }

func (*PortfolioSet) kind() kind     { return 24 }
func (*ClientBooked) kind() kind     { return 25 }
func (*CollateralPriced) kind() kind { return 26 }
func (*RatesRaised) kind() kind      { return 27 }
func (*Risk) kind() kind             { return 28 }
func (*MarginAlert) kind() kind      { return 29 }

func (v *SetMargin) code(c *wire.Coder) { wire.Framed(c, &v.Rules) }

func (v *SetPortfolio) code(c *wire.Coder) {
	wire.String(c, &v.Member)
	v.Code(c)
}

func (v *BookClient) code(c *wire.Coder) {
	wire.String(c, &v.Member)
	v.Code(c)
}

func (v *PriceCollateral) code(c *wire.Coder) {
	wire.String(c, &v.Member)
	v.Code(c)
}

func (v *ImportClients) code(c *wire.Coder) {
	wire.String(c, &v.Member)
	wire.Slice(c, &v.Prices, wire.Framed)
	wire.Slice(c, &v.Portfolios, wire.Framed)
	wire.Slice(c, &v.Entries, wire.Framed)
}

func (v *RaiseRates) code(c *wire.Coder) {
	wire.String(c, &v.Member)
	wire.String(c, &v.Portfolio)
	wire.String(c, &v.Asset)
	v.Rates.Code(c)
}

func (v *ShowRisk) code(c *wire.Coder) {
	wire.String(c, &v.Member)
	wire.String(c, &v.Portfolio)
}

func (v *StartCloseOut) code(c *wire.Coder) { (*ShowRisk)(v).code(c) }

func (v *PortfolioSet) code(c *wire.Coder) {
	wire.String(c, &v.Member)
	wire.String(c, &v.Portfolio)
	v.Code(c)
}

func (v *ClientBooked) code(c *wire.Coder) { (*BookClient)(v).code(c) }

func (v *CollateralPriced) code(c *wire.Coder) { (*PriceCollateral)(v).code(c) }

func (v *RatesRaised) code(c *wire.Coder) { (*RaiseRates)(v).code(c) }

func (v *Risk) code(c *wire.Coder) { v.Code(c) }

func (v *MarginAlert) code(c *wire.Coder) { v.Code(c) }
