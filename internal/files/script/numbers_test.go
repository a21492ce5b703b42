package script_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/files/script"
)

func TestANumberWithTwoReadingsIsRefused(t *testing.T) {
	const deposit, order = "deposit member=A currency=USD amount=", "order member=A id=a instrument=USD/AMD side=buy "
	for text, want := range map[string]string{
		deposit + "100.000":                               "ambiguous",
		deposit + "1.500":                                 "ambiguous",
		deposit + "100,000":                               "ambiguous",
		"transfer member=A market=m amount=-100.000":      "ambiguous",
		deposit + "100.000\n" + order + "qty=1 price=1.5": "ambiguous",
		order + "qty=10.000 price=387.50":                 "ambiguous",
		deposit + "100.00":                                "amount=100.00",
		deposit + "100.125":                               "amount=100.125",
		deposit + "0.500":                                 "amount=0.500",
		deposit + "1000.000":                              "amount=1000.000",
		deposit + "1.000.000":                             "amount=1000000",
		deposit + "100.000\n" + deposit + "5.25":          "amount=100.000",
		deposit + "100.000\n" + deposit + "2.000.000":     "amount=100000",
		order + "qty=1000 price=387.500":                  "qty=1000 price=387.50",
		order + "qty=1000 price=4.500":                    "qty=1000 price=4.50",
		order + "qty=10,000 price=400":                    "qty=10000 price=400.00",
		order + "qty=10.000 price=387,50":                 "qty=10000 price=387.50",
	} {
		lines, err := script.Parse("s", []byte(text))
		got := fmt.Sprint(err)
		if err == nil {
			got = script.Format(lines[0].Command)
		}
		if !strings.Contains(got+" ", want+" ") && !strings.Contains(got, want+":") {
			t.Errorf("%q gives %s, want %s", text, got, want)
		}
	}
}

func TestAHugeLineIsRefusedUnread(t *testing.T) {
	huge := strings.Repeat("x", 1<<20)
	_, err := script.Parse("s", []byte("# "+huge+"\nsettle "+huge))
	if want := "s:2: the line has 1048583 bytes, and may have 65536"; fmt.Sprint(err) != want {
		t.Errorf("got %.200v, want %s", err, want)
	}
}

func TestOnlyAPercentageTakesAPerCentSign(t *testing.T) {
	for line, taken := range map[string]bool{
		"dealing-group member=D id=g stop-out-percent=30%":         true,
		"dealing-group member=D id=g instrument=USD/AMD markup=1%": false,
		"band instrument=USD/AMD reference=5%":                     false,
		"deposit member=D currency=AMD amount=10%":                 false,
	} {
		if _, err := script.Parse("test.day", []byte(line)); (err == nil) != taken {
			t.Errorf("%s: %v", line, err)
		}
	}
}
