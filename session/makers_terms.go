package session

import "github.com/luma-fx/luma/internal/marketmaking"

// The terms of market making.
type (
	// A Programme is what market makers in one instrument must quote, and what they get for it. Its fields are:
	//
	//	ID          ProgrammeID
	//	Instrument  Symbol
	//	Makers      []MemberID
	//	Windows     []Window
	//	Spread      Percent        // the widest allowed, of the reference price
	//	MinSpread   Price          // allowed in any case
	//	MinQty      Qty
	//	Terms       ProgrammeTerms // embedded
	//	Volatility  *Volatility    // nil for none
	//	Traders     []TraderID     // whose orders count; empty for all of the makers' traders
	//	Group       ProgrammeGroup // empty for none
	//	WindowTerms []WindowTerms  // one for each window, or empty if all have the programme's, on every day
	//
	// The last three need edition 2.
	Programme = marketmaking.Programme

	// A ProgrammeID names a programme.
	ProgrammeID = marketmaking.ProgrammeID
	// A ProgrammeGroup names programmes in which a window is void together.
	ProgrammeGroup = marketmaking.GroupID
	// A Factor is a multiplier, in millionths.
	Factor = marketmaking.Factor

	// A Window is a part of the trading session in which makers must quote. Its fields are:
	//
	//	From, To Clock
	Window = marketmaking.Window

	// WindowTerms are what one window asks of a maker, and on which days. Each stands in place of the programme's,
	// even if it is zero. Their fields are:
	//
	//	Spread                    Percent
	//	MinSpread                 Price
	//	MinQty                    Qty
	//	MinPresence, FullPresence Percent
	//	Weekdays                  Weekdays
	WindowTerms = marketmaking.WindowTerms

	// Weekdays is a set of days of the week, such as 1<<time.Monday | 1<<time.Friday. Zero means every day.
	Weekdays = marketmaking.Weekdays

	// ProgrammeTerms turn presence into pay. Their fields are:
	//
	//	MinPresence, FullPresence Percent
	//	AllowedMisses             int    // per window and month
	//	RebateShare               Factor
	//	BasePay, FullPay          Amount // in luma, a month
	ProgrammeTerms = marketmaking.Terms

	// Volatility says when a volatile period starts, and how it eases a programme. Its fields are:
	//
	//	Threshold               Percent
	//	Days                    int // how many daily returns make one figure
	//	SpreadFactor, QtyFactor Factor
	Volatility = marketmaking.Volatility

	// A MakerStanding is how one maker is doing under one programme. Its fields are:
	//
	//	Programme  ProgrammeID
	//	Instrument Symbol
	//	Member     MemberID
	//	Volatile   bool
	//	MaxSpread  Price
	//	MinQty     Qty
	//	Bid, Ask   Price // at MinQty; zero where it has none
	//	Present    bool
	//	Windows    []WindowProgress // today's
	//	Traders    []TraderID       // those of its own that the programme names; empty if all count
	//	Group      ProgrammeGroup
	//
	// MaxSpread, MinQty and Present are of the window that is running, or else of the day's next, or else of its last.
	MakerStanding = marketmaking.Standing

	// A WindowResult is one maker's result in one window. Percent and Index work out its figures. Its fields are:
	//
	//	Date       Date
	//	Programme  ProgrammeID
	//	Member     MemberID
	//	Window     Window
	//	Present    Time           // for how long
	//	Fees       Total          // on the window's book trades in which its order was the incoming one
	//	Volatile   bool
	//	Misses     int            // of this window in the month so far
	//	Terms      ProgrammeTerms // embedded; with the window's own presences
	//	Group      ProgrammeGroup
	//	Capped     bool           // its rebate is under the cap, which edition 1 did not have
	//	SharedFees Total          // the part of Fees that an earlier programme counts too
	WindowResult = marketmaking.Presence

	// WindowProgress is a window's result so far. Its fields are:
	//
	//	Presence   WindowResult // embedded
	//	Elapsed    Time
	//	Timeline   Timeline
	//	MissesLeft int          // that the month can take; negative once the window is void
	//	VoidIn     ProgrammeID  // whose misses have made it void: its own programme, another of its group, or none
	//	MaxSpread  Price
	//	MinQty     Qty
	WindowProgress = marketmaking.Progress

	// A Timeline is an array of how long a maker was present in each sixtieth of a window.
	Timeline = marketmaking.Timeline
)

// FactorOne is the factor that changes nothing.
const FactorOne = marketmaking.One

// ParseFactor reads a plain decimal, such as "0.5".
func ParseFactor(text string) (Factor, error) { return marketmaking.ParseFactor(text) }

// ParseWindow reads a window such as "11:00-15:00".
func ParseWindow(text string) (Window, error) { return marketmaking.ParseWindow(text) }
