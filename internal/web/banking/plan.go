package banking

import (
	"cmp"
	"errors"
	"regexp"
	"slices"
	"strconv"

	"github.com/luma-fx/luma/internal/files/bankfile"
	"github.com/luma-fx/luma/session"
)

// A Plan is what the import of any kind of file would do, line by line.
type Plan struct {
	Command session.Command // nil if there is nothing to do
	Lines   []Line
	Notes   []string
	Refusal *Refusal
}

// A Verdict is what becomes of a line.
type Verdict string

// The verdicts. A payment's is the state to which it moves.
const (
	ToCredit       Verdict = "credit"
	CreditedBefore Verdict = "credited-before"
	HeldBack       Verdict = "held-back" // until a person accepts it
	ToPrice        Verdict = "price"
	LeftOut        Verdict = "left-out"
)

// A Line is an item of a file, and the verdict on it.
type Line struct {
	Place     bankfile.Place   `json:"place,omitempty"`
	Verdict   Verdict          `json:"verdict" enum:"credit,credited-before,held-back,confirmed,failed,price,left-out"`
	Reference string           `json:"reference,omitempty"`
	As        string           `json:"credited_as,omitempty"`
	Member    session.MemberID `json:"member,omitempty"`
	Currency  session.Currency `json:"currency,omitempty"`
	Amount    session.Figure   `json:"amount,omitempty"`
	Rate      *Priced          `json:"rate,omitempty"`
	Why       string           `json:"why,omitempty"`
	// Attention says that a person must look at it.
	Attention bool  `json:"attention,omitempty"`
	Undo      *Undo `json:"undo,omitempty"`
}

func leftOut(o bankfile.Omission) Line {
	return Line{Place: o.Place, Verdict: LeftOut, Reference: o.Reference, Why: o.Why, Attention: o.Attention}
}

var numbers = regexp.MustCompile(`\d+`)

// finish adds what is left out, and puts the lines in the file's order.
func (p *Plan) finish(omitted []bankfile.Omission) *Plan {
	for _, o := range omitted {
		p.Lines = append(p.Lines, leftOut(o))
	}
	position := map[bankfile.Place][]int{}
	for _, line := range p.Lines {
		position[line.Place] = nil
		for _, digits := range numbers.FindAllString(string(line.Place), -1) {
			n, _ := strconv.Atoi(digits) // The readers write them.
			position[line.Place] = append(position[line.Place], n)
		}
	}
	slices.SortStableFunc(p.Lines, func(a, b Line) int { return slices.Compare(position[a.Place], position[b.Place]) })
	return p
}

// PlanDeposits is [ReadDeposits] as a plan.
func PlanDeposits(f File, b *Books, judge Judge, accepted []string) (*Plan, error) {
	d, err := ReadDeposits(f, b, judge, accepted)
	if err != nil {
		return nil, err
	}
	p := &Plan{Notes: d.Notes}
	if err := d.Check(true); err != nil && !errors.As(err, &p.Refusal) {
		return nil, err
	}
	if command, steps := d.Command(); steps > 0 && d.Changes() {
		p.Command = command
	}
	items, omitted := d.Verdicts()
	explained := map[bankfile.Place]bool{}
	for _, o := range omitted {
		line := leftOut(o.Omission)
		if k := o.Doubtful; k != nil {
			line.Verdict, line.Member, line.Currency, line.Amount = HeldBack, k.Member, k.Currency, k.Deposit("").Amount
		}
		line.Undo, explained[o.Place] = o.Undo, true
		p.Lines = append(p.Lines, line)
	}
	for _, k := range items {
		line := Line{Place: k.Place, Verdict: CreditedBefore, Reference: k.Reference, As: k.As, Member: k.Member, Currency: k.Currency, Amount: k.Amount}
		if k.New {
			line.Verdict = ToCredit
		}
		if k.New || !explained[k.Place] {
			p.Lines = append(p.Lines, line)
		}
	}
	return p.finish(nil), nil
}

// PlanPayments is [ReadPayments] as a plan.
func PlanPayments(f File, b *Books) (*Plan, error) {
	batch, err := ReadPayments(f, b)
	if err != nil {
		return nil, err
	}
	p := new(Plan)
	for _, m := range batch.Items {
		line := Line{
			Place: m.Place, Verdict: Verdict(m.State), Reference: string(m.Reference), Member: session.MemberID(m.Member),
			Currency: m.Currency, Amount: m.Amount, Why: m.Note, Attention: m.Voided,
		}
		if m.Voided {
			line.Why = "it was voided, so it becomes a claim; " + cmp.Or(m.Note, "the bank has paid it")
		}
		p.Command, p.Lines = batch.Command, append(p.Lines, line)
	}
	return p.finish(batch.Omitted), nil
}

// PlanPrices is [ReadPrices] as a plan.
func PlanPrices(f File, b *Books) (*Plan, error) {
	batch, err := ReadPrices(f, b)
	if err != nil {
		return nil, err
	}
	p := new(Plan)
	for _, rate := range batch.Items {
		p.Command, p.Lines = batch.Command, append(p.Lines, Line{Verdict: ToPrice, Reference: string(rate.Instrument), Rate: &rate})
	}
	return p.finish(batch.Omitted), nil
}
