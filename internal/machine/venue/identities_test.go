package venue

import (
	"cmp"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/files/bankfile"
	"github.com/luma-fx/luma/internal/records/credits"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/session"
)

func bankSample(t *testing.T, name string) string {
	data, err := os.ReadFile("../../files/bankfile/testdata/" + name)
	assert.OK(t, err)
	return string(data)
}

func (c *cluster) readFile(data string) *credits.File {
	c.t.Helper()
	market := c.via.exchange.Market()
	in, err := bankfile.Deposits("f", []byte(data), &market, bankfile.Debts{}, c.via.exchange.Date())
	assert.OK(c.t, err)
	f, _ := in.File(false)
	return f
}

// importFile imports a bank's file, and returns the findings that were foreseen for it.
func (c *cluster) importFile(data string) string {
	c.t.Helper()
	f := c.readFile(data)
	ruling, err := c.via.Judge(f, c.via.exchange.Date())
	assert.OK(c.t, err)
	var findings []string
	fresh := 0
	for _, v := range ruling.Verdicts {
		findings = append(findings, string(v.Finding)+map[bool]string{true: "?"}[v.Unsure])
		if v.Finding == credits.New {
			fresh++
		}
	}
	r := c.act(Action{Command: f.Command(session.SourceOf("f", []byte(data)))})
	c.accepted(r)
	assert.Equal(c.t, "deposits made", len(r.Events), fresh)
	return strings.Join(findings, " ")
}

// newLedger has equal amounts from one member, and the same references in both accounts.
func newLedger(r *rand.Rand, currency session.Currency) (ledger []booking) {
	for n := range 12 {
		b := booking{reference: fmt.Sprint(n + 1), uetr: fmt.Sprintf("%s-%d", currency, n)}
		b.Member, b.Currency = pick[session.MemberID](r, "ALPHA", "BETA"), currency
		b.Amount = pick[session.Amount](r, 1_000_00, 2_500_50) * map[session.Currency]session.Amount{"AMD": 400, "USD": 1}[currency]
		b.fate = pick(r, credited, credited, credited, credited, credited, debited, pending, valuedLater, reversed)
		// With no id in common, only its amount can tell it from the others.
		if b.advised = r.IntN(5) == 0; b.advised {
			b.Amount += session.Amount(n + 1)
		}
		ledger = append(ledger, b)
	}
	return ledger
}

func TestOneLedgerInManyFormsGivesTheSameBalances(t *testing.T) {
	for seed := range uint64(map[bool]int{true: 10, false: 100}[testing.Short()]) {
		t.Run(fmt.Sprint("seed=", seed), func(t *testing.T) {
			c := newCluster(t, 2, bankSample(t, "market.toml"))
			c.do("open date=2026-12-21")
			w := &writer{Rand: rand.New(rand.NewPCG(seed, 0)), c: c}
			ledgers := [][]booking{newLedger(w.Rand, "AMD"), newLedger(w.Rand, "USD")}
			want := map[credits.Money]session.Amount{}
			for _, b := range slices.Concat(ledgers...) {
				want[credits.Money{Member: b.Member, Currency: b.Currency}] += b.Amount * map[fate]session.Amount{credited: 1}[b.fate]
			}
			balances := func() map[credits.Money]session.Amount {
				have := maps.Clone(want)
				for m := range have {
					have[m], _ = session.Figure(c.via.free(m.Member, m.Currency)).In(m.Currency)
				}
				return have
			}
			for range 12 {
				some := slices.Clone(pick(w.Rand, ledgers...))
				w.Shuffle(len(some), func(i, j int) { some[i], some[j] = some[j], some[i] })
				some = some[:2+w.IntN(7)]
				data := cmp.Or(pick(w.Rand, w.text, w.workbook, w.camt, w.camt, w.advices)(some), w.camt(some))
				c.via = pick(w.Rand, c.nodes...)
				c.importFile(data)
				if w.IntN(6) == 0 {
					c.via.crashAhead()
				}
				for m, have := range balances() {
					if have > want[m] {
						t.Fatalf("%s has %d %s of %d, after\n%s", m.Member, have, m.Currency, want[m], data)
					}
				}
			}
			// The day's statement has every credit, and so tells apart those that were held back as alike.
			for _, ledger := range ledgers {
				c.importFile(w.camt(ledger))
			}
			for _, c.via = range c.nodes {
				assert.Equal(t, "balances", fmt.Sprint(balances()), fmt.Sprint(want))
			}
		})
	}
}

