// Package refdata renders the FIX messages that trading and market-data sessions both get:
// the instruments and their status, the session status and news.
package refdata

import (
	"fmt"
	"slices"

	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/internal/fix/codes"
	"github.com/luma-fx/luma/session"
)

// SecurityList adds the body of a SecurityList (y) of every instrument or, given a symbol, of that one.
func SecurityList(b *fix.Builder, x *session.Exchange, requestID string, symbol session.Symbol) {
	instruments := slices.DeleteFunc(x.Instruments(), func(i session.InstrumentState) bool {
		return symbol != "" && i.Symbol != symbol
	})
	b.String(fix.SecurityReqID, requestID)
	b.String(fix.SecurityResponseID, requestID)
	if len(instruments) == 0 {
		b.Char(fix.SecurityRequestResult, codes.ListEmpty)
		return
	}
	b.Char(fix.SecurityRequestResult, codes.ListValid)
	b.Int(fix.TotNoRelatedSym, int64(len(instruments)))
	b.Bool(fix.LastFragment, true)
	b.Int(fix.NoRelatedSym, int64(len(instruments)))
	for _, i := range instruments {
		describe(b, &i)
	}
}

func describe(b *fix.Builder, i *session.InstrumentState) {
	b.String(fix.Symbol, string(i.Symbol))
	b.Char(fix.Product, codes.CurrencyProduct)
	b.String(fix.SecurityType, codes.ForeignExchange)
	b.String(fix.Currency, string(i.Symbol.Currency()))
	b.Int(fix.RoundLot, int64(i.LotMultiple))
	b.Int(fix.MinTradeVol, int64(i.LotMultiple))
	b.String(fix.Text, parameters(i))
}

// parameters spells out what FIX 4.4 has no tags for.
func parameters(i *session.InstrumentState) string {
	text := fmt.Sprintf("tick=%s max_qty=%s spread_percent=%s", i.Tick, i.MaxQty, i.Spread)
	if i.Band != 0 {
		text += " band_percent=" + i.Band.String()
	}
	if i.Reference != 0 {
		text += " reference_price=" + i.Reference.Format(i.Decimals())
	}
	return fmt.Sprintf("%s halted=%t", text, i.Halted)
}

// SessionStatus adds the body of a TradingSessionStatus (h). With no request's id it is unsolicited.
func SessionStatus(b *fix.Builder, x *session.Exchange, requestID string) {
	b.String(fix.TradSesReqID, requestID)
	b.String(fix.TradingSessionID, x.Phase().String())
	if x.Date() != 0 {
		b.String(fix.TradingSessionSubID, x.Date().String())
	}
	b.Bool(fix.UnsolicitedIndicator, requestID == "")
	b.Char(fix.TradSesStatus, codes.TradSesStatus(x.Phase()))
}
