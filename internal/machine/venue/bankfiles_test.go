package venue

import (
	"fmt"
	"math/rand/v2"
	"strings"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/unicode"

	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/records/credits"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/session"
)

// A booking is a line of the bank's ledger, as the writers below put it into files.
type booking struct {
	credits.Money
	reference, uetr string
	fate            fate
	// advised says that its MT910 has a reference of its own, which no other message has.
	advised bool
}

type fate int

const (
	credited fate = iota
	debited
	pending
	valuedLater
	reversed // and listed only together with its reversal
)

var (
	ownAccounts = map[session.Currency]string{"AMD": "900000000001", "USD": "900000000002"}
	bics        = map[session.MemberID]string{"ALPHA": "ALFXAM20", "BETA": "BETXAM20"}
)

func (b *booking) figure() string { return b.Amount.Format(b.Currency) }

func (b *booking) valueDate() string {
	if b.fate == valuedLater {
		return "2026-12-28"
	}
	return "2026-12-21"
}

// A writer puts bookings of one account into files of some form.
type writer struct {
	*rand.Rand
	c        *cluster
	messages int
}

func pick[T any](r *rand.Rand, options ...T) T { return options[r.IntN(len(options))] }

func (w *writer) rows(list []booking) (rows [][]string) {
	words := pick(w.Rand, []string{"Member", "Currency", "Amount", "Reference", "Status", "Credit/Debit", "credit", "debit"},
		[]string{"Անդամ", "Արժույթ", "Գումար", "Հղում", "Կարգավիճակ", "Դեբետ/Կրեդիտ", "Կրեդիտ", "Դեբետ"})
	rows = append(rows, append(words[:6:6], "Value date"))
	for _, b := range list {
		row := func(status, direction string) {
			rows = append(rows, []string{pick(w.Rand, string(b.Member), bics[b.Member]), string(b.Currency), b.figure(), b.reference, status, direction, b.valueDate()})
		}
		switch b.fate {
		case debited:
			row("booked", words[7])
		case pending:
			row("pending", words[6])
		case reversed:
			row("reversed", words[6])
			fallthrough
		default:
			row("booked", words[6])
		}
	}
	return rows
}

func (w *writer) text(list []booking) string {
	delimiter, total := pick(w.Rand, ",", ";", "\t"), session.Amount(0)
	number := pick(w.Rand, func(s string) string { return s }, func(s string) string {
		return `"` + strings.NewReplacer(",", " ", ".", ",").Replace(money.Grouped(s)) + `"`
	})
	lines := []string{pick(w.Rand, "", "Deposits\n")}
	for i, row := range w.rows(list) {
		if i > 0 {
			amount, _ := session.Figure(row[2]).In(list[0].Currency)
			total, row[2] = total+amount, number(row[2])
		}
		lines = append(lines, strings.Join(row, delimiter))
	}
	lines = append(lines, pick(w.Rand, "", strings.Join([]string{"Total", "", number(total.Format(list[0].Currency))}, delimiter)))
	text := strings.Join(lines, pick(w.Rand, "\n", "\r\n"))
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
	return pick(w.Rand, text, "\ufeff"+text, wide)
}

func (w *writer) workbook(list []booking) string {
	f, rows := excelize.NewFile(), w.rows(list)
	for i, row := range rows {
		assert.OK(w.c.t, f.SetSheetRow("Sheet1", fmt.Sprint("A", i+1), &row))
	}
	assert.OK(w.c.t, f.MergeCell("Sheet1", "B2", fmt.Sprint("B", len(rows))))
	out, err := f.WriteToBuffer()
	assert.OK(w.c.t, err)
	return out.String()
}

func (w *writer) camt(list []booking) string {
	w.messages++
	old, part := w.IntN(2) == 0, pick(w.Rand, "Rpt", "Stmt", "Ntfctn")
	amount := func(m credits.Money) string {
		return fmt.Sprintf(`<Amt Ccy="%s">%s</Amt>`, m.Currency, m.Amount.Format(m.Currency))
	}
	detail := func(b *booking, reference string) string {
		payer := "<Id><OrgId><BICOrBEI>" + bics[b.Member] + "</BICOrBEI></OrgId></Id>"
		if !old {
			payer = "<Agt><FinInstnId><BICFI>" + bics[b.Member] + "</BICFI></FinInstnId></Agt>"
		}
		return fmt.Sprintf("<TxDtls><Refs><AcctSvcrRef>%s</AcctSvcrRef><UETR>%s</UETR></Refs>%s<RltdPties><Dbtr>%s</Dbtr></RltdPties></TxDtls>",
			reference, pick(w.Rand, "", b.uetr), amount(b.Money), payer)
	}
	var entries string
	entry := func(b *booking, m credits.Money, reference, direction, details string) {
		status := map[bool]string{true: "PDNG", false: "BOOK"}[b.fate == pending]
		if !old {
			status = "<Cd>" + status + "</Cd>"
		}
		entries += fmt.Sprintf("<Ntry><NtryRef>%d</NtryRef>%s%s<Sts>%s</Sts><ValDt><Dt>%s</Dt></ValDt><AcctSvcrRef>%s</AcctSvcrRef><NtryDtls>%s</NtryDtls></Ntry>",
			strings.Count(entries, "<Ntry>")+1, amount(m), direction, status, b.valueDate(), reference, details)
	}
	const in, out = "<CdtDbtInd>CRDT</CdtDbtInd>", "<CdtDbtInd>DBIT</CdtDbtInd>"
	for i := 0; i < len(list); i++ {
		b := &list[i]
		switch {
		case b.fate == debited:
			entry(b, b.Money, b.reference, out, detail(b, ""))
		case b.fate == credited && i+1 < len(list) && list[i+1].fate == credited && w.IntN(2) == 0:
			i++
			both := credits.Money{Currency: b.Currency, Amount: b.Amount + list[i].Amount}
			entry(b, both, fmt.Sprint("BATCH-", w.messages, "-", i), in, detail(b, b.reference)+detail(&list[i], list[i].reference))
		case w.IntN(3) == 0:
			entry(b, b.Money, fmt.Sprint("ADVICE-", w.messages, "-", i), in, detail(b, b.reference))
		default:
			entry(b, b.Money, b.reference, in, detail(b, ""))
		}
		if b.fate == reversed {
			entry(b, b.Money, b.reference, out+"<RvslInd>true</RvslInd>", "")
		}
	}
	return fmt.Sprintf("<Document><GrpHdr><MsgId>M%d</MsgId></GrpHdr><%s><Acct><Id><Othr><Id>%s</Id></Othr></Id></Acct>%s</%[2]s></Document>",
		w.messages, part, ownAccounts[list[0].Currency], entries)
}

// advices writes MT910 and MT900. They cannot say that an entry is pending or reversed, so those are left out.
func (w *writer) advices(list []booking) (text string) {
	for _, b := range list {
		kind, reference := map[fate]string{credited: "910", valuedLater: "910", debited: "900"}[b.fate], b.reference
		if b.advised {
			reference = "MT-" + reference
		}
		if kind != "" {
			text += fmt.Sprintf("{1:F01LUMXAM20AXXX0000000000}{2:O%s}{4:\r\n:20:%s\r\n:21:NONREF\r\n:25:%s\r\n:32A:%s%s%s\r\n:52A:%s\r\n-}",
				kind, reference, ownAccounts[b.Currency], strings.ReplaceAll(b.valueDate(), "-", "")[2:], b.Currency,
				strings.Replace(b.figure(), ".", ",", 1), bics[b.Member])
		}
	}
	return text
}
