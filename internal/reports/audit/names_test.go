package audit

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/reporttest"
)

func TestDaysInEachOthersFolders(t *testing.T) {
	days := signedRun(t, reporttest.Journals(t, reporttest.Script)[:2]...)
	file := func(first, second string) (a, b string) {
		root := t.TempDir()
		a, b = filepath.Join(root, first), filepath.Join(root, second)
		assert.OK(t, errors.Join(os.CopyFS(a, os.DirFS(days[0])), os.CopyFS(b, os.DirFS(days[1]))))
		return a, b
	}
	for _, format := range []string{"2026-12-%d", "202612%d", "%d.12.2026", "2026/12/%d", "reports_2026-12-%d"} {
		a, b := file(fmt.Sprintf(format, 22), fmt.Sprintf(format, 21))
		err := verify(t, filepath.Dir(a))
		wantDifference(t, err, a+" is named for 2026-12-22, and holds the reports of 2026-12-21")
		wantDifference(t, err, b+" is named for 2026-12-21, and holds the reports of 2026-12-22")
	}
	a, b := file("2026-12-22", "fetched-2026-12-24")
	t.Chdir(a)
	wantDifference(t, verify(t, "."), "is named for 2026-12-22")
	result, err := Verify(t.Context(), []string{b}, publicKey, nil)
	verified := result.Days
	assert.OK(t, err)
	if !strings.Contains(verified[0].Note, "is named for 2026-12-24") {
		t.Errorf("the note is %q", verified[0].Note)
	}
	a, b = file("2026-12-21", "20269999")
	assert.OK(t, verify(t, a, b))
}
