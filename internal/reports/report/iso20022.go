package report

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/luma-fx/luma/session"
)

// A message is an ISO 20022 document being written. Elements are named by paths such as "Id/Othr/Id".
type message struct {
	*file
	depth int
}

func startMessage(f *file, schema string) *message {
	f.put(xmlDeclaration, `<Document xmlns="urn:iso:std:iso:20022:tech:xsd:`, schema, "\">\n")
	return &message{f, 1}
}

func (m *message) end() {
	m.put("</Document>\n")
	m.close()
}

func (m *message) line(parts ...string) {
	m.put(strings.Repeat("  ", m.depth))
	m.put(parts...)
	m.put("\n")
}

func tags(path string) (start, end string) {
	names := strings.Split(path, "/")
	start = "<" + strings.Join(names, "><") + ">"
	slices.Reverse(names)
	return start, "</" + strings.Join(names, "></") + ">"
}

func (m *message) group(path string, content func()) {
	start, end := tags(path)
	m.line(start)
	m.depth++
	content()
	m.depth--
	m.line(end)
}

// leaf writes nothing for an empty value, which no type of the schemas allows.
func (m *message) leaf(path, value string) {
	if start, end := tags(path); value != "" {
		m.line(start, escape(value), end)
	}
}

func (m *message) money(name string, c session.Currency, plain string) {
	m.line("<", name, ` Ccy="`, string(c), `">`, plain, "</", name, ">")
}

// signed writes an amount, which has no sign, and its direction.
func (m *message) signed(t session.Total, c session.Currency) {
	plain, debit := strings.CutPrefix(t.Format(c), "-")
	m.money("Amt", c, plain)
	m.leaf("CdtDbtInd", map[bool]string{false: "CRDT", true: "DBIT"}[debit])
}

// fitted cuts a user's text to a field's length in characters.
func fitted(s string, length int) string {
	runes := []rune(text(s).text)
	return string(runes[:min(len(runes), length)])
}

// statementID is the same whenever a day is rendered. A member's id may be too long for its 35 characters.
func statementID(d session.Date, member session.MemberID, c session.Currency) string {
	id := string(member)
	if len(id) > 21 {
		id = fmt.Sprintf("%.8s+%.6x", id, sha256.Sum256([]byte(id)))
	}
	return fmt.Sprintf("S%d-%s-%s", int32(d), c, id)
}

// writeAccountStatement writes a camt.053 of a member's account at the exchange. Trades are one entry, their net.
func (d *day) writeAccountStatement(l *ledger, c session.Currency) {
	m := startMessage(d.create(fmt.Sprintf("%s-%s.camt053.xml", statementName(l.ID), c)), "camt.053.001.08")
	id, entries := statementID(d.Date, l.ID, c), l.account(c).entries
	var closing session.Total
	for _, e := range entries {
		closing = closing.Plus(e.amount)
	}
	balance := func(code string, t session.Total) {
		m.group("Bal", func() {
			m.leaf("Tp/CdOrPrtry/Cd", code)
			m.signed(t, c)
			m.leaf("Dt/Dt", d.Date.String())
		})
	}
	m.group("BkToCstmrStmt", func() {
		m.group("GrpHdr", func() {
			m.leaf("MsgId", id)
			m.leaf("CreDtTm", d.when.text)
		})
		m.group("Stmt", func() {
			m.leaf("Id", id)
			m.leaf("ElctrncSeqNb", fmt.Sprint(d.Day))
			m.leaf("CreDtTm", d.when.text)
			m.group("Acct", func() {
				m.leaf("Id/Othr/Id", cmp.Or(l.Bank.Account(c), string(l.ID)))
				m.leaf("Ccy", string(c))
				m.group("Ownr", func() {
					m.leaf("Nm", fitted(l.Name, 140))
					m.group("Id/OrgId", func() {
						m.leaf("AnyBIC", l.Bank.BIC)
						m.leaf("Othr/Id", string(l.ID))
					})
				})
				m.institution("Svcr", d.market.Bank.BIC, d.exchangeName(), "")
			})
			balance("OPBD", session.Total{})
			balance("CLBD", closing)
			for n, e := range entries {
				m.entry(n+1, e, c, d.Date)
			}
		})
	})
	m.end()
}

