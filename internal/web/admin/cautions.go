package admin

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/dealing"
	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/margin"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/session"
)

// A Caution says that an action cannot be undone, or is far out of the usual.
type Caution struct {
	Kind CautionKind `json:"kind"`
	Text string      `json:"text"`
	// Case says which of its kind's sentences the text is, and Figures are what it names, for a page to word.
	Case    string  `json:"case,omitempty"`
	Figures Figures `json:"figures,omitempty"`
}

// Figures are plain decimals, dates and names, by key.
type Figures map[string]string

// A CautionKind says what a caution is about.
type CautionKind string

// The kinds.
const (
	Irreversible  CautionKind = "irreversible"
	UnusualDate   CautionKind = "date"
	UnusualAmount CautionKind = "amount"
	UnusualPrice  CautionKind = "price"
	UnknownMarket CautionKind = "market"
	ClosesOut     CautionKind = "close_out"
	MarginCall    CautionKind = "margin_notice"
	AskedTwice    CautionKind = "asked_twice"
	MoreCautions  CautionKind = "more"
)

const mostCautions = 20

// A dealer's terms are far out of the usual above these shares of the instrument's price.
const (
	usualMarkup = money.OnePercent
	usualSwap   = money.OnePercent / 5 // a night
)

// FinalCaution returns the caution for a command that nothing can undo, or nil. It needs no exchange.
func FinalCaution(command session.Command) []Caution {
	var text string
	if step, ok := command.(*session.Advance); ok && step.To == session.Closed {
		text = "Every open order is cancelled, and the day's trades are netted."
	} else if command != nil {
		if verb := catalog.Commands.Of(command).VerbOf(command); verb != nil && verb.Irreversible {
			text = cmp.Or(verb.Consequence, verb.Does+".")
		}
	}
	if text == "" {
		return nil
	}
	if !strings.Contains(text, "be undone") {
		text += " This cannot be undone."
	}
	return []Caution{{Kind: Irreversible, Text: text}}
}

// A judge finds the cautions of trials that were made in turn.
type judge struct {
	giver       catalog.Actor
	usage       venue.Usage
	today, date session.Date // the date is that of the open day, or else of the last
	prices      map[priced]session.Price
	marks       map[session.Symbol]session.Price
	claims      []session.Claim
	found       []Caution
}

func (c *call) newJudge() (j *judge, err error) {
	j = &judge{giver: c.login.Actor(), prices: map[priced]session.Price{}, marks: map[session.Symbol]session.Price{}}
	now := c.Venue.Now()
	c.read(func(x *session.Exchange) {
		j.today, j.date, j.claims = x.Zone().Date(now), x.Date(), x.Claims()
		market := x.Market()
		for _, i := range market.Instruments {
			j.prices[priced{name: string(i.Symbol)}] = i.Reference
		}
		for _, i := range x.Instruments() {
			j.marks[i.Symbol] = i.Mark
		}
		for _, m := range market.Members {
			for _, p := range x.CollateralPrices(m.ID) {
				j.prices[priced{m.ID, string(p.Asset)}] = p.Price
			}
		}
	})
	j.usage, err = c.Venue.Usage()
	return j, err
}

func (j *judge) add(kind CautionKind, which string, figures Figures, format string, args ...any) {
	j.found = append(j.found, Caution{kind, fmt.Sprintf(format, args...), which, figures})
}

