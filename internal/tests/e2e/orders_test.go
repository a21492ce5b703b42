package e2e

import "testing"

func TestAmendAndCancel(t *testing.T) {
	x := startTrading(t, 1)
	alpha := x.Trader("ALPHA")
	x.AwaitLogons()
	const terms = "|55=USD/AMD|54=1"
	number := message("|37=" + ask(alpha, buy("a1", 5000, "399.5"), "150=0|38=5000|44=399.50|40=2|59=0|151=5000|41=").Get(37))

	ask(alpha, buy("a1", 1000, "399"), "150=8|103=6|58=duplicate_id:*")
	ask(alpha, buy("a1", 5000, "399.5")+"|97=Y", "150=I|39=0|151=5000")
	ask(alpha, "35=G|41=a1|11=a2|40=2|38=8000|44=399.60"+terms, "150=5|39=0|11=a2|41=a1|38=8000|44=399.60|151=8000"+number)
	ask(alpha, "35=G|41=a2|11=a3|40=2|38=8500|44=399.60"+terms, "35=9|434=2|39=0|11=a3|41=a2|102=99|58=lot_size:*"+number)
	ask(alpha, "35=G|41=a2|11=a3|40=2|38=8000|44=399.60|55=USD/AMD|54=2", "35=9|434=2|58=not_allowed:*")
	ask(alpha, "35=F|41=a2|11=a1"+terms, "35=9|434=1|102=6|58=duplicate_id:*")
	ask(alpha, "35=F|41=a2|11=a4"+terms, "150=4|39=4|11=a4|41=a2|151=0|58=requested"+number)
	ask(alpha, "35=F|41=a4|11=a5"+terms, "35=9|39=4|102=0|58=too_late:*"+number)
	ask(alpha, "35=F|41=never|11=a5"+terms, "35=9|37=NONE|39=8|102=1|58=unknown_order:*")
	quiet(alpha)
}

func TestKindsOfOrder(t *testing.T) {
	x := startTrading(t, 1)
	alpha, beta, gamma := x.Trader("ALPHA"), x.Trader("BETA"), x.Trader("GAMMA")
	x.AwaitLogons()
	ask(beta, sell("ice", 5000, "400")+"|111=2000", "150=0|111=2000")
	ask(gamma, "35=D|11=stop|55=USD/AMD|54=1|38=1000|40=4|44=400|99=400", "150=0|40=4|99=400.00")
	ask(alpha, buy("fok", 6000, "400")+"|59=4", "150=0|59=4", "150=4|14=0|58=fok*")
	ask(alpha, buy("ioc", 6000, "400")+"|59=3", "150=0|59=3", "32=2000", "32=2000", "32=1000", "150=4|39=4|14=5000|151=0|58=ioc*")
	gamma.Expect("150=D|39=0|11=stop|378=8|151=1000")

	ask(alpha, "35=D|11=market|55=USD/AMD|54=1|38=1000|40=1", "150=8|103=11|58=not_allowed:*")
	ask(alpha, buy("gtc", 1000, "400")+"|59=1", "150=8|103=11|58=not_allowed:*")
	ask(alpha, order("short", 5, 1000, "400"), "150=8|54=5|58=not_allowed:*")
	ask(alpha, buy("fine", 1000, "400.00001"), "150=8|58=tick:*")
	ask(alpha, "35=D|11=yen|55=JPY/AMD|54=1|38=1000|40=2|44=3", "150=8|103=1|55=JPY/AMD|58=unknown_instrument:*")
	ask(alpha, "35=D|11=sideless|55=USD/AMD|38=1000|40=2|44=400", "35=3|371=54|373=1")
	ask(alpha, "35=R|131=quote|146=1|55=USD/AMD", "35=j|372=R|380=3")
}

func TestATraderIsToldOfItsStopsNewLimit(t *testing.T) {
	x := startTrading(t, 1)
	alpha, beta, gamma := x.Trader("ALPHA"), x.Trader("BETA"), x.Trader("GAMMA")
	x.AwaitLogons()
	ask(beta, sell("offer", 5000, "400"), "150=0")
	ask(gamma, "35=D|11=stop|55=USD/AMD|54=1|38=1000|40=4|44=410|99=400", "150=0|44=410.00")
	ask(alpha, buy("trigger", 1000, "400"), "150=0", "150=F")
	gamma.Expect("150=D|11=stop|378=3|44=404.00|58=spread:*", "150=D|378=8|44=404.00", "150=F|31=400.00")
}

func TestAddressedDeal(t *testing.T) {
	x := startTrading(t, 1)
	alpha, colleague, beta, gamma := x.Trader("ALPHA"), x.Trader("ALPHA2"), x.Trader("BETA"), x.Trader("GAMMA")
	x.AwaitLogons()
	ask(beta, sell("off", 5000, "400")+to("ALPHA"), "150=8|58=not_allowed:*")
	x.Exec("addressed on")

	place(beta, sell("first", 7000, "401")+to("ALPHA"))
	ask(beta, "35=F|41=first|11=undo|55=USD/AMD|54=2", "150=4|448=ALPHA")
	place(beta, sell("second", 5000, "400")+to("ALPHA"))
	for _, addressee := range []member{alpha, colleague} {
		addressee.Expect("35=B|148=Addressed order: BETA sells 7000*", "35=B|148=Addressed order cancelled:*",
			"35=B|55=USD/AMD|58=member=BETA side=sell instrument=USD/AMD qty=5000 price=400*")
	}
	ask(alpha, buy("mirror", 5000, "400")+to("BETA"), "150=0", "150=F|39=2|448=BETA|452=17")
	beta.Expect("150=F|11=second|448=ALPHA|452=17")
	quiet(alpha, colleague, beta, gamma)
}

func TestHaltAndSuspension(t *testing.T) {
	x := startTrading(t, 1)
	alpha := x.Trader("ALPHA")
	x.AwaitLogons()
	place(alpha, buy("a1", 1000, "400"))
	x.Exec("halt instrument=USD/AMD")
	alpha.Expect("35=B|55=USD/AMD|148=USD/AMD is halted*", "35=f|326=2")
	ask(alpha, buy("a2", 1000, "400"), "150=8|58=halted:*")
	x.Exec("resume instrument=USD/AMD", "suspend member=ALPHA")
	alpha.Expect("35=B|148=USD/AMD is open*", "35=f|326=3", "150=4|11=a1|58=suspended*")
	ask(alpha, withdraw("w1", "USD", "1"), "35=AZ|905=3|906=2|58=suspended:*")
}
