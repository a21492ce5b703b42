package report

import (
	"encoding/xml"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/needtest"
	"github.com/luma-fx/luma/internal/tests/reporttest"
)

func TestMessagesValidate(t *testing.T) {
	xmllint := needtest.Program(t, "xmllint")
	longTexts := strings.NewReplacer("Նոր անդամ", strings.Repeat("Ա", 141), "@bank-1", `"\x00`+strings.Repeat("r", 600)+`"`)
	for _, journal := range reporttest.Journals(t, longTexts.Replace(reporttest.Script)) {
		dir := write(t, journal).dir
		for pattern, schema := range map[string]string{"*.camt053.xml": "camt.053.001.08", "*.pacs009.xml": "pacs.009.001.08"} {
			files, _ := filepath.Glob(filepath.Join(dir, pattern))
			args := append([]string{"--noout", "--nonet", "--schema", needtest.Reference(t, "iso20022/"+schema+".xsd")}, files...)
			if out, err := exec.CommandContext(t.Context(), xmllint, args...).CombinedOutput(); err != nil || len(files) == 0 {
				t.Errorf("%d files of %s: %v\n%s", len(files), schema, err, out)
			}
		}
	}
}

func TestAccountStatement(t *testing.T) {
	var got struct {
		Stmt struct {
			ID      string   `xml:"Id"`
			Owner   string   `xml:"Acct>Ownr>Nm"`
			Account string   `xml:"Acct>Id>Othr>Id"`
			Balance []string `xml:"Bal>Amt"`
			Entries []struct {
				Amt, CdtDbtInd string
				Kind           string `xml:"BkTxCd>Prtry>Cd"`
				Reference      string `xml:"NtryDtls>TxDtls>Refs>EndToEndId"`
				Text           string `xml:"AddtlNtryInf"`
			} `xml:"Ntry"`
		} `xml:"BkToCstmrStmt>Stmt"`
	}
	assert.OK(t, xml.Unmarshal([]byte(scriptedDay(t, 1).read("statement-ALPHA-AMD.camt053.xml")), &got))
	lines := append([]string{got.Stmt.ID, got.Stmt.Owner, got.Stmt.Account}, got.Stmt.Balance...)
	for _, e := range got.Stmt.Entries {
		lines = append(lines, strings.Join([]string{e.Kind, e.CdtDbtInd, e.Amt, e.Reference + e.Text}, " "))
	}
	if want := []string{
		"S20261221-AMD-ALPHA", `"Alfa orinak bank" PBY`, "ALPHA", "0.00", "0.00",
		"deposit CRDT 20000000.00 @bank-1", "transfer DBIT 1000000.00 bonds", "net-obligation DBIT 5605290.00 ",
		"settlement DBIT 13394710.00 P20261221-000002",
	}; !slices.Equal(lines, want) {
		t.Errorf("the statement has %q, want %q", lines, want)
	}
}

func TestPaymentOrder(t *testing.T) {
	type order struct {
		Reference string `xml:"FICdtTrf>CdtTrfTxInf>PmtId>EndToEndId"`
		Amount    string `xml:"FICdtTrf>CdtTrfTxInf>IntrBkSttlmAmt"`
		Date      string `xml:"FICdtTrf>CdtTrfTxInf>IntrBkSttlmDt"`
		Payer     string `xml:"FICdtTrf>CdtTrfTxInf>Dbtr>FinInstnId>Nm"`
		BIC       string `xml:"FICdtTrf>CdtTrfTxInf>Cdtr>FinInstnId>BICFI"`
		Account   string `xml:"FICdtTrf>CdtTrfTxInf>CdtrAcct>Id>Othr>Id"`
	}
	var got order
	assert.OK(t, xml.Unmarshal([]byte(scriptedDay(t, 1).read("payment-ALPHA-P20261221-000003.pacs009.xml")), &got))
	if want := (order{"P20261221-000003", "14000.00", "2026-12-21", `Exchange <&> "Test"`, "ALFXAM20", "900010000002"}); got != want {
		t.Errorf("the order is %+v, want %+v", got, want)
	}
}
