package audit

import (
	"bytes"
	"slices"
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/reports/auditkey"
	"github.com/luma-fx/luma/internal/reports/report"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/reporttest"
)

func TestChangesOfKey(t *testing.T) {
	journals := reporttest.Journals(t, reporttest.Script)
	write := func(day int, key auditkey.Private) (dir string, m report.Manifest) {
		dir = t.TempDir()
		s, err := report.Write(t.Context(), dir, bytes.NewReader(journals[day-1]), edition.Newest, key, nil)
		assert.OK(t, err)
		return dir, s.Manifest
	}
	signed := func(day int, key auditkey.Private) string {
		dir, _ := write(day, key)
		return dir
	}
	after := func(m report.Manifest) auditkey.Day {
		return auditkey.Day{Number: m.Day, Date: m.Date, Journal: m.Journal}
	}
	first := auditkey.New()
	day1, m1 := write(1, first)
	second := first.Next(time.Now(), after(m1))
	day2, m2 := write(2, second)
	third := second.Next(time.Now(), after(m2))
	day3 := signed(3, third)

	for _, key := range []auditkey.Private{first, second, third} {
		r, err := Verify(t.Context(), []string{day1, day2, day3}, key.Public(), nil)
		assert.OK(t, err)
		if !slices.Equal(r.KeyChanges, third.Changes) || !r.Days[0].RetiredKey || !r.Days[1].RetiredKey || r.Days[2].RetiredKey {
			t.Errorf("after %d changes: %+v", len(key.Changes), r)
		}
		for _, alone := range []string{day1, day3, signed(1, third)} {
			_, err = Verify(t.Context(), []string{alone}, key.Public(), nil)
			assert.OK(t, err)
		}
	}

	// Each of these is truly signed by the key that it names.
	with := func(key auditkey.Private, changes ...auditkey.Change) string {
		key.Changes = changes
		return signed(3, key)
	}
	own := func(m report.Manifest, edit func(*report.Manifest)) string {
		c := copied{t, t.TempDir()}
		edit(&m)
		for _, f := range m.Own("ALPHA", first) {
			c.write(f.Name, f.Data)
		}
		return c.dir
	}
	a, b := third.Changes[0], third.Changes[1]
	stretched, stranger := a, auditkey.New().Next(time.Now(), after(m1))
	stretched.Last.Number++
	for name, c := range map[string]struct {
		held auditkey.Private
		want string
		dirs []string
	}{
		"a retired key":          {third, "this day was settled later", []string{signed(2, first)}},
		"the key after it":       {third, "this day was settled later", []string{signed(3, second)}},
		"told by a later day":    {first, "this day was settled later", []string{signed(2, first), day3}},
		"a later date":           {third, "settled later", []string{own(m1, func(m *report.Manifest) { m.Date = m2.Date })}},
		"a later number":         {third, "settled later", []string{own(m1, func(m *report.Manifest) { m.Day++ })}},
		"another last day":       {third, "its last day was another", []string{own(m1, func(m *report.Manifest) { m.Journal = m2.Journal })}},
		"a thief's successor":    {third, "two accounts of change 1", []string{signed(3, first.Next(time.Now(), after(m1)))}},
		"two successors in runs": {first, "two accounts of change 1", []string{day2, signed(3, first.Next(time.Now(), after(m1)))}},
		"a stranger's chain":     {first, "is not among those", []string{signed(3, stranger)}},
		"forged":                 {first, "change 1 of the key is forged", []string{with(second, stretched)}},
		"reordered":              {first, "change 1 of the key is forged", []string{with(third, b, a)}},
		"cut at its start":       {second, "change 1 of the key is forged", []string{with(third, b)}},
		"cut at its end":         {third, "the signature is not by", []string{with(third, a)}},
		"left out":               {third, "the signature is not by", []string{with(third)}},
	} {
		t.Run(name, func(t *testing.T) {
			_, err := Verify(t.Context(), c.dirs, c.held.Public(), nil)
			wantDifference(t, err, c.want)
		})
	}
}
