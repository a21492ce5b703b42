package bankfile

import (
	"fmt"
	"slices"
	"strings"

	"github.com/luma-fx/luma/internal/files/sheet"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/session"
)

// A directory finds members by what a file calls them. Each key gives every member that has it.
type directory struct {
	market                     *session.Market
	ids, names, accounts, bics map[string][]*session.Member
}

func newDirectory(m *session.Market) *directory {
	type index = map[string][]*session.Member
	d := &directory{m, index{}, index{}, index{}, index{}}
	for i := range m.Members {
		member := &m.Members[i]
		add := func(to index, key string) {
			if key != "" && !slices.Contains(to[key], member) {
				to[key] = append(to[key], member)
			}
		}
		add(d.ids, strings.ToUpper(string(member.ID)))
		add(d.names, sheet.Fold(member.Name))
		add(d.bics, headOffice(member.Bank.BIC))
		for _, a := range member.Bank.Accounts {
			add(d.accounts, sheet.Fold(a.Number))
		}
	}
	return d
}

// headOffice returns a BIC without the XXX that means no branch.
func headOffice(bic string) string {
	if len(bic) == 11 {
		return strings.TrimSuffix(bic, "XXX")
	}
	return bic
}

// named returns the members with this id or, failing that, this whole name, account or BIC.
func (d *directory) named(text string) []*session.Member {
	byID := d.ids[strings.ToUpper(text)]
	if i := slices.IndexFunc(byID, func(m *session.Member) bool { return string(m.ID) == text }); i >= 0 {
		return byID[i : i+1]
	} else if byID != nil {
		return byID
	}
	return union(d.names[sheet.Fold(text)], d.identified(text, strings.ToUpper(text)))
}

// identified returns the members that an account and a BIC point to.
func (d *directory) identified(account, bic string) []*session.Member {
	byAccount, byBIC := d.accounts[sheet.Fold(account)], d.bics[headOffice(bic)]
	if len(byAccount) == 1 && slices.Contains(byBIC, byAccount[0]) {
		return byAccount
	}
	return union(byAccount, byBIC)
}

func union(a, b []*session.Member) []*session.Member {
	return append(slices.DeleteFunc(slices.Clone(b), func(m *session.Member) bool { return slices.Contains(a, m) }), a...)
}

// owner returns the one member that was found, or else why money in a currency cannot be credited to it.
func (d *directory) owner(found []*session.Member, c session.Currency) (_ session.MemberID, why string) {
	traded := func(i session.Instrument) bool { return i.Symbol.Currency() == c }
	switch {
	case len(found) == 0:
		why = "it matches no member"
	case len(found) > 1:
		why = fmt.Sprintf("it matches both %s and %s", found[0].ID, found[1].ID)
	case found[0].Retired:
		why = fmt.Sprintf("%s is no longer a member", found[0].ID)
	case c != money.AMD && !slices.ContainsFunc(d.market.Instruments, traded):
		why = fmt.Sprintf("%s is not a currency of this market", c)
	default:
		return found[0].ID, ""
	}
	return "", why
}
