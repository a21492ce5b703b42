package simulation

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/luma-fx/luma/session"

	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/internal/records/link"
)

const heartbeat = time.Second

// A trader is an ordinary FIX engine. It counts every message, Logouts included, logs on again by itself at any node,
// asks once for each gap, and resends whatever it is asked for.
type trader struct {
	*world
	seat
	saysExpected bool // it puts NextExpectedMsgSeqNum in its Logon, and counts on the resend that follows
	blind        bool // it counts a Logout whatever its number, as QuickFIX/C++ does
	// mayReset says that it starts its numbers again at times, and that the operator does so without telling it.
	mayReset, resetting bool
	skew                time.Duration // of its clock

	sent   []*outbound // by number, from 1
	asked  []*outbound // its requests, from before its resets too
	nextIn link.SeqNum

	line               *line
	framer             fix.Framer
	builder            fix.Builder
	loggedOn           bool
	gapEnd             link.SeqNum // the last number that a resend under way must reach
	dialAt             time.Duration
	lastSent, giveUpAt time.Duration

	orders  []order
	reports []report // as its application got them
	execIDs map[string]bool
	told    [][]told // everything that reached it, in turn or not, by connection
	capture capture
}

type outbound struct {
	frame           []byte
	request         string // what it asks of the exchange, if anything
	id              session.OrderID
	at              int64 // when it was first sent, or stored
	queued          bool  // It was only ever sent as a resend.
	rejected, stale bool  // by the session layer, and by the venue
	lag             int64 // how far the agreed time, which stands still while clocks disagree, was behind when it was called stale
}

// told is what the exchange said under some numbers: one message, or a gap fill, which has no content.
type told struct {
	from, next link.SeqNum
	content    string
}

func (w *world) newTrader(s seat) *trader {
	return &trader{
		world: w, seat: s, nextIn: 1, saysExpected: w.percent(30), mayReset: w.percent(35),
		skew: pick(w, 0, 0, time.Minute, -time.Minute), blind: w.percent(30), execIDs: map[string]bool{},
	}
}

func (t *trader) nextOut() link.SeqNum { return link.SeqNum(len(t.sent) + 1) }

func (t *trader) clock() int64 { return t.world.clock() + t.skew.Microseconds() }

func (t *trader) step() {
	if t.line == nil && t.now >= t.dialAt {
		t.dial()
	}
	if t.line != nil {
		t.listen()
	}
	// What it asks while it is away is numbered and stored, and goes out in the resend.
	if t.storming() && !t.DropCopy && (t.loggedOn || t.percent(20)) && t.percent(4) {
		for range 1 + t.random.IntN(3) {
			t.request()
		}
	}
	t.askForTrades()
	if t.loggedOn && t.now-t.lastSent >= heartbeat {
		t.begin(fix.Heartbeat)
		t.send("")
	}
}

func (t *trader) dial() {
	t.dialAt = t.now + t.between(0, 100*time.Millisecond)
	n := pick(t.world, t.nodes...)
	t.line = n.dial()
	if t.line == nil {
		return
	}
	t.tracef("%s: connected to %v", t.Trader, n)
	t.framer, t.gapEnd, t.giveUpAt = fix.Framer{}, 0, t.now+t.between(100*time.Millisecond, time.Second)
	t.told = append(t.told, nil)
	t.resetting = t.resetting || t.mayReset && t.storming() && t.percent(10)
	if t.resetting {
		t.sent, t.nextIn = nil, 1
	}
	// Now and then it has lost count, or is set up wrongly.
	mistaken := t.storming() && t.percent(25)
	tooLow := mistaken && t.answered() && t.percent(50)
	b := t.begin(fix.Logon)
	if tooLow {
		b = t.header(fix.Logon, 1)
	}
	if mistaken && !tooLow {
		b.Int(fix.EncryptMethod, 1)
	} else {
		b.Int(fix.EncryptMethod, 0)
	}
	b.Bool(fix.ResetSeqNumFlag, t.resetting)
	b.Int(fix.HeartBtInt, int64(heartbeat/time.Second))
	b.String(fix.Password, password)
	if t.saysExpected {
		b.Uint(fix.NextExpectedMsgSeqNum, uint64(t.nextIn))
	}
	t.write(t.store(""))
}

