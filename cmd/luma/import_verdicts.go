package main

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/luma-fx/luma/internal/files/bankfile"
	"github.com/luma-fx/luma/internal/records/credits"
	"github.com/luma-fx/luma/session"
)

type depositItem struct {
	Place     bankfile.Place   `json:"place"`
	Reference string           `json:"reference"`
	Member    session.MemberID `json:"member"`
	Currency  session.Currency `json:"currency"`
	Amount    session.Figure   `json:"amount"`
	New       bool             `json:"new"`
	// As is its reference in the journal, where that is another.
	As string `json:"credited_as,omitempty"`
}

func (d *depositImport) showVerdicts() error {
	for n, o := range d.reversals {
		offerReversal(o, &d.ruling.Undone[n])
	}
	var items []depositItem
	omitted := slices.Clone(d.Omitted)
	t, fresh := newTable("Where", "Reference", "Member", "Currency", ">Amount", ""), 0
	for n, v := range d.ruling.Verdicts {
		deposit := &d.Deposits[n]
		if o := d.omissionOf(deposit, &v); o != nil {
			omitted = append(omitted, *o)
		}
		state := "credited before"
		switch {
		case v.Finding == credits.New:
			state, fresh = d.tense("credited", "to credit"), fresh+1
		case v.Finding != credits.Repeat || v.Row != 0:
			continue
		}
		item := depositItem{
			deposit.Place, deposit.Reference, deposit.Member, deposit.Currency, deposit.Deposit("").Amount, v.Finding == credits.New,
			label(credits.Fold(v.As) != credits.Fold(deposit.Reference), v.As),
		}
		items = append(items, item)
		t.add(item.Place, item.Reference, item.Member, item.Currency, grouped(item.Amount), state+label(item.As != "", ", as "+item.As))
	}
	summary := fmt.Sprintf("%s: %d. Credited before: %d.", d.tense("Credited", "To credit"), fresh, len(items)-fresh)
	if d.outcome.Approval != "" {
		summary = fmt.Sprintf("Waiting for a second operator: %d. Known already: %d.", fresh, len(items)-fresh)
	}
	return showImport(d.importing, items, t, omitted, summary)
}

// omissionOf returns what a person should know of a deposit that is not credited now, or nil.
func (d *depositImport) omissionOf(deposit *bankfile.Deposit, v *credits.Verdict) *bankfile.Omission {
	o := &bankfile.Omission{Place: deposit.Place, Reference: deposit.Reference, Attention: true}
	earlier := "an earlier one"
	if v.Row != 0 {
		earlier = string(d.Deposits[v.Row-1].Place)
	} else if v.Earlier != nil {
		earlier += ": " + v.Earlier.String()
	}
	switch {
	case v.Finding == credits.New:
		return nil
	case v.Twice != nil:
		o.Why = fmt.Sprintf("this credit was counted twice: %s, and %s", v.Earlier, v.Twice)
		o.Command = reversalOf(v.Twice, "credited twice")
	case v.Finding != credits.Repeat || v.Unsure:
		o.Why = fmt.Sprintf("%s for %s is held back, as it may be %s", deposit.Sum(), deposit.Member, earlier)
		if v.Unsure {
			o.Why = fmt.Sprintf("the bank may use its reference again, and by that alone it is taken for %s", earlier)
		}
		o.Why += ". If it is new money, import it with --accept"
		o.Command = commandLine("import", "deposits", d.path, "--accept", string(deposit.Place))
	case v.Row != 0:
		o.Attention, o.Why = false, "it repeats "+earlier
	default:
		return nil
	}
	return o
}

// offerReversal says what the exchange knows of the credit that a reversal takes back. Only a person takes it back.
func offerReversal(o *bankfile.Omission, u *credits.Undone) {
	live := slices.DeleteFunc(slices.Clone(u.Credits), func(k *credits.Credit) bool { return k.Freed })
	// The file has the credit too, or this is a plain debit: either matters only if it names an earlier deposit.
	if !o.Attention && (!u.ByBank || len(live) == 0) {
		return
	}
	o.Attention = true
	switch {
	case len(u.Credits) == 0:
		o.Why += ", and no deposit of that amount is known: see whether one was made"
	case len(live) == 0:
		o.Attention, o.Why = !u.Named, fmt.Sprintf("%s: %s", o.Why, u.Credits[0])
	case len(u.Credits) == 1 && !u.Batch:
		o.Why += fmt.Sprintf("%s: %s", label(!u.Named, ", without saying which"), live[0])
		o.Command = reversalOf(live[0], "reversed by the bank")
	default:
		var suspects []string
		for _, k := range u.Credits {
			suspects = append(suspects, k.String())
		}
		advice := cmp.Or(label(u.Batch, "it names a batch, so take back each part"), "find out which, and take it back")
		o.Why += fmt.Sprintf(": %s with 'luma reverse-deposit' unless that is done: %s", advice, strings.Join(suspects, "; "))
	}
}

func reversalOf(k *credits.Credit, reason string) string {
	words := []string{"reverse-deposit", string(k.Member), string(k.Currency), k.Amount.Format(k.Currency), reason}
	if k.As == "" {
		return commandLine(append(words, "--date", k.Date.String())...)
	}
	return commandLine(append(words, "--reference", k.As)...)
}

var (
	plainWord = regexp.MustCompile(`^[\w@%+=:,./-]+$`)
	plainText = regexp.MustCompile(`^[\w@%+=:,./ -]+$`)
)

// commandLine returns a command that is safe to paste into a shell, whatever a bank has written in a reference.
func commandLine(words ...string) string {
	line := "luma"
	for _, word := range words {
		switch {
		case plainWord.MatchString(word):
		case plainText.MatchString(word):
			word = `"` + word + `"`
		default:
			word = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
		line += " " + word
	}
	return line
}
