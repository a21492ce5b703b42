package credits

import (
	"fmt"

	"github.com/luma-fx/luma/internal/core/letters"
)

const mostChecks = 100

// Checks returns a sentence on each part of a file that a person must look at.
func (r *Ruling) Checks(f *File) (checks []string) {
	for i, v := range r.Verdicts {
		if a := &f.Credits[i]; v.Finding == Doubt || v.Unsure {
			checks = append(checks, fmt.Sprintf("%s for %s under %s is held back, as it may be an earlier one: %s",
				a.Sum(), a.Member, letters.Quote(a.Reference), v.Earlier))
		}
	}
	for i, u := range r.Undone {
		for _, k := range u.Credits {
			if !k.Freed {
				checks = append(checks, fmt.Sprintf("the bank takes back %s, and this may be it: %s", f.Reversals[i].Sum(), k))
			}
		}
	}
	if more := len(checks) - mostChecks; more > 0 {
		return append(checks[:mostChecks], fmt.Sprintf("there are %d more", more))
	}
	return checks
}