func (j *judge) cautions(t *venue.Trial) []Caution {
	if t.Refusal() != nil {
		return nil
	}
	j.found = FinalCaution(t.Command)
	if len(t.Twins) > 0 {
		twins := strings.Join(t.Twins, ", ")
		j.add(AskedTwice, "request", Figures{"requests": twins}, "The same waits already, as %s. To approve both may be to do it twice.", twins)
	}
	j.command(t)
	shown := slices.DeleteFunc(slices.Concat(t.Events, t.Aftermath), func(e session.Event) bool { return !catalog.Events.Of(e).ShowsGiver(j.giver, e) })
	for _, event := range shown {
		j.event(t, event)
	}
	j.accounts(shown)
	if more := len(j.found) - mostCautions; more > 0 {
		// A close-out is the last thing to be left unsaid.
		notice := func(c Caution) bool { return c.Kind == MarginCall }
		j.found = slices.Concat(slices.DeleteFunc(slices.Clone(j.found), notice), slices.DeleteFunc(j.found, func(c Caution) bool { return !notice(c) }))
		j.found = j.found[:mostCautions]
		j.add(MoreCautions, "", Figures{"count": fmt.Sprint(more)}, "There are %d more such cautions.", more)
	}
	return j.found
}

func (j *judge) command(t *venue.Trial) {
	switch c := t.Command.(type) {
	case *session.Advance:
		expires := func(e session.Event) bool { _, ok := e.(*session.Cancelled); return ok }
		if c.To == session.PostTrading && slices.ContainsFunc(t.Events, expires) {
			j.add(Irreversible, "orders", nil, "Every open order expires. Trading can be reopened, but no order comes back.")
		}
	case *session.Settle:
		if daysBetween(j.today, j.date) > daysFromToday {
			j.newDate(j.date, false)
		}
	case *session.SetBand:
		j.price(priced{name: string(c.Instrument)}, c.Reference)
	case *session.Together:
		for _, b := range c.Bands {
			j.price(priced{name: string(b.Instrument)}, b.Reference)
		}
	case *session.PriceCollateral:
		j.price(priced{c.Member, string(c.Asset)}, c.Price)
	case *session.ImportClients:
		for _, q := range c.Prices {
			j.importedPrice(priced{c.Member, string(q.Asset)}, q, len(t.Credited) > 0)
		}
	case *session.SetFuture:
		j.price(priced{c.Member, string(c.Asset)}, c.Price)
	case *session.BookClient:
		if c.Price != 0 {
			j.dealPrice(priced{c.Member, string(c.Asset)}, c.Price)
		}
		currency := session.Currency(c.Asset)
		if a, err := c.Amount.In(currency); err == nil && currency.Valid() {
			j.entry(t.Market, c.Member, string(c.Portfolio), a, currency)
		}
	case *session.FundAccount, *session.CorrectAccount, *session.ImportAccounts:
		for _, event := range t.Events {
			if e, ok := event.(*session.AccountEntry); ok && (e.Kind == session.LineDeposit || e.Kind == session.LineAdjustment) {
				j.entry(t.Market, e.Member, string(e.Account), e.Change, e.Currency)
			}
		}
	}
}

// entry judges an amount in a client's books.
func (j *judge) entry(m *session.Market, member session.MemberID, client string, a session.Amount, currency session.Currency) {
	if huge(m, currency, max(a, -a)) {
		figures := Figures{"member": string(member), "client": client, "currency": string(currency), "amount": a.Format(currency)}
		j.add(UnusualAmount, "entry", figures, "The entry for %s's client %s is %s: %s %s.", member, client, sum(a, currency), max(a, -a).Words(currency), currency)
	}
}

// importedPrice also asks about an old sheet, which would take a future's variation margin back to its own day.
func (j *judge) importedPrice(of priced, q session.CollateralPrice, seenBefore bool) {
	if from := j.prices[of]; seenBefore && q.Size != 0 && from != 0 && from != q.Price {
		j.add(AskedTwice, "sheet", priceFigures(of, from, q.Price),
			"The sheet has entries that were booked before, yet it takes the settlement price of %s from %s to %s.",
			q.Asset, money.Grouped(from.Format(2)), money.Grouped(q.Price.Format(2)))
	}
	j.price(of, q.Price)
}

// dealPrice holds the price of a deal made elsewhere to the broker's own, which it does not replace.
func (j *judge) dealPrice(of priced, price session.Price) {
	standing := j.prices[of]
	if standing != 0 {
		j.price(of, price)
		j.prices[of] = standing
	}
}

