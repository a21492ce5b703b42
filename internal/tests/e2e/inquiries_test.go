package e2e

import (
	"testing"

	"github.com/luma-fx/luma/internal/tests/exchangetest"
)

func withdraw(id, currency, amount string) message {
	return message("35=AY|895=4|903=3|902=" + id + "|15=" + currency + "|53=" + amount)
}

func status(id string) message { return message("35=H|55=USD/AMD|54=1|790=asked|11=" + id) }

func TestStatusAndMassCancel(t *testing.T) {
	x := startTrading(t, 1)
	alpha, beta := x.Trader("ALPHA"), x.Trader("BETA")
	x.AwaitLogons()
	ask(alpha, "35=AF|584=none|585=7", "150=I|584=none|37=NONE|911=0|912=Y")
	place(alpha, buy("filled", 1000, "400"), buy("part", 3000, "400"), sell("ask", 1000, "402"),
		"35=D|11=euro|55=EUR/AMD|54=1|38=1000|40=2|44=440")
	place(beta, sell("b1", 2000, "400"))
	alpha.Expect("150=F|11=filled", "150=F|11=part")

	ask(alpha, status("filled"), "150=I|17=0|790=asked|39=2|14=1000|151=0|6=400.00")
	ask(alpha, status("part"), "150=I|39=1|14=1000|151=2000|40=2|59=0")
	ask(alpha, status("never"), "150=I|39=8|11=never|790=asked|103=5|58=unknown_order:*")
	ask(alpha, "35=AF|584=all|585=7", "584=all|11=part|911=3|912=N", "11=ask|912=N", "11=euro|912=Y")
	ask(alpha, "35=AF|584=some|585=1|55=USD/AMD|54=2", "584=some|11=ask|911=1|912=Y")
	ask(alpha, "35=AF|584=odd|585=3", "35=j|372=AF|379=odd")

	ask(alpha, "35=q|11=q1|530=1|55=JPY/AMD", "35=r|11=q1|531=0|532=1|58=unknown_instrument:*")
	ask(alpha, "35=q|11=q2|530=3", "35=r|530=3|531=0|532=0|58=not_allowed:*")
	ask(alpha, "35=q|11=q3|530=1|55=USD/AMD|54=1", "150=4|11=part", "35=r|11=q3|531=1|533=1")
	ask(alpha, "35=q|11=q4|530=7", "150=4|11=ask", "150=4|11=euro", "35=r|531=7|533=2")
	ask(alpha, "35=q|11=q5|530=7", "35=r|531=7|533=0")
}

func TestBalancesAndWithdrawals(t *testing.T) {
	x := startTrading(t, 1)
	alpha := x.Trader("ALPHA")
	x.AwaitLogons()
	place(alpha, sell("a1", 150000, "400"))
	ask(alpha, withdraw("w1", "USD", "50000.01"), "35=AZ|902=w1|905=3|906=3|58=funds:*")
	ask(alpha, withdraw("w1", "USD", "0.001"), "35=AZ|905=3|58=amount:*")
	ask(alpha, withdraw("w1", "USD", "-5"), "35=AZ|905=3|58=amount:*")
	ask(alpha, withdraw("w1", "JPY", "5"), "35=AZ|905=3|906=1|58=unknown_currency:*")
	ask(alpha, withdraw("w1", "USD", "1000.5"), "35=AZ|902=w1|905=1|15=USD|53=1000.50|58=payment *")
	ask(alpha, withdraw("w1", "USD", "1000.5"), "35=AZ|905=3|58=duplicate_id:*")
	ask(alpha, withdraw("w1", "USD", "1000.5")+"|97=Y", "35=AZ|905=1|97=Y")
	ask(alpha, "35=AY|902=in|895=0|903=0|15=USD|53=5", "35=j|372=AY|58=not_allowed:*")
	ask(alpha, "35=BB|909=now", "35=BA|909=now|15=AMD|900=100000000.00|911=3|912=N", "15=EUR|900=0.00",
		"15=USD|900=198999.50|899=48999.50|912=Y")
}

