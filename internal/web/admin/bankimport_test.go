package admin_test

import (
	"archive/zip"
	"bytes"
	"encoding/json"
	"fmt"
	"io/fs"
	"net/url"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/web/admin"
	"github.com/luma-fx/luma/internal/web/banking"
)

const depositSheet = "member,currency,amount,reference\nALPHA,AMD,1500000.50,B1\nBETA,USD,200,B2\n"

var _ = alsoVisit(
	visit{route: "POST imports/{kind}", request: "POST imports/deposits?dry_run=true", body: depositSheet, allowed: "operator"},
	visit{route: "POST reconciliation", body: `{"balances":{"AMD":"0"}}`, allowed: overseers},
	visit{route: "POST payments/mark", request: "POST payments/mark?dry_run=true", body: `{"verb":"fail","payments":["P20261221-000005"]}`, allowed: "operator"},
	visit{route: "POST payments/export/zip", allowed: "operator"},
	visit{route: "GET members/list", allowed: insiders},
	visit{route: "GET members/names", allowed: insiders},
	visit{route: "GET clearing/payments", allowed: insiders},
	visit{route: "GET clearing/obligations", allowed: insiders},
	visit{route: "GET clearing/totals", allowed: overseers},
)

func bodyAs[T any](a answer) (v T) {
	a.t.Helper()
	assert.OK(a.t, json.Unmarshal([]byte(a.is(200).body), &v))
	return v
}

// previewOf returns a file's verdicts in brief, and the request that imports it.
func (x *exchange) previewOf(path, file string) (verdicts, request string) {
	x.t.Helper()
	preview := bodyAs[admin.Imported](x.ask("POST dry-run/imports/"+path, file, x.as("operator")))
	var lines []string
	for _, l := range preview.Lines {
		lines = append(lines, fmt.Sprintf("%s %s %s", l.Place, l.Verdict, l.Amount))
	}
	return strings.Join(lines, "; "), "POST imports/" + path + "&previewed=" + preview.Previewed
}

func (x *exchange) hasFree(member, currency, amount string) {
	x.t.Helper()
	x.ask("GET members?member="+member, "", x.as("operator")).is(200, fmt.Sprintf(`"currency":%q,"free":%q`, currency, amount))
}

func TestImportIsWhatWasPreviewedOnce(t *testing.T) {
	x := start(t)
	x.do("open date=2026-12-21")
	operator, key := x.as("operator"), with(admin.KeyHeader, "one")
	verdicts, request := x.previewOf("deposits?name=a.csv", depositSheet)
	assert.Equal(t, "verdicts", verdicts, "row 2 credit 1500000.50; row 3 credit 200.00")
	x.ask("POST imports/deposits?name=a.csv", depositSheet, operator).is(400, "dry run first")
	x.ask(request, strings.Replace(depositSheet, "200", "2000", 1), operator).is(409, "since the preview")
	x.hasFree("ALPHA", "AMD", "0.00")

	x.ask(request, depositSheet, operator, key).is(200, `"amount":"1500000.50"`).lacks("repeated")
	x.ask(request, depositSheet, operator, key).is(200, `"amount":"1500000.50"`, `"repeated":true`)
	x.ask(request, depositSheet, operator).is(409, "since the preview")
	x.hasFree("ALPHA", "AMD", "1500000.50")
	x.ask("POST dry-run/imports/deposits", depositSheet, operator).is(200, "credited-before").lacks("previewed")

	more := depositSheet + "BETA,USD,7,B3\nBETA,USD,8,B4\n"
	_, request = x.previewOf("deposits?name=b.csv", more)
	x.do("deposit member=BETA currency=USD amount=7 reference=B3")
	x.ask(request, more, operator).is(409, "since the preview")
	x.hasFree("BETA", "USD", "207.00")
}

func TestImportHoldsBackWhatIsInDoubt(t *testing.T) {
	x := start(t)
	x.do("open date=2026-12-21\ndeposit member=BETA currency=USD amount=5 reference=B2")
	operator := x.as("operator")
	x.ask("POST dry-run/imports/deposits", depositSheet, operator).is(200, "duplicate_reference", `"place":"row 3","verdict":"held-back"`).lacks("previewed")
	verdicts, request := x.previewOf("deposits?accept="+url.QueryEscape(`["row 3"]`), depositSheet)
	assert.Equal(t, "verdicts", verdicts, "row 2 credit 1500000.50; row 3 credit 200.00")
	x.ask(request, depositSheet, operator).is(200)
	x.hasFree("BETA", "USD", "205.00")

	x.ask("POST dry-run/imports/deposits?name=a.csv", depositSheet+"BETA,USD,ten,B9\n", operator).is(400, "a.csv: row 4", `"field":"file"`)
	x.ask("POST dry-run/imports/deposits?accept=row", depositSheet, operator).is(400, `"field":"accept"`)
	x.ask("POST dry-run/imports/payments", depositSheet, operator).is(400, "not a camt")
	x.ask("POST dry-run/imports/orders", depositSheet, operator).is(404)
}

