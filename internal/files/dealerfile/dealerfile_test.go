package dealerfile_test

import (
	"os"
	"reflect"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/luma-fx/luma/examples"
	"github.com/luma-fx/luma/internal/files/dealerfile"
	"github.com/luma-fx/luma/internal/files/marketfile"
	"github.com/luma-fx/luma/internal/files/script"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/session"
)

func read(t *testing.T, text string) *dealerfile.File {
	t.Helper()
	f, err := dealerfile.Read("f", []byte(text), "DELTA")
	assert.OK(t, err)
	return f
}

// lines returns a file's groups as the lines of a script, without their common start.
func lines(f *dealerfile.File) string {
	var all []string
	for _, e := range f.Command.(*session.ImportDealingGroups).Edits {
		line := script.Format(&session.SetDealingGroup{Member: "DELTA", DealingGroupEdit: e})
		all = append(all, strings.TrimPrefix(line, "dealing-group member=DELTA "))
	}
	return strings.Join(all, "\n")
}

func TestTheExamplesAreImported(t *testing.T) {
	market, err := marketfile.Parse("market.toml", examples.Market)
	assert.OK(t, err)
	x, err := session.NewAt(market.Market, session.NewestEdition())
	assert.OK(t, err)
	for _, c := range [][2]string{
		{"dealing-groups.csv", "Group hedged: USD/AMD; Group standard: USD/AMD, EUR/AMD"},
		{"dealing-accounts.csv", "Accounts to set up: 4; Opening balances: 1,900,000 AMD; Opening balances: 2,500.5 USD"},
	} {
		data, err := os.ReadFile("../../../examples/" + c[0])
		assert.OK(t, err)
		f := read(t, string(data))
		assert.Equal(t, c[0], strings.Join(append(f.Summary, f.Notes...), "; "), c[1])
		if refusal, refused := x.Apply(0, f.Command)[0].(*session.Rejected); refused {
			t.Fatal(refusal)
		}
	}
	dollars, _ := x.Account(session.AccountRef{Member: "DELTA", Account: "a2"}, 0)
	assert.Equal(t, "a2's balance", dollars.Balance.Format(dollars.Owner.Currency), "2500.50")
	assert.Equal(t, "a2's leverage", dollars.Leverage, 20)
	hedged, _ := x.Account(session.AccountRef{Member: "DELTA", Account: "a3"}, 0)
	assert.Equal(t, "a3 is swap-free", hedged.Settings.SwapFree, true)
	assert.Equal(t, "a3's stop-out", hedged.Conditions.StopOut.String(), "30")
	assert.Equal(t, "a3's swap", hedged.Conditions.Instruments[0].Swap.Long.String(), "-2.5")
}

// workbook has the row of TestAGroupAsPeopleWriteIt, as a spreadsheet stores it once it has been typed.
func workbook(t *testing.T) string {
	const percent, clock = 10, 20
	f := excelize.NewFile()
	assert.OK(t, f.SetSheetRow("Sheet1", "A1", &[]any{"group", "max-leverage", "stop-out-percent", "instrument", "markup", "swap", "swap-long"}))
	assert.OK(t, f.SetSheetRow("Sheet1", "A2", &[]any{"g", 110.0 / 1440, 0.305, "USD/AMD", 1.125, "percent", -0.025}))
	for cell, format := range map[string]int{"B2": clock, "C2": percent, "G2": percent} {
		style, err := f.NewStyle(&excelize.Style{NumFmt: format})
		assert.OK(t, err)
		assert.OK(t, f.SetCellStyle("Sheet1", cell, cell, style))
	}
	out, err := f.WriteToBuffer()
	assert.OK(t, err)
	return out.String()
}

func TestAGroupAsPeopleWriteIt(t *testing.T) {
	const want = "id=g max-leverage=50 stop-out-percent=30.5 instrument=USD/AMD markup=1.125 swap=percent swap-long=-2.5"
	for name, text := range map[string]string{
		"plain":    "group,max-leverage,stop-out-percent,instrument,markup,swap,swap-long\ng,50,30.5,USD/AMD,1.125,percent,-2.5",
		"signs":    "Group;Max leverage;Stop-out, %;Symbol;Markup;Swap;Swap long;Note\ng;1:50;30,5 %;usd/amd;1,125;Percent;-2,5%;new",
		"resaved":  "id,max_leverage,stop_out_percent,symbol,markup,swap,swap_long\ng,01:50:00,30.50%,USD/AMD,1.125,percent,-2.50%",
		"workbook": workbook(t),
	} {
		assert.Equal(t, name, lines(read(t, text)), want)
	}
}

