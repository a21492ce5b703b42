package session

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/core/letters"
)

// BankDetails say where somebody's money is.
type BankDetails struct {
	BIC      string
	Accounts []BankAccount

	// From edition 2:
	Postal   Postal
	Banks    Routes // the BIC of the bank that keeps each account
	Clearing Routes // the exchange's alone: the clearing system in which it pays a currency itself
}

// A BankAccount is an account in one currency.
type BankAccount struct {
	Currency Currency
	Number   string
}

// Account returns the number of the account in a currency, or "".
func (b BankDetails) Account(c Currency) string {
	if i := slices.IndexFunc(b.Accounts, func(a BankAccount) bool { return a.Currency == c }); i >= 0 {
		return b.Accounts[i].Number
	}
	return ""
}

// Postal is a name and an address, by which a bank's message knows somebody who has no BIC.
type Postal struct {
	LatinName, Street, Postcode, Town string
	Country                           string // two letters, as in ISO 3166
}

// A Route names the bank or the clearing system through which a currency is paid.
type Route struct {
	Currency Currency
	Via      string
}

// Routes has at most one for each currency.
type Routes []Route

// noRoute, in a change, takes a route away.
const noRoute = "NONE"

// Via returns a currency's bank or clearing system, or "".
func (rs Routes) Via(c Currency) string {
	if i := slices.IndexFunc(rs, func(r Route) bool { return r.Currency == c }); i >= 0 {
		return rs[i].Via
	}
	return ""
}

func (rs Routes) with(changes Routes) Routes {
	for _, r := range changes {
		rs = put(rs, r, func(old Route) bool { return old.Currency == r.Currency })
	}
	return slices.DeleteFunc(rs, func(r Route) bool { return r.Via == noRoute })
}

// merge takes on what a change gives, and keeps the rest.
func (b *BankDetails) merge(change BankDetails) {
	b.BIC = cmp.Or(change.BIC, b.BIC)
	for _, a := range change.Accounts {
		b.Accounts = put(b.Accounts, a, func(old BankAccount) bool { return old.Currency == a.Currency })
	}
	was, is := b.Postal, change.Postal
	b.Postal = Postal{
		cmp.Or(is.LatinName, was.LatinName), cmp.Or(is.Street, was.Street), cmp.Or(is.Postcode, was.Postcode),
		cmp.Or(is.Town, was.Town), cmp.Or(is.Country, was.Country),
	}
	b.Banks, b.Clearing = b.Banks.with(change.Banks), b.Clearing.with(change.Clearing)
}

func (b BankDetails) clone() BankDetails {
	b.Accounts, b.Banks, b.Clearing = slices.Clone(b.Accounts), slices.Clone(b.Banks), slices.Clone(b.Clearing)
	return b
}

// These are the forms that ISO 20022 takes.
var (
	bic           = regexp.MustCompile(`^[A-Z0-9]{4}[A-Z]{2}[A-Z0-9]{2}([A-Z0-9]{3})?$`)
	accountNumber = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9 ./-]{0,33}$`)
	clearingName  = regexp.MustCompile(`^[A-Z0-9][A-Z0-9 .-]{0,34}$`)
	country       = regexp.MustCompile(`^([A-Z]{2})?$`)
	latinName     = regexp.MustCompile(`^[ -~]{0,140}$`)
)

func (b BankDetails) check() error {
	if b.BIC != "" && !bic.MatchString(b.BIC) {
		return letters.Errorf("bic: %q is not a BIC of 8 or 11 letters and digits", b.BIC)
	}
	for _, a := range b.Accounts {
		if !a.Currency.Valid() || !accountNumber.MatchString(a.Number) || b.Account(a.Currency) != a.Number {
			return letters.Errorf("accounts: %q needs one account number, of at most 34 Latin letters and digits", a.Currency)
		}
	}
	for _, r := range b.Banks {
		if !r.Currency.Valid() || !bic.MatchString(r.Via) || b.Banks.Via(r.Currency) != r.Via {
			return letters.Errorf("banks: %.80q needs one BIC, of 8 or 11 letters and digits", r.Currency)
		}
	}
	for _, r := range b.Clearing {
		if !r.Currency.Valid() || !clearingName.MatchString(r.Via) || b.Clearing.Via(r.Currency) != r.Via {
			return letters.Errorf("clearing: %.80q needs one system, of at most 35 Latin letters and digits", r.Currency)
		}
		if b.Banks.Via(r.Currency) != "" {
			return fmt.Errorf("%s is under both banks and clearing, and is paid in only one way", r.Currency)
		}
	}
	return b.Postal.check()
}

func (p Postal) check() error {
	switch length := utf8.RuneCountInString; {
	case !latinName.MatchString(p.LatinName):
		return errors.New("latin_name may have 140 characters: Latin letters without accents, digits and punctuation")
	case length(p.Street) > 70 || length(p.Postcode) > 16 || length(p.Town) > 35:
		return errors.New("street may have 70 characters, postcode 16, and town 35")
	case !country.MatchString(p.Country):
		return letters.Errorf("country: %.80q is not a code of two letters, such as AM", p.Country)
	case (p.Town == "") != (p.Country == "") || p.Town == "" && p.Street+p.Postcode != "":
		return errors.New("an address needs both a town and a country")
	}
	return nil
}

// keys lists those that the exchange's details and a member's share.
func (b *BankDetails) keys(f *form.Form) {
	form.May(f, "bic", &b.BIC, form.Code[string]("BIC").Explained("the BIC by which banks know it"))
	form.May(f, "accounts", &b.Accounts, accountsKey.Explained("its account in each currency, such as AMD:9001,USD:9002"))
	form.May(f, "banks", (*[]Route)(&b.Banks), routesKey("BIC").Explained("the bank that keeps each account, or NONE"))
	form.May(f, "latin-name", &b.Postal.LatinName, textKey.Explained("the name for banks' messages"))
	form.May(f, "street", &b.Postal.Street, textKey.Explained("the street of its address"))
	form.May(f, "postcode", &b.Postal.Postcode, textKey.Explained("the postcode of its address"))
	form.May(f, "town", &b.Postal.Town, textKey.Explained("the town of its address"))
	form.May(f, "country", &b.Postal.Country,
		form.Code[string]("CODE").Explained("the country of its address in two letters, such as AM"))
}

func routesKey(via string) form.Kind[[]Route] {
	hint := "CURRENCY:" + via
	return form.ListOf(form.New(hint, func(s string) (Route, error) {
		c, name, ok := strings.Cut(strings.ToUpper(s), ":")
		if !ok {
			return Route{}, letters.Errorf("%.80q is not %s", s, hint)
		}
		return Route{Currency(c), name}, nil
	}, func(r Route) string { return string(r.Currency) + ":" + r.Via }))
}
