package bankfile_test

import (
	"cmp"
	"fmt"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/files/bankfile"
	"github.com/luma-fx/luma/internal/records/credits"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/session"
)

func statementIn(t *testing.T, files ...string) (*bankfile.Statement, []string, error) {
	given := bankfile.Statements{Market: listedMarket(t)}
	for _, data := range files {
		if err := given.Read("f", []byte(data)); err != nil {
			return nil, nil, err
		}
	}
	all, err := given.ByCurrency()
	return cmp.Or(all["AMD"], new(bankfile.Statement)), given.Notes, err
}

func TestBalances(t *testing.T) {
	stmt := func(account, more string) string {
		return "<Stmt><Id>S</Id><Acct><Id><Othr><Id>" + account + "</Id></Othr></Id></Acct>" + more + "</Stmt>"
	}
	balance := func(kind, amount, direction string) string {
		return fmt.Sprintf(`<Bal><Tp><CdOrPrtry><Cd>%s</Cd></CdOrPrtry></Tp><Amt Ccy="AMD">%s</Amt><CdtDbtInd>%s</CdtDbtInd><Dt><Dt>2026-12-21</Dt></Dt></Bal>`,
			kind, amount, direction)
	}
	page := func(n int, last bool) string {
		return fmt.Sprintf("<StmtPgntn><PgNb>%d</PgNb><LastPgInd>%t</LastPgInd></StmtPgntn>", n, last)
	}
	const ours, start = "900000000001", ":20:S|:25:900000000001|"
	closing := balance("CLBD", "2.5", "CRDT")
	first := mt("950", start+":28C:7/1|:60F:C261218AMD1,|:61:261221C4,NTRFNONREF//A|:62M:C261221AMD5,")
	second := mt("950", start+":28C:7/2|:60M:C261221AMD5,|:61:2612211221DD7,5S202X|:62F:D261221AMD2,5")
	for _, c := range []struct{ files, want string }{
		{"Currency;Balance\namd;1 000,50\nUSD;0", "100050 0000-00-00 "},
		{"Currency;Balance;Date;D/C\nAMD;7;21.12.2026;D\nAMD;1;18.12.2026;C", "-700 2026-12-21 "},
		{"currency;balance;account\nAMD;1;555\nAMD;2;" + ours, "200 0000-00-00 f: passed over: the account 555"},
		{"currency,balance\nUSD,1\nUSD,2", "f: row 3, column A (currency): there are two balances in USD"},
		{load(t, "testdata/two-days.xml"), "0 2026-12-21 "},
		{load(t, "testdata/old-statement.xml"), "0 2025-03-03 "},
		{stmt(ours, balance("OPBD", "1", "CRDT")+closing), "250 2026-12-21 "},
		{stmt(ours, balance("CLBD", "2.5", "DBIT")), "-250 2026-12-21 "},
		{stmt(ours, balance("CLAV", "2.5", "CRDT")), "f: statement 1: it has no closing booked balance"},
		{stmt("555", balance("CLBD", "9", "CRDT")) + stmt(ours, closing), "250 2026-12-21 f: passed over: the account 555 is not"},
		{stmt(ours, balance("CLBD", "9", "CRDT")) + stmt(ours, closing), "there are two balances in AMD: both of 2026-12-21"},
		{stmt(ours, page(1, false)+closing), "250 2026-12-21 page 2 of the statement is missing"},
		{stmt(ours, page(2, true)+closing), "250 2026-12-21 page 1 of the statement is missing"},
		{stmt(ours, page(2, true)+closing) + "\f" + stmt(ours, page(1, false)), "250 2026-12-21 "},
		{stmt(ours, balance("OPBD", "1", "CRDT")+closing+entry("r", "CRDT", "1")), "250 2026-12-21 the entries of 2026-12-21 do not lead"},
		{second + "\f" + first + "\f" + first, "-250 2026-12-21 "},
		{first, "500 2026-12-21 page 2 of the statement is missing"},
		{second, "-250 2026-12-21 page 1 of the statement is missing"},
		{":20:S\n:25:900000000001\n:28C:7\n:60F:C261218AMD1,\n:61:261221C4,NTRFX", "f: line 1: the message has no field 62F"},
	} {
		s, notes, err := statementIn(t, strings.Split(c.files, "\f")...)
		got := fmt.Sprint(err)
		if err == nil {
			got = fmt.Sprint(int64(s.Balance), " ", s.Date, " ", s.Fault, strings.Join(notes, ""))
		}
		if !strings.HasPrefix(got, c.want) || strings.HasSuffix(c.want, " ") && got != c.want {
			t.Errorf("%s:\ngot %s, want %s", c.files, got, c.want)
		}
	}
}

