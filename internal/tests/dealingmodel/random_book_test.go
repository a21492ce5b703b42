package dealingmodel

import "fmt"

func (g *generator) anInstrument() *instrument { return pick(g.dice, g.Instruments...) }
func (g *generator) aDealer() *member          { return g.member(pick(g.dice, g.Groups...).Dealer) }

// banks name who quotes each side, so that few orders are refused for meeting their own.
var banks = map[side]string{buy: "ALPHA", sell: "BETA"}

func (g *generator) currencies() []string {
	list := []string{"AMD"}
	for _, in := range g.Instruments {
		list = append(list, in.currency())
	}
	return list
}

// off returns a price so many steps above the middle.
func (g *generator) off(in *instrument, steps int) number {
	return g.mids[in].plus(g.steps[in].by(steps)).halfUp(in.Tick)
}

// fund sometimes leaves a dealer with enough for only a few covers.
func (g *generator) fund(who *member, currency string) {
	amount := 10_000_000
	if who.ID != banks[buy] && who.ID != banks[sell] && g.oneIn(3) {
		amount = g.between(1000, 15_000)
	}
	if currency == "AMD" {
		amount *= 400
	}
	g.say("deposit member=%s currency=%s amount=%d", who.ID, currency, amount)
}

func (g *generator) dealersFunds() {
	who, currency := g.aDealer(), pick(g.dice, g.currencies()...)
	if free := g.free(who, currency); free.sign() > 0 && g.oneIn(2) {
		g.say("withdraw member=%s currency=%s amount=%s", who.ID, currency, free)
	} else {
		g.fund(who, currency)
	}
	g.say("balance member=%s currency=%s", who.ID, currency)
}

// place enters an order so many steps behind the middle.
func (g *generator) place(who, id string, in *instrument, s side, behind int, more string) {
	price := g.off(in, -int(s)*behind).plus(in.Tick.by(g.between(-1, 1)))
	g.say("order member=%s id=%s instrument=%s side=%s price=%s %s", who, id, in.Symbol, s, price, more)
}

func (g *generator) size() string {
	lots := pick(g.dice, 1, 2, 3, 5, 8, 12)
	return fmt.Sprint("qty=", 1000*lots, g.sometimes(4, " visible=%d", 1000*g.between(1, lots)))
}

// quoteAround takes away the orders that the middle has left behind, and fills up both sides.
func (g *generator) quoteAround(in *instrument) {
	for _, o := range in.book {
		behind := o.side.worse(g.mids[in], o.price)
		if o.left > 0 && (behind.sign() <= 0 || behind.above(g.steps[in].by(12))) {
			g.say("cancel member=%s id=%s", o.member.ID, o.id)
		}
	}
	for _, s := range []side{buy, sell} {
		for range g.between(2, 4) - len(in.queue(s)) {
			g.place(banks[s], g.newID(), in, s, g.between(1, 6), g.size())
		}
	}
}

func (g *generator) deepBook(in *instrument) {
	for _, o := range in.book {
		g.say("cancel member=%s id=%s", o.member.ID, o.id)
	}
	for _, s := range []side{buy, sell} {
		for range 300_000/in.MaxQty + 1 {
			g.place(banks[s], g.newID(), in, s, 1, fmt.Sprint("qty=", min(in.MaxQty, 300_000)))
		}
	}
}

func (g *generator) move(steps int) {
	in := g.anInstrument()
	g.mids[in] = g.off(in, g.between(-steps, steps))
	g.quoteAround(in)
}

func (g *generator) drift() { g.move(6) }
func (g *generator) gap()   { g.move(pick(g.dice, 25, 60, 150)) }

func (g *generator) hit() {
	s := g.side()
	g.place(banks[s], g.newID(), g.anInstrument(), s, -g.between(2, 7), fmt.Sprint("tif=ioc qty=", 1000*g.between(1, 4)))
}

func (g *generator) rest() {
	s := g.side()
	g.place(banks[s], g.newID(), g.anInstrument(), s, g.between(0, 35), g.size())
}

func (g *generator) dealersOrder() {
	who, id := g.aDealer(), g.newID()
	if g.oneIn(4) {
		id = fmt.Sprint("cover-", who.covers+g.between(0, 2))
	}
	g.place(who.ID, id, g.anInstrument(), g.side(), g.between(-1, 5), g.size())
}

func (g *generator) amendResting() {
	if in := g.anInstrument(); len(in.book) > 0 {
		o := pick(g.dice, in.book...)
		price := fmt.Sprint("price=", g.off(in, -int(o.side)*g.between(-2, 12)))
		g.say("amend member=%s id=%s %s", o.member.ID, o.id, pick(g.dice, price, fmt.Sprint("qty=", 1000*g.between(1, 12))))
	}
}

func (g *generator) cancelResting() {
	if in := g.anInstrument(); len(in.book) > 0 {
		o := pick(g.dice, in.book...)
		g.say("cancel member=%s id=%s", o.member.ID, o.id)
	}
}
