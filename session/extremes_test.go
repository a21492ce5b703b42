package session_test

import (
	"fmt"
	"math"
	"reflect"
	"strings"
	"testing"

	s "github.com/luma-fx/luma/session"
	"github.com/luma-fx/luma/settlement"
)

// leaves returns the numbers and strings in a value.
func leaves(v reflect.Value) (found []reflect.Value) {
	switch v.Kind() {
	case reflect.Pointer:
		return leaves(v.Elem())
	case reflect.Struct:
		for i := range v.NumField() {
			found = append(found, leaves(v.Field(i))...)
		}
	case reflect.Slice:
		for i := range v.Len() {
			found = append(found, leaves(v.Index(i))...)
		}
	case reflect.Int, reflect.Int32, reflect.Int64, reflect.Uint8, reflect.Uint64, reflect.String:
		return []reflect.Value{v}
	}
	return found
}

func (g *generator) extreme() int64 {
	edge := oneOf[int64](g, 0, 1, 365, 86_400, 1e8, 1e9, 1e14, 1e18, math.MaxInt32, math.MaxInt64)
	return oneOf(g, edge, edge, edge-1, edge+1, -edge)
}

// distort sets one field of a command, wherever it is, to an extreme.
func (g *generator) distort(c s.Command) {
	fields := leaves(reflect.ValueOf(c))
	if len(fields) == 0 {
		return
	}
	switch field := oneOf(g, fields...); field.Kind() {
	case reflect.String:
		field.SetString(oneOf(g, "", "{}", "\xff\x00", "AMD", "USD", "USD/AMD", "AMD/AMD", "-0", "0.0001", "99999999999999",
			strings.Repeat("9", 300)))
	case reflect.Uint64:
		field.SetUint(uint64(g.extreme()))
	case reflect.Uint8:
		field.SetUint(oneOf[uint64](g, 0, 1, 2, 3, 5, 255))
	default:
		field.SetInt(g.extreme())
	}
}

func TestASideThatIsNeitherIsRefused(t *testing.T) {
	x := trading(t, "1")
	wantRefusal(t, x.Apply(0, &s.CancelAll{Member: "ALPHA", OneSide: true, Side: 2}), "not_allowed: a side is buy or sell")
	if got := fmt.Sprint(s.Side(2), settlement.State(3), settlement.Purpose(255)); got != "unknown unknown unknown" {
		t.Errorf("values out of range are written as %s", got)
	}
}

func TestExtremeFieldsAndTimesKeepTheInvariants(t *testing.T) {
	eachSeed(t, "trade:trading Settle SetMargin SetProgramme", func(t *testing.T, g *generator, met tally) {
		g.services = true
		tryExtremes(t, g, met, g.service)
	})
}

func TestExtremeFieldsOfDealingKeepTheInvariants(t *testing.T) {
	eachSeed(t, "deal:client entry:adjustment SetDealLevels ImportAccounts", func(t *testing.T, g *generator, met tally) {
		g.dealing = true
		tryExtremes(t, g, met, g.dealer)
	})
}

// tryExtremes distorts a third of the commands, of which some are of a favoured kind.
func tryExtremes(t *testing.T, g *generator, met tally, favoured func() s.Command) {
	x := newChecked(t, g.newMarket())
	g.x, x.at = x.Exchange, oneOf(g, morning, morning, 0, math.MaxInt64-20_000*second, s.Time(g.Int64()))
	var codec s.Codec
	for range commandsPerSeed / 2 {
		g.market, x.at = x.Market(), max(x.at, x.at+s.Time(g.Int64N(int64(100*second))))
		command := oneOf(g, g.next, g.next, g.next, g.next, favoured, g.administration)()
		if g.oneIn(3) {
			g.distort(command)
		}
		if _, _, err := codec.Command(codec.AppendCommand(nil, command)); err != nil {
			// No log can carry it, but a program that embeds the exchange can.
			if events := x.Apply(x.at, command); len(events) == 0 || !isRefusal(events[0]) {
				x.failf("%T %+v was not refused", command, command)
			}
			continue
		}
		met.add(command, x.apply(command))
		if g.oneIn(50) {
			x.NextStep(x.at)
			x.Makers(x.at)
			x.Portfolios("")()
			x.DealerBooks("", x.at)
			x.restoreTwin()
		}
	}
}
