package bankfile

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/luma-fx/luma/internal/records/credits"
	"github.com/luma-fx/luma/settlement"
)

// Debts are the payments that a bank may yet report on.
type Debts struct {
	Owed   []settlement.Payment
	Voided []settlement.Payment // in the state that each had then
	// ByUETR finds those whose orders have one, in lower case.
	ByUETR map[string]settlement.Reference
}

type debt struct {
	settlement.Payment
	voided bool
}

func (d Debts) byReference() map[settlement.Reference]debt {
	all := map[settlement.Reference]debt{}
	for i, p := range slices.Concat(d.Owed, d.Voided) {
		all[p.Reference] = debt{p, i >= len(d.Owed)}
	}
	return all
}

// replacementOf returns the payment that is owed in place of another, or "".
func (d Debts) replacementOf(reference settlement.Reference) settlement.Reference {
	if i := slices.IndexFunc(d.Owed, func(p settlement.Payment) bool { return p.Replaces == reference }); i >= 0 {
		return d.Owed[i].Reference
	}
	return ""
}

// name gives a transfer the reference of the payment whose UETR it has.
func (d Debts) name(t *transfer) {
	for _, uetr := range t.idsOf(credits.UETR) {
		t.identify(credits.Related, field(d.ByUETR[strings.ToLower(uetr)]))
	}
}

func (d Debts) named(transfers []transfer) []transfer {
	for i := range transfers {
		d.name(&transfers[i])
	}
	return transfers
}

var (
	paymentInText    = regexp.MustCompile(`\bP\d{8}-\d{6,20}\b`)
	paymentReference = regexp.MustCompile(`^` + paymentInText.String() + `$`)
)

// payment returns the reference of the exchange's payment that a transfer names, or "".
func (t *transfer) payment() settlement.Reference {
	if named := t.payments(); len(named) > 0 {
		return settlement.Reference(named[0])
	}
	return ""
}

func (t *transfer) payments() []string {
	return slices.Compact(slices.DeleteFunc(t.payersIDs(), func(id string) bool { return !paymentReference.MatchString(id) }))
}

// A mention is a payment's reference in free text, which may say anything of it.
type mention string

func (m *mention) UnmarshalText(text []byte) error {
	*m = cmp.Or(*m, mention(paymentInText.Find(text)))
	return nil
}

func (t *transfer) mention(texts ...mention) { t.mentions = cmp.Or(t.mentions, cmp.Or(texts...)) }
