package textfile

import (
	"fmt"
	"strings"
	"time"

	"github.com/luma-fx/luma/internal/money"
)

// With dots the day comes first, wherever they are used. With slashes or hyphens it may come second.
var dateLayouts = []string{
	"2006-1-2", "2.1.2006", "2006/1/2", "2006.1.2", "20060102", "2 Jan 2006", "2-Jan-2006", "Jan 2, 2006",
	"2 January 2006", "January 2, 2006", "2/1/2006", "1/2/2006", "2-1-2006", "1-2-2006",
}

// Date reads a date such as 2026-12-21 or 21.12.2026.
func Date(text string) (date money.Date, err error) {
	text = strings.TrimSpace(text)
	for _, layout := range dateLayouts {
		t, err := time.Parse(layout, text)
		switch reading := money.DateOf(t); {
		case err != nil || !reading.Valid():
		case date != 0 && reading != date:
			return 0, fmt.Errorf("%q could mean %s or %s: write the one that is meant", text, date, reading)
		default:
			date = reading
		}
	}
	if date == 0 {
		return 0, fmt.Errorf("%.80q is not a date such as 2026-12-21 or 21.12.2026", text)
	}
	return date, nil
}

// Bool reads a yes or a no.
func Bool(text string) (bool, error) {
	switch strings.ToLower(strings.TrimSpace(text)) {
	case "yes", "true", "on", "y", "1":
		return true, nil
	case "no", "false", "off", "n", "0":
		return false, nil
	}
	return false, fmt.Errorf("%.80q is neither yes nor no", text)
}
