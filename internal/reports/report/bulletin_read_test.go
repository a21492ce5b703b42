package report

import (
	"bytes"
	"slices"
	"testing"

	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/reporttest"
)

func TestABulletinReadAloneIsThatOfTheBundle(t *testing.T) {
	for n, journal := range append(reporttest.Journals(t, reporttest.Script), reporttest.Journals(t, reporttest.Corrected)...) {
		lines, err := ReadBulletin(t.Context(), bytes.NewReader(journal))
		assert.OK(t, err)
		if want := write(t, journal).Bulletin; !slices.Equal(lines, want) {
			t.Errorf("journal %d:\n got %v\nwant %v", n, lines, want)
		}
	}
}
