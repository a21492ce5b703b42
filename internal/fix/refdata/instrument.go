package refdata

import (
	"cmp"
	"slices"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/internal/fix/codes"
	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/session"
)

// A Notice is a message for every session that is logged on.
type Notice struct {
	Type fix.MsgType
	Body []byte
}

// Notices returns the messages that tell of one of a record's events: a halt, a new band or a new instrument.
func Notices(x *session.Exchange, r *journal.Record, event session.Event) (notices []Notice) {
	var b fix.Builder
	add := func(kind fix.MsgType) {
		notices = append(notices, Notice{kind, b.Bytes()})
		b.Reset(nil)
	}
	announces := edition.InstrumentStatus.In(x.Edition())
	switch e := event.(type) {
	case *session.InstrumentChanged:
		controls(&b, r.At, e)
		add(fix.News)
		if _, halt := r.Command.(*session.Halt); halt && announces {
			status(&b, r.At, "", e.Instrument, tradingStatus(e.Halted, codes.Resumed))
			add(fix.SecurityStatus)
		}
	case *session.MarketChanged:
		if i, found := instrument(x, session.Symbol(e.Subject)); found && announces && e.Change == session.InstrumentAdded {
			b.String(fix.SecurityReqID, e.Subject)
			b.String(fix.SecurityResponseID, e.Subject)
			b.Int(fix.SecurityResponseType, codes.DefinitionAccepted)
			describe(&b, &i)
			add(fix.SecurityDefinition)
		}
	}
	return notices
}

// InstrumentStatus adds the body of the SecurityStatus (f) that answers a request.
func InstrumentStatus(b *fix.Builder, x *session.Exchange, requestID string, symbol session.Symbol) {
	code := int64(codes.UnknownInstrument)
	if i, found := instrument(x, symbol); found {
		code = tradingStatus(i.Halted, codes.ReadyToTrade)
	}
	status(b, x.Now(), requestID, symbol, code)
}

func instrument(x *session.Exchange, symbol session.Symbol) (none session.InstrumentState, found bool) {
	all := x.Instruments()
	if i := slices.IndexFunc(all, func(i session.InstrumentState) bool { return i.Symbol == symbol }); i >= 0 {
		return all[i], true
	}
	return none, false
}

func tradingStatus(halted bool, otherwise int64) int64 {
	if halted {
		return codes.Halted
	}
	return otherwise
}

func status(b *fix.Builder, at session.Time, requestID string, symbol session.Symbol, code int64) {
	b.String(fix.SecurityStatusReqID, requestID)
	b.String(fix.Symbol, cmp.Or(string(symbol), codes.NotApplicable))
	b.Bool(fix.UnsolicitedIndicator, requestID == "")
	b.Int(fix.SecurityTradingStatus, code)
	b.Time(fix.TransactTime, int64(at))
}
