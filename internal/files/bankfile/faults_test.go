package bankfile_test

import (
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/files/bankfile"
	"github.com/luma-fx/luma/internal/files/marketfile"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/session"
	"github.com/luma-fx/luma/settlement"
)

// listedMarket lists the exchange's own accounts.
func listedMarket(t testing.TB) *session.Market {
	f, err := marketfile.Parse("market.toml", []byte(load(t, "testdata/market.toml")))
	assert.OK(t, err)
	return &f.Market
}

func TestFilesThatWereMisread(t *testing.T) {
	for name, want := range map[string][]string{
		"batch-one-detail.xml":            {"! BATCH-1: it is a batch of 9,000,000.00 AMD, and does not list each"},
		"debit-under-another-heading.csv": {"- T2: it is a debit"},
		"merged-debit.xlsx":               {"ALPHA 1000000.00 AMD M1.", "- M2: it is a debit", "- M3: it is a debit"},
		"uncalculated-formula.xlsx":       {`error f: sheet "Sheet": row 2, column E: the result of its formula is not saved`},
		"credit-reversed.xml":             {"! USD-1: it takes back a credit of 70,000.00 USD"},
		"another-account.xml":             {"! FOR-1: the account 555555555555 is not the exchange's, which lists none in EUR"},
		"later-value-date.xml":            {"! FV-1: 5,000,000.00 AMD for ALPHA is held back until its value date, 2026-12-28"},
		"armenian-credit.csv":             {"ALPHA 1000000.00 AMD T1."},
		"negative-row.csv":                {"ALPHA 1000000.00 AMD T1.", "- T2: it is a debit"},
		"version-4-bic.xml":               {"ALPHA 5000.00 AMD V4."},
	} {
		t.Run(name, func(t *testing.T) { expect(t, deposits(listedMarket(t), load(t, "testdata/"+name)), want...) })
	}
	c, _, err := bankfile.Clients("f", []byte(load(t, "testdata/clients-loan-under-another-heading.csv")), "GAMMA")
	assert.OK(t, err)
	assert.Equal(t, "the entry", c.Entries[0].Account.String(), "loans")
}

func TestASheetSaysWhatItDoesNotRead(t *testing.T) {
	const head, row = "member;currency;amount;reference;", "\nALPHA;AMD;5;r1;"
	for data, want := range map[string][]string{
		head + "Note" + row + "for the week":                  {"ALPHA 5.00", `column E ("Note") is ignored`},
		head + "Note" + row + "Reversal of r0":                {`error f: row 2, column E ("Note"): "Reversal of r0" may give the status`},
		head + "X" + row + "DBIT":                             {`error f: row 2, column E ("X"): "DBIT" may give the direction`},
		head + "TxnStatus" + row + "7":                        {`error f: row 2, column E ("TxnStatus"): "7" may give the status`},
		head + "Тип операции" + row + "01":                    {"error f: row 2, column E"},
		head + "Settled" + row + "No":                         {`error f: row 2, column E ("Settled"): "No" may give the status`},
		head + "Result" + row + "Not executed":                {"error f: row 2, column E"},
		head + "Проведен" + row + "Нет":                       {"error f: row 2, column E"},
		head + "Transaction" + row + "Debited":                {"error f: row 2, column E"},
		head + "Paid by" + row + "the head office":            {"ALPHA 5.00", "column E"},
		head + "Urgent" + row + "no":                          {"ALPHA 5.00", "column E"},
		"Deposits\n" + head + row:                             {"ALPHA 5.00", "what stands above the header"},
		head + "\nALPHA;AMD;5;NONREF":                         {"! NONREF: 5.00 AMD from \"ALPHA\": it has no reference of its own"},
		head + "\nALPHA;AMD;5;P20261221-000002":               {"! P20261221-000002: 5.00 AMD: it speaks of the payment"},
		head + "Debit" + row:                                  {"ALPHA 5.00"},
		head + "Value date" + row + "22.12.2026 09:30":        {"! r1: 5.00 AMD for ALPHA is held back until"},
		head + "direction" + row + "D\nBETA;AMD;6;r2;":        {"- r1: it is a debit", "! r2: 6.00 AMD from \"BETA\": other rows have a direction"},
		head + "direction\nALPHA;AMD;-5;r1;credit":            {"! r1: it was reversed"},
		head + row + "\nALPHA;AMD;-5;r1":                      {"! r1: row 3 takes money back", "- r1: it is a debit"},
		head + row + "\nBETA;USD;6;r1":                        {"ALPHA 5.00 AMD r1", "BETA 6.00 USD r1"},
		head + "\nALPHA;AMD;2.50;r1\nBETA;USD;100.000;r2":     {`error f: row 3, column C (amount): "100.000" could mean 100.000 or 100000`},
		head + "\nALPHA;AMD;2000.500;r1\nBETA;USD;100.000;r2": {"ALPHA 2000.50", "BETA 100.00"},
	} {
		expect(t, deposits(listedMarket(t), data), want...)
	}
}

