package dealing

import (
	"fmt"

	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/service"
)

// The limits. They bound the replicated state, and keep every figure within an Amount.
const (
	MaxGroups      = 32            // of one dealer
	MaxAccounts    = 200_000       // of one dealer
	MaxLeverage    = 1000          // of any group
	MaxOrders      = 1000          // that a group may allow an account, with its positions
	MaxLots        = 1_000_000_000 // in all of one account's positions
	MaxQuotes      = 16            // that one account has asked for, and that still hold
	MaxRequests    = 5000          // orders, changes of levels and quotes of one account in a day
	MaxDayRequests = 1_000_000     // the same, of all a dealer's accounts
	MaxActions     = 256           // that follow one command
	maxIDLength    = 64

	// maxCorrection is how far a price that the dealer types may be from the one that it replaces.
	maxCorrection = 10 * money.OnePercent
)

// Why a request is refused or an order cancelled, besides the exchange's own reasons.
const (
	UnknownAccount    service.Reason = "unknown_account"
	UnknownGroup      service.Reason = "unknown_group"
	UnknownInstrument service.Reason = "unknown_instrument"
	UnknownCurrency   service.Reason = "unknown_currency"
	UnknownPosition   service.Reason = "unknown_position"
	UnknownOrder      service.Reason = "unknown_order"
	UnknownDeal       service.Reason = "unknown_deal"
	WrongPhase        service.Reason = "phase"
	Blocked           service.Reason = "blocked"
	NotAllowed        service.Reason = "not_allowed"
	MaxQty            service.Reason = "max_qty"
	OffTick           service.Reason = "tick"
	NoQuote           service.Reason = "no_quote"
	CloseOnly         service.Reason = "close_only"
	BadLevels         service.Reason = "levels"
	Frozen            service.Reason = "frozen"
	Requote           service.Reason = "requote"
	NoMargin          service.Reason = "margin"
	NoCover           service.Reason = "no_cover"
	BadAmount         service.Reason = "amount"

	Requested  service.Reason = "requested"
	Dropped    service.Reason = "ioc"
	Gap        service.Reason = "gap"
	StoppedOut service.Reason = "stop_out"
	Expired    service.Reason = "expired"
)

func refuse(reason service.Reason, format string, figures ...any) *service.Refusal {
	return &service.Refusal{Reason: reason, Text: fmt.Sprintf(format, figures...)}
}

// blame names the key of a request that a refusal concerns.
func blame(key string, r *service.Refusal) *service.Refusal {
	if r != nil {
		r.Key = key
	}
	return r
}

func (a *Account) checkRequests() *service.Refusal {
	if why := a.checkOwnRequests(); why != nil || a.dealer.requests < MaxDayRequests {
		return why
	}
	return refuse(service.Limit, "the dealer's accounts have made %s requests today, the most in one day: they can "+
		"still cancel, set levels, and close whole positions", lots(MaxDayRequests))
}

// checkOwnRequests is the limit for a change of levels: other clients must not be able to keep one from its stop-loss.
func (a *Account) checkOwnRequests() *service.Refusal {
	if a.requests < MaxRequests {
		return nil
	}
	return refuse(service.Limit, "the account has made %d requests today, the most in one day: it can still cancel, "+
		"and close whole positions", MaxRequests)
}

func (a *Account) countRequest() {
	a.requests++
	a.dealer.requests++
}

func lots(q money.Qty) string { return money.Grouped(q.String()) }
