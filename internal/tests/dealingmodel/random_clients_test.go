package dealingmodel

import (
	"fmt"
	"time"
)

func (a *account) keys() string { return fmt.Sprintf("member=%s account=%s", a.dealer.ID, a.id) }

func (g *generator) anAccount() *account { return pick(g.dice, g.accounts...) }

func (g *generator) openAccount() {
	group := g.Groups[len(g.accounts)%len(g.Groups)]
	g.say("account member=%s id=c%d group=%s%s%s%s", group.Dealer, len(g.accounts), group.ID,
		g.sometimes(3, " currency=%s", pick(g.dice, "USD", g.anInstrument().currency())),
		g.sometimes(3, " leverage=%d", g.between(7, group.MaxLeverage)), g.sometimes(8, " swap-free=yes"))
	g.payInto(g.accounts[len(g.accounts)-1])
}

func (g *generator) changeAccount() {
	a := g.anAccount()
	change := pick(g.dice, "blocked=yes", "close-only=yes", "swap-free=yes", "swap-free=no",
		fmt.Sprint("leverage=", g.between(7, a.group.MaxLeverage)), fmt.Sprint("leverage=", a.group.MaxLeverage/2))
	if a.blocked || a.closeOnly {
		change = "blocked=no close-only=no"
	}
	g.say("account member=%s id=%s %s", a.dealer.ID, a.id, change)
}

func (g *generator) payInto(a *account) {
	g.say("account-deposit %s amount=%s", a.keys(), a.converted(whole(g.between(10_000, 120_000))).rounded())
}

// pay often takes out all that may be taken, or a luma more, which also brings the account near to its limits.
func (g *generator) pay() {
	a := g.anAccount()
	if free := a.freeMargin(); free.sign() > 0 && g.oneIn(2) {
		g.say("account-deposit %s amount=%s", a.keys(), pick(g.dice, free, free, free.plus(luma)).neg())
	} else {
		g.payInto(a)
	}
}

func (g *generator) showAccount() { g.say("account-show %s", g.anAccount().keys()) }

// away moves a price against a side: mostly by a few steps, and now and then not at all or the other way.
func (g *generator) away(in *instrument, s side, from number) number {
	return s.worsen(from, g.steps[in].by(pick(g.dice, g.between(-1, 5), g.between(2, 12), g.between(5, 40)))).halfUp(in.Tick)
}

func (g *generator) near(t *terms, s side) number {
	if price := t.watched(s); !price.isZero() {
		return price
	}
	return g.off(t.in, 0)
}

func (g *generator) levelKeys(in *instrument, held side, from number) string {
	return g.sometimes(2, " sl=%s", g.away(in, -held, from)) + g.sometimes(2, " tp=%s", g.away(in, held, from))
}

func (g *generator) clientOrder() {
	a := g.anAccount()
	if a.equity().below(a.converted(whole(5000))) {
		g.payInto(a)
	}
	t, s, qty := pick(g.dice, a.group.Terms...), g.side(), 1000*pick(g.dice, 1, 1, 2, 3, 4, 7, 11)
	var keys string
	switch {
	case len(a.positions) > 0 && g.oneIn(5):
		p := pick(g.dice, a.positions...)
		t, s, qty = p.terms, -p.side, pick(g.dice, p.qty, p.qty, 1000, qty)
		if keys = g.marketKeys(a, t, s); a.group.hedging() || g.oneIn(3) {
			keys += " position=" + p.id
		}
	case g.oneIn(2):
		keys = g.marketKeys(a, t, s) + g.levelKeys(t.in, s, g.near(t, -s))
	default:
		keys = g.pendingKeys(t, s)
	}
	text := fmt.Sprintf("deal %s id=%s instrument=%s side=%s qty=%d%s%s", a.keys(), g.newID(), t.Symbol, s, qty, keys,
		pick(g.dice, "", " fill=fok", " fill=ioc", " fill=return", " fill=return"))
	if g.oneIn(12) {
		text = g.spoil(text)
	}
	g.run(text)
}

func (g *generator) marketKeys(a *account, t *terms, s side) string {
	switch a.group.Execution {
	case "instant":
		if g.oneIn(2) {
			price := g.near(t, s).plus(g.steps[t.in].by(g.between(-2, 2)))
			return fmt.Sprint(" price=", price, g.sometimes(2, " deviation=%s", g.steps[t.in]))
		}
	case "request":
		if !g.oneIn(8) {
			g.say("deal-quote %s instrument=%s", a.keys(), t.Symbol)
		}
		if g.oneIn(3) {
			pick(g.dice, g.wait, g.drift)()
		}
		return fmt.Sprint(" quote=quote-", a.quotes-pick(g.dice, 0, 0, 0, 0, 0, 1))
	}
	return ""
}

func (g *generator) pendingKeys(t *terms, s side) string {
	in, from := t.in, g.near(t, s)
	var keys string
	switch g.IntN(3) {
	case 0:
		from = g.away(in, -s, from)
		keys = fmt.Sprint(" type=limit price=", from)
	case 1:
		from = g.away(in, s, from)
		keys = fmt.Sprint(" type=stop stop=", from)
	default:
		stop := g.away(in, s, from)
		from = g.away(in, -s, stop)
		keys = fmt.Sprint(" type=stop-limit stop=", stop, " price=", from)
	}
	soon := g.now.Add(time.Duration(pick(g.dice, 5, 60, 900)) * time.Second)
	expiry := pick(g.dice, soon.Format(time.TimeOnly), soon.AddDate(0, 0, 1).Format("2006-01-02T15:04:05"))
	return keys + g.levelKeys(in, s, from) + g.sometimes(4, " expires=%s", expiry)
}

// spoil gives one or two of an order's keys values that are likely to be refused.
func (g *generator) spoil(text string) string {
	l := readLine(text)
	for range g.between(1, 2) {
		mistake := pick(g.dice, [][2]string{
			{"member", "NOBODY"}, {"account", "nobody"}, {"id", "twice"}, {"instrument", "EUR/AMD"},
			{"qty", "1500"}, {"qty", "200000000"}, {"position", "o1"}, {"sl", "1.0001"}, {"deviation", "0.1"},
			{"quote", "quote-1"}, {"stop", "400"}, {"price", "400"},
		}...)
		l.keys[mistake[0]] = mistake[1]
	}
	return l.String()
}

func (g *generator) moveLevels() {
	switch a := g.anAccount(); {
	case len(a.orders) > 0 && g.oneIn(2):
		o := pick(g.dice, a.orders...)
		g.say("deal-levels %s order=%s%s", a.keys(), o.id, g.otherLevels(o.terms, o.levels, o.side, o.levelsFrom()))
	case len(a.positions) > 0:
		p := pick(g.dice, a.positions...)
		g.say("deal-levels %s position=%s%s", a.keys(), p.id, g.otherLevels(p.terms, p.levels, p.side, g.near(p.terms, -p.side)))
	case g.oneIn(5):
		g.say("deal-levels %s %s=none", a.keys(), pick(g.dice, "order", "position"))
	}
}

func (g *generator) otherLevels(t *terms, old levels, held side, from number) string {
	switch {
	case from.isZero():
		return ""
	case !old.sl.isZero() && g.oneIn(3):
		return fmt.Sprint(" sl=", old.sl, " tp=", g.away(t.in, held, from))
	}
	return g.levelKeys(t.in, held, from)
}

func (g *generator) cancelPending() {
	a, id := g.anAccount(), "none"
	if len(a.orders) > 0 {
		id = pick(g.dice, a.orders...).id
	}
	g.say("deal-cancel %s id=%s", a.keys(), id)
}
