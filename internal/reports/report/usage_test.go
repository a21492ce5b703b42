package report

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/needtest"
	"github.com/luma-fx/luma/session"
	"github.com/luma-fx/luma/settlement"
)

// routedOrder returns an order for which the standing data lacks nothing.
func routedOrder(c session.Currency) PaymentOrder {
	return PaymentOrder{
		Payment: settlement.Payment{
			Date: 2026_12_21, Member: "ALPHA", Currency: c, Amount: 1_400_000, Purpose: settlement.Withdrawal, Reference: "P20261221-000003",
		},
		IssuedAt: session.Zone{}.At(2026_12_21, 11*60*60), Edition: edition.Second,
		Payee: session.Member{ID: "ALPHA", Name: "«Ալֆա օրինակ բանկ» ՓԲԸ", Bank: session.BankDetails{
			BIC: "ALFXAM20", Banks: session.Routes{{Currency: "USD", Via: "CORRDEFF"}},
			Accounts: []session.BankAccount{{Currency: "AMD", Number: "900010000001"}, {Currency: "USD", Number: "de89 3704 0044 0532 0130 00"}},
		}},
		Market: &session.Market{Name: "Биржа", Bank: session.BankDetails{
			BIC: "LUMXAM20", Accounts: []session.BankAccount{{Currency: "AMD", Number: "900000000001"}, {Currency: "USD", Number: "900000000002"}},
			Banks: session.Routes{{Currency: "USD", Via: "NOSTUS33"}}, Clearing: session.Routes{{Currency: "AMD", Via: "XYZ"}},
		}},
	}
}

// leaves returns a message's values, each after its path below the root.
func leaves(t *testing.T, data []byte) (all []string) {
	var path []string
	for in := xml.NewDecoder(bytes.NewReader(data)); ; {
		token, err := in.Token()
		if errors.Is(err, io.EOF) {
			return all
		}
		assert.OK(t, err)
		switch token := token.(type) {
		case xml.StartElement:
			path = append(path, token.Name.Local)
		case xml.EndElement:
			path = path[:len(path)-1]
		case xml.CharData:
			if value := strings.TrimSpace(string(token)); value != "" {
				all = append(all, strings.Join(path[1:], "/")+"="+value)
			}
		}
	}
}

var routeCases = map[string]struct {
	currency           session.Currency
	change             func(*PaymentOrder)
	has, lacks, gapped []string
}{
	"dollars go through the exchange's bank": {currency: "USD", has: []string{
		"SttlmMtd=INDA", "SttlmAcct/Id/Othr/Id=900000000002", "InstgAgt/FinInstnId/BICFI=LUMXAM20", "InstdAgt/FinInstnId/BICFI=NOSTUS33",
		"CdtrAgt/FinInstnId/BICFI=CORRDEFF", "Cdtr/FinInstnId/BICFI=ALFXAM20", "CdtrAcct/Id/IBAN=DE89370400440532013000",
		"Fr/FIId/FinInstnId/BICFI=LUMXAM20", "To/FIId/FinInstnId/BICFI=NOSTUS33", "BizMsgIdr=P20261221-000003",
		"MsgDefIdr=pacs.009.001.08", "BizSvc=swift.cbprplus.04", "CreDt=2026-12-21T11:00:00.000+00:00",
	}, lacks: []string{"ClrSys", "/Nm=", "FinInstnId/Othr", "PssblDplct"}},
	"drams go through the clearing system": {currency: "AMD", has: []string{
		"SttlmMtd=CLRG", "ClrSys/Cd=XYZ", "InstdAgt/FinInstnId/BICFI=ALFXAM20", "CdtrAcct/Id/Othr/Id=900010000001",
	}, lacks: []string{"SttlmAcct", "CdtrAgt", "BizSvc"}},
	"a payee without a BIC has a name and an address": {currency: "USD", change: func(o *PaymentOrder) {
		o.Payee.Bank.BIC, o.Payee.Bank.Postal = "", session.Postal{Street: "Աբովյան 1", Town: "Երևան", Country: "AM"}
	}, has: []string{`Cdtr/FinInstnId/Nm="Alfa orinak bank" PBY`, "StrtNm=Abovyan 1", "TwnNm=Yerevan", "Ctry=AM"}},
	"a Latin name is preferred": {currency: "USD", change: func(o *PaymentOrder) {
		o.Payee.Bank.BIC, o.Payee.Bank.Postal = "", session.Postal{LatinName: "Alpha CJSC", Town: "Yerevan", Country: "AM"}
	}, has: []string{"Cdtr/FinInstnId/Nm=Alpha CJSC"}},
	"a duplicate": {currency: "USD", change: func(o *PaymentOrder) { o.Duplicate = true }, has: []string{"PssblDplct=true"}},
	"the millionth payment": {
		currency: "USD", change: func(o *PaymentOrder) { o.Payment.Reference = "P20261221-1000000" },
		has: []string{"InstrId=20261221-1000000", "EndToEndId=P20261221-1000000"},
	},
	"a payment issued again is not dated in the past": {currency: "USD", change: func(o *PaymentOrder) {
		o.Payment.Replaces, o.IssuedAt = "P20261221-000001", session.Zone{}.At(2026_12_22, 9*60*60)
	}, has: []string{"IntrBkSttlmDt=2026-12-22"}},
	"no banks are named": {
		currency: "USD", change: func(o *PaymentOrder) { o.Market.Bank.Banks, o.Payee.Bank.Banks = nil, nil },
		has: []string{"SttlmMtd=INDA"}, gapped: []string{"the exchange names no bank for its USD", "ALPHA names no bank for its USD"},
	},
	"no system is named": {
		currency: "AMD", change: func(o *PaymentOrder) { o.Market.Bank.Clearing = nil },
		has: []string{"ClrSys/Prtry=RTGS"}, gapped: []string{"no clearing system for AMD"},
	},
	"an IBAN is mistyped": {
		currency: "USD", change: func(o *PaymentOrder) { o.Payee.Bank.Accounts[1].Number = "DE89370400440532013001" },
		lacks: []string{"IBAN"}, gapped: []string{"check digits are wrong"},
	},
	"nothing is known": {currency: "EUR", change: func(o *PaymentOrder) {
		o.Market.Bank, o.Payee = session.BankDetails{}, session.Member{ID: "A--B", Name: "銀行"}
	}, has: []string{"InstgAgt/FinInstnId/Nm=Birzha"}, gapped: []string{
		"exchange has no BIC", "exchange has no EUR account", "names no bank", "A--B has no EUR account", "no address", "Latin", "names no bank",
	}},
}

