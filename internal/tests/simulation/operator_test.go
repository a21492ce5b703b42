package simulation

import (
	"fmt"
	"time"

	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/session"
)

const firstDate session.Date = 20270115

// An operator works through a plan of three days. It tries each action on one node after another, under one key, until
// it has a result. It is impatient, so that several copies are often under way.
type operator struct {
	*world
	plan      []task
	next      int
	mayFinish bool // the last day may be settled
	retryAt   time.Duration
	giveUp    func()

	paidIn map[session.Currency]session.Amount
	made   []session.ReverseDeposit // what would take back each of its single deposits
	acts   []act                    // what it was told, of the actions that reach the journal
}

type task struct {
	notBefore time.Duration
	command   session.Command
	reset     session.TraderID // in place of a command
	refusal   session.Reason   // that the venue must give
	// chancy says that the rules may refuse it, as the traders have left things. That reaches the journal too.
	chancy bool
}

// An act is an operator's command and what came of it.
type act struct {
	At              session.Time
	Command, Events string
}

func newAct(at session.Time, command session.Command, events []session.Event) act {
	var codec session.Codec
	return act{at, fmt.Sprintf("%T %+[1]v", command), fmt.Sprintf("%x", codec.AppendEvents(nil, events))}
}

func (w *world) newOperator() operator {
	o := operator{world: w, paidIn: map[session.Currency]session.Amount{}, giveUp: func() {}}
	first, second := w.between(stormLength/6, stormLength/2), w.between(stormLength/2, 5*stormLength/6)
	o.planDay(firstDate, 0, first)
	o.planDay(firstDate+1, first, second)
	o.planDay(firstDate+2, second, stormLength)
	return o
}

func (o *operator) planDay(date session.Date, start, end time.Duration) {
	add := func(percent time.Duration, command session.Command) {
		o.plan = append(o.plan, task{notBefore: start + (end-start)*percent/100, command: command})
	}
	try := func(percent time.Duration, command session.Command) {
		add(percent, command)
		o.plan[len(o.plan)-1].chancy = true
	}
	opened := pick(o.world, date, date, date+35_00_00)
	add(0, &session.Open{Date: opened})
	add(0, &session.Advance{To: session.Trading})
	if opened != date {
		add(0, &session.Redate{Date: date, Reason: "a wrong year"})
	}
	var opening session.Import
	for _, member := range members {
		opening.Deposits = append(opening.Deposits, o.deposit(member, money.AMD, 30_000_000), o.deposit(member, "USD", 80_000))
	}
	add(0, &opening)
	if date == firstDate {
		add(0, openAccounts())
	}
	for i := range time.Duration(4) {
		if t := pick(o.world, o.traders...); t.mayReset && o.percent(50) {
			o.plan = append(o.plan, task{reset: t.Trader})
		}
		d := o.deposit(pick(o.world, members...), money.AMD, 1+o.random.IntN(1_000_000))
		// Without a bank reference, only the key stands between a retry and a second credit.
		if o.percent(30) {
			d.Reference = fmt.Sprint("bank-", len(o.plan))
		}
		add(10+20*i, &d)
		if d.Reference != "" {
			o.plan = append(o.plan, task{command: &d, refusal: venue.ReasonDuplicateReference})
		}
		try(15+20*i, o.serveClient())
		try(15+20*i, o.serveClient())
		try(20+20*i, &session.Bust{Reason: "a wrong price"})
		for _, c := range o.correctMoney(d, date) {
			try(20+20*i, c)
		}
	}
	if o.percent(50) {
		add(85, &session.Advance{To: session.PostTrading})
		try(85, &session.Reopen{Reason: "too early"})
	}
	try(90, &session.Advance{To: session.PostTrading})
	add(97, &session.Advance{To: session.Closed})
	try(97, &session.Bust{Reason: "a late complaint"})
	add(97, &session.Settle{})
}

func (o *operator) deposit(member session.MemberID, currency session.Currency, units int) session.Deposit {
	o.paidIn[currency] += session.Amount(100 * units)
	return session.Deposit{Member: member, Currency: currency, Amount: session.Figure(fmt.Sprint(units))}
}

func (o *operator) done() bool { return o.next == len(o.plan) }

func (o *operator) step() {
	if o.done() || o.now < max(o.retryAt, o.plan[o.next].notBefore) || o.next == len(o.plan)-1 && !o.mayFinish {
		return
	}
	n := pick(o.world, o.nodes...)
	if n.process == nil || n.now < n.thawAt || !n.listening {
		return
	}
	o.aim(o.plan[o.next].command, n)
	action := venue.Action{Key: fmt.Sprint("key-", o.next), By: "operator", Command: o.plan[o.next].command}
	action.ResetSequence = o.plan[o.next].reset
	command, err := action.Encode()
	o.must(err)
	o.tracef("operator > %v: %s, %T", n, action.Key, action.Command)
	o.giveUp()
	o.giveUp = n.venue.Await(action, o.hear)
	o.retryAt = o.now + o.between(0, pick(o.world, 30*time.Millisecond, 400*time.Millisecond))
	o.must(n.Propose(command))
}

func (o *operator) hear(result venue.Result) {
	task := o.plan[o.next]
	var refusal session.Reason
	if r := result.Refusal(); r != nil {
		refusal = r.Reason
	}
	if refusal != task.refusal && !task.chancy {
		o.failf("the operator's %T %+[1]v had the refusal %q, want %q", task.command, refusal, task.refusal)
	}
	o.tracef("operator < key-%d", o.next)
	if result.Repeated {
		o.note(actionRepeated, "operator")
	}
	if _, opened := task.command.(*session.Open); opened {
		o.opened = result.At
	}
	if task.reset != "" {
		o.note(numbersReset, task.reset)
		task.command = &session.Note{Text: fmt.Sprintf("sequence numbers of trader %s reset", task.reset)}
	}
	if refusal == "" || task.chancy {
		o.acts = append(o.acts, newAct(result.At, task.command, result.Events))
	}
	o.next, o.retryAt = o.next+1, 0
}
