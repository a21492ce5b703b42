package session

import (
	"fmt"

	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/margin"
	"github.com/luma-fx/luma/internal/wire"
)

// findBroker returns the register's own copy of a member's id, which the ledger may keep.
func (x *Exchange) findBroker(id MemberID) (MemberID, *Rejected) {
	m, refusal := x.findMember(id)
	switch {
	case refusal != nil:
		return "", refusal
	case x.services.margin == nil:
		return "", x.refuse(ReasonNotAllowed, "this market has no rules of client margin")
	}
	return m.ID, nil
}

func (x *Exchange) findPortfolio(member MemberID, id PortfolioID) (*margin.Portfolio, *Rejected) {
	if _, refusal := x.findBroker(member); refusal != nil {
		return nil, refusal
	}
	if p, _ := x.services.margin.Portfolio(member, id); p != nil {
		return p, nil
	}
	return nil, x.unknownClient(member, string(id))
}

// Portfolio returns one of a broker's portfolios.
func (x *Exchange) Portfolio(member MemberID, id PortfolioID) (s PortfolioStatement, ok bool) {
	if x.services.margin != nil {
		if p, _ := x.services.margin.Portfolio(member, id); p != nil {
			return x.services.margin.Statement(p), true
		}
	}
	return s, false
}

// Portfolios copies a broker's portfolios, or everyone's for "". The function that it returns values the copy, lowest
// PRR2 first. That takes a while, and may be done while the exchange carries on.
func (x *Exchange) Portfolios(member MemberID) func() []PortfolioStatement {
	if x.services.margin == nil {
		return func() []PortfolioStatement { return nil }
	}
	return x.services.margin.Copy(member).Statements
}

// CollateralPrices returns a broker's prices, by asset.
func (x *Exchange) CollateralPrices(member MemberID) []CollateralPrice {
	if x.services.margin == nil {
		return nil
	}
	return x.services.margin.Quotations(member)
}

// CloseOutAlarms counts the close-outs that are blocked, and those that are past their deadline.
func (x *Exchange) CloseOutAlarms() (blocked, overdue int) {
	if x.services.margin == nil {
		return 0, 0
	}
	return x.services.margin.Alarms()
}

// NegativePortfolios counts the portfolios that have a negative value.
func (x *Exchange) NegativePortfolios() int {
	if x.services.margin == nil {
		return 0
	}
	return x.services.margin.Deficits()
}

// CloseOutShortfalls returns, in pre-trading, each broker's deposit that would not cover the close-outs that are due.
func (x *Exchange) CloseOutShortfalls() []CloseOutShortfall {
	if x.services.margin == nil {
		return nil
	}
	return x.services.margin.Shortfalls()
}

// BrokerTerms returns how a broker is stricter than the market. Both fields are nil in a market without client margin.
func (x *Exchange) BrokerTerms(member MemberID) BrokerTerms {
	if x.services.margin == nil {
		return BrokerTerms{}
	}
	return x.services.margin.Terms(member)
}

// SetMargin brings in the rules of client margin or replaces them, at once.
type SetMargin struct{ Rules MarginRules }

var setMarginCommand = declareCommand[SetMargin](catalog.Command{
	Entry:   catalog.Entry{Number: 32, Name: "set-margin", Since: edition.First},
	GivenBy: catalog.Operator,
})

func (*SetMargin) declared() *catalog.Entry { return setMarginCommand }

func (c *SetMargin) code(w *wire.Coder) { wire.Framed(w, &c.Rules) }

func (c *SetMargin) summary() string {
	return fmt.Sprintf("set-margin currency=%s cutoff=%s assets=%d",
		form.Quote(string(c.Rules.Currency)), c.Rules.Cutoff, len(c.Rules.Liquid))
}

func (c *SetMargin) apply(x *Exchange) *Rejected {
	return x.changeMarket(MarginSet, "", func(m *Market) { m.Margin = &c.Rules })
}
