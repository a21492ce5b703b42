package recall

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/internal/fix/codes"
	"github.com/luma-fx/luma/internal/fix/dialect"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/records/link"
	"github.com/luma-fx/luma/session"
)

// A Capture answers one TradeCaptureReportRequest. It reads the fills twice, since the first answer has their number.
// A subscription then goes on reading, as more are archived.
type Capture struct {
	ID string

	*reader
	asker   session.TraderID
	filter  filter
	routing string
	kind    int64
	how     byte // SubscriptionRequestType, or zero
	send    func(fix.MsgType, []byte)
	builder fix.Builder

	stage       stage
	counted     []int // of each trader's, how many belong to the snapshot and are still to be sent
	total, sent int
}

type stage uint8

const (
	counting stage = iota
	reporting
	following
)

// NewCapture takes a valid request, whose answers go to send. It keeps nothing of the message.
func NewCapture(m *fix.Message, routing string, send func(fix.MsgType, []byte)) *Capture {
	c := &Capture{
		ID: strings.Clone(m.Get(fix.TradeRequestID)), routing: strings.Clone(routing), how: m.Char(fix.SubscriptionRequestType),
		send: send,
	}
	c.kind, _ = m.Int(fix.TradeRequestType)
	return c
}

// Start reads what the request asks for, and reports whether that can be answered. If not, it has said so.
func (c *Capture) Start(m *fix.Message, history link.History, asker session.TraderID) bool {
	forgotten, unreadable := history.Forgotten()
	var err error
	c.filter, err = readFilter(m)
	switch unsupported := dialect.Unsupported(m); {
	case c.kind != codes.AllTrades && c.kind != codes.MatchedTrades:
		c.acknowledge(codes.CaptureUnsupported, codes.CaptureRejected, "not_allowed: TradeRequestType must be 0 or 1")
	case unsupported != "":
		c.Refuse("not_allowed: trade capture does not offer " + unsupported)
	case err != nil:
		c.Refuse("date: " + err.Error())
	case unreadable != nil:
		c.Refuse(Unreadable)
	case c.filter.first != 0 && c.filter.first <= forgotten:
		c.Refuse(fmt.Sprintf("date: trade capture reaches back only to the days after %s; see the day's reports", forgotten))
	default:
		traders := history.Colleagues(asker)
		c.reader, c.asker, c.counted = newReader(history, traders), asker, make([]int, len(traders))
	}
	return c.reader != nil
}

// Unreadable is what a trader is told when the archive fails.
const Unreadable = "this node cannot read its archive; ask at another"

// Subscribes reports whether the request is for later trades too.
func (c *Capture) Subscribes() bool { return c.how == codes.Subscribe }

// Unsubscribes reports whether the request only ends the subscription that has its ID.
func (c *Capture) Unsubscribes() bool { return c.how == codes.Unsubscribe }

// Refuse says that the request will not be answered, or answered no further.
func (c *Capture) Refuse(why string) { c.acknowledge(codes.CaptureFailed, codes.CaptureRejected, why) }

// Complete says that nothing more follows.
func (c *Capture) Complete() { c.acknowledge(codes.CaptureSucceeded, codes.CaptureCompleted, "") }

// Step reads one page, and returns its size. A subscription that is done has caught up, and can be stepped again.
func (c *Capture) Step() (size int, done bool, err error) {
	page, err := c.next()
	c.visit(page, c.take)
	if err != nil || !c.done() {
		return len(page.Messages), false, err
	}
	c.at = 0
	switch c.stage {
	case counting:
		clear(c.marks)
		c.stage = reporting
		if c.total == 0 && !c.Subscribes() {
			c.Complete()
			return 0, true, nil
		}
		c.acknowledge(codes.CaptureSucceeded, codes.CaptureAccepted, "")
		return 0, false, nil
	case reporting:
		c.stage = following
		if c.sent < c.total {
			c.Refuse("date: the oldest day passed out of reach meanwhile; ask again")
			c.how = 0
		}
	}
	c.addNewTraders()
	return 0, true, nil
}

// addNewTraders has a subscription follow the traders that the member has gained.
func (c *Capture) addNewTraders() {
	traders := c.history.Colleagues(c.asker)
	if len(traders) == len(c.traders) { // None is ever taken off the list.
		return
	}
	for _, t := range traders {
		if !slices.Contains(c.traders, t) {
			c.traders, c.marks, c.counted = append(c.traders, t), append(c.marks, ""), append(c.counted, 0)
		}
	}
}

func (c *Capture) take(r *report) {
	switch {
	case !c.filter.passes(r):
	case c.stage == counting:
		c.counted[c.at]++
		c.total++
	case c.counted[c.at] > 0:
		c.counted[c.at]--
		c.sent++
		c.tell(r, true)
	case c.Subscribes():
		c.tell(r, false)
	}
}

func (c *Capture) begin() *fix.Builder {
	b := &c.builder
	b.Reset(b.Bytes()[:0])
	b.Text(c.routing)
	b.String(fix.TradeRequestID, c.ID)
	return b
}

func (c *Capture) acknowledge(result, status int64, text string) {
	b := c.begin()
	b.Int(fix.TradeRequestType, c.kind)
	if c.how != 0 {
		b.Char(fix.SubscriptionRequestType, c.how)
	}
	if result == codes.CaptureSucceeded && !c.Unsubscribes() {
		b.Int(fix.TotNumTradeReports, int64(c.total))
	}
	b.Int(fix.TradeRequestResult, result)
	b.Int(fix.TradeRequestStatus, status)
	b.String(fix.Symbol, cmp.Or(c.filter.equal[fix.Symbol], codes.NotApplicable))
	b.String(fix.Text, text)
	c.send(fix.TradeCaptureReportRequestAck, b.Bytes())
}

// tell sends a fill or its cancellation as a TradeCaptureReport. That has one side, since the book is anonymous.
func (c *Capture) tell(r *report, inSnapshot bool) {
	b := c.begin()
	b.String(fix.TradeReportID, r.Get(fix.ExecID))
	if cancelled := r.Get(fix.ExecRefID); cancelled == "" {
		b.Int(fix.TradeReportTransType, codes.NewTradeReport)
	} else {
		b.Int(fix.TradeReportTransType, codes.CancelledTradeReport)
		b.String(fix.TradeReportRefID, cancelled)
	}
	if inSnapshot {
		b.Int(fix.TotNumTradeReports, int64(c.total))
		b.Bool(fix.LastRptRequested, c.sent == c.total)
	}
	b.Bool(fix.UnsolicitedIndicator, !inSnapshot)
	b.Bool(fix.PreviouslyReported, inSnapshot)
	b.String(fix.TrdMatchID, r.Get(fix.SecondaryExecID))
	b.Copy(&r.Message, fix.ExecType, fix.ExecID, fix.SecondaryExecID, fix.Symbol, fix.LastQty, fix.LastPx, fix.TransactTime)
	r.addDates(b)
	b.Int(fix.NoSides, 1)
	b.Copy(&r.Message, fix.Side, fix.OrderID, fix.ClOrdID, fix.SecondaryClOrdID)
	r.addParties(b, r.trader)
	b.Copy(&r.Message, fix.Account)
	b.String(fix.Currency, r.currency())
	b.Copy(&r.Message, fix.Commission, fix.CommType, fix.CommCurrency, fix.GrossTradeAmt)
	b.String(fix.SettlCurrency, string(money.AMD))
	c.send(fix.TradeCaptureReport, b.Bytes())
}
