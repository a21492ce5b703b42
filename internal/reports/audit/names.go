package audit

import (
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/luma-fx/luma/internal/money"
)

// writtenDate matches 2026-12-21, 20261221 and 21.12.2026, with any one mark between the parts.
var writtenDate = regexp.MustCompile(`(?:^|\D)(?:(20\d\d)[-._/]?(\d\d)[-._/]?(\d\d)|(\d\d)[-._](\d\d)[-._](20\d\d))(?:\D|$)`)

var nestedDate = regexp.MustCompile(`(?:^|/)(20\d\d/\d\d/\d\d)$`)

// DateOfFolder returns the date in a folder's name, or "", and whether the name is nothing else.
func DateOfFolder(dir string) (date string, whole bool) {
	if absolute, err := filepath.Abs(dir); err == nil {
		dir = absolute
	}
	name := filepath.Base(dir)
	if m := nestedDate.FindStringSubmatch(filepath.ToSlash(dir)); m != nil {
		name = m[1]
	}
	m := writtenDate.FindStringSubmatch(name)
	if m == nil {
		return "", false
	}
	date = m[1] + m[6] + "-" + m[2] + m[5] + "-" + m[3] + m[4]
	if _, err := money.ParseDate(date); err != nil {
		return "", false
	}
	return date, strings.Trim(name, "0123456789-._/") == "" && len(name) <= len(date)
}

// checkNames refuses a day that is filed under another's date, since whoever opens the folder would take it for that.
// A name that only includes a date may say when the reports were fetched, unless that day is in the run too.
func checkNames(run []*bundle) error {
	var misfiled []error
	for _, b := range run {
		named, whole := DateOfFolder(b.dir)
		if named == "" || named == b.Date {
			continue
		}
		b.note = fmt.Sprintf("%s is named for %s, and holds the reports of %.20s", b.dir, named, b.Date)
		if whole || slices.ContainsFunc(run, func(other *bundle) bool { return other.Date == named }) {
			misfiled = append(misfiled, errors.New(b.note))
		}
	}
	return errors.Join(misfiled...)
}
