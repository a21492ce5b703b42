package surveil

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/session"
)

// A Kind is a pattern of abuse.
type Kind string

// The kinds.
const (
	RoundTrip    Kind = "round_trip"
	MarkingClose Kind = "marking_close"
	Spoofing     Kind = "spoofing"
	GuardLock    Kind = "guard_lock"
	CloseOutHunt Kind = "close_out_hunt"
	OffMarket    Kind = "off_market"
)

// Kinds lists them all.
var Kinds = []Kind{RoundTrip, MarkingClose, Spoofing, GuardLock, CloseOutHunt, OffMarket}

// An Alert is a lead for a person to follow.
type Alert struct {
	// ID is the kind, the number of the day's journal, and that of the first trade or order, as in spoofing-12-345.
	ID         string             `json:"id"`
	Kind       Kind               `json:"kind"`
	Date       string             `json:"date"`
	Time       time.Time          `json:"time"` // at which the pattern was complete, in the market's own time
	Instrument session.Symbol     `json:"instrument"`
	Members    []session.MemberID `json:"members"`            // who did it
	Affected   []session.MemberID `json:"affected,omitempty"` // at whose cost

	Orders  []Order                   `json:"orders"`
	Trades  []session.TradeNumber     `json:"trades"`
	Figures map[string]session.Figure `json:"figures"`
	Gain    session.Figure            `json:"gain"` // in drams, before fees; the text says whose, and against what
	Text    string                    `json:"text"`

	Closings []Closing `json:"closings,omitempty"` // it is open while it has none
}

// An Order names an order.
type Order struct {
	Number session.OrderNumber `json:"order,omitempty"` // a refused one has none
	Member session.MemberID    `json:"member"`
	ID     session.OrderID     `json:"id"`
}

// A Closing is a remark with which somebody closed an alert.
type Closing struct {
	Alert  string    `json:"alert"`
	Time   time.Time `json:"time"`
	By     string    `json:"by"`
	Role   string    `json:"role"`
	Remark string    `json:"remark"`
}

// ClosingOf returns the closing that an event records.
func ClosingOf(e *session.AlertRemarked, at session.Time, by journal.Author, zone session.Zone) Closing {
	return Closing{journal.Clone(e.Alert), local(at, zone), journal.Clone(by.Name), by.Role.String(), journal.Clone(e.Remark)}
}

// Close gives each alert its closings, which may be from later days' journals. It returns those of no such alert.
func Close(alerts []Alert, closings []Closing) (others []Closing) {
	byID := make(map[string]*Alert, len(alerts))
	for i := range alerts {
		byID[alerts[i].ID] = &alerts[i]
	}
	for _, c := range closings {
		if a := byID[c.Alert]; a != nil {
			a.Closings = append(a.Closings, c)
		} else {
			others = append(others, c)
		}
	}
	return others
}

// DayOf returns the number of the journal that an alert's id names, or zero if it names none.
func DayOf(id string) uint32 {
	parts := strings.Split(id, "-")
	if len(parts) != 3 {
		return 0
	}
	number, err := strconv.ParseUint(parts[1], 10, 32)
	if err != nil {
		return 0
	}
	return uint32(number)
}

// alert starts an alert, whose id has the number of an order or a trade.
func (v *view) alert(kind Kind, number uint64, at moment, members ...*member) Alert {
	return Alert{
		ID: fmt.Sprintf("%s-%d-%d", kind, v.day.number, number), Kind: kind, Date: v.day.date.String(),
		Time: local(at.time, v.day.market.Zone), Instrument: v.Symbol, Members: idsOf(members), Trades: []session.TradeNumber{},
	}
}

func (a *Alert) addOrders(orders ...*order) {
	for _, o := range orders {
		a.Orders = append(a.Orders, Order{o.number, o.member.id, o.id})
	}
}

func (a *Alert) addTrades(trades ...*trade) {
	for _, t := range trades {
		a.Trades = append(a.Trades, t.number)
		a.addOrders(t.orders[:]...)
	}
}

// tidy names each order and trade once, by number.
func (a *Alert) tidy() {
	slices.SortFunc(a.Orders, func(a, b Order) int {
		return cmp.Or(cmp.Compare(a.Number, b.Number), cmp.Compare(a.Member, b.Member), cmp.Compare(a.ID, b.ID))
	})
	slices.Sort(a.Trades)
	a.Orders, a.Trades = slices.Compact(a.Orders), slices.Compact(a.Trades)
}

func idsOf(members []*member) (ids []session.MemberID) {
	for _, m := range members {
		ids = append(ids, m.id)
	}
	slices.Sort(ids)
	return slices.Compact(ids)
}

// local uses the market's own offsets, since hosts' databases of time zones differ.
func local(t session.Time, zone session.Zone) time.Time {
	date := zone.Date(t)
	ahead := date.In(time.UTC).Sub(time.UnixMicro(int64(zone.At(date, 0))))
	return time.UnixMicro(int64(t)).In(time.FixedZone("", int(ahead/time.Second)))
}
