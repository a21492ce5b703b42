package dealing

import (
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/service"
)

// An action is due only if it would change something. So one that finds no cover is passed over, with no need to
// remember that, until a cover can be had.

// A finding is what an examination makes of an account.
type finding struct {
	act func() // the first action that is due, if any

	equity  money.Amount
	closing bool         // a level is met or a stop-out is due, with a quote or without
	waits   []wait       // what it is that the actions lack
	lead    money.Amount // by how much the position that a stop-out waits on is the worst
}

// work carries out what is due, and reports whether it had to leave some.
func (s *Service) work() (behind bool) {
	for done := 0; ; done++ {
		s.turn++
		s.takeQuotes()
		act := s.nextAction()
		if act == nil || done == MaxActions {
			return act != nil
		}
		act()
	}
}

// nextAction returns the first that is due, or nil. Accounts that turn out to have none go to sleep.
func (s *Service) nextAction() func() {
	for {
		if len(s.lanes) > 0 {
			s.callLanes()
		}
		if len(s.awake) == 0 {
			break
		}
		if act := s.look(s.awake[0].account); act != nil {
			return act
		}
	}
	if len(s.unjudged) == 0 {
		return nil
	}
	a := s.unjudged[0].account
	return func() { s.judge(a) }
}

// look examines an account that is awake. It returns the first action that is due, or else lets the account sleep.
func (s *Service) look(a *Account) func() {
	found := s.examine(a)
	if found.act != nil {
		return found.act
	}
	a.seen = s.turn
	a.place.leave()
	for _, w := range found.waits {
		s.join(a, w)
	}
	s.sleep(a, &found)
	if a.called != a.atCall(found.equity) || a.alarm != 0 && !found.closing {
		s.unjudged.put(&a.place, a.age)
	}
	return nil
}

func (s *Service) examine(a *Account) finding {
	found := finding{equity: a.equity(), lead: hugest}
	if a.atStopOut(found.equity) {
		s.examineStopOut(a, &found)
	}
	for _, p := range a.positions {
		switch {
		case found.act != nil:
			return found
		case p.listing.meets(p.stopLoss()):
			s.examineClosing(a, p, ByStopLoss, p.StopLoss, &found)
		case p.listing.meets(p.takeProfit()):
			s.examineClosing(a, p, ByTakeProfit, p.TakeProfit, &found)
		}
	}
	for _, o := range a.orders {
		if found.act == nil && (o.Type == Market || o.listing.meets(o.trigger())) {
			s.examineOrder(o, &found)
		}
	}
	return found
}

func (s *Service) examineStopOut(a *Account, found *finding) {
	found.closing = true
	if s.exchange.Phase() != service.Trading {
		found.waits = append(found.waits, wait{lane: &s.opening})
		return
	}
	for _, o := range a.orders {
		if o.margin > 0 {
			found.act = func() {
				s.cancel(o, refuse(StoppedOut, "the margin level is at the stop-out, and the order held margin"))
			}
			return
		}
	}
	var worst *position
	for _, p := range a.positions {
		switch {
		case !p.listing.quoted:
			found.waits = append(found.waits, wait{lane: &p.listing.lanes.quote})
		case worst == nil:
			worst = p
		case p.floating() < worst.floating():
			found.lead, worst = worst.floating()-p.floating(), p
		default:
			found.lead = min(found.lead, p.floating()-worst.floating())
		}
	}
	if worst == nil {
		return
	}
	for _, p := range a.positions {
		if p.listing != worst.listing { // which would take its turn
			found.waits = append(found.waits, wait{lane: &worst.listing.lanes.noQuote})
			break
		}
	}
	s.examineClosing(a, worst, ByStopOut, worst.listing.quote().For(worst.side.Opposite()), found)
}

// gravity ranks what can find no cover, so that the alarm of a take-profit does not hide a stop-out that follows it.
var gravity = [ByStopOut + 1]int{ByTakeProfit: 1, ByStopLoss: 2, ByStopOut: 3}

func (s *Service) examineClosing(a *Account, p *position, cause Cause, asked money.Price, found *finding) {
	found.closing = true
	l, side, w := p.listing, p.side.Opposite(), wanted{qty: p.qty}
	if !l.quoted {
		found.waits = append(found.waits, wait{lane: &l.lanes.quote})
		return
	}
	switch d := s.plan(l, side, w, cause); {
	case d.qty > 0:
		found.act = func() { s.deal(a.closer(p, asked), d) }
	case gravity[cause] > gravity[a.alarm]:
		found.act = func() {
			if a.alarm == 0 {
				a.dealer.uncovered++
			}
			a.alarm = cause
			s.alert(a, Alert{Kind: Uncovered, Position: p.id, Cause: cause, Obstacle: Reason(d.obstacle)})
		}
	case cause.Forced():
		found.waits = append(found.waits, wait{&l.lanes.forced[side], w, w.qty})
	default:
		found.waits = append(found.waits, wait{&l.lanes.profit[side], w, w.qty})
	}
}

// closer returns the order that closes a position.
func (a *Account) closer(p *position, asked money.Price) *order {
	return &order{
		Order:   Order{Instrument: p.listing.Symbol, Side: p.side.Opposite(), Qty: p.qty, Position: p.id},
		account: a, listing: p.listing, asked: asked,
	}
}

func (s *Service) examineOrder(o *order, found *finding) {
	l, w := o.listing, wanted{o.Qty, o.limit()}
	if !l.quoted {
		found.waits = append(found.waits, wait{lane: &l.lanes.quote})
		return
	}
	if o.Type == StopLimit {
		found.act = func() {
			o.Type, o.Stop = Limit, 0
			s.changed(o, Triggered)
		}
		return
	}
	d, uncovered := s.planOrder(o, ByPending)
	why := s.checkTriggered(o)
	if why == nil && (d.qty > 0 || !o.waits) { // Else every move would have to wake every account that waits.
		why = o.account.checkMeans(o)
	}
	switch why := first(why, uncovered); {
	case why != nil:
		found.act = func() { s.cancel(o, why) }
	case d.qty > 0 || o.Type == Stop:
		found.act = func() { s.fillPending(o, d) }
	case !o.waits:
		found.act = func() { o.waits = true }
	default:
		least := o.Qty
		if w.limit != 0 { // A limit can cut a cover down to what the dealer's funds allow.
			least = l.feed.source.LotMultiple()
		}
		found.waits = append(found.waits, wait{&l.lanes.remainder[o.Side], w, least})
	}
}

func (s *Service) fillPending(o *order, d deal) {
	step := Reduced
	if o.Type == Stop {
		o.Type, o.asked, o.Stop, step = Market, o.Stop, 0, Triggered
	}
	if s.fill(o, d) {
		s.changed(o, step)
	}
}

// judge notes a margin call or its end, and the end of an alarm, once nothing more is due.
func (s *Service) judge(a *Account) {
	a.place.leave()
	found := s.examine(a)
	if a.alarm != 0 && !found.closing {
		a.alarm = 0
		a.dealer.uncovered--
		s.alert(a, Alert{Kind: AlarmOver})
	}
	if a.called != a.atCall(found.equity) {
		kind := CallOver
		if a.called = !a.called; a.called {
			kind = MarginCall
		}
		s.alert(a, Alert{Kind: kind})
	}
}

func (s *Service) alert(a *Account, alert Alert) {
	alert.Owner, alert.Figures = a.Owner(), a.Figures()
	s.listener.Alert(alert)
}
