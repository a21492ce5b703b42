package audit

import (
	"bytes"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/reports/report"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/reporttest"
	"github.com/luma-fx/luma/session"
)

// ownFiles returns what a member's login is given of a day.
func ownFiles(t *testing.T, journal []byte, e edition.Edition, member session.MemberID) copied {
	whole, own := copied{t, t.TempDir()}, copied{t, t.TempDir()}
	s, err := report.Write(t.Context(), whole.dir, bytes.NewReader(journal), e, reporttest.Key, nil)
	assert.OK(t, err)
	for _, f := range s.Files {
		if report.Owner(f.Name) == member {
			own.write(f.Name, whole.read(f.Name))
		}
	}
	for _, f := range s.Manifest.Own(member, reporttest.Key) {
		own.write(f.Name, f.Data)
	}
	return own
}

func TestAMemberVerifiesItsOwnFiles(t *testing.T) {
	const manifest, signature, statement = "statement-ALPHA.manifest.json", "statement-ALPHA.manifest.sig", "statement-ALPHA.csv"
	journals := reporttest.Journals(t, reporttest.Script)
	day := func(n int, member session.MemberID) copied { return ownFiles(t, journals[n-1], edition.Newest, member) }
	first, second, third, beta := day(1, "ALPHA"), day(2, "ALPHA"), day(3, "ALPHA"), day(1, "BETA")
	result, err := Verify(t.Context(), []string{first.dir, second.dir}, publicKey, nil)
	days := result.Days
	assert.OK(t, err)
	if len(days) != 2 || days[0].Member != "ALPHA" {
		t.Errorf("verified: %+v", days)
	}
	if text := string(first.read(manifest)); strings.Contains(text, "BETA") || strings.Contains(text, "trades.csv") {
		t.Errorf("the manifest tells of others' files:\n%s", text)
	}
	assert.OK(t, verify(t, ownFiles(t, reporttest.JournalsFrom(t, edition.First, reporttest.Script)[0], edition.First, "ALPHA").dir))
	wantDifference(t, verify(t, first.dir, third.dir), "a day is missing")
	wantDifference(t, verify(t, signedRun(t, journals[0])[0], second.dir), "ALPHA's own files: check them apart")

	for want, tamper := range map[string]func(c copied){
		statement + " was altered":         func(c copied) { c.replace(statement, "400.25", "400.26") },
		"statement-ALPHA.html was altered": func(c copied) { c.write("statement-ALPHA.html", second.read("statement-ALPHA.html")) },
		statement + " is missing":          func(c copied) { c.remove(statement) },
		manifest + " is missing":           func(c copied) { c.remove(manifest) },
		signature + " is missing":          func(c copied) { c.remove(signature) },
		"statement-BETA.csv was added":     func(c copied) { c.write("statement-BETA.csv", beta.read("statement-BETA.csv")) },
		"the signature does not match":     func(c copied) { c.replace(manifest, "2026-12-21", "2026-12-22") },
		"it is the manifest of BETA's": func(c copied) {
			c.write(manifest, beta.read("statement-BETA.manifest.json"))
			c.write(signature, beta.read("statement-BETA.manifest.sig"))
		},
		"manifest.json was renamed": func(c copied) {
			c.write(report.ManifestName, c.read(manifest))
			c.write(report.SignatureName, c.read(signature))
		},
	} {
		c := copyOf(t, first.dir)
		tamper(c)
		wantDifference(t, verify(t, c.dir), want)
	}
}
