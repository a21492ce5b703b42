package script_test

import (
	"cmp"
	"encoding/json"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"github.com/luma-fx/luma/examples"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/files/script"
)

func TestSpellings(t *testing.T) {
	const deposit = "deposit member=ALPHA currency=AMD amount="
	for written, want := range map[string]string{
		deposit + "1 000 000,50":                               deposit + "1000000.50",
		deposit + "1,000,000.50 # a comment":                   deposit + "1000000.50",
		deposit + "1,000\n" + deposit + "0.50":                 deposit + "1000",
		deposit + "1.000\n" + deposit + "0,50":                 deposit + "1000",
		deposit + "1.000\n" + deposit + "0.50":                 deposit + "1.000",
		"\ufeff Deposit\tMEMBER = ALPHA;currency=amd;amount=5": deposit + "5",
		"\r\n\r\nOPEN date=21.12.2026\r\n":                     "open date=2026-12-21",
		"phase Post_Trading":                                   "phase post-trading",
		"phase post trading":                                   "phase post-trading",
		"band instrument=usd/amd percent=3%":                   "band instrument=USD/AMD percent=3",
		`cancel member=A id="a #1"`:                            `cancel member=A id="a #1"`,
	} {
		if got := script.Format(parse(t, written)[0].Command); got != want {
			t.Errorf("%q reads as %q, want %q", written, got, want)
		}
	}
}

func TestMembersInAnyCase(t *testing.T) {
	play(t, examples.Market, "open date=2026-12-21\ndeposit member=alpha currency=usd amount=5\n"+
		"balance member=Alpha currency=USD\n#> balance ALPHA USD free 5.00 held 0.00")
}

func TestErrorsNameTheLineAndCause(t *testing.T) {
	for source, want := range map[string]string{
		"settle\nordre":                               `x.day:2: there is no command "ordre"`,
		"open":                                        "x.day:1: date: it is missing",
		"open date=":                                  "date: it has no value",
		"open date=01/02/2027":                        "could mean 2027-02-01 or 2027-01-02",
		"open date=2026-12-21 date=2026-12-22":        "date is given twice",
		"halt symbol=USD/AMD":                         `halt has no key "symbol": it takes instrument`,
		"admit member=A traders=B,,C":                 "has an empty item",
		"settle now":                                  `"now" is not key=value`,
		"phase lunch":                                 `"lunch" is not one of trading`,
		"amend member=A id=1":                         "gives qty, price or both",
		"amend member=A id=1 qty=many":                `qty: "many" is not a number`,
		"deposit member=A currency=AMD amount=1,000":  `amount: "1,000" could mean 1000 or 1.000`,
		"deposit member=A currency=AMD amount=10 00":  "is not a number",
		"deposit member=A currency=AMD amount=1e6":    "is not a number",
		"time 12:00\ntime 11:00":                      "x.day:2: the clock is at 12:00",
		`cancel member=A id="a1`:                      "not quoted properly",
		"cancel member=A id=a b":                      "put a value with spaces in double quotes",
		"band instrument=USD/AMD reference=0":         "a price is above zero",
		"band instrument=USD/AMD reference=400.00001": "too many decimals",
		"\x00\x00\x01\x00\x00":                        "not a text file",
	} {
		if _, err := script.Parse("x.day", []byte(source)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", source, err, want)
		}
	}
}

// samples has a value for each kind of key, by its hint.
var samples = map[string]string{
	"HH:MM": "14:30",
	"DATE":  "2026-12-21", "MONTH": "2026-12", "HH:MM:SS": "11:30", "DURATION": "5m", "LOTS": "2000", "PRICE": "400.25",
	"PERCENT": "2.5", "AMOUNT": "10.50", "CURRENCY:NUMBER,…": "USD:1,EUR:2", "TEXT": `"a \"b\" # գ"`, "SYMBOL": "USD/AMD",
	"N": "2", "MEMBER": "ALPHA", "CURRENCY": "USD", "TRADE": "17", "DRAMS": "0.1", "RATE": "-0.03", "DAY": "friday",
	"TIME": "2026-12-24T15:30",
}

// everyVerb returns a line for each verb, with all of its keys.
func everyVerb() (lines []string) {
	for _, v := range script.Verbs() {
		line := v.Name
		for _, key := range v.Keys() {
			hint, _, _ := strings.Cut(key.Hint, "|")
			hint = strings.TrimSuffix(hint, ",…")
			value := cmp.Or(samples[key.Hint], samples[hint], hint)
			line += " " + key.Name + "=" + value
		}
		lines = append(lines, line)
	}
	return lines
}

// Whatever parses must run, and must read back the same from the line that Format writes.
func FuzzParse(f *testing.F) {
	for _, line := range everyVerb() {
		parse(f, line)
		f.Add([]byte(line))
	}
	for _, source := range files(f, "testdata/edition1/faults/*.day") {
		f.Add([]byte(source))
	}
	market := start(f, examples.Market).Exchange().Market()
	f.Fuzz(func(t *testing.T, data []byte) {
		lines, err := script.Parse("x.day", data)
		if err != nil && !strings.HasPrefix(err.Error(), "x.day:") {
			t.Fatalf("the error names no file: %v", err)
		}
		runner, err := script.NewRunner(market, edition.Newest)
		if err != nil {
			t.Fatal(err)
		}
		for _, line := range lines {
			if line.Command != nil {
				written := script.Format(line.Command)
				if again := parse(t, written); len(again) != 1 || !reflect.DeepEqual(again[0].Command, line.Command) {
					t.Fatalf("%q does not read back as %+v", written, line.Command)
				}
			}
			for _, e := range runner.Run(line) {
				var back script.Event
				if data, err := json.Marshal(e); err != nil || json.Unmarshal(data, &back) != nil ||
					back.Name != e.Name || len(back.Fields) != len(e.Fields) {
					t.Fatalf("%s does not survive JSON: %v", e, err)
				}
			}
		}
	})
}

func TestTheRulesExplainEveryReason(t *testing.T) {
	rules := files(t, "../../../docs/rules/refusals.md")["../../../docs/rules/refusals.md"]
	source := files(t, "../../../session/reason.go")["../../../session/reason.go"]
	reasons := regexp.MustCompile(`Reason = "(\w+)"`).FindAllStringSubmatch(source, -1)
	if len(reasons) == 0 {
		t.Fatal("found no reasons")
	}
	for _, reason := range reasons {
		if !strings.Contains(rules, "`"+reason[1]+"`") {
			t.Errorf("the rules do not explain %s", reason[1])
		}
	}
}