func TestAccountsAsPeopleWriteThem(t *testing.T) {
	want := read(t, "account,group,currency,leverage,blocked,balance\na1,g,USD,100,yes,1000.50\na2,g,,,,")
	got := read(t, "Clients\nName;Account ID;Group;Ccy;Leverage;Blocked;Opening balance\n"+
		"A firm;a1;g;usd;1 : 100;TRUE;1 000,50\nAnother;a2;g;;;;0,00\nTotal;;;;;;1 000,50")
	if !reflect.DeepEqual(got.Command, want.Command) {
		t.Errorf("got %+v, want %+v", got.Command, want.Command)
	}
	assert.Equal(t, "the first note", got.Notes[0], `column A ("Name") is ignored`)
}

func tomlGroup(dealer, more string) string {
	return "[[dealing_group]]\ndealer = \"" + dealer + "\"\nid = \"g\"\n[[dealing_group.instrument]]\nsymbol = \"USD/AMD\"\n" + more + "\n"
}

func TestAMarketFileGivesOnlyTheDealersGroups(t *testing.T) {
	f := read(t, tomlGroup("OTHER", "markup = 9")+tomlGroup("delta", "markup = 0.1"))
	if got := lines(f); strings.Contains(got, "\n") || !strings.Contains(got, "markup=0.10 ") || !strings.Contains(got, "stop-out-percent=50 ") {
		t.Errorf("got %s, want one group with its markup and the defaults", got)
	}
	assert.Equal(t, "notes", strings.Join(f.Notes, "; "), "groups of other dealers, which are left out: 1")
}

func TestDoubtIsRefused(t *testing.T) {
	const g = "group,instrument,"
	for _, c := range [][2]string{
		{"name,balance\nx,1", "a sheet of accounts needs the column account"},
		{"account,group\n", "no row under its headings"},
		{"account,group\n,g", "row 2, column A (account): it is empty"},
		{"account\na1\na1", `"a1" is in row 2 too`},
		{"account,dealer\na1,GAMMA", `"GAMMA" is not DELTA`},
		{"account,levrage\na1,20", "may give the leverage"},
		{"account,Status\na1,frozen", "may give the blocked"},
		{"account,unit\na1,USD", "may give the currency"},
		{"account,leverage\na1,2:40", "write 100 for 1:100"},
		{"account,leverage\na1,0.111111111", "write 100 for 1:100"},
		{"account,leverage\na1,2%", "is a percentage"},
		{"account,leverage,balance\na1,1.000,2.50", "may be in thousands"},
		{"account,balance\na1,100.000\na2,2.50", "could mean"},
		{"account,balance\na1,10\nTotal,20", "the total is 20"},
		{"account,blocked\na1,maybe", "neither yes nor no"},

		{g + "markup\n", "no row under its headings"},
		{g + "stopout\ng,USD/AMD,30", `column C ("stopout") is no condition`},
		{g + "markup %\ng,USD/AMD,1", `column C ("markup %") is no condition`},
		{g + "markup\ng,USD/AMD,1%", `column C (markup): "1%" is a percentage`},
		{g + "swap-long\ng,USD/AMD,-1%", `column C (swap-long): "-1%" is a percentage`},
		{g + "initial-margin,markup\ng,USD/AMD,8.000,0.10", "may be in thousands"},
		{g + "execution\ng,USD/AMD,fast", "row 2, column C (execution)"},
		{g + "markup\ng,USD/AMD,1\ng,usd/amd,2", `row 2 has "USD/AMD" for "g" too`},
		{g + "max-leverage\ng,USD/AMD,50\ng,EUR/AMD,20", `"20" differs from row 2`},

		{tomlGroup("OTHER", ""), "has no [[dealing_group]] of DELTA"},
		{tomlGroup("DELTA", "") + tomlGroup("DELTA", ""), "listed twice"},
		{tomlGroup("DELTA", "markpu = 1"), "markpu"},
		{tomlGroup("DELTA", `markup = "1%"`), "markup"},
		{tomlGroup("DELTA", "commission_percent = 11"), "commission_percent must be from 0 to 10"},
	} {
		if _, err := dealerfile.Read("f", []byte(c[0]), "DELTA"); err == nil || !strings.Contains(err.Error(), c[1]) {
			t.Errorf("%q: got %v, want %s", c[0], err, c[1])
		}
	}
}
