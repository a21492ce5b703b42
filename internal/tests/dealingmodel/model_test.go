package dealingmodel

import (
	"cmp"
	"strings"
	"time"
)

// A reason is why a command is refused or an order cancelled, and is empty for neither.
type reason string

func when(so bool, why reason) reason {
	if so {
		return why
	}
	return ""
}

func first(reasons ...reason) reason { return cmp.Or(reasons...) }

type model struct {
	*market
	phase    string
	day, now time.Time // the day is its midnight
	accounts []*account

	events []string
	met    map[string]int // how often each case came up
}

func newModel(marketFile string, met map[string]int) (*model, error) {
	k, err := readMarket(marketFile)
	return &model{market: k, phase: "idle", met: met}, err
}

var commands = map[string]func(*model, line) reason{
	"open": (*model).open, "phase": (*model).advance, "settle": (*model).settle, "time": (*model).setClock,
	"halt": (*model).halt, "resume": (*model).halt, "suspend": (*model).suspend, "reinstate": (*model).suspend,
	"band": (*model).setBand, "deposit": (*model).deposit, "withdraw": (*model).withdraw, "balance": (*model).showBalance,
	"order": (*model).order, "amend": (*model).amend, "cancel": (*model).cancel,
	"account": (*model).setAccount,
}

var accountCommands = map[string]func(*model, *account, line) reason{
	"account-deposit": (*model).payIn, "account-show": (*model).show, "deal-quote": (*model).requestQuote,
	"deal": (*model).deal, "deal-levels": (*model).setLevels, "deal-cancel": (*model).cancelOrder,
}

// apply returns the events of a line.
func (m *model) apply(text string) []string {
	m.events = nil
	l := readLine(text)
	if l.verb == "" {
		return nil
	}
	if why := m.command(l); why != "" {
		m.emit("rejected", why)
		m.meet(l.verb, "refused:", why)
		return m.events
	}
	m.expire()
	m.takeQuotes()
	actions := 0
	for ; m.act(); actions++ {
		m.takeQuotes()
	}
	m.meetIf(actions > 256, "more than 256 actions")
	m.judgeMarginCalls()
	return m.events
}

func (m *model) command(l line) reason {
	if l.has("member") && m.member(l.keys["member"]) == nil {
		return "unknown_member"
	}
	if do := commands[l.verb]; do != nil {
		return do(m, l)
	}
	a := m.account(l.keys["member"], l.keys["account"])
	if a == nil {
		return "unknown_account"
	}
	return accountCommands[l.verb](m, a, l)
}

func (m *model) emit(name string, values ...any) {
	m.events = append(m.events, eventText(name, values...))
}

func (m *model) tell(a *account, name string, values ...any) {
	m.emit(name, append([]any{a.dealer.ID, a.id}, values...)...)
}

func (m *model) meet(parts ...any) { m.met[words(parts...)]++ }

func (m *model) meetIf(so bool, parts ...any) {
	if so {
		m.meet(parts...)
	}
}

// moment reads a time of the present day, or one with its date.
func (m *model) moment(text string) time.Time {
	if !strings.Contains(text, "T") {
		text = m.day.Format("2006-01-02T") + text
	}
	at, err := time.Parse("2006-01-02T15:04:05", text)
	if err != nil {
		panic(err)
	}
	return at
}

func (m *model) setClock(l line) reason {
	if at := m.moment(l.keys[""]); at.After(m.now) {
		m.now = at
	}
	return ""
}

func (m *model) halt(l line) reason {
	m.instrument(l.keys["instrument"]).halted = l.verb == "halt"
	return ""
}

func (m *model) suspend(l line) reason {
	who := m.member(l.keys["member"])
	who.suspended = l.verb == "suspend"
	if who.suspended {
		for _, o := range who.orders {
			m.remove(o)
		}
	}
	return ""
}

func (m *model) setBand(l line) reason {
	in := m.instrument(l.keys["instrument"])
	in.Band = l.number("percent").or(in.Band)
	if l.has("reference") {
		in.Reference, in.mark = l.number("reference"), l.number("reference")
	}
	return ""
}

func (m *model) deposit(l line) reason {
	m.member(l.keys["member"]).credit(l.keys["currency"], l.number("amount"))
	return ""
}

func (m *model) withdraw(l line) reason {
	who, currency, amount := m.member(l.keys["member"]), l.keys["currency"], l.number("amount")
	switch {
	case who.suspended:
		return "suspended"
	case amount.above(m.free(who, currency)):
		return "funds"
	}
	who.credit(currency, amount.neg())
	return ""
}

func (m *model) showBalance(l line) reason {
	who, currency := m.member(l.keys["member"]), l.keys["currency"]
	free := m.free(who, currency)
	m.emit("balance", who.ID, currency, free, who.money[currency].minus(free))
	return ""
}

func (who *member) credit(currency string, amount number) {
	who.money[currency] = who.money[currency].plus(amount)
}

func (m *model) free(who *member, currency string) number {
	free := who.money[currency]
	for _, in := range m.Instruments {
		for _, o := range in.book {
			if o.member != who {
				continue
			}
			if c, amount := o.hold(); c == currency {
				free = free.minus(amount)
			}
		}
	}
	return free
}
