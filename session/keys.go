package session

import (
	"errors"
	"fmt"
	"strings"

	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/money"
)

// The kinds of value that several commands' keys take.
var (
	memberKey    = form.From(form.Members, form.Word[MemberID]("MEMBER"))
	brokerKey    = memberKey.Labelled("Broker")
	newTraderKey = form.Word[TraderID]("TRADER")
	traderKey    = form.From(form.Traders, newTraderKey)
	symbolKey    = form.From(form.Instruments, form.Code[Symbol]("SYMBOL"))
	currencyKey  = form.From(form.Currencies, form.Code[Currency]("CURRENCY"))
	assetKey     = form.Code[Asset]("ASSET")
	orderIDKey   = form.Word[OrderID]("ID")
	portfolioKey = form.Word[PortfolioID]("PORTFOLIO").Labelled("Portfolio")
	textKey      = form.Word[string]("TEXT")
	referenceKey = textKey.Explained("the bank's reference, which is credited only once")

	amountKey  = form.Amount(form.Word[Figure]("AMOUNT"))
	qtyKey     = form.Quantity(form.Shown("LOTS", money.OrderQty))
	countKey   = form.Quantity(form.Shown("N", money.ParseQty))
	limitKey   = form.Numeric(form.Shown("PRICE", money.OrderPrice)) // the rules refuse one that is unfit
	priceKey   = form.Numeric(form.Shown("PRICE", positivePrice))
	percentKey = form.Numeric(form.Shown("PERCENT", money.ParsePercent))

	accountsKey = form.ListOf(form.New("CURRENCY:NUMBER", parseAccount, func(a BankAccount) string {
		return string(a.Currency) + ":" + a.Number
	}))
)

// positivePrice refuses a zero, which a command would take for no price at all.
func positivePrice(s string) (Price, error) {
	p, err := money.ParsePrice(s)
	if err == nil && p <= 0 {
		err = errors.New("a price is above zero")
	}
	return p, err
}

func parseAccount(s string) (BankAccount, error) {
	c, number, ok := strings.Cut(s, ":")
	if !ok {
		return BankAccount{}, fmt.Errorf("%.80q is not an account such as USD:900010000002", s)
	}
	return BankAccount{Currency: Currency(strings.ToUpper(c)), Number: number}, nil
}