func (m *message) entry(n int, e entry, c session.Currency, value session.Date) {
	m.group("Ntry", func() {
		m.leaf("NtryRef", fmt.Sprintf("%d-%d", int32(value), n))
		m.signed(e.amount, c)
		m.leaf("Sts/Cd", "BOOK")
		m.leaf("BookgDt/DtTm", e.when.text)
		m.leaf("ValDt/Dt", value.String())
		m.leaf("BkTxCd/Prtry/Cd", string(e.kind))
		// A reference that is too long is given whole below: cut, it could be taken for another.
		if whole := fitted(e.reference, 500); e.kind != transfer && whole == fitted(whole, 35) {
			m.leaf("NtryDtls/TxDtls/Refs/EndToEndId", whole)
		} else {
			m.leaf("AddtlNtryInf", whole)
		}
	})
}

func (m *message) institution(role, bic, name string, id session.MemberID) {
	m.group(role+"/FinInstnId", func() {
		m.leaf("BICFI", bic)
		m.leaf("Nm", fitted(name, 140))
		m.leaf("Othr/Id", string(id))
	})
}

// uetr derives a payment's tracking number from what it is, in the form of a version 4 UUID that the schema demands.
func (d *day) uetr(p *payment) string {
	b := sha256.Sum256([]byte(strings.Join([]string{
		d.market.Name, string(p.Reference), string(p.Member), strconv.FormatInt(int64(p.Amount), 10), p.when.text,
	}, "\x00")))
	b[6], b[8] = b[6]&0x0f|0x40, b[8]&0x3f|0x80
	return fmt.Sprintf("%x-%x-%x-%x-%x", b[:4], b[4:6], b[6:8], b[8:10], b[10:16])
}

// writePaymentOrder writes a pacs.009, whose every id is the payment's reference.
func (d *day) writePaymentOrder(p *payment) {
	m := startMessage(d.create(fmt.Sprintf("payment-%s-%s.pacs009.xml", p.Member, p.Reference)), "pacs.009.001.08")
	reference, purpose := string(p.Reference), fmt.Sprintf("FX %s, %s", p.Purpose, p.Date)
	if p.Replaces != "" {
		purpose = fmt.Sprintf("FX %s, replaces %s", p.Purpose, p.Replaces)
	}
	m.group("FICdtTrf", func() {
		m.group("GrpHdr", func() {
			m.leaf("MsgId", reference)
			m.leaf("CreDtTm", p.when.text)
			m.leaf("NbOfTxs", "1")
			m.leaf("SttlmInf/SttlmMtd", "CLRG")
		})
		m.group("CdtTrfTxInf", func() {
			m.group("PmtId", func() {
				m.leaf("InstrId", reference)
				m.leaf("EndToEndId", reference)
				m.leaf("TxId", reference)
				m.leaf("UETR", d.uetr(p))
			})
			m.money("IntrBkSttlmAmt", p.Currency, p.Amount.Format(p.Currency))
			m.leaf("IntrBkSttlmDt", d.Date.String())
			m.institution("Dbtr", d.market.Bank.BIC, d.exchangeName(), "")
			m.leaf("DbtrAcct/Id/Othr/Id", d.market.Bank.Account(p.Currency))
			m.institution("Cdtr", p.payee.Bank.BIC, p.payee.Name, p.payee.ID)
			m.leaf("CdtrAcct/Id/Othr/Id", p.payee.Bank.Account(p.Currency))
			m.leaf("RmtInf/Ustrd", purpose)
		})
	})
	m.end()
}
