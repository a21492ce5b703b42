package paging_test

import (
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/web/paging"
)

type row struct{ name, amount string }

var (
	table = paging.Table[row]{Columns: []paging.Column[row]{
		paging.Text("name", func(r *row) string { return r.name }), paging.Figure("amount", func(r *row) string { return r.amount }),
	}}
	rows = []row{
		{"b", "10.00"}, {"A", "9.5"}, {"Բանկ one", "-10.5"}, {"c", "-9.75"}, {"d", "-0.00"}, {"e", ""}, {"=f", "9.45"},
		{"g", "9007199254740993.01"}, {"h", "9007199254740993.001"},
	}
)

func TestSearchSortAndPage(t *testing.T) {
	for _, c := range []struct {
		search, order string
		offset, limit int
		want          string
		total         int
	}{
		{"", "", 0, 3, "b,A,Բանկ one,", 9},
		{"", "name", 0, 4, "=f,A,b,c,", 9},
		{"", "amount", 0, 100, "Բանկ one,c,d,e,=f,A,b,h,g,", 9},
		{"", "-amount", 4, 3, "=f,d,e,", 9},
		{"ONE բան", "", 0, 5, "Բանկ one,", 1},
		{"one two", "", 0, 5, "", 0},
		{"9", "", 0, 5, "", 0},
		{"10", "", 0, 5, "b,", 1},
		{"9,50", "", 0, 5, "A,", 1},
		{"10.5 one", "", 0, 5, "Բանկ one,", 1},
		{"-9.75", "", 0, 5, "c,", 1},
		{"-9.5", "", 0, 5, "", 0},
		{"0", "", 0, 5, "d,", 1},
		{"9,007,199,254,740,993.01", "", 0, 5, "g,", 1},
		{"", "", 50, 5, "", 9},
	} {
		chosen, err := table.Choose(rows, c.search, c.order)
		assert.OK(t, err)
		page, got := paging.Cut(chosen, c.offset, c.limit), ""
		for _, r := range page.Rows {
			got += r.name + ","
		}
		if got != c.want || page.Total != c.total {
			t.Errorf("%+v: %s of %d", c, got, page.Total)
		}
	}
	if _, err := table.Choose(rows, "", "-size"); err == nil || !strings.Contains(err.Error(), `"size", but name, amount`) {
		t.Errorf("an unknown column: %v", err)
	}
}

func TestCSVHasNoFormula(t *testing.T) {
	var file strings.Builder
	assert.OK(t, table.WriteCSV(&file, []*row{{"=f", "-1.50"}, {"a,b", ""}, {"a;=b\n", ""}}))
	if want := "\ufeffname,amount\r\n'=f,-1.50\r\n\"a,b\",\r\n\"a;=b␊\",\r\n"; file.String() != want {
		t.Errorf("%q, want %q", file.String(), want)
	}
}
