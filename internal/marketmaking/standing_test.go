package marketmaking_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/tests/assert"
	st "github.com/luma-fx/luma/internal/tests/sessiontest"
	"github.com/luma-fx/luma/session"
)

func TestAStandingFollowsTheWindowThatIsRunning(t *testing.T) {
	p := programme()
	small, large := p.TermsOf(0), p.TermsOf(0)
	small.Weekdays, large.Weekdays, large.MinQty = 1<<time.Tuesday, 1<<time.Tuesday, 200_000
	p.Windows, p.WindowTerms = []session.Window{window("13:00-14:00"), window("11:00-12:00")}, []session.WindowTerms{large, small}
	r := newRig(t, p)
	r.Open(2026_12_01)
	quote(r)
	for _, want := range []string{"11:30 100000 true", "12:30 200000 false", "14:30 200000 false"} {
		r.At(want[:5])
		s := r.Makers(r.Time)[0]
		assert.Equal(t, "the standing", fmt.Sprint(want[:5], " ", int64(s.MinQty), s.Present), want)
	}
	r.Settle()
	r.Open(2026_12_02)
	assert.Equal(t, "Wednesday's windows", len(r.Makers(r.Time)[0].Windows), 0)
}

func TestAGroupsWindowIsShownVoidFromTheMissUntilTheMonthEnds(t *testing.T) {
	usd, eur := programme(), programme()
	usd.Group, eur.Group, eur.ID, eur.Instrument, eur.AllowedMisses = "fx", "fx", "eur", st.EUR, 0
	r := newRig(t, usd)
	r.Do(&session.SetProgramme{Programme: eur})
	voidIn := func() session.ProgrammeID { return r.Makers(r.Time)[0].Windows[0].VoidIn }
	r.Open(2026_12_01)
	quote(r)
	r.At("12:59")
	assert.Equal(t, "before the window ends", voidIn(), "")
	r.At("13:00")
	assert.Equal(t, "once it has ended", voidIn(), "eur")
	r.Do(&session.EndProgramme{ID: "eur"})
	r.Settle()

	r.Open(2027_01_04)
	assert.Equal(t, "in January", voidIn(), "")
	restored, err := session.Restore(r.Snapshot())
	assert.OK(t, err)
	r.Exchange = restored
	r.Do(&session.Redate{Date: 2026_12_02, Reason: "a slip"})
	assert.Equal(t, "back in December, without the euro's programme", voidIn(), "eur")
}

func TestARemovedTraderStaysNamedButCannotBeNamedAgain(t *testing.T) {
	p := programme()
	p.Makers, p.Traders = []session.MemberID{"ALPHA", "BETA"}, []session.TraderID{"ALPHA", "BETA"}
	r := newRig(t, p)
	r.Do(&session.AddTrader{Member: "ALPHA", Trader: "ALPHA2"}, &session.RemoveTrader{Trader: "ALPHA"})
	r.Open(2026_12_01)
	assert.Equal(t, "ALPHA's named traders", fmt.Sprint(r.Makers(r.Time)[0].Traders), "[ALPHA]")
	if got := r.Refuse(session.ReasonNotAllowed, &session.SetProgramme{Programme: p}); !strings.Contains(got, "ALPHA can no longer trade") {
		t.Errorf("the refusal is %q", got)
	}
}
