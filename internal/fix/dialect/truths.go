package dialect

import (
	"slices"
	"strings"

	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/internal/fix/codes"
	"github.com/luma-fx/luma/internal/money"
)

// truths lists the values that say what is true anyway.
var truths = map[fix.Tag][]string{
	fix.SettlType:             {"0", "1"}, // regular, which here is cash: the same day
	fix.SettlCurrency:         {string(money.AMD)},
	fix.ForexReq:              {"N"},
	fix.QtyType:               {"0"}, // units
	fix.PriceType:             {"2"}, // per unit
	fix.CashMargin:            {"1"}, // cash
	fix.BookingType:           {"0"}, // regular
	fix.PositionEffect:        {"O", "F"},
	fix.Product:               {string(codes.CurrencyProduct)},
	fix.SecurityType:          {codes.ForeignExchange},
	fix.Factor:                {"1"},
	fix.ContractMultiplier:    {"1"},
	fix.ExecType:              {string(codes.ExecTrade), string(codes.ExecTradeCancel)}, // which trade capture picks by
	fix.MatchStatus:           {"0"},                                                    // matched
	fix.ResponseTransportType: {"0"},                                                    // in this session
}

// plainInstructions are the values of ExecInst that every order obeys: not held, work, held, no cross, may cross,
// do not increase, do not reduce, and stay through a failure or a halt.
const plainInstructions = "125ABEFHJ "

// spotCodes are how a CFICode begins if it is that of a currency, or of a spot trade in one.
var spotCodes = []string{"MRC", "RC", "TC", "IF"}

var hints = map[fix.Tag]string{
	fix.Currency:  ": OrderQty counts the instrument's first currency",
	fix.SettlType: ": it settles on the day of the trade",
}

// holds reports whether a field says what is true anyway.
func holds(m *fix.Message, tag fix.Tag, value string) bool {
	symbol := m.Get(fix.Symbol)
	switch tag {
	case fix.Currency:
		return value == string(money.Symbol(symbol).Currency())
	case fix.Symbol: // of a withdrawal
		return value == codes.NotApplicable || string(money.Symbol(value).Currency()) == m.Get(fix.Currency)
	case fix.SecurityID:
		return value == symbol || value == strings.Replace(symbol, "/", "", 1)
	case fix.CFICode:
		return slices.ContainsFunc(spotCodes, func(start string) bool { return strings.HasPrefix(value, start) })
	case fix.ExecInst:
		return strings.Trim(value, plainInstructions) == ""
	case fix.EffectiveTime, fix.ExpireTime: // It has begun; a withdrawal, which is made at once, has not expired.
		at, _ := fix.ParseTime(value)
		sent, _ := m.Time(fix.SendingTime)
		return (at <= sent) == (tag == fix.EffectiveTime)
	}
	if strings.Contains(value, ".") {
		value = strings.TrimSuffix(strings.TrimRight(value, "0"), ".")
	}
	for len(value) > 1 && value[0] == '0' {
		value = value[1:]
	}
	return slices.Contains(truths[tag], value)
}
