package session

import "github.com/luma-fx/luma/internal/dealing"

// The choices of dealing accounts.
type (
	// Accounting says how deals become positions.
	Accounting = dealing.Accounting
	// Execution says where a deal's price comes from.
	Execution = dealing.Execution
	// Carry says what outlasts the trading session.
	Carry = dealing.Carry
	// NegativeBalance says who bears a loss beyond an account's money.
	NegativeBalance = dealing.NegativeBalance
	// MarginMode says from what an account's margin is worked out.
	MarginMode = dealing.MarginMode
	// SwapMode is the unit of a swap.
	SwapMode = dealing.SwapMode
	// DealType says when a client's order is triggered.
	DealType = dealing.OrderType
	// Filling says what becomes of an order that the book cannot cover whole.
	Filling = dealing.Filling
	// DealCause is why a deal was made.
	DealCause = dealing.Cause
	// DealStep is what has happened to a pending order.
	DealStep = dealing.OrderStep
	// AccountEntryKind says what has changed a balance.
	AccountEntryKind = dealing.EntryKind
	// DealingAlertKind is a change in an account's standing.
	DealingAlertKind = dealing.AlertKind
)

// Their values.
const (
	Netting = dealing.Netting
	Hedging = dealing.Hedging

	ExecutionMarket   = dealing.AtMarket
	ExecutionInstant  = dealing.Instant
	ExecutionRequest  = dealing.OnRequest
	ExecutionExchange = dealing.OnExchange

	CarryGTC           = dealing.GTC
	CarryDay           = dealing.Day
	CarryDayKeepLevels = dealing.DayKeepLevels

	ForgiveNegative = dealing.Forgive
	KeepNegative    = dealing.Keep

	MarginForex = dealing.Forex
	MarginCFD   = dealing.CFD
	MarginFixed = dealing.Fixed

	SwapInPoints  = dealing.InPoints
	SwapInMoney   = dealing.InMoney
	SwapInPercent = dealing.InPercent

	DealMarket    = dealing.Market
	DealLimit     = dealing.Limit
	DealStop      = dealing.Stop
	DealStopLimit = dealing.StopLimit

	FillFOK    = dealing.FOK
	FillIOC    = dealing.IOC
	FillReturn = dealing.Return

	CauseClient     = dealing.ByClient
	CausePending    = dealing.ByPending
	CauseStopLoss   = dealing.ByStopLoss
	CauseTakeProfit = dealing.ByTakeProfit
	CauseStopOut    = dealing.ByStopOut
	CauseDealer     = dealing.ByDealer

	DealPlaced    = dealing.Placed
	DealChanged   = dealing.Changed
	DealTriggered = dealing.Triggered
	DealReduced   = dealing.Reduced
	DealCancelled = dealing.Cancelled

	LineDeposit      = dealing.Deposit
	LineDeal         = dealing.Deal
	LineSwap         = dealing.Swap
	LineCompensation = dealing.Compensation
	LineAdjustment   = dealing.Adjustment
	LineAnnulment    = dealing.Annulment
	LineRepricing    = dealing.Repricing

	AccountCalled    = dealing.MarginCall
	AccountCallOver  = dealing.CallOver
	AccountUncovered = dealing.Uncovered
	AccountAlarmOver = dealing.AlarmOver
)
