package marketfile

import (
	"fmt"
	"strings"

	"github.com/luma-fx/luma/session"
)

// Warnings returns what a market allows and should not: client margin on a price that a small trade can bend.
func Warnings(m *session.Market) (warnings []string) {
	if m.Margin == nil {
		return nil
	}
	for _, i := range m.Instruments {
		var lacks []string
		if i.Band == 0 {
			lacks = append(lacks, "no band (band_percent)")
		}
		if i.MarkQty == 0 {
			lacks = append(lacks, "no mark_qty")
		}
		if lacks != nil {
			warnings = append(warnings, fmt.Sprintf("%s has %s, so a small trade can bend the price at which client margin values %s",
				i.Symbol, strings.Join(lacks, " and "), i.Symbol.Currency()))
		}
	}
	return warnings
}
