package bankfile

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/luma-fx/luma/internal/files/sheet"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/session"
)

// These are the parts of camt.054 and camt.053 that matter here. Where version 2 has another path than version 8,
// both are listed.

type camtAccount struct {
	IBAN  field `xml:"Id>IBAN"`
	Other field `xml:"Id>Othr>Id"`
}

func (a camtAccount) number() string { return string(cmp.Or(a.IBAN, a.Other)) }

// foreign reports whether the account is known not to be the exchange's own in a currency.
func (a camtAccount) foreign(bank session.BankDetails, c session.Currency) bool {
	own := bank.Account(c)
	return own != "" && sheet.Fold(own) != sheet.Fold(a.number())
}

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

type camtEntry struct {
	NtryRef, AcctSvcrRef field
	Amt                  camtAmount
	CdtDbtInd            field
	RvslInd              bool
	Sts                  struct {
		Cd, Prtry field
		Plain     field `xml:",chardata"`
	}
	Details []camtTransaction `xml:"NtryDtls>TxDtls"`
}

type camtTransaction struct {
	Refs struct {
		AcctSvcrRef, UETR field
		InstrID           field `xml:"InstrId"`
		EndToEndID        field `xml:"EndToEndId"`
		TxID              field `xml:"TxId"`
	}
	Amt       camtAmount
	TxAmt     camtAmount `xml:"AmtDtls>TxAmt>Amt"`
	CdtDbtInd field
	Debtor    struct {
		Agent  field `xml:"Agt>FinInstnId>BICFI"`
		Party  field `xml:"Pty>Id>OrgId>AnyBIC"`
		Party2 field `xml:"Id>OrgId>BICOrBEI"`
		Name   field `xml:"Pty>Nm"`
		Name2  field `xml:"Nm"`
	} `xml:"RltdPties>Dbtr"`
	DebtorAccount camtAccount `xml:"RltdPties>DbtrAcct"`
	Return        *struct {
		Code field `xml:"Rsn>Cd"`
		Text field `xml:"AddtlInf"`
	} `xml:"RtrInf"`
}

// A transfer is one movement of money in a notification: an entry, or one transaction of a batch.
type transfer struct {
	camtTransaction
	place            Place
	reference        string // the bank's
	currency         session.Currency
	amount           session.Amount
	credit, reversal bool
	// omitted says why it moves no money of the exchange's, or why it cannot be told what it moves.
	omitted *Omission
}

func (t *transfer) omit(attention bool, format string, args ...any) Omission {
	return Omission{t.place, t.reference, fmt.Sprintf(format, args...), attention}
}

func (t *transfer) sum() string { return sum(t.amount, t.currency) }

func sum(a session.Amount, c session.Currency) string {
	return money.Grouped(a.Format(c)) + " " + string(c)
}

// ids returns the references that the payer and the banks gave.
func (t *transfer) ids() []field {
	return slices.DeleteFunc([]field{t.Refs.EndToEndID, t.Refs.InstrID, t.Refs.TxID, t.Refs.UETR},
		func(id field) bool { return given(id) == "" })
}

// given returns a reference, unless it is a word that banks write for none.
func given(reference field) field {
	if upper := reference.upper(); upper == "NOTPROVIDED" || upper == "NONREF" {
		return ""
	}
	return reference
}

// readTransfers reads a camt.054.
func readTransfers(name string, data []byte, bank session.BankDetails) (all []transfer, err error) {
	notifications, err := decodeXML[struct {
		Acct camtAccount
		Ntry []camtEntry
	}](name, data, "Ntfctn")
	if err == nil && notifications == nil {
		err = fmt.Errorf("%s: this is not a camt.054 notification: it has no Ntfctn", name)
	}
	number := 0
	for _, n := range notifications {
		for _, e := range n.Ntry {
			number++
			transfers, err := e.transfers(Place(fmt.Sprint("entry ", number)))
			if err != nil {
				return nil, fmt.Errorf("%s: entry %d: %w", name, number, err)
			}
			for _, t := range transfers {
				if n.Acct.foreign(bank, t.currency) {
					t.omitted = new(t.omit(true, "the account %s is not the exchange's in %s", n.Acct.number(), t.currency))
				}
				all = append(all, t)
			}
		}
	}
	return all, err
}

func (e *camtEntry) transfers(place Place) (_ []transfer, err error) {
	whole := transfer{place: place, currency: e.Amt.currency(), reversal: e.RvslInd}
	if whole.amount, err = e.Amt.read(); err != nil {
		return nil, err
	}
	if whole.credit, err = isCredit(e.CdtDbtInd); err != nil {
		return nil, err
	}
	if len(e.Details) == 1 {
		whole.camtTransaction = e.Details[0]
	}
	// The entry's own reference comes first, since a bank may send the entry again without its details.
	whole.reference = string(cmp.Or(given(e.AcctSvcrRef), whole.bankID(), given(whole.Refs.TxID), given(e.NtryRef)))
	switch status := cmp.Or(e.Sts.Cd, e.Sts.Prtry, e.Sts.Plain); {
	case status.upper() == "PDNG":
		whole.omitted = new(whole.omit(false, isPending))
	case status == "":
		return nil, errors.New("it has no Sts")
	case status.upper() != "BOOK":
		whole.omitted = new(whole.omit(false, "it is not booked: its status is %s", status))
	case len(e.Details) > 1:
		if parts := e.split(whole); parts != nil {
			return parts, nil
		}
		whole.omitted = new(whole.omit(true, "its transactions do not add up to its %s", whole.sum()))
	}
	return []transfer{whole}, nil
}

func (t *camtTransaction) bankID() field { return cmp.Or(given(t.Refs.AcctSvcrRef), t.Refs.UETR) }

// split returns the transactions of a batch, or nil unless they make up the whole.
func (e *camtEntry) split(whole transfer) (parts []transfer) {
	var net session.Total
	uses := map[field]int{given(e.AcctSvcrRef): 1}
	for _, tx := range e.Details {
		uses[tx.bankID()]++
	}
	for i, tx := range e.Details {
		part, written := whole, cmp.Or(tx.Amt, tx.TxAmt)
		part.camtTransaction, part.place = tx, Place(fmt.Sprint(whole.place, ".", i+1))
		if id := tx.bankID(); id != "" && uses[id] == 1 {
			part.reference = string(id)
		} else if whole.reference != "" {
			part.reference = fmt.Sprint(whole.reference, "/", i+1)
		}
		var badAmount, badDirection error
		part.amount, badAmount = written.read()
		part.credit, badDirection = isCredit(cmp.Or(tx.CdtDbtInd, e.CdtDbtInd))
		switch {
		case badAmount != nil || badDirection != nil || written.currency() != whole.currency:
			return nil
		case part.credit == whole.credit:
			net.Add(part.amount)
		default:
			net.Add(-part.amount)
		}
		parts = append(parts, part)
	}
	if net != money.TotalOf(whole.amount) {
		return nil
	}
	return parts
}