func TestEntriesAreMatched(t *testing.T) {
	moved := func(kind bankfile.MovementKind, amount session.Amount, reference, state string) bankfile.Movement {
		paid := credits.Money{Member: "ALPHA", Currency: "AMD", Amount: amount * 100}
		return bankfile.Movement{Kind: kind, State: state, Credit: credits.Credit{
			Advice: credits.Advice{Money: paid, Reference: reference}, As: reference, Date: today,
		}}
	}
	s, _, err := statementIn(t, mt("940", `:20:S|:25:900000000001|:28C:1|:60F:C261218AMD0,
:61:261221C1,NTRFNONREF//BY-REFERENCE
:61:261221C2,NTRFNONREF//BY-HAND
:61:261221C3,NTRFNONREF//STRANGER
:61:261221C4,NTRFNONREF//UNDONE|:61:261221RC4,NTRFNONREF//UNDONE
:61:261221C5,NTRFNONREF//RECALLED|:61:261221RC5,NTRFNONREF//RECALLED
:61:261221D6,NTRFP20261221-000001
:61:261221D7,NTRFP20261221-000002|:61:261221C7,NTRFP20261221-000002
:61:261221D8,NTRFP20261221-000003
:61:261221D9,NCHGNONREF//FEE
:62F:D261221AMD17,`))
	assert.OK(t, err)
	assert.Equal(t, "fault", s.Fault, "")
	m := s.Match("AMD", []bankfile.Movement{
		moved(bankfile.Deposited, 1, "NEVER-CAME", ""), moved(bankfile.Deposited, 1, "by-reference", ""), moved(bankfile.Deposited, 2, "", ""),
		moved(bankfile.Deposited, 4, "UNDONE", ""), moved(bankfile.Reversed, 4, "UNDONE", ""), moved(bankfile.Deposited, 5, "RECALLED", ""),
		moved(bankfile.Deposited, 50, "MISTAKE", ""), moved(bankfile.Reversed, 50, "MISTAKE", ""),
		moved(bankfile.Paid, 6, "P20261221-000001", "confirmed"), moved(bankfile.Paid, 7, "P20261221-000002", "failed"),
		moved(bankfile.Paid, 8, "P20261221-000003", "issued"), moved(bankfile.Paid, 60, "P20261221-000004", "confirmed"),
		moved(bankfile.Paid, 70, "P20261221-000005", "issued"),
	})
	var got []string
	for _, b := range append(m.OnlyBank, m.OnlyExchange...) {
		got = append(got, fmt.Sprint(b.Reference, " ", b.Amount, " ", b.What))
	}
	expect(t, got, "STRANGER 3.00 a credit that is no deposit", "RECALLED -5.00 a credit that the bank took back",
		"P20261221-000003 -8.00 the payment is issued", "FEE -9.00 a debit that is no payment",
		"NEVER-CAME 1.00 a deposit that the statement lacks", "P20261221-000004 -60.00 a payment that the statement lacks")
	assert.Equal(t, "matched", m.Matched, 8)
}

func TestABatchIsMatchedWithItsParts(t *testing.T) {
	part := func(amount session.Amount, reference string) bankfile.Movement {
		m := bankfile.Movement{Kind: bankfile.Deposited, Credit: credits.Credit{As: reference, Date: today}}
		m.Money = credits.Money{Member: "ALPHA", Currency: "AMD", Amount: amount * 100}
		m.IDs = []credits.ID{{Kind: credits.Transaction, Value: reference}, {Kind: credits.Batch, Value: "B9"}}
		return m
	}
	s, _, err := statementIn(t, mt("940", ":20:S|:25:900000000001|:28C:1|:60F:C261218AMD0,|:61:261221C7,NTRFNONREF//B9|:62F:C261221AMD7,"))
	assert.OK(t, err)
	later := part(1, "OF-THE-NEXT-DAY")
	later.Date, later.IDs = today+1, nil
	m := s.Match("AMD", []bankfile.Movement{part(5, "T1"), part(2, "T2"), later})
	assert.Equal(t, "whole", fmt.Sprint(m.Matched, len(m.OnlyBank), len(m.OnlyExchange)), "1 0 0")
	m = s.Match("AMD", []bankfile.Movement{part(5, "T1")})
	assert.Equal(t, "with a part missing", fmt.Sprint(m.Matched, len(m.OnlyBank), len(m.OnlyExchange)), "0 1 1")
}