func TestTwoClerksCreditOnce(t *testing.T) {
	c := newCluster(t, 1, bankSample(t, "market.toml"))
	c.do("open date=2026-12-21")
	var both [][]byte
	for _, name := range []string{"alone.xml", "again-in-a-batch.xml"} {
		both = append(both, c.encode(Action{Key: name, Command: c.readFile(bankSample(t, name)).Command(session.Source{})}))
	}
	c.commit(both...)
	assert.Equal(t, "balance", c.via.free("ALPHA", "AMD"), "5000000.00")
}

func TestWhatResemblesACredit(t *testing.T) {
	alone, batch, monday := bankSample(t, "alone.xml"), bankSample(t, "again-in-a-batch.xml"), bankSample(t, "entry-1-monday.xml")
	credit, reversal := bankSample(t, "credit.xml"), bankSample(t, "credit-reversed.xml")
	with := func(data string, changes ...string) string { return strings.NewReplacer(changes...).Replace(data) }
	const uetr = "<UETR>3f1c2a54-7b1e-4c0a-9d55-0a1b2c3d4e5f</UETR>"
	bare, onlyUETR := with(alone, uetr, "", "TX-77", ""), with(alone, "ADV-77", "OTHER", "TX-77", "")
	const endToEnd = "<EndToEndId>BETA-1</EndToEndId>"
	identified := func(id string) string { return with(credit, endToEnd, id) }
	inStatement := func(data, date string) string {
		return with(data, "Ntfctn", "Stmt", "USD-1", "S-1", "</Sts>", "</Sts><BookgDt><Dt>"+date+"</Dt></BookgDt>")
	}
	cleared := identified("<ClrSysRef>C1</ClrSysRef>")
	tracked := identified("<AcctSvcrRef>T1</AcctSvcrRef><TxId>X</TxId>")
	onFriday := with(credit, "</Sts>", "</Sts><BookgDt><Dt>2026-12-18</Dt></BookgDt>")
	twins := with(identified("<TxId>X</TxId>"), "<AcctSvcrRef>USD-1</AcctSvcrRef>", "")
	twins = with(twins, "</Ntfctn>", twins[strings.Index(twins, "<Ntry>"):strings.Index(twins, "</Ntfctn>")]+"</Ntfctn>")
	nameless := with(reversal, "USD-1", "REV-1", endToEnd, "", "</Sts>", "</Sts><BookgDt><Dt>2026-12-21</Dt></BookgDt>")
	for name, test := range map[string]struct {
		files []string
		want  string // of the last
	}{
		"the same amount under another reference": {[]string{bare, with(bare, "ADV-77", "ADV-78")}, "new"},
		"an entry, and then a transaction":        {[]string{bare, batch}, "doubt new"},
		"an id that a repeat has brought":         {[]string{bare, alone, onlyUETR}, "repeat"},
		"a reference used for another payment":    {[]string{alone, with(alone, "3f1c", "aaaa", "TX-77", "TX-1")}, "doubt"},
		"a part, and then its whole batch":        {[]string{batch, "member,currency,amount,reference\nALPHA,AMD,7000000,BATCH-9"}, "doubt"},
		"a number in another message":             {[]string{monday, with(monday, "M1", "M9")}, "doubt"},
		"a number, and another payer's reference": {[]string{monday, with(monday, "M1", "M9", "DEC-21", "DEC-21B")}, "new"},
		"a credit after its reversal":             {[]string{reversal, credit}, "doubt"},
		"after a reversal with its own reference": {[]string{with(reversal, "USD-1", "REV-1"), credit}, "doubt"},
		"a statement that has both":               {[]string{credit + with(reversal, "USD-1", "REV-1"), credit}, "doubt"},
		"the clearing system's id":                {[]string{cleared, with(cleared, "USD-1", "USD-2")}, "repeat"},
		"the payer's id, in a statement":          {[]string{tracked, inStatement(with(tracked, "T1", "T2"), "2026-12-21")}, "doubt"},
		"booked again after a weekend":            {[]string{onFriday, inStatement(credit, "2026-12-21")}, "doubt"},
		"listed by the payer's reference":         {[]string{with(onFriday, "12-18", "12-10"), "member,currency,amount,reference\nBETA,USD,70000,BETA-1"}, "doubt"},
		"two entries with one TxId":               {[]string{twins}, "new doubt"},
		"after a reversal that names none":        {[]string{nameless, onFriday}, "doubt"},
		"after a reversal of another credit":      {[]string{credit, nameless, with(onFriday, "USD-1", "USD-2", "BETA-1", "BETA-2")}, "new"},
		"twice in one file":                       {[]string{alone + batch}, "new repeat new"},
	} {
		c := newCluster(t, 1, bankSample(t, "market.toml"))
		c.do("open date=2026-12-21")
		var got string
		for _, data := range test.files {
			got = c.importFile(data)
		}
		assert.Equal(t, name, got, test.want)
	}
}

