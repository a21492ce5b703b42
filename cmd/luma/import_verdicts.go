package main

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/luma-fx/luma/internal/files/bankfile"
	"github.com/luma-fx/luma/internal/web/banking"
)

func (i *importing) showVerdicts(d *banking.Deposits) error {
	items, left := d.Verdicts()
	t, fresh := newTable("Where", "Reference", "Member", "Currency", ">Amount", ""), 0
	for _, item := range items {
		state := "credited before"
		if item.New {
			state, fresh = i.tense("credited", "to credit"), fresh+1
		}
		t.add(item.Place, item.Reference, item.Member, item.Currency, grouped(item.Amount), state+label(item.As != "", ", as "+item.As))
	}
	var omitted []bankfile.Omission
	for _, o := range left {
		if o.Doubtful != nil {
			o.Why += ". If it is new money, import it with --accept"
			o.Command = commandLine("import", "deposits", i.path, "--accept", string(o.Place))
		} else if o.Undo != nil {
			o.Command = reversalOf(o.Undo)
		}
		omitted = append(omitted, o.Omission)
	}
	summary := fmt.Sprintf("%s: %d. Credited before: %d.", i.tense("Credited", "To credit"), fresh, len(items)-fresh)
	if i.outcome.Approval != "" {
		summary = fmt.Sprintf("Waiting for a second operator: %d. Known already: %d.", fresh, len(items)-fresh)
	}
	return showImport(i, items, t, omitted, summary)
}

func reversalOf(u *banking.Undo) string {
	words := []string{"reverse-deposit", string(u.Member), string(u.Currency), string(u.Amount), u.Reason}
	if u.Reference == "" {
		return commandLine(append(words, "--date", u.Date)...)
	}
	return commandLine(append(words, "--reference", u.Reference)...)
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
