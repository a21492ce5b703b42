package session

import "github.com/luma-fx/luma/internal/dealing"

// What a dealer sets.
type (
	// A DealingGroup is the conditions on which a dealer serves some of its accounts. Its fields are:
	//
	//	Dealer              MemberID
	//	ID                  DealingGroupID
	//	Accounting          Accounting
	//	Execution           Execution
	//	MaxLeverage         Leverage
	//	MarginCall, StopOut Percent // levels of equity to margin
	//	Carry               Carry
	//	PendingMargin       bool // pending orders hold margin
	//	NegativeBalance     NegativeBalance
	//	QuoteSeconds        int // how long a requested quote holds
	//	MaxOrders           int // positions and pending orders of one account
	//	Instruments         []DealingTerms
	DealingGroup = dealing.Group

	// DealingTerms are a group's conditions for one instrument. Their fields are:
	//
	//	Symbol                        Symbol
	//	Markup                        Price
	//	Margin                        MarginMode
	//	InitialMargin                 Price // a lot, under MarginFixed
	//	BuyMargin, SellMargin, Hedged Percent
	//	StopsLevel, FreezeLevel       Price
	//	Commission, MaxSpread         Percent
	//	Swap                          SwapTerms
	//	CloseOnly                     bool
	DealingTerms = dealing.Terms

	// SwapTerms say what a night is worth to a client who is Long or Short, in the unit of a Mode. The TripleDay counts
	// three times.
	SwapTerms = dealing.SwapTerms

	// DealingConditions are a Group as it holds now, and as it will from the Next opening if that differs.
	DealingConditions = dealing.Conditions

	// A DealingGroupEdit makes a Group or changes it. It has a pointer for each of a [DealingGroup]'s Accounting, Execution,
	// MaxLeverage, MarginCall, StopOut, Carry, PendingMargin, NegativeBalance, QuoteSeconds and MaxOrders, and a TermsEdit for
	// one Instrument. What is nil stays as it is, or has its default.
	DealingGroupEdit = dealing.Edit

	// A DealingTermsEdit has a pointer for each of Markup, Margin, InitialMargin, BuyMargin, SellMargin, Hedged, StopsLevel,
	// FreezeLevel, Commission, MaxSpread and CloseOnly, as in [DealingTerms], and for Swap, SwapLong, SwapShort and TripleDay.
	DealingTermsEdit = dealing.TermsEdit

	// An AccountSetup opens an Account or changes it. Its Group, Currency and Leverage stay as they are if they are zero,
	// and SwapFree, CloseOnly and Blocked if they are nil.
	AccountSetup = dealing.Setup

	// AccountSettings are an account's Group, Currency and Leverage, which is zero for the group's. NextLeverage is a lower
	// one that holds from the next opening. It may be SwapFree, CloseOnly or Blocked.
	AccountSettings = dealing.Settings

	// A DealingGroupID names one of a dealer's groups.
	DealingGroupID = dealing.GroupID
	// An AccountID names one of a dealer's accounts.
	AccountID = dealing.AccountID
	// A Leverage is how many times its margin a position may be worth.
	Leverage = dealing.Leverage
	// A SwapRate is a number with six decimals, of drams or per cent as the [SwapMode] says.
	SwapRate = dealing.SwapRate
)

// What a dealer's client asks for.
type (
	// A DealOrder is a client's order. A price that is zero has not been given. Its fields are:
	//
	//	ID          DealID
	//	Instrument  Symbol
	//	Side        Side
	//	Qty         Qty // once it is pending, what is left
	//	Type        DealType
	//	Price, Stop Price
	//	Fill        Filling
	//	Levels      DealLevels // embedded
	//	Position    PositionID // that a market order closes
	DealOrder = dealing.Order

	// A DealRequest is an Order as it is given: with a Deviation under instant execution, a Quote on request, and the time
	// at which it Expires.
	DealRequest = dealing.Request

	// DealLevels are a position's StopLoss and TakeProfit. Zero is none.
	DealLevels = dealing.Levels

	// A DealExpiry is never, unless it is Given. Then it is a Clock on a Date, or on the trading day if that is zero, in
	// local time or else in UTC.
	DealExpiry = dealing.Expiry

	// A DealID is a client's own name for an order.
	DealID = dealing.OrderID
	// A PositionID names a position: by its instrument under netting, and by its order under hedging.
	PositionID = dealing.PositionID
	// A QuoteID names a quote that an account has asked for.
	QuoteID = dealing.QuoteID
)

