package admin_test

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/reports/audit"
	"github.com/luma-fx/luma/internal/reports/auditkey"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/web/admin"
)

func TestTradesOfAMemberAndADay(t *testing.T) {
	x := start(t)
	var many strings.Builder
	many.WriteString("deposit member=ALPHA currency=AMD amount=900000000\ndeposit member=BETA currency=USD amount=2000000\n")
	many.WriteString("order member=BETA id=b2 instrument=USD/AMD side=sell qty=550000 visible=1000 price=400\n")
	many.WriteString("order member=BETA id=b3 instrument=USD/AMD side=sell qty=550000 visible=1000 price=400\n")
	many.WriteString("order member=ALPHA id=a3 instrument=USD/AMD side=buy qty=1102000 price=400\n")
	x.do(settledDay + "admit member=GAMMA\nopen date=2026-12-22" + tradedDay + many.String() + "bust trade=5 reason=mistake")
	ask := func(login, query string) (got admin.Trades) {
		assert.OK(t, json.Unmarshal([]byte(x.ask("GET trades?"+query, "", x.as(login)).is(200).body), &got))
		return got
	}
	for query, want := range map[string]string{
		"member=alpha":                       "2026-12-22 ALPHA 1101 false",
		"member=ALPHA&date=2026-12-22":       "2026-12-22 ALPHA 1101 false",
		"member=BETA&date=2026-12-21":        "2026-12-21 BETA 1 false",
		"member=GAMMA":                       "2026-12-22 GAMMA 0 false",
		"date=2026-12-22&limit=10":           "2026-12-22  10 true",
		"before=7&instrument=usd/amd&_=1234": "2026-12-22  4 false",
	} {
		if got := ask("auditor", query); fmt.Sprint(got.Date, " ", got.Member, " ", len(got.Trades), " ", got.More) != want {
			t.Errorf("%s gives %s, %q, %d and %v, want %s", query, got.Date, got.Member, len(got.Trades), got.More, want)
		}
	}
	x.ask("GET trades?member=ALPHA&date=2026-12-21", "", x.as("member")).is(200, `"buyer":"ALPHA"`).lacks("BETA")
	x.ask("GET trades?date=2026-12-21", "", x.as("member")).is(200, `"qty":1000`).lacks("BETA")
	x.ask("GET trades?member=BETA", "", x.as("member")).is(403)
	x.ask("GET trades?member=NOBODY", "", x.as("auditor")).is(404)
	x.ask("GET trades?date=2026-12-20", "", x.as("auditor")).is(404, "neither the open day")
	x.ask("GET trades?date=soon", "", x.as("auditor")).is(400)
}

func TestAMembersDownloadVerifies(t *testing.T) {
	x := start(t)
	x.do(settledDay)
	const path = "GET days/2026-12-21/reports"
	var own admin.Reports
	for !own.Ready {
		assert.OK(t, json.Unmarshal([]byte(x.ask(path, "", x.as("member")).is(200).body), &own))
	}
	dir, keyFile := t.TempDir(), filepath.Join(t.TempDir(), "audit.pub")
	for _, f := range own.Files {
		a := x.ask(path+"/"+f.Name, "", x.as("member")).is(200)
		a.lacks("BETA")
		assert.OK(t, os.WriteFile(filepath.Join(dir, f.Name), []byte(a.body), 0o644))
	}
	var status admin.Status
	assert.OK(t, json.Unmarshal([]byte(x.ask("GET status", "", x.as("member")).body), &status))
	assert.OK(t, os.WriteFile(keyFile, []byte(status.AuditKey), 0o644))
	key, err := auditkey.LoadPublic(keyFile)
	assert.OK(t, err)
	_, err = audit.Verify(t.Context(), []string{dir}, key, nil)
	assert.OK(t, err)
	x.ask(path+"/statement-BETA.manifest.json", "", x.as("member")).is(403)
	x.ask(path+"?member=BETA", "", x.as("member")).is(403)
	x.ask(path+"?member=BETA", "", x.as("operator")).is(200, "statement-BETA.manifest.sig").lacks("ALPHA")
}
