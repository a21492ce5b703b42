package report

import (
	"cmp"
	"crypto/sha256"
	"fmt"

	"github.com/luma-fx/luma/internal/core/edition"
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
	stem := fmt.Sprintf("%s-%s", statementName(l.ID), c)
	m := startMessage(d.create(stem+".camt053.xml"), "Document", statementSchema)
	defer m.end()
	if !edition.UsageRules.In(d.edition) {
		d.firstStatement(m, l, c)
		return
	}
	id, entries := swiftID(statementID(d.Date, l.ID, c)), l.account(c).entries
	exchange, owner := exchangeParty(&d.market), memberParty(&l.Member)
	header{from: exchange, to: owner, id: id, schema: statementSchema, created: d.when}.write(d.create(stem + headerSuffix))
	m.group("BkToCstmrStmt", func() {
		m.group("GrpHdr", func() {
			m.leaf("MsgId", id)
			m.leaf("CreDtTm", stamp(d.when))
		})
		m.group("Stmt", func() {
			m.leaf("Id", id)
			m.group("StmtPgntn", func() {
				m.leaf("PgNb", "1")
				m.leaf("LastPgInd", "true")
			})
			m.leaf("ElctrncSeqNb", fmt.Sprint(d.Day))
			m.leaf("CreDtTm", stamp(d.when))
			m.group("Acct", func() {
				m.leaf("Id/Othr/Id", swiftID(string(l.ID)))
				m.leaf("Ccy", string(c))
				m.group("Ownr", func() {
					m.nameAndAddress(owner)
					m.group("Id/OrgId", func() {
						m.leaf("AnyBIC", owner.bic)
						m.leaf("Othr/Id", swiftID(string(l.ID)))
					})
				})
				m.agent("Svcr", exchange)
			})
			m.balances(entries, c, d.Date)
			for n, e := range entries {
				m.entry(n+1, e, c, d.Date, cmp.Or(exchange.bic, "Exchange"))
			}
		})
	})
}

func (m *message) balances(entries []entry, c session.Currency, on session.Date) {
	balance := func(code string, t session.Total) {
		m.group("Bal", func() {
			m.leaf("Tp/CdOrPrtry/Cd", code)
			m.signed(t, c)
			m.leaf("Dt/Dt", on.String())
		})
	}
	var sum session.Total
	balance("OPBD", sum)
	for _, e := range entries {
		sum = sum.Plus(e.amount)
	}
	balance("CLBD", sum)
}

func (m *message) entry(n int, e entry, c session.Currency, value session.Date, issuer string) {
	m.group("Ntry", func() {
		m.leaf("NtryRef", fmt.Sprintf("%d-%d", int32(value), n))
		m.signed(e.amount, c)
		m.leaf("Sts/Cd", "BOOK")
		m.leaf("BookgDt/DtTm", stamp(e.when))
		m.leaf("ValDt/Dt", value.String())
		m.group("BkTxCd/Prtry", func() {
			m.leaf("Cd", string(e.kind))
			m.leaf("Issr", issuer)
		})
		// A reference that does not fit is given as a text: changed, it could be taken for another.
		if e.kind == transfer || !swiftReference.MatchString(e.reference) {
			m.leaf("AddtlNtryInf", fitted(latin(e.reference), 500))
			return
		}
		m.group("NtryDtls/TxDtls", func() {
			m.leaf("Refs/EndToEndId", e.reference)
			m.signed(e.amount, c)
		})
	})
}
