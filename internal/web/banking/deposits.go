package banking

import (
	"fmt"
	"slices"
	"strings"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/files/bankfile"
	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/records/credits"
	"github.com/luma-fx/luma/session"
)

// A Judge says which of a file's credits the exchange knows already.
type Judge func(*credits.File) (*credits.Ruling, error)

// Deposits are a file's credits, each with the exchange's verdict.
type Deposits struct {
	*bankfile.Incoming
	file      File
	books     *Books
	judge     Judge
	ruling    *credits.Ruling
	reversals []*bankfile.Omission // one for each of the ruling's
}

// An AcceptError is a name that does not stand for just one deposit of a file.
type AcceptError struct {
	Name, File string
	Found      int
}

func (e *AcceptError) Error() string {
	return fmt.Sprintf("accept %q names %d of the deposits in %s: give the place of one, such as \"entry 2\"", e.Name, e.Found, e.File)
}

// ReadDeposits reads a file, and has it judged. Accepted names, by place or reference, the credits that a person has
// found to be new although they resemble earlier ones.
func ReadDeposits(f File, b *Books, judge Judge, accepted []string) (d *Deposits, err error) {
	d = &Deposits{file: f, books: b, judge: judge}
	if d.Incoming, err = bankfile.Deposits(f.Name, f.Data, &b.Market, b.Debts, b.Today); err != nil {
		return nil, err
	}
	if err := d.accept(accepted); err != nil {
		return nil, err
	}
	if err := d.rule(); err != nil {
		return nil, err
	}
	return d, d.recognise()
}

func (d *Deposits) accept(names []string) error {
	for _, name := range names {
		var found []int
		for n, deposit := range d.Deposits {
			if strings.EqualFold(string(deposit.Place), name) || credits.Fold(deposit.Reference) == credits.Fold(name) {
				found = append(found, n)
			}
		}
		if len(found) != 1 {
			return &AcceptError{name, d.file.Name, len(found)}
		}
		d.Deposits[found[0]].Accepted = true
	}
	return nil
}

func (d *Deposits) rule() (err error) {
	var file *credits.File
	file, d.reversals = d.File(true)
	d.ruling, err = d.judge(file)
	return err
}

// recognise finds the credits that name no payer, and that an earlier file has had credited.
func (d *Deposits) recognise() error {
	var file credits.File
	var asked []*bankfile.Omission
	for i := range d.Omitted {
		if o := &d.Omitted[i]; o.Unclaimed != nil {
			file.Credits, asked = append(file.Credits, *o.Unclaimed), append(asked, o)
		}
	}
	if asked == nil {
		return nil
	}
	ruling, err := d.judge(&file)
	if err != nil {
		return err
	}
	for i, v := range ruling.Verdicts {
		switch o := asked[i]; {
		case v.Earlier == nil || v.Row != 0:
		case v.Finding == credits.Repeat && !v.Unsure:
			o.Attention, o.Why = false, v.Earlier.String()
		default:
			o.Why += "; it may be an earlier one: " + v.Earlier.String()
		}
	}
	return nil
}

// A Refusal is why the exchange's rules would not take a file, with the place in it.
type Refusal struct {
	Reason session.Reason
	Text   string
	Place  bankfile.Place
}

func (r *Refusal) Error() string { return fmt.Sprintf("%s: %s", r.Reason, r.Text) }

// Check returns what would refuse the import: a *Refusal, or a fault of the file itself. Only a preview is held to the
// bound on all members' money, since a repeat under its key must reach the exchange.
func (d *Deposits) Check(preview bool) error {
	room := map[session.Currency]session.Amount{}
	for _, h := range d.books.Holdings {
		held, err := h.Deposits.In(h.Currency)
		if err != nil {
			return err
		}
		room[h.Currency] = h.Currency.Limit() - held
	}
	for n, v := range d.ruling.Verdicts {
		switch now, c := &d.Deposits[n], d.Deposits[n].Currency; {
		case v.Finding == credits.Conflict && v.Row != 0:
			return fmt.Errorf("%s: %s: the reference %q is that of %s, which is another deposit", d.file.Name, now.Place, now.Reference, d.Deposits[v.Row-1].Place)
		case v.Finding == credits.Conflict:
			return &Refusal{venue.ReasonDuplicateReference, fmt.Sprintf("nothing is imported: %q was %s for %s, and in %s it is %s for %s",
				v.Earlier.As, v.Earlier.Sum(), v.Earlier.Member, d.file.Name, now.Sum(), now.Member), now.Place}
		case v.Finding != credits.New:
		case preview && now.Amount > room[c]:
			return &Refusal{session.ReasonAmount, fmt.Sprintf("nothing would be imported: %s: %s would take all members' total past %s",
				now.Place, now.Sum(), money.Grouped(c.Limit().Format(c))), now.Place}
		default:
			room[c] -= now.Amount
		}
	}
	return nil
}

// Changes reports whether the import would credit something, or teach the exchange another id of a credit.
func (d *Deposits) Changes() bool { return d.ruling.Changes }

// Command returns the import. Edition 1 takes only plain references, so there what is in doubt is kept back here.
func (d *Deposits) Command() (command *session.Import, steps int) {
	if file, _ := d.File(false); edition.CreditIdentities.In(d.books.Edition) {
		return file.Command(d.file.SourceAt(d.books.Edition)), len(file.Credits) + len(file.Reversals)
	}
	command, listed := new(session.Import), map[string]bool{}
	for n, v := range d.ruling.Verdicts {
		deposit, folded := d.Deposits[n].Deposit(v.As), credits.Fold(v.As)
		// The file's own spelling makes the command the same when it is repeated under its key.
		if folded == credits.Fold(d.Deposits[n].Reference) {
			deposit.Reference = d.Deposits[n].Reference
		}
		if folded != "" && !listed[folded] {
			command.Deposits, listed[folded] = append(command.Deposits, deposit), true
		}
	}
	return command, len(command.Deposits)
}

// Heed makes the verdicts say what the exchange did, given the references that it credited. Somebody else may have
// imported the same credits after they were looked up.
func (d *Deposits) Heed(made []string) error {
	var foreseen []string
	for _, v := range d.ruling.Verdicts {
		if v.Finding == credits.New {
			foreseen = append(foreseen, v.As)
		}
	}
	if slices.Equal(made, foreseen) {
		return nil
	}
	if err := d.rule(); err != nil {
		return fmt.Errorf("the import credited %d deposits, and cannot be listed: %w", len(made), err)
	}
	fresh := map[string]bool{}
	for _, reference := range made {
		fresh[credits.Fold(reference)] = true
	}
	for n, v := range d.ruling.Verdicts {
		if reference := credits.Fold(v.As); fresh[reference] {
			d.ruling.Verdicts[n], fresh[reference] = credits.Verdict{Finding: credits.New, As: v.As}, false
		} else if v.Finding == credits.New {
			d.ruling.Verdicts[n].Finding = credits.Doubt
		}
	}
	return nil
}
