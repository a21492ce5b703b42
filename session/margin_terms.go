package session

import "github.com/luma-fx/luma/internal/margin"

// The terms of client margin.
type (
	// MarginRules are the parameters of client margin, which all brokers share. Their fields are:
	//
	//	Currency    Currency      // in which portfolios are valued
	//	Cutoff      Clock         // when negative PRR2s are recorded
	//	Liquid      []LiquidAsset // most liquid first
	//	Individuals MarginThresholds
	//	Sets        []DependentSet
	MarginRules = margin.Rules

	// A LiquidAsset is an entry in the liquid list. Its fields are:
	//
	//	Asset      Asset
	//	Fall, Rise Percent // how far its price may move within the horizon
	//	Horizon    int     // in trading days
	//	Multiple   Qty     // to which a long position is rounded down; zero for none
	//	Rank       int     // close-out takes the lowest first; zero for its place in the list
	//	Collar     Percent // how far from the mark a close-out may trade; zero for a quarter of the increased rate
	LiquidAsset = margin.Liquid

	// A DependentSet is assets whose prices move with an indicator's. Its fields are:
	//
	//	Indicator Asset // its rates are the set's
	//	Members   []DependentAsset
	DependentSet = margin.Set

	// A DependentAsset is an asset's part in a set. Its fields are:
	//
	//	Asset   Asset
	//	Basis   Percent // how far its price may stray from the indicator's
	//	Share   Percent // how much of a position is in the set, up to 100%
	//	Against bool    // it falls when the indicator rises
	DependentAsset = margin.SetMember

	// BrokerTerms are how a broker is stricter than the market. What is nil stays as it is. Their fields are:
	//
	//	Cutoff   *Clock   // zero for the market's
	//	Excluded *[]Asset // from the liquid list
	BrokerTerms = margin.Terms

	// DaysElsewhere are the days on which a portfolio's client has traded through other brokers. Their fields are:
	//
	//	Portfolio PortfolioID
	//	Dates     []Date // in place of any that were entered before
	DaysElsewhere = margin.TradedDays

	// A CloseOutShortfall is a broker's deposit that would not cover the close-outs that are due. Its fields are:
	//
	//	Member       MemberID
	//	Currency     Currency
	//	Needed, Free Amount
	CloseOutShortfall = margin.Shortfall

	// MarginThresholds say when an individual may be of [CategoryIncreased]: with Assets, or with LesserAssets and
	// enough days. Their fields are:
	//
	//	Assets, LesserAssets     Amount
	//	DaysAsClient, DaysTraded int
	MarginThresholds = margin.Thresholds

	// A PortfolioID is a broker's name for a client's portfolio.
	PortfolioID = margin.PortfolioID
	// A ClientID is a broker's name for a client, who has one or more portfolios.
	ClientID = margin.ClientID
	// An Asset is one of the market's currencies, or collateral that a broker prices.
	Asset = margin.Asset
	// A Category is a client's level of risk.
	Category = margin.Category
	// A PortfolioAccount is one of the figures that make up a planned position.
	PortfolioAccount = margin.Account

	// RiskRates are the shares of a long and of a short position that are held as initial margin. Their fields are:
	//
	//	Long, Short Percent
	RiskRates = margin.Rates

	// A PortfolioSetup opens a portfolio or changes it. What is nil or zero stays as it is. Its fields are:
	//
	//	Portfolio  PortfolioID
	//	Client     ClientID // the default is the portfolio's own id
	//	Individual *bool
	//	Since      Date     // the default is the day that the first portfolio is opened
	//	Category   *Category
	//	CloseOnly  *bool
	//	Manual     *bool
	//	Sets       *bool
	//	Target     Figure // "0" for none
	PortfolioSetup = margin.Setup

	// PortfolioSettings are what a broker has chosen for a portfolio. Their fields are:
	//
	//	Client     ClientID
	//	Individual bool // the client is a natural person
	//	Since      Date // when the client came to the broker
	//	Category   Category
	//	CloseOnly  bool // only orders that reduce a position are taken
	//	Manual     bool // close-out waits for the broker's word
	//	Sets       bool // it is margined by the market's dependent sets
	//	Target     Figure // what close-out brings PRR1 or PRR2 up to, if more than zero
	PortfolioSettings = margin.Settings

	// A PortfolioEntry is a deposit, a withdrawal, a change in the fees or loans that a portfolio owes, a tax, or a deal
	// made elsewhere. Its fields are:
	//
	//	Portfolio PortfolioID
	//	Account   PortfolioAccount
	//	Asset     Asset
	//	Amount    Figure // negative takes away
	//	Reference string // the bank's or the depository's, if any
	//	Price     Price  // of futures or of a sale
	//	Currency  Currency // that a sale's price is in
	PortfolioEntry = margin.Entry

	// A CollateralPrice is a broker's price for one unit of collateral, or its settlement price for a future. Its fields are:
	//
	//	Asset    Asset
	//	Price    Price // in Currency
	//	Currency Currency
	//	Size     Qty // of a future's contract; zero for anything else
	CollateralPrice = margin.Quotation

	// PortfolioRisk is a portfolio's value and margins. Its fields are:
	//
	//	Member                              MemberID
	//	Portfolio                           PortfolioID
	//	Currency                            Currency
	//	Value, InitialMargin, MinimumMargin Figure
	//	PRR1, PRR2                          Figure // the value, less the initial and less the minimum margin
	PortfolioRisk = margin.Risk

	// A PortfolioStatement is a portfolio as its broker sees it. Its fields are:
	//
	//	Risk       PortfolioRisk     // embedded
	//	Settings   PortfolioSettings // embedded
	//	DaysTraded int
	//	Positions  []PortfolioPosition
	//	Elsewhere  []Date            // the days on which its client has traded through others
	//	Deadline   CloseOutDeadline  // this and the rest while close-out is due
	//	Obstacle   CloseOutObstacle
	//	Waiting    bool              // for the broker's word
	//	First      Currency          // that the broker has named
	//	Limit      Price             // likewise
	PortfolioStatement = margin.Statement

	// A PortfolioPosition is what a portfolio has of one asset. Its fields are:
	//
	//	Asset                                    Asset
	//	Balance, Unsettled, Fees, Loans, Planned Figure
	//	Liquid                                   bool
	//	Rates                                    RiskRates
	//	Variation                                Figure // unpaid variation margin
	//	Future                                   bool   // the balance is contracts
	//	Price                                    Price  // at which it is valued, or zero
	//	PricedIn                                 Currency
	PortfolioPosition = margin.Position

	// A PortfolioAlert is what a [MarginAlert] holds. Its fields are:
	//
	//	Kind     AlertKind
	//	Risk     PortfolioRisk    // embedded
	//	Client   ClientID
	//	Number   NoticeNumber     // of a notice
	//	Deadline CloseOutDeadline // while close-out is due
	//	Obstacle CloseOutObstacle
	PortfolioAlert = margin.Alert

	// An AlertKind says what a [MarginAlert] is of.
	AlertKind = margin.Kind
	// A NoticeNumber counts a broker's notices, from 1.
	NoticeNumber = margin.NoticeNumber
	// A CloseOutDeadline says by when a portfolio must be closed out.
	CloseOutDeadline = margin.Deadline
	// A CloseOutObstacle is what keeps a close-out from trading: one of those below, or the word of a [Reason].
	CloseOutObstacle = margin.Obstacle
)