// answered reports whether the exchange is sure to have counted a message of the trader's. A cover's reports come unasked.
func (t *trader) answered() bool {
	return slices.ContainsFunc(t.reports, func(r report) bool { return !strings.HasPrefix(string(r.ID), "cover-") })
}

func (t *trader) breakLine() {
	if t.line != nil {
		t.note(lineBroken, t.Trader)
		t.line.sever()
	}
}

func (t *trader) hangUp() {
	t.tracef("%s: hung up", t.Trader)
	t.line.traderGone, t.line, t.loggedOn = true, nil, false
}

func (t *trader) header(kind fix.MsgType, n link.SeqNum) *fix.Builder {
	t.builder.Begin(nil, fix.Header{Type: kind, Sender: string(t.Trader), Target: exchangeID, Seq: uint64(n), Time: t.clock()})
	return &t.builder
}

func (t *trader) begin(kind fix.MsgType) *fix.Builder { return t.header(kind, t.nextOut()) }

func (t *trader) store(request string) []byte {
	frame := t.builder.End()
	o := &outbound{frame: frame, request: request, at: t.world.clock(), queued: !t.loggedOn}
	t.sent = append(t.sent, o)
	if request != "" {
		o.id = t.nextID()
		t.asked = append(t.asked, o)
	}
	return frame
}

func (t *trader) send(request string) {
	if frame := t.store(request); t.loggedOn {
		t.write(frame)
	}
}

func (t *trader) write(frame []byte) {
	if t.trace != nil {
		t.tracef("%s > %s", t.Trader, spell(string(frame)))
	}
	t.line.write(&t.line.up, frame)
	t.lastSent = t.now
}

func spell(message string) string { return strings.ReplaceAll(message, "\x01", "|") }

func (t *trader) listen() {
	data, open := t.line.read(&t.line.down, t.line.nodeGone)
	t.framer.Add(data)
	for t.line != nil {
		frame, err := t.framer.Next()
		t.must(err)
		if frame == nil {
			break
		}
		var m fix.Message
		t.must(m.Parse(frame))
		t.giveUpAt = t.now + 2*heartbeat
		t.receive(&m)
	}
	if t.line != nil && (!open || t.now >= t.giveUpAt) {
		t.hangUp()
	}
}

func (t *trader) receive(m *fix.Message) {
	if t.trace != nil {
		t.tracef("%s < %v", t.Trader, m)
	}
	n, repeat := number(m, fix.MsgSeqNum), m.Bool(fix.PossDupFlag)
	said := told{n, n + 1, content(m)}
	if m.Type() == fix.SequenceReset {
		said = told{from: n, next: number(m, fix.NewSeqNo)}
	}
	t.told[len(t.told)-1] = append(t.told[len(t.told)-1], said)
	if outOfStep := n < t.nextIn && !t.loggedOn; outOfStep && t.mayReset {
		// The exchange's numbers were reset. It tries again and again, until somebody sets its own counter.
		if !t.percent(30) {
			t.hangUp()
			return
		}
		t.nextIn = n
	}
	switch {
	case n < t.nextIn && !repeat:
		t.failf("%s expected number %d, and got %v", t.Trader, t.nextIn, m)
	case m.Type() == fix.Logon:
		t.loggedOn, t.resetting, t.capture.asked = true, false, false
		if t.saysExpected {
			t.gapEnd = n
		}
	case !t.loggedOn && m.Type() == fix.Logout:
		t.note(logonRefused, t.Trader)
		if n == t.nextIn || t.blind {
			t.nextIn++
		}
		t.hangUp()
		return
	case !t.loggedOn:
		t.failf("%s's Logon was answered with %v", t.Trader, m)
	case m.Type() == fix.ResendRequest:
		t.resend(number(m, fix.BeginSeqNo))
	}
	switch {
	case n == t.nextIn:
		t.nextIn = said.next
		t.accept(m)
	case n > t.nextIn && t.blind && m.Type() == fix.Logout:
		t.nextIn++
	case n > t.nextIn && t.nextIn > t.gapEnd:
		t.gapEnd = n
		b := t.begin(fix.ResendRequest)
		b.Uint(fix.BeginSeqNo, uint64(t.nextIn))
		b.Uint(fix.EndSeqNo, 0)
		t.send("")
	}
	if m.Type() == fix.Logout {
		t.begin(fix.Logout)
		t.send("")
		t.hangUp()
	}
}

