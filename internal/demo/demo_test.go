package demo

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/fix/client"
	"github.com/luma-fx/luma/session"
)

func write(t *testing.T, dir, name, text string) string {
	t.Helper()
	path := filepath.Join(dir, name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func wantError(t *testing.T, err error, text string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), text) {
		t.Errorf("got %v, want an error with %q", err, text)
	}
}

const someRates = "date,USD,EUR,RUB\n2030-01-07,410,450.5,5\n2030-01-03,390,430,4\n2030-01-04,400.0000,440,4.5012\n"

func TestADayMovesFromThePreviousRates(t *testing.T) {
	want := Plan{Date: 20300107, Previous: 20300104, Moves: map[session.Symbol]Move{
		"USD/AMD": {400_0000, 410_0000}, "EUR/AMD": {440_0000, 450_5000}, "RUB/AMD": {4_5012, 5_0000},
	}}
	for _, text := range []string{
		someRates, "\uFEFF" + strings.ReplaceAll(someRates, "\n", "\r\n"),
		"Date;USD;EUR;RUB\n04.01.2030;400,00;440;4,5012\n07.01.2030;410;450,5;5\n",
	} {
		got, err := FromRates(write(t, t.TempDir(), "rates.csv", text), want.Date)
		if err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("got %v, %v; want %v", got, err, want)
		}
	}
}

func TestRatesThatGiveNoDay(t *testing.T) {
	for _, test := range []struct {
		text string
		date session.Date
		want string
	}{
		{someRates, 20300105, "no rates for Saturday 5 January 2030: the nearest dates are 2030-01-04 and 2030-01-07"},
		{someRates, 20300108, "it runs from 2030-01-03 to 2030-01-07"},
		{someRates, 20300101, "it runs from 2030-01-03 to 2030-01-07"},
		{someRates, 20300103, "no rates before 2030-01-03 for the day to open at: try 2030-01-04"},
		{"date,USD,EUR\n", 20300107, "no column for RUB"},
		{"date,USD,EUR,RUB\n", 20300107, "two days at least"},
		{someRates + "soon,1,1,1\n", 20300107, `row 5, column A (date): "soon" is not a date`},
		{someRates + "2030-01-07,410,450,5\n", 20300107, "row 5: 2030-01-07 is listed twice"},
		{someRates + "2030-01-08,0,450,5\n", 20300108, `row 5: the USD rate "0" is not a price`},
		{someRates + "2030-01-08,4100,450,5\n", 20300108, "USD moves from 410.00 to 4100.00"},
	} {
		_, err := FromRates(write(t, t.TempDir(), "rates.csv", test.text), test.date)
		wantError(t, err, test.want)
	}
}

func TestAPathJoinsItsEndsInSmallSteps(t *testing.T) {
	for seed := range uint64(50) {
		for _, l := range listings {
			for _, points := range []int{0, 750, -1820, 5000, -5000} {
				m := Move{l.usual, l.onTick(l.usual + basisPoints(l.usual, points))}
				path := m.path(l, l.turns, rand.New(rand.NewPCG(seed, 0)))
				if path[0] != m.Open || path[len(path)-1] != m.Close {
					t.Fatalf("%v runs from %v to %v", m, path[0], path[len(path)-1])
				}
				for i, p := range path[1:] {
					if p%l.tick != 0 || distance(p, path[i]) > basisPoints(p, 15) {
						t.Fatalf("%v steps from %v to %v", m, path[i], p)
					}
				}
			}
		}
	}
}

func TestTheCheckFindsEveryDifference(t *testing.T) {
	var l ledger
	l.reset()
	for i, member := range []session.MemberID{"ALPHA", "BETA"} {
		r := client.Report{Kind: client.Accepted, Number: session.OrderNumber(1 + i)}
		r.Order = client.Order{ID: "o", Instrument: "USD/AMD", Side: session.Side(i)}
		l.record(member, r)
		r.Kind, r.ID, r.Fill = client.Traded, "amended", client.Fill{Qty: 1000, Price: 400_5000}
		l.record(member, r)
	}
	const trade = "USD/AMD,400.50,1000,ALPHA,BETA,o,o\n"
	reports := map[string]string{
		"orders.csv": "event,member,id\naccepted,ALPHA,o\nrejected,BETA,p\naccepted,BETA,o\n",
		"trades.csv": "instrument,price,qty,buyer,seller,buy_id,sell_id\n" + trade,
		"obligations.csv": "member,currency,net\n" +
			"ALPHA,AMD,-400500.00\nALPHA,USD,1000.00\nBETA,AMD,400500.00\nBETA,USD,-1000.00\n",
	}
	check := func(file, old, changed string) error {
		dir := t.TempDir()
		for name, text := range reports {
			if name == file {
				text = strings.Replace(text, old, changed, 1)
			}
			write(t, dir, name, text)
		}
		return l.agree(dir)
	}
	if err := check("", "", ""); err != nil {
		t.Fatal(err)
	}
	wantError(t, check("orders.csv", "accepted,BETA,o\n", ""), "BETA's order o was told 1 times")
	wantError(t, check("orders.csv", "rejected", "accepted"), "BETA's order p was told 0 times")
	wantError(t, check("trades.csv", trade, ""), "has it 0 times")
	wantError(t, check("trades.csv", trade, trade+trade), "has it 2 times")
	wantError(t, check("trades.csv", "400.50", "400.51"), "buy 1000 USD/AMD at 400.50")
	wantError(t, check("obligations.csv", "-400500.00", "-400500.01"), "-400500.00")
}

func TestOnlyADemosOwnResultsAreReplaced(t *testing.T) {
	from, dir := t.TempDir(), t.TempDir()
	market, err := marketFile(MadeUp(20300107, 1), firms)
	if err != nil {
		t.Fatal(err)
	}
	marketPath, key := write(t, t.TempDir(), "m", string(market)), write(t, t.TempDir(), "k", "key")
	for _, name := range []string{"old.csv", "new.csv"} {
		report := write(t, from, name, "")
		if err := checkFolder(dir); err != nil {
			t.Fatal(err)
		}
		if _, err := keep(dir, marketPath, key, from); err != nil {
			t.Fatal(err)
		}
		if kept, _ := os.ReadDir(filepath.Join(dir, reportsName)); len(kept) != 1 || kept[0].Name() != name {
			t.Errorf("kept %v, want %s", kept, name)
		}
		os.Remove(report)
	}
	os.Remove(filepath.Join(dir, marketName))
	wantError(t, checkFolder(dir), "is not from a demo")
}

func TestThePauseEndsWithARequestSentAfterTheKill(t *testing.T) {
	var s stopwatch
	kills := 0
	s.killAt(2, func() error { kills++; return nil })
	before, during := s.start(), s.start()
	before()
	during()
	_, _, err := s.read()
	wantError(t, err, "ended before")
	s.start()()
	if pause, _, err := s.read(); err != nil || pause <= 0 || kills != 1 {
		t.Errorf("a pause of %v after %d kills: %v", pause, kills, err)
	}
}
