package bankfile_test

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/luma-fx/luma/examples"
	"github.com/luma-fx/luma/internal/files/bankfile"
	"github.com/luma-fx/luma/internal/files/marketfile"
	"github.com/luma-fx/luma/internal/tests/needtest"
	"github.com/luma-fx/luma/session"
	"github.com/luma-fx/luma/settlement"
)

// market returns the example market, with more TOML after it.
func market(t testing.TB, more string) *session.Market {
	f, err := marketfile.Parse("market.toml", []byte(string(examples.Market)+more))
	if err != nil {
		t.Fatal(err)
	}
	return &f.Market
}

func load(t testing.TB, path string) string {
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// listing returns a line for each item that is taken, then one for each omission: "!" marks those that need attention.
func listing[T any](items []T, omitted []bankfile.Omission, err error, line func(T) string) (lines []string) {
	if err != nil {
		return []string{"error " + err.Error()}
	}
	for _, item := range items {
		lines = append(lines, line(item))
	}
	for _, o := range omitted {
		lines = append(lines, fmt.Sprintf("%s %s: %s", map[bool]string{true: "!", false: "-"}[o.Attention], o.Reference, o.Why))
	}
	return lines
}

// expect checks that each line starts as it should.
func expect(t *testing.T, got []string, want ...string) {
	t.Helper()
	ok := len(got) == len(want)
	for i := 0; ok && i < len(got); i++ {
		ok = strings.HasPrefix(got[i], want[i])
	}
	if !ok {
		t.Errorf("got\n%s\nwant\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
}

const today session.Date = 2026_12_21

func deposits(m *session.Market, data string) []string {
	in, err := bankfile.Deposits("f", []byte(data), m, bankfile.Debts{}, today)
	if err != nil {
		return []string{"error " + err.Error()}
	}
	return append(listing(in.Deposits, in.Omitted, nil, func(d bankfile.Deposit) string {
		return fmt.Sprintf("%s %s %s %s.", d.Member, d.Amount.Format(d.Currency), d.Currency, d.Reference)
	}), in.Notes...)
}

func TestDepositsInASheet(t *testing.T) {
	m := market(t, "")
	expect(t, deposits(m, `Deposits of 21.12.2026

Bank reference;Member;CCY;Amount;Status;Direction
r1; alpha ;amd;1 000 000,50;booked;credit
r2;Beta Example Bank;USD;2.000;Booked;CRDT
r3;Ալֆա օրինակ բանկ ՓԲԸ;USD;3;booked;C
r4;900030000002;USD;4;booked;C
r5;DELXAM20XXX;USD;5;booked;C
r6;Beta;USD;6;pending
r7;Beta;USD;7;reversed
r8;Beta;USD;-8;booked;debit
r9;Beta Bank;USD;9;booked;C
r10;Beta;GBP;10;booked;C
;Total;;1 002 036,50`),
		"ALPHA 1000000.50 AMD r1.", "BETA 2000.00 USD r2.", "ALPHA 3.00 USD r3.", "GAMMA 4.00 USD r4.", "DELTA 5.00 USD r5.",
		"- r6: it is pending", "! r7: it was reversed", "- r8: it is a debit",
		`! r9: 9.00 USD from "Beta Bank": it matches no member`, `! r10: 10.00 GBP from "Beta": GBP is not a currency`, "what stands above the header, in row 3, is ignored")

	for row, want := range map[string]string{
		"BETA;USD;1,000;r2":    `C (amount): "1,000" could mean`,
		"BETA;USD;0.001;r2":    "C (amount): 0.001 USD: too many decimals",
		"BETA;USD;0;r2":        "C (amount): a deposit is above zero",
		"BETA;dollars;5;r2":    `B (currency): "dollars" is not a currency`,
		"BETA;USD;5;":          "D (reference): it is empty",
		"BETA;USD;5;r\t2":      "D (reference): a reference has",
		"BETA;USD;5;R1":        `D (reference): "R1" is in row 2 too`,
		"BETA;USD;5;1,23E+17":  "D (reference): \"1,23E+17\" is what a spreadsheet left",
		"BETA;USD;5;r2;queued": `E (status): "queued" is not one of`,
	} {
		expect(t, deposits(m, "member;currency;amount;reference;status\nALPHA;USD;1;r1\n"+row), "error f: row 3, column "+want)
	}
}

func TestASheetDoesNotCreditWhatItTakesBack(t *testing.T) {
	expect(t, deposits(market(t, ""), `member;currency;amount;reference;status;direction
ALPHA;USD;1;r1;booked;credit
ALPHA;USD;1;R1;reversed;credit
ALPHA;USD;2;r2;booked;debit
ALPHA;USD;2;r2;booked;credit
ALPHA;USD;3;r3;pending;credit
ALPHA;USD;3;r3;booked;credit`),
		"ALPHA 3.00 USD r3.", "! r1: row 3 takes money back", "! R1: it was reversed",
		"- r2: it is a debit", "! r2: row 4 takes money back", "- r3: it is pending")
}

func TestStatusAndDirectionAreHeededInEachLanguage(t *testing.T) {
	for _, header := range []string{
		"Member;Currency;Amount;Ref;State;Dr/Cr",
		"Участник;Валюта;Сумма;Референс;Статус;Дебет/Кредит",
		"Անդամ;Արժույթ;Գումար;Հղում;Կարգավիճակ;Ուղղություն",
	} {
		expect(t, deposits(market(t, ""), header+"\nALPHA;USD;1;r1;pending;C\nALPHA;USD;2;r2;booked;D"),
			"- r1: it is pending", "- r2: it is a debit")
	}
}

// entry returns a booked entry in drams. Its flags are CRDT or DBIT, with "reversal" or "pending" after it.
func entry(reference, flags, amount string, transactions ...string) string {
	status := map[bool]string{true: "PDNG", false: "BOOK"}[strings.Contains(flags, "pending")]
	var details string
	for _, tx := range transactions {
		details += "<TxDtls>" + tx + "</TxDtls>"
	}
	return fmt.Sprintf(`<Ntry><Amt Ccy="AMD">%s</Amt><CdtDbtInd>%s</CdtDbtInd><RvslInd>%t</RvslInd><Sts><Cd>%s</Cd></Sts>
		<AcctSvcrRef>%s</AcctSvcrRef><NtryDtls>%s</NtryDtls></Ntry>`,
		amount, flags[:4], strings.Contains(flags, "reversal"), status, reference, details)
}

func notification(entries ...string) string {
	return "<Document><BkToCstmrDbtCdtNtfctn><Ntfctn><Acct><Id><IBAN>AM01</IBAN></Id></Acct>" +
		strings.Join(entries, "") + "</Ntfctn></BkToCstmrDbtCdtNtfctn></Document>"
}

func endToEnd(id string) string { return "<Refs><EndToEndId>" + id + "</EndToEndId></Refs>" }

const (
	alphaAccount = "<DbtrAcct><Id><Othr><Id>9000 1000 0001</Id></Othr></Id></DbtrAcct>"
	betaBIC      = "<Dbtr><Agt><FinInstnId><BICFI>BETXAM20XXX</BICFI></FinInstnId></Agt></Dbtr>"
	fromAlpha    = "<RltdPties>" + alphaAccount + "</RltdPties>"
	fromBeta     = "<RltdPties>" + betaBIC + "</RltdPties>"
)

func TestDepositsInANotification(t *testing.T) {
	m := market(t, "")
	check := func(entries []string, want ...string) {
		t.Helper()
		expect(t, deposits(m, notification(entries...)), want...)
	}
	one := entry("r1", "CRDT", "1.000", fromAlpha)
	check([]string{one, entry("r2", "CRDT pending", "2", fromBeta), entry("r2", "CRDT", "2", fromBeta)},
		"ALPHA 1.00 AMD r1.", "BETA 2.00 AMD r2.", "- r2: it is pending")
	check([]string{
		entry("r1", "DBIT", "1", fromAlpha), entry("r2", "CRDT reversal", "2", fromAlpha),
		entry("r3", "CRDT", "3", fromAlpha+"<RtrInf/>"), entry("r4", "CRDT", "4", endToEnd("P20261221-000001")+fromAlpha),
	}, "- r1: it is a debit", "! r2: it is a payment that came back", "! r3: it is a payment", "- r4: it is a payment")

	// Nobody is guessed: not from a name, not from the payer's bank, and not where the signs disagree.
	check([]string{
		entry("r1", "CRDT", "1", "<RltdPties><Dbtr><Pty><Nm>BETA</Nm></Pty></Dbtr></RltdPties>"),
		entry("r2", "CRDT", "2", "<RltdAgts><DbtrAgt><FinInstnId><BICFI>BETXAM20</BICFI></FinInstnId></DbtrAgt></RltdAgts>"),
		entry("r3", "CRDT", "3", "<RltdPties>"+betaBIC+alphaAccount+"</RltdPties>"),
		entry("NONREF", "CRDT", "4", fromAlpha),
	}, `! r1: 1.00 AMD from "BETA": it matches no member`, "! r2: 2.00 AMD: it does not say who paid",
		`! r3: 3.00 AMD from "BETXAM20XXX 9000 1000 0001": it matches both BETA and ALPHA`,
		`! : 4.00 AMD from "9000 1000 0001": it has no bank reference`)

	check([]string{
		entry("r1", "CRDT", "1", fromAlpha), entry("r1", "DBIT reversal", "1"),
		entry("r2", "CRDT", "2", endToEnd("e2")+fromAlpha), entry("r3", "CRDT", "2", endToEnd("e3")+fromAlpha),
		entry("r4", "DBIT reversal", "2", endToEnd("e2")),
		entry("r5", "CRDT", "5", fromAlpha), entry("r6", "DBIT reversal", "5"),
	}, "ALPHA 2.00 AMD r3.", "- r1: entry 2 reverses it", "- r1: it reverses entry 1", "- r2: entry 5 reverses it",
		"- r4: it reverses entry 3", "! r5: entry 7 takes back 5.00 AMD", "! r6: it takes back a credit")

	part := func(amount string) string { return `<Amt Ccy="AMD">` + amount + "</Amt>" }
	check([]string{
		entry("b1", "CRDT", "3", part("1")+fromAlpha, "<Refs><AcctSvcrRef>t2</AcctSvcrRef></Refs>"+part("2")+fromBeta),
		entry("b2", "CRDT", "4", part("1")+fromAlpha, part("2")+fromBeta),
	}, "ALPHA 1.00 AMD b1/1.", "BETA 2.00 AMD t2.", "! b2: its transactions do not add up to its 4.00 AMD")

	check([]string{entry("r1", "CRDT", "1,000", fromAlpha)}, `error f: entry 1: in Amt, "1,000": not a plain decimal`)
	check([]string{entry("r1", "BOTH", "1", fromAlpha)}, "error f: entry 1: in CdtDbtInd")
	expect(t, deposits(m, strings.TrimSuffix(notification(one), "</Document>")), "error f: XML syntax error")
	expect(t, deposits(m, "<Document/>"), "error f: this is not a camt.054")

	m.Bank.Accounts = []session.BankAccount{{Currency: "AMD", Number: "AM02"}}
	check([]string{one}, "! r1: the account AM01 is not the exchange's in AMD")
}

func TestTheExampleNotificationInAnyEncoding(t *testing.T) {
	text := load(t, "../../../examples/notification.camt054.xml")
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
	for _, data := range []string{text, "\ufeff\r\n" + text, wide, strings.Replace(wide, "8\x00\"", "1\x006\x00\"", 1)} {
		expect(t, deposits(market(t, ""), data), "ALPHA 20000000.00 AMD CB-1001.", "BETA 1500000.50 AMD CB-1002.",
			"- CB-1003: it is pending", "! CB-1004", "- CB-1005: it is a debit", "- CB-1006: it is a payment that came back")
	}
}

func TestThePublicSampleHasNoDeposit(t *testing.T) {
	expect(t, deposits(market(t, ""), load(t, needtest.Reference(t, "iso20022/sample-camt054.xml"))),
		"! ACSR160617103200001: its transactions do not add up to its 200,000.00 SEK")
}

func TestPayments(t *testing.T) {
	var owed []settlement.Payment
	for n := range 6 {
		owed = append(owed, settlement.Payment{Reference: settlement.Reference(fmt.Sprint("P20261221-00000", n)), Currency: "AMD", Amount: 500})
	}
	owed[5].State = settlement.Failed
	of := func(n int, flags, amount, more string) string {
		return entry("b", flags, amount, endToEnd(fmt.Sprint("P20261221-00000", n))+more)
	}
	outcomes, omitted, err := bankfile.Payments("f", []byte(notification(
		of(0, "DBIT", "5", ""), of(0, "DBIT", "5", ""),
		of(1, "DBIT", "5", ""), of(1, "CRDT", "5", "<RtrInf><Rsn><Cd>AC04</Cd></Rsn></RtrInf>"),
		of(2, "CRDT reversal", "5", ""), of(3, "DBIT pending", "5", ""), of(4, "DBIT", "4.99", ""),
		of(5, "DBIT", "5", ""), of(8, "DBIT", "5", ""), of(9, "CRDT", "5", ""),
		entry("fee", "DBIT", "1"), entry("in", "CRDT", "1", fromAlpha),
	)), session.BankDetails{}, bankfile.Debts{Owed: owed}, today)
	expect(t, listing(outcomes, omitted, err, func(o bankfile.Outcome) string { return fmt.Sprint(o.Reference, " ", o.State, " ", o.Note) }),
		"P20261221-000000 confirmed booked as b", "P20261221-000001 failed returned, and booked as b: AC04", "P20261221-000002 failed",
		"- P20261221-000000: entry 1 has this payment too", "- P20261221-000001: the money came back in entry 4",
		"- P20261221-000003: it is pending", "! P20261221-000004: the bank has 4.99 AMD, and the payment is of 5.00 AMD",
		"! P20261221-000005: 5.00 AMD left the account", "- P20261221-000008: the payment is not outstanding",
		"! P20261221-000009: 5.00 AMD came back", "! fee: 1.00 AMD: it names no payment", "- in: it is a credit")
}

func rates(t *testing.T, data string, on session.Date) []string {
	found, omitted, err := bankfile.Rates("f", []byte(data), market(t, "[[instrument]]\nsymbol = 'JPY/AMD'\ntick = 0.001"), on)
	return listing(found, omitted, err, func(r bankfile.Rate) string {
		return fmt.Sprint(r.Date, " ", r.Instrument, " ", r.Price, " ", r.Rounded)
	})
}

func inEnvelope(body string) string {
	return `<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/"><soap:Body>` + body + "</soap:Body></soap:Envelope>"
}

func TestRates(t *testing.T) {
	day := func(rates ...[3]string) string {
		text := "<ExchangeRatesByDateResult><CurrentDate>2026-12-21T00:00:00</CurrentDate><Rates>"
		for _, r := range rates {
			text += fmt.Sprintf("<ExchangeRate><ISO>%s</ISO><Amount>%s</Amount><Rate>%s</Rate></ExchangeRate>", r[0], r[1], r[2])
		}
		return text + "</Rates></ExchangeRatesByDateResult>"
	}
	type rate = [3]string
	plain := day(rate{"USD", "1", "387.5"}, rate{"JPY", "100", "250.125"}, rate{"EUR", "1", "0.0000"}, rate{"GBP", "1", "500"})
	for _, data := range []string{plain, inEnvelope("<ExchangeRatesByDateResponse>" + plain + "</ExchangeRatesByDateResponse>")} {
		expect(t, rates(t, data, today), "2026-12-21 USD/AMD 387.50 false", "2026-12-21 JPY/AMD 2.5013 true", "! EUR/AMD", "! RUB/AMD")
	}
	for on, want := range map[session.Date]string{2026_12_25: "! EUR/AMD", 2026_12_26: "! : the rates are of 2026-12-21, and today is 2026-12-26", 2026_12_10: "! : the rates"} {
		expect(t, rates(t, plain, on)[2:3], want)
	}
	for data, want := range map[string]string{
		day(rate{"USD", "", "387.5"}):                         `USD: Amount: "" is not a number`,
		day(rate{"USD", "0", "387.5"}):                        "USD: its Amount, 0, is not above zero",
		day(rate{"USD", "1", "387,500"}):                      `USD: Rate: "387,500" could mean`,
		day(rate{"USD", "1", "-1"}):                           "USD: -1 drams is not a price",
		day(rate{"USD", "1", "387"}, rate{"USD", "1", "388"}): "USD has two rates",
		day(): "this is not one day of the central bank's rates",
		inEnvelope("<soap:Fault><faultstring>busy</faultstring></soap:Fault>"): `the central bank answered with a fault: "busy"`,
	} {
		expect(t, rates(t, data, today), "error f: "+want)
	}
}

func TestTheCentralBanksOwnRates(t *testing.T) {
	expect(t, rates(t, load(t, needtest.Reference(t, "cba/20220307.xml")), 2022_03_07), "2022-03-07 USD/AMD 510.18 false",
		"2022-03-07 EUR/AMD 552.83 false", "2022-03-07 RUB/AMD 3.74 false", "2022-03-07 JPY/AMD 4.433 false")
	expect(t, rates(t, load(t, needtest.Reference(t, "cba/20141217.xml")), 2014_12_17), "2014-12-17 USD/AMD 527.20 false",
		"2014-12-17 EUR/AMD", "2014-12-17 RUB/AMD 7.70 false", "2014-12-17 JPY/AMD 4.503 false")
}

func TestClients(t *testing.T) {
	const header = "Client;Category;Since;Asset;Amount;Entry;Price;Price currency\nc1;Standard;21.12.2026;amd;2 000 000,50\n"
	c, _, err := bankfile.Clients("f", []byte(header+"c1;;;BOND;10;;99,5;usd\nc1;standard;;USD;5;loans\nc2\n"), "GAMMA")
	if err != nil {
		t.Fatal(err)
	}
	expect(t, []string{fmt.Sprint(c.Entries), fmt.Sprint(c.Prices), fmt.Sprint(len(c.Portfolios), c.Portfolios[0].Since, *c.Portfolios[0].Category)},
		"[{c1 balance AMD 2000000.50 opening/c1/balance/AMD 0.00 } {c1 balance BOND 10 opening/c1/balance/BOND 0.00 } "+
			"{c1 loans USD 5 opening/c1/loans/USD 0.00 }]",
		"[{BOND 99.50 USD 0}]", "2 2026-12-21 standard")
	for row, want := range map[string]string{
		"c1;special":      `B (category): "special" differs from an earlier row`,
		"c1;;;AMD;5":      "reference: row 2 has this entry too",
		"c2;;;AMD":        "E (amount): it is empty",
		"c2;;;;5":         "D (asset): it is empty",
		"c2;;;AMD;-5":     "E (amount): an import only adds",
		"c2;;;BOND;5;;99": "H (price currency): a price needs its currency",
	} {
		_, _, err := bankfile.Clients("f", []byte(header+row), "GAMMA")
		expect(t, []string{fmt.Sprint(err)}, "f: row 3, column "+want)
	}
}
