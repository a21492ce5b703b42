package bankfile

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/records/credits"
	"github.com/luma-fx/luma/session"
)

type camtEntry struct {
	NtryRef, AcctSvcrRef field
	AddtlNtryInf         mention
	Amt                  camtAmount
	CdtDbtInd            field
	RvslInd              bool
	Sts                  struct {
		Cd, Prtry field
		Plain     field `xml:",chardata"`
	}
	BookgDt, ValDt camtDate
	Code           field             `xml:"BkTxCd>Domn>Fmly>SubFmlyCd"`
	Batches        []camtBatch       `xml:"NtryDtls>Btch"`
	Details        []camtTransaction `xml:"NtryDtls>TxDtls"`
}

type camtBatch struct{ NbOfTxs field }

type camtTransaction struct {
	Refs struct {
		AcctSvcrRef, UETR, ClrSysRef field
		InstrID                      field `xml:"InstrId"`
		EndToEndID                   field `xml:"EndToEndId"`
		TxID                         field `xml:"TxId"`
	}
	Amt       camtAmount
	TxAmt     camtAmount `xml:"AmtDtls>TxAmt>Amt"`
	CdtDbtInd field
	Code      field `xml:"BkTxCd>Domn>Fmly>SubFmlyCd"`
	Debtor    struct {
		Agent  field `xml:"Agt>FinInstnId>BICFI"`
		Party  field `xml:"Pty>Id>OrgId>AnyBIC"`
		Party3 field `xml:"Id>OrgId>AnyBIC"`
		Party2 field `xml:"Id>OrgId>BICOrBEI"`
		Name   field `xml:"Pty>Nm"`
		Name2  field `xml:"Nm"`
	} `xml:"RltdPties>Dbtr"`
	DebtorAccount camtAccount `xml:"RltdPties>DbtrAcct"`
	Return        *camtReason `xml:"RtrInf"`
	Remittance    mention     `xml:"RmtInf>Ustrd"`
	AddtlTxInf    mention
}

type camtReason struct {
	Code        field `xml:"Rsn>Cd"`
	Proprietary field `xml:"Rsn>Prtry"`
	Text        field `xml:"AddtlInf"`
}

func (r *camtReason) String() string {
	return strings.TrimSpace(fmt.Sprintf("%.35s %.140s", cmp.Or(r.Code, r.Proprietary), r.Text))
}

// returnCodes are the bank transaction codes of a transfer that was returned or cancelled.
var returnCodes = []string{"RRTN", "RPCR"}

func (e *camtEntry) transfers(place Place, ofAccount session.Currency) (_ []transfer, err error) {
	whole := transfer{place: place, reversal: e.RvslInd, returned: slices.Contains(returnCodes, e.Code.upper())}
	whole.Currency = e.Amt.currency()
	var faults [4]error
	whole.Amount, faults[0] = e.Amt.read()
	whole.credit, faults[1] = isCredit(e.CdtDbtInd)
	whole.Booked, faults[2] = isoDate("BookgDt", e.BookgDt.Dt, e.BookgDt.DtTm)
	whole.Value, faults[3] = isoDate("ValDt", e.ValDt.Dt, e.ValDt.DtTm)
	if err := cmp.Or(faults[:]...); err != nil {
		return nil, err
	}
	status := cmp.Or(e.Sts.Cd, e.Sts.Prtry, e.Sts.Plain)
	whole.booked = status.upper() == "BOOK"
	whole.mention(e.AddtlNtryInf)
	bare := whole
	// The entry's own reference comes first, since a bank may send the entry again without its details.
	whole.identify(credits.Entry, e.AcctSvcrRef)
	single := len(e.Details) == 1 && e.listsAll() && e.Details[0].isAllOf(&whole)
	if single {
		e.Details[0].describe(&whole)
	}
	whole.identify(credits.Number, e.NtryRef)
	switch {
	case status.upper() == "PDNG":
		whole.omitted = new(whole.omit(false, isPending))
	case status == "":
		return nil, errors.New("it has no Sts")
	case !whole.booked:
		whole.omitted = new(whole.omit(false, "it is not booked: its status is %.20s", status))
	case ofAccount != "" && ofAccount != "XXX" && ofAccount != whole.Currency:
		whole.omitted = new(whole.omit(true, "it is of %s, in an account in %.3s", whole.Sum(), ofAccount))
	case single || len(e.Details) == 0:
	case !e.listsAll():
		whole.omitted = new(whole.omit(true, "it is a batch of %s, and does not list each of its transactions", whole.Sum()))
	default:
		if parts := e.split(bare, &whole); parts != nil {
			return parts, nil
		}
		whole.omitted = new(whole.omit(true, "its transactions do not add up to its %s", whole.Sum()))
	}
	return []transfer{whole}, nil
}

