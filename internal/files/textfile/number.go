package textfile

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/luma-fx/luma/internal/money"
)

// A Style is what a file's numbers show of its decimal mark. Show it every number first, then read them.
type Style struct {
	// PointByDefault says that the format prescribes a decimal point, so that 1.000 is one unless the file shows
	// otherwise.
	PointByDefault bool

	point, comma bool
}

var (
	marks = strings.NewReplacer("\u00a0", " ", "\u202f", " ", "\u2009", " ", "'", " ", "’", " ", "_", " ", "−", "-")

	withPoint = regexp.MustCompile(`^[-+]?(\d*|[1-9]\d{0,2}((,\d{3})+|( \d{3})+))(\.\d*)?$`)
	withComma = regexp.MustCompile(`^[-+]?(\d+|[1-9]\d{0,2}((\.\d{3})+|( \d{3})+))(,\d+)?$`)

	fromPoint = strings.NewReplacer(",", "", " ", "", "+", "")
	fromComma = strings.NewReplacer(",", ".", ".", "", " ", "", "+", "")
)

// readings returns what text means with a decimal point and with a decimal comma, or "" where it means nothing.
func readings(text string) (point, comma money.Figure) {
	if text = strings.TrimSpace(marks.Replace(text)); !strings.ContainsAny(text, "0123456789") {
		return "", ""
	}
	if withPoint.MatchString(text) {
		point = money.Figure(fromPoint.Replace(text))
	}
	if withComma.MatchString(text) {
		comma = money.Figure(fromComma.Replace(text))
	}
	return point, comma
}

// Show notes what a number says of the style. What is no number says nothing.
func (s *Style) Show(text string) {
	if strings.ContainsAny(text, ".,") {
		point, comma := readings(text)
		s.point, s.comma = s.point || point != "" && comma == "", s.comma || comma != "" && point == ""
	}
}

// Number returns text as a plain decimal.
func (s *Style) Number(text string) (money.Figure, error) {
	point, comma := readings(text)
	switch {
	case point == "" && comma == "":
		return "", fmt.Errorf("%.80q is not a number", text)
	case comma == "" || point == comma:
		return point, nil
	case point == "" || s.comma && !s.point:
		return comma, nil
	case !s.comma && (s.point || s.PointByDefault && strings.Contains(text, ".")):
		return point, nil
	}
	return "", fmt.Errorf("%q could mean %s or %s, and the file's other numbers do not settle it: "+
		"write it with no mark between the thousands, and with two or four decimals", text, point, comma)
}