func TestReferenceDataOnBothSessions(t *testing.T) {
	x := startTrading(t, 1)
	sessions := []member{x.Trader("ALPHA"), x.Connect(exchangetest.Session{Trader: "ALPHA", MarketData: true})}
	x.AwaitLogons()
	for _, s := range sessions {
		ask(s, "35=x|320=all|559=4", "35=y|320=all|560=0|146=2|55=USD/AMD|55=EUR/AMD|561=1000|58=tick=0.05 *")
		ask(s, "35=x|320=one|559=0|55=EUR/AMD", "35=y|146=1|55=EUR/AMD|15=EUR")
		ask(s, "35=x|320=none|559=0|55=JPY/AMD", "35=y|560=2|146=")
		ask(s, "35=g|335=now|263=0", "35=h|335=now|336=trading|340=2|325=N")
	}
	x.Exec("phase post-trading")
	for _, s := range sessions {
		s.Expect("35=h|335=|336=post-trading|325=Y")
	}
}

func TestDropCopy(t *testing.T) {
	x := startTrading(t, 1)
	alpha, colleague, copies, beta := x.Trader("ALPHA"), x.Trader("ALPHA2"), x.Trader("ALPHA-COPY"), x.Trader("BETA")
	x.AwaitLogons()
	place(alpha, buy("a1", 1000, "400"))
	place(colleague, buy("c1", 2000, "399"))
	place(beta, sell("b1", 1000, "400"))
	fill := alpha.Expect("150=F|797=")
	copies.Expect("150=0|11=a1|448=ALPHA|452=12|797=Y", "150=0|11=c1|448=ALPHA2", message("150=F|797=Y|17="+fill.Get(17)))

	ask(copies, "35=AF|584=all|585=7", "150=I|11=c1|448=ALPHA2|911=1")
	ask(copies, status("a1"), "150=I|39=2|448=ALPHA")
	ask(copies, buy("own", 1000, "399"), "150=8|58=not_allowed:*")
	ask(copies, "35=F|41=c1|11=x|55=USD/AMD|54=1", "35=9|58=not_allowed:*")
	ask(copies, "35=G|41=c1|11=x|55=USD/AMD|54=1|40=2|38=1000|44=399", "35=9|58=not_allowed:*")
	ask(copies, "35=q|11=x|530=7", "35=r|531=0|58=not_allowed:*")
	ask(copies, withdraw("x", "AMD", "1"), "35=AZ|905=3|58=not_allowed:*")
	quiet(alpha, colleague, copies)
}

func TestTradersKeepToTheirOwn(t *testing.T) {
	x := startTrading(t, 1)
	alpha, colleague, beta := x.Trader("ALPHA"), x.Trader("ALPHA2"), x.Trader("BETA")
	x.AwaitLogons()
	number := message("|37=" + ask(alpha, buy("mine", 100000, "400"), "150=0").Get(37))

	const asAlpha = "|453=1|448=ALPHA|447=D|452=1"
	for _, other := range []member{beta, colleague} {
		ask(other, status("mine")+number+asAlpha, "150=I|37=NONE|58=unknown_order:*")
		ask(other, "35=AF|584=all|585=7"+asAlpha, "150=I|911=0")
		ask(other, "35=F|41=mine|11=x|55=USD/AMD|54=1"+number+asAlpha, "35=9|37=NONE|58=unknown_order:*")
		ask(other, "35=G|41=mine|11=x|55=USD/AMD|54=1|40=2|38=1000|44=400"+number, "35=9|37=NONE|58=unknown_order:*")
		ask(other, "35=q|11=x|530=7", "35=r|533=0")
	}
	ask(beta, withdraw("w1", "AMD", "7")+asAlpha, "35=AZ|905=1")
	ask(beta, "35=BB|909=b"+asAlpha, "15=AMD|900=99999993.00|899=99999993.00", "15=EUR", "15=USD")

	// Colleagues share money and the rule against self-matching, but not ids.
	ask(colleague, "35=BB|909=c", "15=AMD|900=100000000.00|899=60000000.00", "15=EUR", "15=USD")
	ask(colleague, sell("cross", 1000, "400"), "150=8|58=self_match:*")
	place(colleague, buy("mine", 1000, "399"))
	ask(alpha, status("mine"), "150=I|39=0|151=100000"+number)
}
