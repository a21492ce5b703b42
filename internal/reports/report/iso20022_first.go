package report

import (
	"cmp"
	"fmt"

	"github.com/luma-fx/luma/session"
)

// This file writes the messages of edition 1, whose bytes are fixed for good.

func (d *day) firstStatement(m *message, l *ledger, c session.Currency) {
	id, entries := statementID(d.Date, l.ID, c), l.account(c).entries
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
			m.balances(entries, c, d.Date)
			for n, e := range entries {
				m.firstEntry(n+1, e, c, d.Date)
			}
		})
	})
}

func (m *message) firstEntry(n int, e entry, c session.Currency, value session.Date) {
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

func (o PaymentOrder) firstOrder(m *message) {
	p, reference := &o.Payment, string(o.Payment.Reference)
	m.group("FICdtTrf", func() {
		m.group("GrpHdr", func() {
			m.leaf("MsgId", reference)
			m.leaf("CreDtTm", o.issued().text)
			m.leaf("NbOfTxs", "1")
			m.leaf("SttlmInf/SttlmMtd", "CLRG")
		})
		m.group("CdtTrfTxInf", func() {
			m.group("PmtId", func() {
				m.leaf("InstrId", reference)
				m.leaf("EndToEndId", reference)
				m.leaf("TxId", reference)
				m.leaf("UETR", o.uetr())
			})
			m.money("IntrBkSttlmAmt", p.Currency, p.Amount.Format(p.Currency))
			m.leaf("IntrBkSttlmDt", cmp.Or(o.day, p.Date).String())
			m.institution("Dbtr", o.Market.Bank.BIC, exchangeName(o.Market.Name), "")
			m.leaf("DbtrAcct/Id/Othr/Id", o.Market.Bank.Account(p.Currency))
			m.institution("Cdtr", o.Payee.Bank.BIC, o.Payee.Name, o.Payee.ID)
			m.leaf("CdtrAcct/Id/Othr/Id", o.Payee.Bank.Account(p.Currency))
			m.leaf("RmtInf/Ustrd", o.purpose())
		})
	})
}
