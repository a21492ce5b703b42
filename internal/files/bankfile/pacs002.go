package bankfile

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"slices"
	"strings"

	"github.com/luma-fx/luma/internal/records/credits"
	"github.com/luma-fx/luma/session"
	"github.com/luma-fx/luma/settlement"
)

// A pacsStatus is what a pacs.002 says of a whole message, or of one transaction.
type pacsStatus struct {
	Message       field `xml:"OrgnlMsgId"`
	OfMessage     field `xml:"OrgnlGrpInf>OrgnlMsgId"`
	InstrID       field `xml:"OrgnlInstrId"`
	EndToEndID    field `xml:"OrgnlEndToEndId"`
	TxID          field `xml:"OrgnlTxId"`
	UETR          field `xml:"OrgnlUETR"`
	GrpSts, TxSts field
	Reasons       []camtReason `xml:"StsRsnInf"`
	Amount        camtAmount   `xml:"OrgnlTxRef>IntrBkSttlmAmt"`
	Account       camtAccount  `xml:"OrgnlTxRef>DbtrAcct"`
}

type pacsReport struct {
	XMLName      xml.Name
	Groups       []pacsStatus `xml:"OrgnlGrpInfAndSts"`
	Transactions []pacsStatus `xml:"TxInfAndSts"`
}

// statuses returns one for each transaction, and one for each message of which no transaction is listed.
func (r *pacsReport) statuses() (all []pacsStatus) {
	groups, listed := map[field]*pacsStatus{}, map[field]bool{}
	for i := range r.Groups {
		groups[r.Groups[i].Message] = &r.Groups[i]
	}
	for _, s := range r.Transactions {
		if s.Message = s.OfMessage; s.Message == "" && len(r.Groups) == 1 {
			s.Message = r.Groups[0].Message
		}
		if g := groups[s.Message]; g != nil {
			s.GrpSts, s.Reasons = g.GrpSts, slices.Concat(s.Reasons, g.Reasons[:min(len(g.Reasons), 3)])
		}
		all, listed[s.Message] = append(all, s), true
	}
	return append(all, slices.DeleteFunc(r.Groups, func(g pacsStatus) bool { return listed[g.Message] })...)
}

func (s *pacsStatus) code() string { return cmp.Or(s.TxSts, s.GrpSts).upper() }

func (s *pacsStatus) transfer(number int, debts Debts) *transfer {
	t := &transfer{place: Place(fmt.Sprint("status ", number))}
	for _, id := range []field{s.EndToEndID, s.InstrID, s.TxID} {
		t.identify(credits.Related, id)
	}
	t.identify(credits.UETR, s.UETR)
	debts.name(t)
	if t.idsOf(credits.Related) == nil {
		t.identify(credits.Related, s.Message)
	}
	t.Reference = cmp.Or(string(t.payment()), fmt.Sprintf("%.35s", cmp.Or(s.EndToEndID, s.InstrID, s.TxID, s.Message)))
	if len(s.Reasons) > 0 {
		t.reason = s.Reasons[0].String()
	}
	return t
}

var (
	settledCodes = []string{"ACSC", "ACCC"}
	// duplicateCodes reject a second copy of an order, and say nothing against the first.
	duplicateCodes = []string{"AM05", "DUPL", "DU01", "DU02", "DU03", "DU04", "DU05", "RF01"}
)

// rejections reads a pacs.002. Only a rejection moves a payment, since it takes a booked debit to confirm one.
func rejections(name, text string, bank session.BankDetails, debts Debts) (
	outcomes []Outcome, omitted []Omission, _ error,
) {
	reports, err := decodeXML[pacsReport](name, text, "FIToFIPmtStsRpt", "Ntfctn", "Stmt", "Rpt")
	if err != nil {
		return nil, nil, err
	}
	var statuses []pacsStatus
	for _, r := range reports {
		if r.XMLName.Local != "FIToFIPmtStsRpt" {
			return nil, nil, fmt.Errorf("%s: it has both pacs.002 and camt messages: import each kind from a file of its own", name)
		}
		statuses = append(statuses, r.statuses()...)
	}
	if statuses == nil {
		return nil, nil, fmt.Errorf("%s: this pacs.002 gives no status", name)
	}
	outstanding, settled, failed := debts.byReference(), map[settlement.Reference]bool{}, map[settlement.Reference]Place{}
	for i, s := range statuses {
		if slices.Contains(settledCodes, s.code()) {
			settled[s.transfer(i+1, debts).payment()] = true
		}
	}
	for i, s := range statuses {
		t := s.transfer(i+1, debts)
		p, isOwed := outstanding[t.payment()]
		attention, why := true, ""
		switch {
		case s.code() == "" || s.code() == "PART":
			why = "it does not say whether this payment was rejected"
		case s.code() != "RJCT":
			attention, why = false, fmt.Sprintf("its status is %.20s, which is no rejection; a booked debit confirms a payment", s.code())
		case len(t.payments()) != 1:
			why = "it is a rejection, and does not name one payment"
		case !isOwed:
			why = "it is a rejection, and the payment is not outstanding: unless it was issued again, the member is still owed it"
		case p.voided:
			attention, why = false, "the payment was voided"
		case p.State == settlement.Failed || failed[p.Reference] != "":
			attention, why = false, "the payment is marked as failed already"
		case settled[p.Reference]:
			why = "the file says both that it was rejected and that it was settled"
		default:
			why = s.doubt(&p.Payment, bank)
		}
		if why != "" {
			omitted = append(omitted, t.omit(attention, "%s", why))
			continue
		}
		p.State, failed[p.Reference] = settlement.Failed, t.place
		outcomes = append(outcomes, Outcome{Place: t.place, Payment: p.Payment, Note: strings.TrimSuffix("rejected: "+t.reason, ": ")})
	}
	return outcomes, omitted, nil
}

// doubt returns why a rejection may not be the end of a payment, or "".
func (s *pacsStatus) doubt(p *settlement.Payment, bank session.BankDetails) string {
	if slices.ContainsFunc(s.Reasons, func(r camtReason) bool { return slices.Contains(duplicateCodes, r.Code.upper()) }) {
		return "it was rejected as a duplicate, so the first order may have been paid: ask the bank"
	}
	if amount, err := s.Amount.read(); s.Amount != (camtAmount{}) && (err != nil || amount != p.Amount || s.Amount.currency() != p.Currency) {
		return fmt.Sprintf("the bank has %.40s %.3s, and the payment is of %s", s.Amount.Value, s.Amount.Currency, sum(p.Amount, p.Currency))
	}
	if account := s.Account.number(); account != "" {
		return foreign(bank, account, p.Currency)
	}
	return ""
}