// DefaultCutoff is the cutoff of a market file that gives none.
const DefaultCutoff = margin.DefaultCutoff

// The categories.
const (
	CategoryStandard  = margin.Standard
	CategoryIncreased = margin.Increased
	CategorySpecial   = margin.Special // exempt from checks, notices and close-out
)

// A portfolio's accounts.
const (
	AccountBalance   = margin.Balance
	AccountFees      = margin.Fees      // owed to the broker
	AccountLoans     = margin.Loans     // owed to third parties
	AccountTax       = margin.Tax       // a debit that the state has ordered
	AccountContracts = margin.Contracts // futures that were bought elsewhere
	AccountSale      = margin.Sale      // a position that the broker has closed elsewhere
)

// The kinds of alert.
const (
	AlertNotice    = margin.Notice    // PRR1 has fallen below zero, and the client is to be told
	AlertAtCutoff  = margin.AtCutoff  // a record of a negative PRR2
	AlertAtDayEnd  = margin.AtDayEnd  // likewise
	AlertRecovered = margin.Recovered // a record that PRR2 is no longer negative
	AlertDue       = margin.Due       // close-out is due
	AlertPostponed = margin.Postponed // a halt has moved the deadline
	AlertBlocked   = margin.Blocked   // the exchange's rules allow no close-out order
	AlertOverdue   = margin.Overdue   // the deadline has passed
	AlertClosed    = margin.Closed    // close-out has done what was needed
	AlertLifted    = margin.Lifted    // close-out is no longer due, and had not started
	AlertDeficit   = margin.Deficit   // the portfolio is left with a negative value
)

// The deadlines of a close-out.
const (
	NoDeadline           = margin.NoDeadline
	DeadlineToday        = margin.Today        // the end of today's trading
	DeadlineNextCutoff   = margin.NextCutoff   // the next trading day's cutoff
	DeadlineTodaysCutoff = margin.TodaysCutoff // what that becomes when the day opens
	DeadlineMissed       = margin.Missed
)

// The obstacles that are not a rule's.
const (
	ObstacleNoLiquidity = margin.NoLiquidity    // the opposite side of the book is empty
	ObstacleNoPosition  = margin.NothingToClose // what is left is not traded here
	ObstacleCollar      = margin.Collar         // the best price is too far from the mark
	ObstacleHedge       = margin.Hedged         // what is left offsets another member of a set
)