func TestOrdersFollowTheUsageRules(t *testing.T) {
	for name, c := range routeCases {
		t.Run(name, func(t *testing.T) {
			o := routedOrder(c.currency)
			if c.change != nil {
				c.change(&o)
			}
			files, gaps := o.Files(), o.Gaps()
			got := strings.Join(append(leaves(t, files[0].Data), leaves(t, files[1].Data)...), "\n")
			contains(t, got, c.has...)
			for _, part := range c.lacks {
				if strings.Contains(got, part) {
					t.Errorf("%s is in\n%s", part, got)
				}
			}
			if !slices.EqualFunc(gaps, c.gapped, strings.Contains) || bytes.Count(files[0].Data, []byte("CHECK")) != len(gaps) {
				t.Errorf("the gaps are %q, want %q, and each in\n%s", gaps, c.gapped, files[0].Data)
			}
			lint := exec.CommandContext(t.Context(), needtest.Program(t, "xmllint"),
				"--noout", "--nonet", "--schema", needtest.Reference(t, "iso20022/pacs.009.001.08.xsd"), "-")
			lint.Stdin = bytes.NewReader(files[0].Data)
			if out, err := lint.CombinedOutput(); err != nil {
				t.Errorf("%v\n%s", err, out)
			}
		})
	}
}

func TestAnOrderKeepsItsTrackingNumber(t *testing.T) {
	first, again := routedOrder("USD"), routedOrder("USD")
	again.Duplicate, again.Market.Name, again.Market.Zone = true, "Another", session.ZoneOf(time.FixedZone("", 4*60*60))
	if first.uetr() != again.uetr() {
		t.Errorf("%s became %s", first.uetr(), again.uetr())
	}
	if want := "payment-ALPHA-P20261221-000003-DUPLICATE.pacs009.xml"; again.Name() != want {
		t.Errorf("the name is %s, want %s", again.Name(), want)
	}
}

func TestMessagesAreInASCII(t *testing.T) {
	w := scriptedDay(t, 1)
	for _, f := range w.Files {
		if strings.HasSuffix(f.Name, ".xml") && strings.ContainsFunc(w.read(f.Name), func(r rune) bool { return r > '~' }) {
			t.Errorf("%s is not:\n%s", f.Name, w.read(f.Name))
		}
	}
	contains(t, strings.Join(w.Gaps, "\n"), "the exchange has no BIC", "BETA has no AMD account")
}

func TestLatin(t *testing.T) {
	for text, want := range map[string]string{
		"Հայաստանի ֆոնդային բորսա": "Hayastani fondayin borsa", "Շուշի ՇՈՒԿԱ": "Shushi SHUKA", "Ոսկե ուղի": "Voske ughi",
		"ООО «Щит и Жук» №1": `OOO "Shchit i Zhuk" No1`, "Société Générale": "Societe Generale", "a\x00銀": "a..",
	} {
		if got := latin(text); got != want {
			t.Errorf("%q is %q, want %q", text, got, want)
		}
	}
}
