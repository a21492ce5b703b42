package surveil_test

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/luma-fx/luma/internal/reports/report"
	"github.com/luma-fx/luma/internal/reports/surveil"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/reporttest"
)

func TestMissingDaysAreNamed(t *testing.T) {
	days, dir := "", t.TempDir()
	for date := range 7 {
		days += fmt.Sprintf("open date=2026-12-%02d\nphase trading%s", date+1, settling)
	}
	journals := reporttest.Journals(t, days)
	for _, number := range []int{1, 2, 4, 7} {
		folder := filepath.Join(dir, fmt.Sprint(number))
		assert.OK(t, os.Mkdir(folder, 0o700))
		assert.OK(t, os.WriteFile(filepath.Join(folder, report.JournalName), journals[number-1], 0o600))
	}
	found, err := surveil.Unchecked(t.Context(), dir, surveil.Options{})
	assert.OK(t, err)
	assert.Equal(t, "the notes", fmt.Sprint(found.Notes), "[Day 3 is missing from these reports, so it was not looked at "+
		"Days 5 to 6 are missing from these reports, so they were not looked at]")
}
