package report

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/session"
	"github.com/luma-fx/luma/settlement"
)

// A PaymentOrder tells the exchange's bank to make one payment. Its every id is the payment's reference.
type PaymentOrder struct {
	Payment   settlement.Payment
	IssuedAt  session.Time
	Payee     session.Member
	Market    *session.Market // for the exchange's name, bank details and time zone
	Edition   edition.Edition
	Duplicate bool // it was exported before

	bundled bool // so its name does not say that it is a duplicate
	// A bundle of edition 1 has its own day as the value date, and the time as its tables showed it.
	day   session.Date
	shown cell
}

func (o PaymentOrder) stem() string {
	stem := fmt.Sprintf("payment-%s-%s", o.Payment.Member, o.Payment.Reference)
	if o.Duplicate && !o.bundled {
		stem += "-DUPLICATE"
	}
	return stem
}

// Name returns the name of the order's pacs.009.
func (o PaymentOrder) Name() string { return o.stem() + ".pacs009.xml" }

// Write writes the order's pacs.009. [PaymentOrder.Files] has its header too.
func (o PaymentOrder) Write(w io.Writer) error {
	_, err := w.Write(inMemory(o.document))
	return err
}

// Files returns the order's pacs.009 and, if it has one, its business application header.
func (o PaymentOrder) Files() []NamedFile {
	all := []NamedFile{{o.Name(), inMemory(o.document)}}
	if edition.UsageRules.In(o.Edition) {
		r := o.route()
		h := header{r.exchange, r.instructed, string(o.Payment.Reference), paymentSchema, r.service, o.issued(), o.Duplicate}
		all = append(all, NamedFile{o.stem() + headerSuffix, inMemory(h.write)})
	}
	return all
}

func inMemory(write func(*file)) []byte {
	var b bytes.Buffer
	write(new(files).start(unclosed{&b}, nil))
	return b.Bytes()
}

func (d *day) writePaymentOrder(p *payment) {
	o := PaymentOrder{
		Payment: p.Payment, IssuedAt: p.when.moment(), Payee: p.payee, Market: &d.market, Edition: d.edition,
		Duplicate: p.exported, bundled: true,
	}
	if !edition.UsageRules.In(d.edition) {
		o.day, o.shown = d.Date, p.when
	}
	for _, gap := range o.Gaps() {
		if !slices.Contains(d.Gaps, gap) {
			d.Gaps = append(d.Gaps, gap)
		}
	}
	for _, named := range o.Files() {
		f := d.create(named.Name)
		_, _ = f.Write(named.Data)
		f.close()
	}
}

// moment returns the time that a cell shows.
func (c cell) moment() session.Time {
	t, _ := time.Parse(time.RFC3339Nano, c.text)
	return session.Time(t.UnixMicro())
}

func (o PaymentOrder) issued() cell { return cmp.Or(o.shown, moment(o.IssuedAt, o.Market.Zone)) }

func (o PaymentOrder) uetr() string {
	if edition.UsageRules.In(o.Edition) {
		return UETR(&o.Payment, o.IssuedAt)
	}
	return uetrOf(&o.Payment, o.Market.Name, o.issued().text)
}

// UETR returns a payment's from edition 2, which depends on nothing that can change while it is owed.
func UETR(p *settlement.Payment, issued session.Time) string {
	return uetrOf(p, string(p.Currency), strconv.FormatInt(int64(issued), 10))
}

// uetrOf derives a payment's tracking number from what it is, in the form of a version 4 UUID that the schema demands.
func uetrOf(p *settlement.Payment, scope, when string) string {
	b := sha256.Sum256([]byte(strings.Join([]string{
		scope, string(p.Reference), string(p.Member), strconv.FormatInt(int64(p.Amount), 10), when,
	}, "\x00")))
	b[6], b[8] = b[6]&0x0f|0x40, b[8]&0x3f|0x80
	return fmt.Sprintf("%x-%x-%x-%x-%x", b[:4], b[4:6], b[6:8], b[8:10], b[10:16])
}

func (o PaymentOrder) purpose() string {
	p := &o.Payment
	if p.Replaces != "" {
		return fmt.Sprintf("FX %s, replaces %s", p.Purpose, p.Replaces)
	}
	return fmt.Sprintf("FX %s, %s", p.Purpose, p.Date)
}

// valueDate is the trading day, unless a failed payment was issued again on a later one.
func (o PaymentOrder) valueDate() session.Date {
	if o.Payment.Replaces != "" {
		return max(o.Payment.Date, o.Market.Zone.Date(o.IssuedAt))
	}
	return o.Payment.Date
}

func (o PaymentOrder) document(f *file) {
	m := startMessage(f, "Document", paymentSchema)
	defer m.end()
	if o.Duplicate {
		m.remark("DUPLICATE of an order that was exported before. Do not pay it twice.")
	}
	if !edition.UsageRules.In(o.Edition) {
		o.firstOrder(m)
		return
	}
	for _, gap := range o.Gaps() {
		m.remark("CHECK: " + gap)
	}
	p, r, reference := &o.Payment, o.route(), string(o.Payment.Reference)
	m.group("FICdtTrf", func() {
		m.group("GrpHdr", func() {
			m.leaf("MsgId", reference)
			m.leaf("CreDtTm", stamp(o.issued()))
			m.leaf("NbOfTxs", "1")
			m.group("SttlmInf", func() { r.settlement(m) })
		})
		m.group("CdtTrfTxInf", func() {
			m.group("PmtId", func() {
				m.leaf("InstrId", reference[max(len(reference)-longestInstructionID, 0):])
				m.leaf("EndToEndId", reference)
				m.leaf("TxId", reference)
				m.leaf("UETR", o.uetr())
			})
			m.money("IntrBkSttlmAmt", p.Currency, p.Amount.Format(p.Currency))
			m.leaf("IntrBkSttlmDt", o.valueDate().String())
			r.parties(m)
			m.leaf("RmtInf/Ustrd", o.purpose())
		})
	})
}

// longestInstructionID is CBPR+'s limit, which references pass at the millionth payment.
const longestInstructionID = 16
