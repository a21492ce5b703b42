package admin_test

import (
	"fmt"
	"testing"

	"github.com/luma-fx/luma/internal/tests/assert"
)

func TestTradesFollowTheOpenDay(t *testing.T) {
	x := start(t)
	trades := func() answer { return x.ask("GET trades?instrument=usd/amd", "", x.as("auditor")) }
	trades().is(200, `"trades":[]`)
	for _, date := range []string{"2026-12-21", "2026-12-22"} {
		x.do("open date=" + date + tradedDay)
		trades().is(200, `"qty":1000`, `"bars":[`).lacks(`"qty":2000`)
		x.do("order member=ALPHA id=a3 instrument=USD/AMD side=buy qty=2000 price=400")
		trades().is(200, `"qty":1000`, `"qty":2000`)
		x.ask("GET trades?limit=1", "", x.as("auditor")).is(200, `"qty":2000`).lacks(`"qty":1000`)
		x.do("phase post-trading\nphase closed\nsettle")
		trades().is(200, `"trades":[]`)
	}
}

func TestAddressedDealNamesBothSidesToEach(t *testing.T) {
	x := start(t)
	x.do("admit member=GAMMA")
	x.ask("POST traders/GAMMA", `{"password":"`+secret+`"}`, x.as("operator")).is(200)
	assert.OK(t, x.deployment.SaveTrader("GAMMA", secret))
	x.do("open date=2026-12-21" + tradedDay + "addressed on\ndeposit member=GAMMA currency=AMD amount=1000000")
	deal := func(buyer string) {
		x.do(fmt.Sprintf(`order member=BETA id=to-%[1]s instrument=USD/AMD side=sell qty=1000 price=400 to=%[1]s
order member=%[1]s id=back instrument=USD/AMD side=buy qty=1000 price=400 to=BETA`, buyer))
	}
	deal("GAMMA")
	x.ask("GET trades", "", x.as("member")).is(200, `"addressed":true`).lacks("BETA", "GAMMA")
	deal("ALPHA")
	x.ask("GET trades?limit=1", "", x.as("member")).is(200, `"buyer":"ALPHA","seller":"BETA"`)
}