func TestATotalIsHeldAgainstTheRows(t *testing.T) {
	const rows = "member;currency;amount;reference;direction\nALPHA;AMD;5;r1;C\nALPHA;AMD;2;r2;D\nBETA;USD;30;r3;C\n"
	for totals, right := range map[string]bool{
		"Total;;37": true, "Total;;33": true, "Total;;35": true, "Total:": true, "Итого;USD;30": true, "Total AMD;;3\nTotal USD;;30": true,
		"Total;;37\nBETA;USD;1;r4;C\nSubtotal;;1\nGrand total;;38": true,
		"Total: 37": true, "Total;37": true, "Total;;37;3": true, "Total;-;37;-": true, ";;37;Total": true, "Total EUR;;0": true, "Total;;;3": true,
		"Total: 36": false, "Total;36": false, "Total;;;;36": false, "Total;;36;3": false, ";;36;Total": false,
		"Total;;36": false, "Total;USD;37": false, "Total in AMD;;30": false, "Total;;37\nBETA;USD;1;r4;C\nTotal;;9": false, "Total;USD;0": false,
	} {
		got := deposits(listedMarket(t), rows+totals)[0]
		if strings.Contains(got, "the total is") == right || right && !strings.HasPrefix(got, "ALPHA") {
			t.Errorf("%q: %s", totals, got)
		}
	}
	for data, want := range map[string]string{
		"client,asset,amount\nc1,AMD,5\nTotal,AMD,5":      "1 <nil>",
		"client,asset,amount\nc1,AMD,5\nTotal,AMD,6":      "f: row 3, column C (amount): the total is 6, and the rows add up to 5",
		"client,asset,amount,note\nc1,AMD,5,a loan":       `f: row 2, column D ("note"): "a loan" may give the entry`,
		"client,asset,amount,D/C\nc1,AMD,5,D":             "f: row 2, column D (direction): an import only adds",
		"client,asset,amount\nc1,AMD,0.5\nc2,USD,100.000": `f: row 3, column C (amount): "100.000" could mean`,
		"client,asset,amount,status\nc1,AMD,5,pending":    "f: row 2, column D (status): an import takes only entries that are booked",
	} {
		c, _, err := bankfile.Clients("f", []byte(data), "GAMMA")
		got := fmt.Sprint(err)
		if err == nil {
			got = fmt.Sprint(len(c.Portfolios), err)
		}
		expect(t, []string{got}, want)
	}
}

func TestAnEntryIsOnePayersOnlyIfNothingSaysOtherwise(t *testing.T) {
	for detail, want := range map[string]string{
		`<Amt Ccy="AMD">9</Amt>`:                                   "ALPHA 9.00",
		`<Amt Ccy="USD">1</Amt>`:                                   "ALPHA 9.00",
		`<Amt Ccy="AMD">1</Amt>`:                                   "! r1: its transactions do not add up",
		`<AmtDtls><TxAmt><Amt Ccy="AMD">1</Amt></TxAmt></AmtDtls>`: "! r1: its transactions do not add up",
		"<RmtInf><Ustrd>Return of P20261221-000002</Ustrd><Ustrd>x</Ustrd></RmtInf>": "! r1: 9.00 AMD: it speaks of the payment",
		"<CdtDbtInd>DBIT</CdtDbtInd>":                                            "! r1: its transactions do not add up",
		"<BkTxCd><Domn><Fmly><SubFmlyCd>RRTN</SubFmlyCd></Fmly></Domn></BkTxCd>": "! r1: it is a payment that came back",
	} {
		expect(t, deposits(market(t, ""), notification(entry("r1", "CRDT", "9", detail+fromAlpha))), want)
	}
}