func (j *judge) event(t *venue.Trial, event session.Event) {
	switch e := event.(type) {
	case *session.PhaseChanged:
		if e.Date != j.date {
			_, opens := t.Command.(*session.Open)
			j.newDate(e.Date, opens)
		}
	case *session.Deposited:
		j.amount(t.Market, "deposit", e.Member, e.Currency, e.Amount)
	case *session.Transferred:
		j.amount(t.Market, "transfer", e.Member, money.AMD, max(e.Amount, -e.Amount))
		if known := j.usage.Markets(); known == nil {
			j.add(UnknownMarket, "first", Figures{"market": e.Market}, "No drams have ever been moved to or from the market %q, or any other.", e.Market)
		} else if !slices.Contains(known, e.Market) {
			others := fmt.Sprintf("%.200s", strings.Join(known, ", "))
			j.add(UnknownMarket, "other", Figures{"market": e.Market, "known": others},
				"No drams have ever been moved to or from the market %q. Those so far: %q.", e.Market, others)
		}
	case *session.Payment:
		if _, withdraws := t.Command.(*session.Withdraw); withdraws {
			j.amount(t.Market, "withdrawal", session.MemberID(e.Member), e.Currency, e.Amount)
		}
	case *session.ClaimChanged:
		for _, k := range j.claims {
			if e.Step == session.ClaimRaised && k.Member == e.Claim.Member && k.Currency == e.Claim.Currency && k.Amount == e.Amount {
				j.add(AskedTwice, "claim", Figures{"member": string(k.Member), "claim": string(k.ID)},
					"%s owes just that amount already, as %s. This may be to claim it twice.", k.Member, k.ID)
			}
		}
	case *session.MarginAlert:
		j.alert(e)
	case *session.DealingGroupSet:
		// What waits for the next opening is as likely to be mistyped.
		switch g := cmp.Or(e.Next, &e.Group); c := t.Command.(type) {
		case *session.SetDealingGroup:
			j.group(t.Market, g, c.DealingGroupEdit)
		case *session.ImportDealingGroups:
			j.group(t.Market, g, c.Edits...)
		}
	}
}

// group judges only the terms that the edits give, so that an unusual one is not asked about at every later change.
func (j *judge) group(m *session.Market, g *session.DealingGroup, edits ...session.DealingGroupEdit) {
	for _, i := range m.Instruments {
		terms, price := g.Terms(i.Symbol), cmp.Or(j.prices[priced{name: string(i.Symbol)}], j.marks[i.Symbol])
		if terms == nil || price == 0 {
			continue
		}
		var markup, long, short bool
		for _, e := range edits {
			if e.Group == g.ID && e.Instrument == i.Symbol {
				markup, long, short = markup || e.Markup != nil, long || e.SwapLong != nil, short || e.SwapShort != nil
			}
		}
		drams := decimal.RequireFromString(price.String())
		ask := func(which, sentence, value string, worth decimal.Decimal, usual money.Percent) {
			share := worth.Abs().Shift(2).Div(drams)
			if share.GreaterThan(decimal.RequireFromString(usual.String())) {
				percent := share.RoundUp(2).String()
				figures := Figures{
					"member": string(g.Dealer), "group": string(g.ID), "asset": string(i.Symbol), "value": value, "percent": percent, "price": price.String(),
				}
				j.add(UnusualPrice, which, figures, "In %s's group %s, "+sentence,
					g.Dealer, g.ID, i.Symbol, money.Grouped(value), money.Grouped(percent), money.Grouped(price.String()))
			}
		}
		swap := func(side string, rate dealing.SwapRate) {
			ask("swap_"+side, "the swap of a "+side+" in %s is %s: a night costs or pays %s%% of the price, which is %s.",
				rate.String(), nightsWorth(terms.Swap.Mode, rate, i.LotMultiple, drams), usualSwap)
		}
		if value := terms.Markup.String(); markup {
			ask("markup", "the markup on %s is %s: %s%% of the price, which is %s.", value, decimal.RequireFromString(value), usualMarkup)
		}
		if long {
			swap("long", terms.Swap.Long)
		}
		if short {
			swap("short", terms.Swap.Short)
		}
	}
}

