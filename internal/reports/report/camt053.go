package report

import (
	"cmp"
	"crypto/sha256"
	"fmt"

	"github.com/luma-fx/luma/session"
)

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