func TestHostileXMLIsRefusedInLittleMemory(t *testing.T) {
	const size = 12 << 20
	for want, data := range map[string]string{
		"nested more than 64 deep": "<Ntfctn>" + strings.Repeat("<a>", size/3),
		"longer than 1 MiB":        "<Ntfctn" + strings.Repeat(` a=""`, size/5),
	} {
		m, file := market(t, ""), []byte(data)
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := bankfile.Deposits("f", file, m, bankfile.Debts{}, today)
		runtime.ReadMemStats(&after)
		if used := after.TotalAlloc - before.TotalAlloc; !strings.Contains(fmt.Sprint(err), want) || used > 10*size {
			t.Errorf("%v, after %d MiB; want %s", err, used>>20, want)
		}
	}
	expect(t, deposits(market(t, ""), "<Ntfctn>"+strings.Repeat("<Ntry/>", 200_000)), "error f: it has more than 100,000 entries")
}

func mt(kind, fields string) string {
	return "{1:F01LUMXAM20AXXX0000000000}{2:O" + kind + "1200261221BANKAM20AXXX00000000002612211200N}{4:\r\n" +
		strings.ReplaceAll(fields, "|", "\r\n") + "\r\n-}{5:{CHK:123456789ABC}}"
}

func TestMT910(t *testing.T) {
	const start = ":20:C1|:21:X|:25:900000000002|:32A:261221USD70000,5|"
	bare := strings.NewReplacer("|", "\n").Replace
	for data, want := range map[string][]string{
		mt("910", start+":52A:BETXAM20XXX"):                                           {"BETA 70000.50 USD C1."},
		mt("910", start+":50K:/900020000002|BETA|:52A:ALFXAM20"):                      {"BETA 70000.50 USD C1."},
		mt("910", start+":50K:/123|A CUSTOMER|:52A:BETXAM20"):                         {`! C1: 70,000.50 USD from "A CUSTOMER 123": it matches no member`},
		mt("910", start+":52D:BETA"):                                                  {`! C1: 70,000.50 USD from "BETA": it matches no member`},
		mt("910", start+":52A:BETXAM20|:72:/RETN/59|/AC04/"):                          {"! C1: it is a payment that came back"},
		mt("910", start+":52A:BETXAM20|:72:RETURN OF|//P20261221-000002"):             {"! C1: 70,000.50 USD: it speaks of the payment P20261221-000002"},
		mt("910", strings.Replace(start, "0002", "0002USD", 1)+":50A:BETXAM20"):       {"BETA 70000.50"},
		mt("900", start+":52A:BETXAM20"):                                              {"- C1: it is a debit"},
		mt("910", start+":52A:BETXAM20") + mt("910", start+":52A:X"):                  {"BETA 70000.50", "! C1"},
		bare(start + ":50A:BETXAM20"):                                                 {"BETA 70000.50 USD C1."},
		bare(start + ":52A:BETXAM20"):                                                 {"! C1: 70,000.50 USD: with no header it could be a debit"},
		mt("910", strings.Replace(start, "261221", "261222", 1)+":50A:BETXAM20"):      {"! C1: 70,000.50 USD for BETA is held back"},
		mt("910", strings.Replace(start, ":25:9", ":25:5", 1)+":50A:BETXAM20"):        {"! C1: the account 500000000002 is not"},
		mt("910", strings.Replace(start, ":25:", ":25:BANKAM20/", 1)+":50A:BETXAM20"): {"BETA 70000.50"},
		mt("910", strings.Replace(start, ",5", ",555", 1)):                            {`error f: line 5, field 32A: "70000.555": too many decimals`},
		mt("910", start+":32A:261221USD1,"):                                           {"error f: line 6, field 32A: the message has this field twice"},
		mt("103", start):                                                              {"error f: line 2: this message is not an MT900, MT910"},
		"{2:O910}{4:\n" + bare(start+":50K:/9000200"):                                 {"error f: its last message is cut short"},
	} {
		expect(t, deposits(listedMarket(t), data), want...)
	}
}

func payments(t *testing.T, data string) []string {
	payment := func(n int, state settlement.State) settlement.Payment {
		return settlement.Payment{Reference: settlement.Reference(fmt.Sprint("P20261221-00000", n)), Currency: "AMD", Amount: 500, State: state}
	}
	outcomes, omitted, err := bankfile.Payments("f", []byte(data), listedMarket(t).Bank, bankfile.Debts{
		Owed:   []settlement.Payment{payment(1, settlement.Issued), payment(2, settlement.Failed), {Reference: "P20261221-000006", Replaces: "P20261221-000005"}},
		ByUETR: map[string]settlement.Reference{"u1": "P20261221-000001"},
		Voided: []settlement.Payment{payment(3, settlement.Issued), payment(4, settlement.Failed)},
	}, today)
	return listing(outcomes, omitted, err, func(o bankfile.Outcome) string { return fmt.Sprint(o.Reference[15:], " ", o.State, " ", o.Note) })
}

