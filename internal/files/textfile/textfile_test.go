package textfile_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/luma-fx/luma/internal/files/textfile"
)

func TestDecode(t *testing.T) {
	unicodes := []encoding.Encoding{
		unicode.UTF8, unicode.UTF8BOM,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		unicode.UTF16(unicode.BigEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
	}
	for want, encodings := range map[string][]encoding.Encoding{
		"name = «Ալֆա»\n1\u00a0000\n":         unicodes,
		"name = «Банк Альфа»\n1\u00a0000\n":   {charmap.Windows1251},
		"name = Société Générale\n1\u00a0000": {charmap.Windows1252},
	} {
		for _, e := range encodings {
			data, _ := e.NewEncoder().String(strings.ReplaceAll(want, "\n", "\r\n"))
			if got, err := textfile.Decode([]byte(data)); got != want {
				t.Errorf("%v: got %q, %v, want %q", e, got, err, want)
			}
		}
	}
	for data, want := range map[string]string{
		"\x7fELF\x02\x00\x00\x00\x00":        "not a text file",
		"open date=2026-12-21\r\nset\x00tle": "line 2 has a zero byte",
		"Ալֆա\nSoci\xe9t\xe9":                "line 2 has a byte that is not UTF-8",
	} {
		if _, err := textfile.Decode([]byte(data)); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%q: got %v, want %s", data, err, want)
		}
	}
}

func TestNumbers(t *testing.T) {
	for _, c := range []struct{ text, elsewhere, want string }{
		{"1 000 000,50", "", "1000000.50"},
		{"1\u202f000\u00a0000,50", "", "1000000.50"},
		{"1,000,000.50", "", "1000000.50"},
		{"1.000.000,50", "", "1000000.50"},
		{"1'000.50", "", "1000.50"},
		{"1,000,000", "", "1000000"},
		{"−0,005", "", "-0.005"},
		{"+5", "", "5"},
		{"1,000", "2.50", "1000"},
		{"1,000", "2,50", "1.000"},
		{"1.000", "2,50", "1000"},
		{"1.000", "2,000,000", "1.000"},
		{"1,000", "", "doubt"},
		{"1.000", "", "doubt"},
		{"1,000", "2,000 7", "doubt"},
		{"1,000", "2,50 2.50", "doubt"},
		{"1,00,000", "", "none"},
		{"10 00", "", "none"},
		{"1e3", "", "none"},
		{"(5)", "", "none"},
		{".", "", "none"},
	} {
		var style textfile.Style
		for _, other := range append(strings.Fields(c.elsewhere), c.text) {
			style.Show(other)
		}
		got, err := style.Number(c.text)
		if strings.Contains(fmt.Sprint(err), "could mean") {
			got = "doubt"
		} else if err != nil {
			got = "none"
		}
		if string(got) != c.want {
			t.Errorf("%q beside %q: got %s, want %s", c.text, c.elsewhere, got, c.want)
		}
	}
}

func TestDates(t *testing.T) {
	for _, text := range []string{"2026-12-21", " 21.12.2026 ", "21/12/2026", "12/21/2026", "20261221", "21-DEC-2026"} {
		if got, err := textfile.Date(text); got != 2026_12_21 {
			t.Errorf("%q: got %s, %v", text, got, err)
		}
	}
	for _, text := range []string{"01/02/2027", "31.02.2026", "21.12.26", ""} {
		if got, err := textfile.Date(text); err == nil {
			t.Errorf("%q passed for %s", text, got)
		}
	}
}

func TestLimit(t *testing.T) {
	for size, fits := range map[int]bool{1 << 20: true, 1<<20 + 1: false} {
		path, data := filepath.Join(t.TempDir(), "f"), strings.Repeat("x", size)
		if err := os.WriteFile(path, []byte(data), 0o600); err != nil {
			t.Fatal(err)
		}
		_, loadErr := textfile.Load(path, 1)
		_, readErr := textfile.Read("f", strings.NewReader(data), 1)
		for _, err := range []error{loadErr, readErr} {
			if (err == nil) != fits || !fits && !strings.Contains(err.Error(), "larger than 1 MiB") {
				t.Errorf("%d bytes: got %v", size, err)
			}
		}
	}
}