func TestImportWaitsOnceForASecondOperator(t *testing.T) {
	x := start(t)
	operator, key := x.as("operator"), with(admin.KeyHeader, "one")
	x.ask("POST logins/second", `{"role":"operator","password":"`+secret+`"}`, operator).is(200)
	x.do("open date=2026-12-21\napprovals on")
	_, request := x.previewOf("deposits?name=a.csv", depositSheet)
	id := bodyAs[admin.Outcome](x.ask(request, depositSheet, operator, key)).Approval
	x.ask(request, depositSheet, operator, key).is(200, id, `"repeated":true`)
	x.ask("GET approvals", "", operator).is(200, `"about":{"verb":"import-deposits","values":{},"file":"a.csv"}`)
	x.ask("POST approvals/"+id+"/approve", "", x.as("second")).is(200, "deposited")
	x.ask(request, depositSheet, operator, key).is(200, "deposited", `"repeated":true`)
	x.hasFree("BETA", "USD", "200.00")
}

func TestImportOfAMarketFilesSection(t *testing.T) {
	x := start(t)
	changed := strings.Replace(market, "allowed_misses = 1", "allowed_misses = 4", 1)
	_, request := x.previewOf("programme?name=m.toml", changed)
	x.ask(request, changed, x.as("operator")).is(200, "programme-set")
	x.ask("GET programmes", "", x.as("operator")).is(200, `"allowed_misses":4`)
	x.ask("POST dry-run/imports/schedule?name=m.toml", market, x.as("operator")).is(400, "m.toml has no section schedule")
}

func TestImportOfPaymentsAndPrices(t *testing.T) {
	x := start(t)
	x.do(settledDay + "open date=2026-12-22")
	operator := x.as("operator")
	const rejection = `<Document xmlns="urn:iso:std:iso:20022:tech:xsd:pacs.002.001.10"><FIToFIPmtStsRpt>
<TxInfAndSts><OrgnlEndToEndId>P20261221-000001</OrgnlEndToEndId><TxSts>RJCT</TxSts></TxInfAndSts></FIToFIPmtStsRpt></Document>`
	verdicts, request := x.previewOf("payments?name=status.xml", rejection)
	assert.Equal(t, "verdicts", verdicts, "status 1 failed 9600000.00")
	x.ask("GET clearing/payments?state=failed", "", operator).is(200, `"total":0`)
	x.ask(request, rejection, operator).is(200, "payment-failed")
	x.ask("GET clearing/payments?state=failed", "", operator).is(200, "P20261221-000001", `"total":1`)
	x.ask("POST dry-run/imports/payments", rejection, operator).is(200, "left-out").lacks("previewed")

	const rates = `<ExchangeRatesByDateResult xmlns="http://www.cba.am/"><CurrentDate>2026-12-22T00:00:00</CurrentDate>
<Rates><ExchangeRate><ISO>USD</ISO><Amount>1</Amount><Rate>387.5000</Rate></ExchangeRate></Rates></ExchangeRatesByDateResult>`
	x.ask("POST dry-run/imports/prices", rates, operator).is(200, `"verdict":"price"`, `"previous":"400.00","price":"387.50"`)
	_, request = x.previewOf("prices?name=rates.xml", rates)
	x.ask(request, strings.Replace(rates, "387", "378", 1), operator).is(409, "since the preview")
	x.ask(request, rates, operator).is(200)
	x.ask("GET market", "", operator).is(200, `"reference_price":"387.50"`)
}

// The console previews all the files that were picked before it imports any.
func TestImportOfSeveralFiles(t *testing.T) {
	x := start(t)
	x.do("open date=2026-12-21")
	const heading = "member,currency,amount,reference\n"
	const apart, overlapping = heading + "BETA,USD,30,B3\n", heading + "BETA,USD,200,B2\nBETA,USD,4,B4\n"
	_, first := x.previewOf("deposits?name=a.csv", depositSheet)
	_, second := x.previewOf("deposits?name=b.csv", apart)
	_, third := x.previewOf("deposits?name=c.csv", overlapping)
	operator, key := x.as("operator"), with(admin.KeyHeader, "one")
	x.ask(first, depositSheet, operator, key).is(200)
	x.ask(second, apart, operator, key).is(200).lacks("repeated")
	x.ask(third, overlapping, operator, key).is(409, "since the preview")
	verdicts, third := x.previewOf("deposits?name=c.csv", overlapping)
	assert.Equal(t, "verdicts", verdicts, "row 2 credited-before 200.00; row 3 credit 4.00")
	x.ask(third, overlapping, operator, key).is(200)
	x.hasFree("BETA", "USD", "234.00")
}

