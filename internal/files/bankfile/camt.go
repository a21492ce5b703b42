package bankfile

import (
	"cmp"
	"crypto/sha256"
	"encoding/xml"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/session"
)

// These are the parts of camt.052, camt.053 and camt.054 that matter here. Where the versions from 2 on have different
// paths, each is listed.

type camtAccount struct {
	IBAN  field `xml:"Id>IBAN"`
	Other field `xml:"Id>Othr>Id"`
	Ccy   field
}

func (a camtAccount) number() string { return string(cmp.Or(a.IBAN, a.Other)) }

type camtAmount struct {
	Currency field `xml:"Ccy,attr"`
	Value    field `xml:",chardata"`
}

func (a camtAmount) currency() session.Currency { return session.Currency(a.Currency.upper()) }

func (a camtAmount) read() (session.Amount, error) {
	amount, err := session.Figure(a.Value).In(a.currency())
	switch {
	case !a.currency().Valid():
		return 0, fmt.Errorf("in Amt, %.20q is not a currency", a.Currency)
	case err != nil:
		return 0, fmt.Errorf("in Amt, %.40q: %w", a.Value, err)
	case amount < 0 || amount > a.currency().Limit():
		return 0, fmt.Errorf("in Amt, %s is not from 0 to 10^14", a.Value)
	}
	return amount, nil
}

func isCredit(d field) (bool, error) {
	if d.upper() != "CRDT" && d.upper() != "DBIT" {
		return false, fmt.Errorf("in CdtDbtInd, %.20q is neither CRDT nor DBIT", d)
	}
	return d.upper() == "CRDT", nil
}

type camtDate struct{ Dt, DtTm field }

// isoDate returns the day of a date or a time as the bank wrote it, or zero if there is none.
func isoDate(element string, texts ...field) (session.Date, error) {
	text := cmp.Or(texts...)
	if text == "" {
		return 0, nil
	}
	date, err := money.ParseDate(string(text[:min(len(text), len("2006-01-02"))]))
	if err != nil {
		return 0, fmt.Errorf("in %s, %w", element, err)
	}
	return date, nil
}

type camtPage struct {
	PgNb      field
	LastPgInd *bool
}

type camtBalance struct {
	Type      field `xml:"Tp>CdOrPrtry>Cd"`
	Amt       camtAmount
	CdtDbtInd field
	Dt        camtDate
}

// A camtPart is a group header, or one of the notifications, statements or reports that follow it.
type camtPart struct {
	XMLName                                    xml.Name
	MsgID                                      field `xml:"MsgId"`
	ID                                         field `xml:"Id"`
	CreDtTm, ElctrncSeqNb                      field
	From                                       field `xml:"FrToDt>FrDtTm"`
	To                                         field `xml:"FrToDt>ToDtTm"`
	MsgPgntn, StmtPgntn, RptPgntn, NtfctnPgntn camtPage
	Acct                                       camtAccount
	Bal                                        []camtBalance
	Ntry                                       []camtEntry
}

var camtForms = map[string]string{"Rpt": "camt.052", "Stmt": "camt.053", "Ntfctn": "camt.054"}

func readCamt(name, text string) (messages []message, _ error) {
	parts, err := decodeXML[camtPart](name, text, "GrpHdr", "Rpt", "Stmt", "Ntfctn")
	if err != nil {
		return nil, err
	}
	header, entries := new(camtPart), 0
	for i := range parts {
		p := &parts[i]
		if p.XMLName.Local == "GrpHdr" {
			header = p
			continue
		}
		m, err := p.message(header)
		if err != nil {
			return nil, fmt.Errorf("%s: statement %d: %w", name, len(messages)+1, err)
		}
		for _, e := range p.Ntry {
			entries++
			transfers, err := e.transfers(Place(fmt.Sprint("entry ", entries)), session.Currency(p.Acct.Ccy.upper()))
			if err != nil {
				return nil, fmt.Errorf("%s: entry %d: %w", name, entries, err)
			}
			m.transfers = append(m.transfers, transfers...)
		}
		messages = append(messages, m)
	}
	if messages == nil {
		return nil, fmt.Errorf("%s: this is not a camt.054, camt.053 or camt.052: it has no Ntfctn, Stmt or Rpt", name)
	}
	return messages, nil
}

func (p *camtPart) message(header *camtPart) (m message, err error) {
	created, page := cmp.Or(p.CreDtTm, header.CreDtTm), cmp.Or(p.StmtPgntn, p.RptPgntn, p.NtfctnPgntn, header.MsgPgntn)
	m = message{
		form: camtForms[p.XMLName.Local], account: p.Acct.number(), series: string(cmp.Or(p.ElctrncSeqNb, p.ID)),
		order: fmt.Sprintf("%20s %s", p.ElctrncSeqNb, created), more: page.LastPgInd != nil && !*page.LastPgInd,
	}
	// A bank may use an id again, but not at the same time.
	id := sha256.Sum256([]byte(strings.Join([]string{m.form, string(header.MsgID), string(p.ID), string(created), string(page.PgNb), m.account}, "\x00")))
	m.id = fmt.Sprintf("%x", id[:8])
	if m.page, err = strconv.Atoi(string(cmp.Or(page.PgNb, "1"))); err != nil || m.page < 0 {
		return m, fmt.Errorf("in PgNb, %.20q is not a number", page.PgNb)
	}
	var faults [4]error
	m.told, faults[0] = isoDate("CreDtTm", created)
	m.from, faults[1] = isoDate("FrDtTm", p.From)
	m.opening, faults[2] = p.balance(created, "OPBD", "PRCD")
	m.closing, faults[3] = p.balance(created, "CLBD")
	return m, cmp.Or(faults[:]...)
}

// balance returns the latest balance of some types, or nil.
func (p *camtPart) balance(created field, types ...string) (latest *balance, _ error) {
	for _, b := range p.Bal {
		if !slices.Contains(types, b.Type.upper()) {
			continue
		}
		amount, badAmount := b.Amt.read()
		credit, badDirection := isCredit(b.CdtDbtInd)
		date, badDate := isoDate("Dt", b.Dt.Dt, b.Dt.DtTm, p.To, created)
		if err := cmp.Or(badAmount, badDirection, badDate); err != nil {
			return nil, err
		}
		if !credit {
			amount = -amount
		}
		read := &balance{b.Amt.currency(), amount, date}
		switch {
		case latest != nil && (read.currency != latest.currency || date == latest.date && *read != *latest):
			return nil, fmt.Errorf("it has two balances of the type %s", b.Type)
		case latest == nil || date > latest.date:
			latest = read
		}
	}
	return latest, nil
}
