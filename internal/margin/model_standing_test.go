package margin_test

import (
	"cmp"
	"fmt"
	"slices"

	st "github.com/luma-fx/luma/internal/tests/sessiontest"
	s "github.com/luma-fx/luma/session"
)

// A modelStanding is what has been said of a portfolio, and how far its close-out has come.
type modelStanding struct {
	notified, negative, deficit bool
	deadline                    s.CloseOutDeadline
	started, ordered            bool     // it has traded; the broker has given its word
	dueToday                    bool     // it was, when trading ended
	first                       s.Symbol // that the broker has named
	firstSide                   s.Side
	limit                       s.Price
	want, got                   []string // the command's alerts
}

func (p *modelPortfolio) due() bool     { return p.deadline != s.NoDeadline }
func (p *modelPortfolio) waiting() bool { return p.Manual && !p.ordered }

func alertText(kind s.AlertKind, figures [5]s.Figure, deadline s.CloseOutDeadline) string {
	if kind == s.AlertDue {
		return fmt.Sprint(kind, " ", deadline, figures)
	}
	return fmt.Sprint(kind, figures)
}

func (m *model) say(p *modelPortfolio, kind s.AlertKind) {
	p.want = append(p.want, alertText(kind, m.now(p).shown(), p.deadline))
	m.met[kind.String()]++
}

// restored reports whether figures meet the target of a portfolio's close-out.
func (p *modelPortfolio) restored(f modelFigures) bool {
	if p.Category == s.CategoryIncreased {
		return f.prr2().cmp(ofFigure(p.Target)) > 0
	}
	return f.prr1().cmp(ofFigure(p.Target)) >= 0
}

func (m *model) judgeAll() {
	for _, p := range m.portfolios {
		m.judge(p)
	}
}

func (m *model) judge(p *modelPortfolio) {
	f, bound := m.now(p), p.Category != s.CategorySpecial
	notified, negative := bound && f.prr1().sign() < 0, bound && f.prr2().sign() < 0
	if notified && !p.notified {
		m.say(p, s.AlertNotice)
	}
	if p.negative && !negative && bound {
		m.say(p, s.AlertRecovered)
	}
	p.notified, p.negative = notified, negative
	due := bound && f.initial.sign() > 0 && (negative || p.started && !p.restored(f))
	switch {
	case due && !p.due():
		p.deadline = s.DeadlineToday
		if p.broker.pastCutoff {
			p.deadline = s.DeadlineNextCutoff
		}
		m.met["due "+p.deadline.String()]++
		m.say(p, s.AlertDue)
	case !due && p.due():
		m.endCloseOut(p)
	}
}

func (m *model) endCloseOut(p *modelPortfolio) {
	if p.started {
		m.say(p, s.AlertClosed)
	} else {
		m.say(p, s.AlertLifted)
	}
	p.deadline, p.started, p.ordered, p.first, p.limit = s.NoDeadline, false, false, "", 0
}

func (m *model) cutoff(b *modelBroker) s.Clock {
	return min(m.rules.Cutoff, cmp.Or(b.cutoff, s.Midnight))
}

// takeCutoffs takes the cutoff of each broker for which it has come.
func (m *model) takeCutoffs() {
	for _, b := range m.brokers {
		if b.pastCutoff || m.phase <= s.Trading && m.clock < m.cutoff(b) {
			continue
		}
		b.pastCutoff = true
		for _, p := range m.portfolios {
			if p.broker == b {
				m.takeCutoff(p)
			}
		}
	}
}

func (m *model) takeCutoff(p *modelPortfolio) {
	if p.negative {
		m.say(p, s.AlertAtCutoff)
		if m.phase == s.Trading && m.clock < m.rules.Cutoff {
			m.met["broker's cutoff"]++
		}
	}
	if p.deadline == s.DeadlineTodaysCutoff {
		p.deadline = s.DeadlineMissed
		m.say(p, s.AlertOverdue)
	}
	m.postpone(p)
}

// postpone moves today's deadline if a halt is in the way, at the cutoff or when trading ends. The rules leave it open
// whether a halt is in the way of a position that only hedges collateral.
func (m *model) postpone(p *modelPortfolio) {
	said := slices.ContainsFunc(st.Of[s.MarginAlert](m.events), func(e *s.MarginAlert) bool {
		return e.Kind == s.AlertPostponed && e.Portfolio == p.id
	})
	halted := func(position modelPosition) bool { return position.in.halted && (position.qty.sign() != 0 || said) }
	if p.deadline == s.DeadlineToday && slices.ContainsFunc(m.positions(p, m.state(p)), halted) {
		p.deadline = s.DeadlineNextCutoff
		m.say(p, s.AlertPostponed)
	}
}

// reopen makes the close-outs that were due today due again, and leaves a cutoff whose time has not come to be taken.
func (m *model) reopen() {
	m.phase = s.Trading
	for _, b := range m.brokers {
		b.pastCutoff = m.clock >= m.cutoff(b)
	}
	for _, p := range m.portfolios {
		if p.due() && p.dueToday {
			p.deadline = s.DeadlineToday
			m.say(p, s.AlertDue)
			m.met["due again on reopening"]++
		}
	}
}

func (m *model) enterPhase(e *s.PhaseChanged) {
	m.phase, m.date = e.Phase, e.Date
	for _, b := range m.brokers {
		b.pastCutoff = b.pastCutoff && m.phase != s.PreTrading
	}
	for _, p := range m.portfolios {
		p.dueToday = m.phase == s.PostTrading && p.deadline == s.DeadlineToday
	}
	m.takeCutoffs()
	for _, p := range m.portfolios {
		if m.phase == s.PostTrading {
			m.postpone(p)
		}
		switch {
		case m.phase == s.PreTrading && p.deadline == s.DeadlineNextCutoff:
			p.deadline = s.DeadlineTodaysCutoff
		case m.phase == s.PostTrading && p.deadline == s.DeadlineToday:
			p.deadline = s.DeadlineMissed
			m.say(p, s.AlertOverdue)
		case m.phase == s.Closed && p.negative:
			m.say(p, s.AlertAtDayEnd)
		}
	}
	if m.phase == s.Idle {
		m.settle()
	}
}

func (m *model) settle() {
	for _, b := range m.brokers {
		clear(b.deposit)
		for _, c := range b.clients {
			c.assets = exact{}
		}
	}
	for _, p := range m.portfolios {
		p.client.assets = p.client.assets.plus(m.now(p).value)
		p.first, p.limit = "", 0
	}
	for _, in := range m.instruments {
		in.restart(in.mark, in.anchor)
		in.trades = nil
	}
}

func (m *model) alert(e *s.MarginAlert) {
	p := m.portfolio(e.Member, string(e.Portfolio))
	switch e.Kind {
	case s.AlertBlocked:
		return // The obstacle is checked once the command is done.
	case s.AlertDeficit:
		if p.deficit || m.now(p).value.sign() >= 0 {
			m.failf("%s has no new negative value", p.id)
		}
		p.deficit = true
		m.met["negative value"]++
		return
	case s.AlertNotice:
		p.broker.notices++
		if e.Number != p.broker.notices {
			m.failf("the notice has the number %d, want %d", e.Number, p.broker.notices)
		}
	case s.AlertClosed:
		if may, _ := m.spent(p); may {
			m.endCloseOut(p)
			m.met["end with nothing left to close"]++
		}
	}
	p.got = append(p.got, alertText(e.Kind, shownBy(e.Risk), e.Deadline))
}
