package statement

import (
	"strings"
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/reports/accountstatement"
	"github.com/luma-fx/luma/internal/tests/assert"
)

func TestADealIsMarkedForACorrectionAfterTheLastDay(t *testing.T) {
	made := time.Date(2026, 12, 21, 10, 0, 0, 0, time.UTC)
	s := &accountstatement.Statement{
		Currency: "AMD", From: "2026-12-21", To: "2026-12-21", Timezone: "Asia/Yerevan",
		Lines: []accountstatement.Line{{Time: made, Kind: "deal", Entry: 2}},
	}
	var page strings.Builder
	assert.OK(t, Account(&page, English, s, []accountstatement.Line{{Time: made.Add(11 * time.Hour), Kind: "annulment", Entry: 3, Corrects: 2}}))
	assert.Equal(t, "marks", strings.Count(page.String(), "<td>Annulled on 22 Dec 2026 by entry 3.</td>"), 1)
}
