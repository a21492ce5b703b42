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
	pointInSums  bool
}

var (
	marks = strings.NewReplacer("\u00a0", " ", "\u202f", " ", "\u2009", " ", "'", " ", "’", " ", "_", " ", "−", "-")

	withPoint = regexp.MustCompile(`^[-+]?(\d*|[1-9]\d{0,2}((,\d{3})+|( \d{3})+))(\.\d*)?$`)
	withComma = regexp.MustCompile(`^[-+]?(\d+|[1-9]\d{0,2}((\.\d{3})+|( \d{3})+))(,\d+)?$`)

	fromPoint = strings.NewReplacer(",", "", " ", "", "+", "")
	fromComma = strings.NewReplacer(",", ".", ".", "", " ", "", "+", "")
)

// longestNumber, in bytes, spares the patterns a huge text.
const longestNumber = 1000

// readings returns what text means with a decimal point and with a decimal comma, or "" where it means nothing.
func readings(text string) (point, comma money.Figure) {
	if len(text) > longestNumber {
		return "", ""
	}
	if whole, fraction, pointed := strings.Cut(text, "."); digits(whole) && !pointed { // Most are as plain as these two.
		return money.Figure(text), money.Figure(text)
	} else if digits(whole) && digits(fraction) && len(fraction) != 3 {
		return money.Figure(text), ""
	}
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

func digits(text string) bool {
	return text != "" && !strings.ContainsFunc(text, func(r rune) bool { return r < '0' || r > '9' })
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
	return "", fmt.Errorf("%q could mean %s or %s, so it is ambiguous: "+
		"write it with no mark between the thousands, and with no decimals, or two or four", text, point, comma)
}

// Amount is Number for money, and shows the text too. Money has no third decimal, and 1.000.000 is a million, so 100.000
// is refused unless other amounts or quantities settle it. One such as 100.125 keeps its point, for its currency to judge.
func (s *Style) Amount(text string) (money.Figure, error) { return s.sum(text, "0") }

// Quantity is Amount for what is counted whole. So 10,000 is ten thousand, unless other numbers have decimal commas.
func (s *Style) Quantity(text string) (money.Figure, error) {
	figure, err := s.sum(text, "000")
	if point, _ := readings(text); point != "" && strings.Contains(text, ",") && !s.comma {
		return point, nil
	}
	return figure, err
}

// sum reads an amount or a quantity. If it has the doubtful ending, only others of its kind can vouch for its point:
// people who write a price as 387.50 still write a thousand as 1.000.
func (s *Style) sum(text, doubtful string) (money.Figure, error) {
	s.Show(text)
	if point, comma := readings(text); point != "" && comma == "" {
		s.pointInSums = true
	}
	judge := *s
	if !s.comma && strings.Contains(text, ".") && strings.HasSuffix(strings.TrimSpace(text), doubtful) {
		judge = Style{point: s.pointInSums}
	}
	return judge.Number(text)
}