// nightsWorth returns a swap in drams a lot.
func nightsWorth(mode dealing.SwapMode, rate dealing.SwapRate, lotMultiple session.Qty, price decimal.Decimal) decimal.Decimal {
	worth := decimal.RequireFromString(rate.String())
	switch mode {
	case dealing.InMoney:
		return worth.Div(decimal.NewFromInt(int64(lotMultiple)))
	case dealing.InPercent:
		return worth.Mul(price).Div(decimal.NewFromInt(100 * 360))
	default:
		return worth
	}
}

// accounts names each dealing account once: for its stop-out, which may take many steps, or else for its margin call.
func (j *judge) accounts(events []session.Event) {
	named := map[dealing.Owner]bool{}
	name := func(kind CautionKind, fate string, o dealing.Owner, f dealing.Figures) {
		if named[o] {
			return
		}
		named[o] = true
		figures := Figures{
			"member": string(o.Member), "account": string(o.Account), "currency": string(o.Currency),
			"value": f.Equity.Format(o.Currency), "margin": f.Margin.Format(o.Currency),
		}
		j.add(kind, "account", figures, "%s's account %s %s: its equity would be %s %s, against a margin of %s.",
			o.Member, o.Account, fate, money.Grouped(figures["value"]), o.Currency, money.Grouped(figures["margin"]))
	}
	const stopped = "is to be stopped out"
	for _, event := range events {
		switch e := event.(type) {
		case *session.AccountEntry:
			if e.Kind == dealing.Deal && e.Cause == dealing.ByStopOut {
				name(ClosesOut, stopped, e.Owner, e.Before)
			}
		case *session.AccountAlert:
			if e.Kind == dealing.Uncovered && e.Cause == dealing.ByStopOut {
				name(ClosesOut, stopped, e.Owner, e.Figures)
			}
		}
	}
	for _, event := range events {
		switch e := event.(type) {
		case *session.AccountOrder:
			// Cancelling an order that held margin may be all that a stop-out needs. The event has no figures.
			if e.Reason == dealing.Reason(dealing.StoppedOut) && !named[e.Owner] {
				named[e.Owner] = true
				j.add(ClosesOut, "orders", Figures{"member": string(e.Member), "account": string(e.Account)},
					"%s's account %s %s: pending orders that hold margin are cancelled.", e.Member, e.Account, stopped)
			}
		case *session.AccountAlert:
			if e.Kind == dealing.MarginCall {
				name(MarginCall, "gets a margin call", e.Owner, e.Figures)
			}
		}
	}
}

func (j *judge) alert(e *session.MarginAlert) {
	figures := fmt.Sprintf("its value would be %s %s", money.Grouped(string(e.Value)), e.Currency)
	under := func(required session.Figure) Figures {
		return Figures{
			"member": string(e.Member), "client": string(e.Portfolio), "currency": string(e.Currency), "value": string(e.Value), "margin": string(required),
		}
	}
	switch e.Kind {
	case margin.Due:
		j.add(ClosesOut, "", under(e.MinimumMargin), "%s's client %s is to be closed out: %s, under its minimum margin of %s.",
			e.Member, e.Portfolio, figures, money.Grouped(string(e.MinimumMargin)))
	case margin.Notice:
		j.add(MarginCall, "", under(e.InitialMargin), "%s's client %s gets a margin notice: %s, under its initial margin of %s.",
			e.Member, e.Portfolio, figures, money.Grouped(string(e.InitialMargin)))
	default:
	}
}
