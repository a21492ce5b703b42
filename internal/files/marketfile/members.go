package marketfile

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/luma-fx/luma/internal/records/link"
	"github.com/luma-fx/luma/session"
)

type instrument struct {
	Symbol    text
	Tick      text
	Lot       text `toml:"lot_multiple"`
	MaxQty    text `toml:"max_qty"`
	Spread    text `toml:"spread_percent"`
	Band      text `toml:"band_percent"`
	Reference text `toml:"reference_price"`
	Fee       text `toml:"fee_percent"`
	MarkQty   text `toml:"mark_qty"`
	GuardQty  text `toml:"guard_qty"`
}

func (i *instrument) read(r *reader) session.Instrument {
	r.within = fmt.Sprintf("instrument %q", i.Symbol)
	r.need("symbol", i.Symbol)
	defaults := session.DefaultInstrument()
	return session.Instrument{
		Symbol:      session.Symbol(i.Symbol.upper()),
		Tick:        r.price(r.need("tick", i.Tick)),
		LotMultiple: r.qty("lot_multiple", cmp.Or(i.Lot, text(defaults.LotMultiple.String()))),
		MaxQty:      r.qty("max_qty", cmp.Or(i.MaxQty, text(defaults.MaxQty.String()))),
		Spread:      r.percent("spread_percent", cmp.Or(i.Spread, text(defaults.Spread.String()))),
		Band:        r.percent("band_percent", i.Band),
		Reference:   r.price("reference_price", i.Reference),
		Fee:         r.percent("fee_percent", i.Fee),
		MarkQty:     r.qty("mark_qty", i.MarkQty),
		GuardQty:    r.qty("guard_qty", i.GuardQty),
	}
}

type bank struct {
	BIC             text
	Accounts, Banks map[string]text
	LatinName       text `toml:"latin_name"`

	Street, Postcode, Town, Country text
}

func (b *bank) details(r *reader) session.BankDetails {
	details := session.BankDetails{BIC: b.BIC.upper(), Banks: r.routes("banks", b.Banks), Postal: session.Postal{
		LatinName: string(b.LatinName), Street: string(b.Street), Postcode: string(b.Postcode), Town: string(b.Town),
		Country: b.Country.upper(),
	}}
	r.byCurrency("accounts", b.Accounts, func(c session.Currency, number text) {
		details.Accounts = append(details.Accounts, session.BankAccount{Currency: c, Number: string(number)})
	})
	return details
}

func (r *reader) routes(key string, table map[string]text) (routes session.Routes) {
	r.byCurrency(key, table, func(c session.Currency, via text) {
		routes = append(routes, session.Route{Currency: c, Via: via.upper()})
	})
	return routes
}

func (r *reader) byCurrency(key string, table map[string]text, take func(session.Currency, text)) {
	seen := map[session.Currency]bool{}
	for _, written := range slices.Sorted(maps.Keys(table)) {
		currency := session.Currency(strings.ToUpper(written))
		if !currency.Valid() {
			r.fail(key, fmt.Errorf("%.80q is not a currency such as USD", currency))
		} else if seen[currency] {
			r.fail(key, fmt.Errorf("%s is listed twice", currency))
		}
		seen[currency] = true
		take(currency, text(strings.TrimSpace(string(table[written]))))
	}
}

type exchange struct {
	bank
	Clearing map[string]text
}

type member struct {
	ID, Name, Kind text
	bank
	Trader []trader
}

func (m *member) read(r *reader) (member session.Member, access []link.Access) {
	r.within = fmt.Sprintf("member %q", m.ID)
	r.need("id", m.ID)
	member = session.Member{
		ID: session.MemberID(m.ID), Name: string(cmp.Or(m.Name, m.ID)), Kind: strings.ToLower(string(m.Kind)), Bank: m.details(r),
	}
	traders := m.Trader
	if len(traders) == 0 {
		traders = []trader{{ID: m.ID}}
	}
	for _, t := range traders {
		r.within = fmt.Sprintf("member %q: trader %q", m.ID, t.ID)
		member.Traders, access = append(member.Traders, session.TraderID(t.ID)), append(access, t.read(r))
	}
	return member, access
}

type trader struct {
	ID                 text
	DropCopy           text `toml:"drop_copy"`
	CancelOnDisconnect text `toml:"cancel_on_disconnect"`
	Grace              text
	RateLimit          text `toml:"rate_limit"`
	DailyReset         text `toml:"daily_reset"`
	WeeklyReset        text `toml:"weekly_reset"`
	CustomTags         text `toml:"custom_tags"`
}

func (t *trader) read(r *reader) link.Access {
	r.need("id", t.ID)
	a := link.Access{
		Trader:             session.TraderID(t.ID),
		DropCopy:           r.yes("drop_copy", t.DropCopy),
		CancelOnDisconnect: r.yes("cancel_on_disconnect", t.CancelOnDisconnect),
		Grace:              convert(r, "grace", cmp.Or(t.Grace, text(link.DefaultGrace.String())), time.ParseDuration),
		RateLimit:          r.count("rate_limit", t.RateLimit),
		DailyReset:         t.DailyReset != "",
		ResetAt:            time.Duration(r.clock("daily_reset", t.DailyReset)) * time.Second,
		CustomTags:         r.yes("custom_tags", t.CustomTags),
	}
	if t.WeeklyReset != "" {
		if err := a.ScheduleReset(string(t.DailyReset), string(t.WeeklyReset)); err != nil {
			r.fail("weekly_reset", err)
		}
	}
	if a.Grace < 0 || a.RateLimit < 0 {
		r.fail("grace and rate_limit", errors.New("they must not be negative"))
	}
	return a
}