// What happens to a dealing account.
type (
	// An AccountOwner is the Member and the Account that an event is about, with the account's Currency.
	AccountOwner = dealing.Owner

	// AccountFigures are an account's Balance, Equity and Margin, in its own currency.
	AccountFigures = dealing.Figures

	// A DealingQuote is a Bid and an Ask: the book's best prices of others, each moved against the client by the Markup.
	DealingQuote = dealing.Quote

	// A FirmQuote is a Quote for an Instrument, at which an account may deal once, by its ID, Until a time.
	FirmQuote = dealing.FirmQuote

	// An AccountLine is a line of an account's history. The balance is the sum of their changes. Its fields are:
	//
	//	Owner              AccountOwner // embedded
	//	Number             AccountEntryNumber
	//	Kind               AccountEntryKind
	//	Change, Balance    Amount // in the account's currency, as are the next
	//	Profit, Commission Amount // of a correction, the differences that it makes
	//	Rate               Price  // at which drams were converted; zero in an account of drams
	//	Reason             string // the dealer's, or a deposit's note
	//
	//	Instrument Symbol
	//	Position   PositionID
	//	Side       Side
	//	Qty        Qty
	//	Amount     Amount       // in luma: a deal's, a repriced deal's new one, or the cost of a swap's position
	//	Quote      DealingQuote // before a deal; for a swap, the last that there was
	//	Quoted     bool         // the quote held at that moment
	//
	//	Order   DealID
	//	Cause   DealCause
	//	Asked   Price  // the order's own price, its level, or else the quote
	//	Cover   string // the id of the dealer's order
	//	Covered Qty
	//	Before  AccountFigures // as the deal found the account
	//
	//	Nights   int
	//	SwapMode SwapMode
	//	SwapRate SwapRate
	//
	//	Corrects AccountEntryNumber
	//	Was      Amount // the deal's amount before the correction
	AccountLine = dealing.Entry

	// An AccountEntryNumber counts one account's entries from 1.
	AccountEntryNumber = dealing.EntryNumber

	// AccountNews gives an Owner's Settings.
	AccountNews = dealing.AccountNews
	// DealNews gives an Owner's Order as a Step has left it, and when it Expires. A cancellation has a Reason and a Text.
	DealNews = dealing.OrderNews
	// LevelsNews gives the Levels of an Owner's Position in an Instrument, and the Reason for their change.
	LevelsNews = dealing.LevelsNews
	// QuoteNews gives an Owner a FirmQuote.
	QuoteNews = dealing.QuoteNews
	// A DealingAlert is a Kind of change in an Owner's standing, with its Figures. Of what has found no cover it has the
	// Position, the Cause and the Obstacle.
	DealingAlert = dealing.Alert
	// A DealingReason is a [Reason], as dealing accounts have it.
	DealingReason = dealing.Reason
)

// Why a dealing account's request is refused, or its order cancelled, besides the reasons that it shares with members'.
const (
	ReasonUnknownAccount  = Reason(dealing.UnknownAccount)
	ReasonUnknownGroup    = Reason(dealing.UnknownGroup)
	ReasonUnknownPosition = Reason(dealing.UnknownPosition)
	ReasonUnknownDeal     = Reason(dealing.UnknownDeal)
	ReasonBlocked         = Reason(dealing.Blocked)
	ReasonNoQuote         = Reason(dealing.NoQuote)
	ReasonLevels          = Reason(dealing.BadLevels)
	ReasonFrozen          = Reason(dealing.Frozen)
	ReasonRequote         = Reason(dealing.Requote)
	ReasonNoCover         = Reason(dealing.NoCover)
	ReasonGap             = Reason(dealing.Gap)
	ReasonStopOut         = Reason(dealing.StoppedOut)
)