func TestRejections(t *testing.T) {
	status := func(n int, code, more string) string {
		return fmt.Sprintf("<TxInfAndSts><OrgnlEndToEndId>P20261221-00000%d</OrgnlEndToEndId><TxSts>%s</TxSts>%s</TxInfAndSts>", n, code, more)
	}
	why := func(code string) string { return "<StsRsnInf><Rsn><Cd>" + code + "</Cd></Rsn></StsRsnInf>" }
	const first, group = "P20261221-000001: ", "<OrgnlGrpInfAndSts><OrgnlMsgId>P20261221-000001</OrgnlMsgId><GrpSts>RJCT</GrpSts></OrgnlGrpInfAndSts>"
	for body, want := range map[string][]string{
		status(1, "RJCT", why("AC04")): {"1 failed rejected: AC04"},
		group:                          {"1 failed rejected"},
		group + status(1, "", ""):      {"1 failed rejected"},
		"<TxInfAndSts><OrgnlUETR>U1</OrgnlUETR><TxSts>RJCT</TxSts></TxInfAndSts>": {"1 failed rejected"},
		status(1, "ACSC", ""):                         {"- " + first + "its status is ACSC"},
		status(1, "RJCT", why("AM05")):                {"! " + first + "it was rejected as a duplicate"},
		status(1, "RJCT", "") + status(1, "ACSC", ""): {"! " + first + "the file says both", "- " + first},
		status(1, "RJCT", `<OrgnlTxRef><IntrBkSttlmAmt Ccy="AMD">6</IntrBkSttlmAmt></OrgnlTxRef>`): {"! " + first + "the bank has 6 AMD"},
		status(2, "RJCT", "") + status(3, "RJCT", "") + status(9, "RJCT", ""):                      {"- P20261221-000002", "- P20261221-000003", "! P20261221-000009"},
		"": {"error f: this pacs.002 gives no status"},
	} {
		expect(t, payments(t, "<Document><FIToFIPmtStsRpt>"+body+"</FIToFIPmtStsRpt></Document>"), want...)
	}
}

func TestPaymentsInMTMessages(t *testing.T) {
	debit := func(n int, account string) string {
		return mt("900", fmt.Sprintf(":20:D%d|:21:P20261221-00000%[1]d|:25:%s|:32A:261221AMD5,", n, account))
	}
	expect(t, payments(t, debit(1, "900000000001")+debit(3, "900000000001")+debit(4, "900000000001")),
		"1 confirmed booked as D1", "3 confirmed", "! P20261221-000004: 5.00 AMD left the account, and the payment failed and was voided")
	expect(t, payments(t, debit(1, "555")), "! P20261221-000001: the account 555 is not")
	expect(t, payments(t, debit(5, "900000000001")), "! P20261221-000005: 5.00 AMD left the account, and the payment was issued again as P20261221-000006")
	expect(t, payments(t, strings.Replace(debit(1, "900000000001"), ":261221", ":261228", 1)), "! P20261221-000001: 5.00 AMD leaves on 2026-12-28")
	back := mt("910", ":20:C|:21:X|:25:900000000001|:32A:261221AMD5,|:72:FOR P20261221-000001")
	expect(t, payments(t, back), "! C: 5.00 AMD: only its text speaks of P20261221-000001")
}

func FuzzMessages(f *testing.F) {
	f.Add(load(f, "testdata/again-in-a-batch.xml"))
	f.Add(mt("910", ":20:C1|:21:X|:25:900000000002|:32A:261221USD7,5|:50K:/900020000002"))
	f.Add(mt("940", ":20:S|:25:900000000002|:28C:1/2|:60M:C261221USD0,|:61:2612211221RC5,NTRFX//Y|:62F:D261221USD5,"))
	m := listedMarket(f)
	f.Fuzz(func(t *testing.T, data string) {
		_, badDeposits := bankfile.Deposits("f", []byte(data), m, bankfile.Debts{}, today)
		_, _, badPayments := bankfile.Payments("f", []byte(data), m.Bank, bankfile.Debts{}, today)
		given := bankfile.Statements{Market: m}
		for _, err := range []error{badDeposits, badPayments, given.Read("f", []byte(data))} {
			if err != nil && !strings.HasPrefix(err.Error(), "f: ") {
				t.Error(err)
			}
		}
		all, _ := given.ByCurrency()
		for c, s := range all {
			s.Match(c, nil)
		}
	})
}