func TestAnImportSaysWhatChangedSinceItWasJudged(t *testing.T) {
	c := newCluster(t, 1, bankSample(t, "market.toml"))
	c.do("open date=2026-12-21\ndeposit member=BETA currency=USD amount=70000")
	checks := func(data string) string {
		return strings.Join(c.act(Action{Command: c.readFile(data).Command(session.Source{})}).Checks, "\n")
	}
	assert.Equal(t, "held back", checks(bankSample(t, "credit.xml")), `70,000.00 USD for BETA under "USD-1" is held back, as it may be `+
		"an earlier one: a deposit by hand was credited on 2026-12-21, as 70,000.00 USD for BETA")
	batch := bankSample(t, "again-in-a-batch.xml")
	assert.Equal(t, "credited", checks(batch), "")
	reversal := strings.NewReplacer("USD-1", "BATCH-9", `"USD">70000`, `"AMD">7000000`, "900000000002", "900000000001").
		Replace(bankSample(t, "credit-reversed.xml"))
	assert.Equal(t, "the parts of a batch that is reversed", strings.Count(checks(reversal), "the bank takes back 7,000,000.00 AMD"), 2)
}

func TestADepositByHandIsNotCreditedAgain(t *testing.T) {
	c := newCluster(t, 1, bankSample(t, "market.toml"))
	c.do("open date=2026-12-21\ndeposit member=BETA currency=USD amount=70000")
	assert.Equal(t, "the bank's advice of it", c.importFile(bankSample(t, "credit.xml")), "doubt")
	assert.Equal(t, "a sheet", c.importFile("member,currency,amount,reference\nBETA,USD,70000,R1"), "new")
}

func TestCreditsOfEditionOneAreStillKnown(t *testing.T) {
	c := newClusterAt(t, 2, bankSample(t, "market.toml"), edition.First)
	c.do("open date=2026-12-21")
	c.accepted(c.importing(drams("ALPHA", "4000000", "1"), drams("ALPHA", "5000000", "ADV-77")))
	c.refused(c.act(Action{Command: new(credits.File).Command(session.Source{})}), "edition")
	c.do("phase trading\n" + restOfDay)
	c.accepted(c.act(Action{Command: &session.Upgrade{To: edition.Second}}))
	c.do("open date=2026-12-22")
	for _, step := range [][2]string{
		{"again-in-a-batch.xml", "doubt new"},
		{"alone.xml", "repeat"},
		{"again-in-a-batch.xml", "repeat repeat"},
		{"entry-1-monday.xml", "repeat?"},
		{"entry-1-dollars.xml", "new"},
		{"entry-1-tuesday.xml", "new"},
		{"entry-1-tuesday.xml", "repeat"},
		{"entry-1-monday.xml", "repeat?"},
	} {
		assert.Equal(t, step[0], c.importFile(bankSample(t, step[0])), step[1])
	}
	c.do("reverse-deposit member=ALPHA currency=AMD amount=5000000 reason=recalled reference=TX-77")
	c.via.crashAhead()
	c.addNode().jumpTo(c.via)
	for _, c.via = range c.nodes {
		assert.Equal(t, "once it is reversed", c.importFile(bankSample(t, "alone.xml")), "doubt")
		assert.Equal(t, "balance", c.via.free("ALPHA", "AMD"), "4000000.00")
	}
}

func TestEvidenceThatCannotBeReadIsRefused(t *testing.T) {
	c := newCluster(t, 1, bankSample(t, "market.toml"))
	c.do("open date=2026-12-21")
	command := c.readFile(bankSample(t, "alone.xml")).Command(session.Source{})
	for n := 1; n < len(command.Evidence); n++ {
		c.refused(c.act(Action{Command: &session.Import{Deposits: command.Deposits, Evidence: command.Evidence[:n]}}), "not_allowed")
	}
}