func number(m *fix.Message, tag fix.Tag) link.SeqNum {
	n, _ := m.Uint(tag)
	return link.SeqNum(n)
}

// accept acts on the message whose turn it is.
func (t *trader) accept(m *fix.Message) {
	switch m.Type() {
	case fix.TestRequest:
		t.begin(fix.Heartbeat).String(fix.TestReqID, m.Get(fix.TestReqID))
		t.send("")
	case fix.Reject, fix.BusinessMessageReject:
		// A node whose clock is an hour out takes the trader's for the wrong one.
		if reason, _ := m.Int(fix.SessionRejectReason); reason != int64(fix.SendingTimeProblem) {
			t.failf("%s got %v", t.Trader, m)
		}
		if !t.mayReset {
			t.sent[number(m, fix.RefSeqNum)-1].rejected = true
		}
	case fix.TradeCaptureReportRequestAck, fix.TradeCaptureReport:
		t.capture.take(m)
	case fix.ExecutionReport, fix.OrderCancelReject, fix.CollateralResponse:
		if m.Bool(fix.PossDupFlag) {
			t.note(reportResent, t.Trader)
		}
		t.file(m)
	}
}

// file keeps a report, unless it only turns a repeat away, which the journal has no record of.
func (t *trader) file(m *fix.Message) {
	switch text := m.Get(fix.Text); {
	case strings.HasPrefix(text, "stale:"):
		t.note(staleRefused, t.Trader)
		id := session.OrderID(cmp.Or(m.Get(fix.ClOrdID), m.Get(fix.CollAsgnID)))
		o := t.asked[slices.IndexFunc(t.asked, func(o *outbound) bool { return o.id == id })]
		agreed, resent := m.Time(fix.OrigSendingTime)
		if !resent {
			agreed, _ = m.Time(fix.SendingTime)
		}
		o.stale, o.lag = true, max(0, t.world.clock()-agreed)
	case t.mayReset && strings.HasSuffix(text, "already been paid today"):
	case m.Bool(fix.PossResend) && t.execIDs[m.Get(fix.ExecID)], m.Char(fix.ExecType) == 'I':
	case m.Bool(fix.PossResend) && t.mayReset && slices.Contains(t.reports, readReport(m)):
		// Its counter was set past reports that waited, so the exchange takes those after them for unread too.
	default:
		if m.Bool(fix.PossResend) && m.Char(fix.ExecType) == 'F' {
			t.note(fillRepeated, t.Trader)
		}
		if m.Has(fix.ExecID) {
			t.execIDs[strings.Clone(m.Get(fix.ExecID))] = true
		}
		t.reports = append(t.reports, readReport(m))
	}
}

// resend repeats the requests from a number on, and fills the gaps between them.
func (t *trader) resend(from link.SeqNum) {
	t.capture.asked = false // The gap fill may stand for that request.
	for n := from; n < t.nextOut(); n++ {
		if o := t.sent[n-1]; o.request != "" {
			t.fillGap(from, n)
			frame, err := t.builder.Resend(nil, o.frame, t.clock())
			t.must(err)
			t.note(requestResent, t.Trader)
			t.write(frame)
			from = n + 1
		}
	}
	t.fillGap(from, t.nextOut())
}

func (t *trader) fillGap(from, next link.SeqNum) {
	if from < next {
		b := t.header(fix.SequenceReset, from)
		b.Bool(fix.PossDupFlag, true)
		b.Time(fix.OrigSendingTime, t.clock())
		b.Bool(fix.GapFillFlag, true)
		b.Uint(fix.NewSeqNo, uint64(next))
		t.write(b.End())
	}
}

// content returns a message as it was first sent, without the fields that a resend changes.
func content(m *fix.Message) string {
	var b strings.Builder
	b.Grow(len(m.Frame()))
	for tag, value := range m.All() {
		switch tag {
		case fix.BodyLength, fix.CheckSum, fix.PossDupFlag, fix.SendingTime, fix.OrigSendingTime:
		default:
			b.WriteString(value)
			b.WriteByte('|')
		}
	}
	if m.Has(fix.OrigSendingTime) {
		return b.String() + m.Get(fix.OrigSendingTime)
	}
	return b.String() + m.Get(fix.SendingTime)
}
