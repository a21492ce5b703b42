package session

import "github.com/luma-fx/luma/internal/marketmaking"

// The terms of market making.
type (
	// A Programme is what market makers in one instrument must quote, and what they get for it. Its fields are:
	//
	//	ID         ProgrammeID
	//	Instrument Symbol
	//	Makers     []MemberID
	//	Windows    []Window
	//	Spread     Percent        // the widest allowed, of the reference price
	//	MinSpread  Price          // allowed in any case
	//	MinQty     Qty
	//	Terms      ProgrammeTerms // embedded
	//	Volatility *Volatility    // nil for none
	Programme = marketmaking.Programme

	// A ProgrammeID names a programme.
	ProgrammeID = marketmaking.ProgrammeID
	// A Factor is a multiplier, in millionths.
	Factor = marketmaking.Factor

	// A Window is a part of the trading session in which makers must quote. Its fields are:
	//
	//	From, To Clock
	Window = marketmaking.Window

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
	//	Windows    []WindowProgress
	MakerStanding = marketmaking.Standing

	// A WindowResult is one maker's result in one window. Percent and Index work out its figures. Its fields are:
	//
	//	Date      Date
	//	Programme ProgrammeID
	//	Member    MemberID
	//	Window    Window
	//	Present   Time           // for how long
	//	Fees      Total          // on the window's book trades in which its order was the incoming one
	//	Volatile  bool
	//	Misses    int            // of this window in the month so far
	//	Terms     ProgrammeTerms // embedded
	WindowResult = marketmaking.Presence

	// WindowProgress is a window's result so far. Its fields are:
	//
	//	Presence   WindowResult // embedded
	//	Elapsed    Time
	//	Timeline   Timeline
	//	MissesLeft int          // that the month can take; negative once the window is void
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