// listsAll reports whether it has as many transactions as its batches say.
func (e *camtEntry) listsAll() bool {
	stated := 0
	for _, b := range e.Batches {
		n, err := strconv.ParseUint(string(cmp.Or(b.NbOfTxs, "0")), 10, 31)
		if err != nil {
			return false
		}
		stated += int(n)
	}
	return stated <= len(e.Details)
}

// isAllOf reports whether nothing in an entry's only transaction says that it is a part of the entry.
func (tx *camtTransaction) isAllOf(entry *transfer) bool {
	// Some banks leave a reversal's transaction as it was.
	if credit, err := isCredit(tx.CdtDbtInd); tx.CdtDbtInd != "" && !entry.reversal && (err != nil || credit != entry.credit) {
		return false
	}
	for _, written := range []camtAmount{tx.Amt, tx.TxAmt} {
		if written.currency() == entry.Currency {
			amount, err := written.read()
			return err == nil && amount == entry.Amount
		}
	}
	return true
}

func (tx *camtTransaction) describe(t *transfer) {
	t.identify(credits.Transaction, tx.Refs.AcctSvcrRef)
	t.identify(credits.UETR, tx.Refs.UETR)
	t.identify(credits.TxID, tx.Refs.TxID)
	t.identify(credits.EndToEnd, tx.Refs.EndToEndID)
	t.identify(credits.Related, tx.Refs.InstrID)
	t.identify(credits.Clearing, tx.Refs.ClrSysRef)
	t.mention(tx.Remittance, tx.AddtlTxInf)
	// The debtor's agent is not asked: a member bank is the agent of all its customers' payments too.
	d := &tx.Debtor
	t.payer = party{string(cmp.Or(d.Name, d.Name2)), tx.DebtorAccount.number(), cmp.Or(d.Agent, d.Party, d.Party3, d.Party2).upper()}
	t.returned = t.returned || tx.Return != nil || slices.Contains(returnCodes, tx.Code.upper())
	if tx.Return != nil {
		t.reason = tx.Return.String()
	}
}

// split returns the transactions of a batch, or nil unless they make up the whole. Bare is that without its ids.
func (e *camtEntry) split(bare transfer, whole *transfer) (parts []transfer) {
	var net session.Total
	uses := map[field]int{e.AcctSvcrRef: 1}
	for _, tx := range e.Details {
		uses[tx.Refs.AcctSvcrRef]++
		uses[tx.Refs.UETR]++
	}
	for i, tx := range e.Details {
		part, written := bare, cmp.Or(tx.Amt, tx.TxAmt)
		part.place = Place(fmt.Sprint(whole.place, ".", i+1))
		// An id that the batch has twice is none of its transactions'.
		for _, id := range []*field{&tx.Refs.AcctSvcrRef, &tx.Refs.UETR} {
			if uses[*id] > 1 {
				*id = ""
			}
		}
		tx.describe(&part)
		e.placeIn(&part, whole.Reference, i+1)
		var badAmount, badDirection error
		part.Amount, badAmount = written.read()
		part.credit, badDirection = isCredit(cmp.Or(tx.CdtDbtInd, e.CdtDbtInd))
		switch {
		case badAmount != nil || badDirection != nil || written.currency() != whole.Currency:
			return nil
		case part.credit == whole.credit:
			net.Add(part.Amount)
		default:
			net.Add(-part.Amount)
		}
		parts = append(parts, part)
	}
	if net != money.TotalOf(whole.Amount) {
		return nil
	}
	return parts
}

// placeIn gives a transaction the ids that follow from its place in the batch.
func (e *camtEntry) placeIn(part *transfer, batch string, number int) {
	if batch == "" {
		return
	}
	position, kind := fmt.Sprint(batch, "/", number), credits.Position
	if given(e.AcctSvcrRef) == "" {
		kind = credits.Number
	}
	if part.idsOf(credits.Transaction, credits.UETR) == nil {
		part.Reference = ""
	}
	part.identify(kind, field(position))
	part.identify(credits.Batch, e.AcctSvcrRef)
}