func TestReconciliation(t *testing.T) {
	x := start(t)
	x.do("open date=2026-12-21" + tradedDay)
	body, err := json.Marshal(admin.ReconcileRequest{Files: []banking.File{{Name: "bank.csv", Data: []byte("currency,balance\nUSD,9999.50\n")}}})
	assert.OK(t, err)
	auditor := x.as("auditor")
	x.ask("POST reconciliation", string(body), auditor).is(200, `"difference":"-0.50"`, "not compared", "differs by -0.50 USD")
	x.ask("POST reconciliation", `{"balances":{"AMD":"10000000","USD":"10000"}}`, auditor).is(200, "agrees").lacks("faults")
	x.ask("POST reconciliation", `{"balances":{"USD":"ten"}}`, auditor).is(400, `"field":"USD"`)
	x.ask("POST reconciliation", `{"balances":{"EUR":"1"}}`, auditor).is(400, "EUR is not a currency of this market")
	x.ask("POST reconciliation", `{"files":[{"name":"x.xml","data":"PGE+"}]}`, auditor).is(400, "x.xml", `"field":"files"`)
}

func TestSeveralPaymentsAtOnce(t *testing.T) {
	x := start(t)
	x.do(settledDay)
	operator := x.as("operator")
	mark := func(verb string, payments ...string) answer {
		return x.ask("POST payments/mark", fmt.Sprintf(`{"verb":%q,"payments":["%s"]}`, verb, strings.Join(payments, `","`)), operator)
	}
	const first, second = "P20261221-000001", "P20261221-000002"
	mark("confirm", first, "P20261221-000099").is(200, "unknown_payment")
	mark("pay", first).is(400, `"field":"verb"`)
	x.ask("GET clearing/payments?sort=-amount&limit=1", "", operator).is(200, `"amount":"9600000.00"`, `"total":4`)
	mark("fail", first, second).is(200).lacks("rejected")
	x.ask("GET clearing/payments?state=failed", "", operator).is(200, `"total":2`)
	mark("reissue", first, second).is(200, `"replaces":"`+first, `"replaces":"`+second)

	export := bodyAs[admin.ZippedExport](x.ask("POST payments/export/zip", "", operator))
	archive, err := zip.NewReader(bytes.NewReader(export.Zip), int64(len(export.Zip)))
	assert.OK(t, err)
	owed := bodyAs[admin.Clearing](x.ask("GET clearing", "", operator)).Payments
	assert.Equal(t, "payments", len(owed), 4)
	for _, p := range owed {
		order, err := fs.ReadFile(archive, fmt.Sprintf("payment-%s-%s.pacs009.xml", p.Member, p.Reference))
		assert.OK(t, err)
		assert.Equal(t, "its order has its amount, and is on record", bytes.Contains(order, []byte(p.Amount)) && p.Exported, true)
	}
	x.ask("POST dry-run/payments/export/zip", "", operator).is(200, `"duplicate":true`).lacks(`"zip"`)
}

func TestListsShowAMemberOnlyItself(t *testing.T) {
	x := start(t)
	x.do(settledDay + "open date=2026-12-22" + tradedDay)
	for _, path := range []string{"members/list", "members/names", "clearing/payments", "clearing/obligations"} {
		x.ask("GET "+path, "", x.as("auditor")).is(200, "ALPHA", "BETA")
		x.ask("GET "+path, "", x.as("member")).is(200, "ALPHA").lacks("BETA")
	}
	x.ask("GET members/list?sort=-USD&limit=1", "", x.as("auditor")).is(200, `"rows":[{"id":"BETA"`, `"total":2`)
	x.ask("GET members/list?q=beta", "", x.as("member")).is(200, `"total":0`)
}

func TestDryRunNamesTheFieldAndTheFigures(t *testing.T) {
	x := start(t)
	x.do("open date=2026-12-21" + tradedDay + "change-member member=ALPHA name=\"Alpha Bank\"")
	try := func(text string) answer { return x.ask("POST dry-run/commands", line(text), x.as("operator")) }
	try("deposit member=ALPHA currency=AMD amount=ten").is(400, `"field":"amount"`)
	try("deposit member=ALPHA amount=10").is(400, `"field":"currency"`)
	try("deposit member=NOBODY currency=AMD amount=10").is(200, "unknown_member", `"field":"member"`)
	try("withdraw member=ALPHA currency=USD amount=99999").is(200, "funds", `"field":"amount"`)
	try("admit member=НОВЫЙ").is(200, "not_allowed", `"field":"member"`)
	try("admit member=NEW bic=XX").is(200, "not_allowed", `"field":"bic"`)
	try("admit member=ALPHA").is(200, "duplicate_id", `"field":"member"`)
	try("add-trader member=ALPHA trader=ALPHA").is(200, "duplicate_id", `"field":"trader"`)
	try("settle").is(200, "rejected").lacks(`"field"`)
	try("deposit member=alpha currency=amd amount=50 000 000 000 000").is(200,
		`"about":{"verb":"deposit","values":{"amount":"50000000000000","currency":"AMD","member":"ALPHA"},"name":"Alpha Bank"}`,
		`"case":"own","figures":{"amount":"50000000000000.00","currency":"AMD","member":"ALPHA","times":"5000000","usual":"10000000.00"}`)
}
