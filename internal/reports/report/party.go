package report

import (
	"cmp"
	"regexp"
	"strings"

	"github.com/luma-fx/luma/internal/core/letters"
	"github.com/luma-fx/luma/session"
)

// A party is the exchange, a member or a bank, as the usage rules name it: by its BIC alone, or else by its name and
// its address.
type party struct {
	bic, name string
	session.Postal
}

func partyOf(name string, b session.BankDetails) party {
	return party{b.BIC, cmp.Or(b.Postal.LatinName, name), b.Postal}
}

func exchangeParty(m *session.Market) party { return partyOf(exchangeName(m.Name), m.Bank) }

func memberParty(m *session.Member) party { return partyOf(cmp.Or(m.Name, string(m.ID)), m.Bank) }

func (m *message) agent(role string, p party) {
	m.group(role+"/FinInstnId", func() {
		m.leaf("BICFI", p.bic)
		if p.bic == "" {
			m.nameAndAddress(p)
		}
	})
}

func (m *message) nameAndAddress(p party) {
	m.leaf("Nm", fitted(latin(p.name), 140))
	if p.Town == "" {
		return
	}
	m.group("PstlAdr", func() {
		m.leaf("StrtNm", fitted(latin(p.Street), 70))
		m.leaf("PstCd", fitted(latin(p.Postcode), 16))
		m.leaf("TwnNm", fitted(latin(p.Town), 35))
		m.leaf("Ctry", p.Country)
	})
}

func (m *message) account(role, number string) {
	if iban, valid := asIBAN(number); valid {
		m.leaf(role+"/Id/IBAN", iban)
	} else {
		m.leaf(role+"/Id/Othr/Id", number)
	}
}

var ibanShape = regexp.MustCompile(`^[A-Z]{2}\d{2}[A-Z0-9]{11,30}$`)

// asIBAN returns an account number that has the shape of an IBAN, without its spaces, and whether its check digits hold.
func asIBAN(number string) (iban string, valid bool) {
	if iban = letters.ToUpper(strings.ReplaceAll(number, " ", "")); !ibanShape.MatchString(iban) {
		return "", false
	}
	rest := 0
	for _, r := range iban[4:] + iban[:4] {
		if r <= '9' {
			rest = (rest*10 + int(r-'0')) % 97
		} else {
			rest = (rest*100 + int(r-'A'+10)) % 97
		}
	}
	return iban, rest == 1
}
