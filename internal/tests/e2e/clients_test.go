package e2e

import "testing"

func TestABrokerHearsOfMarginAndCloseOuts(t *testing.T) {
	x := startTrading(t, 1)
	alpha, colleague, beta := x.Trader("ALPHA"), x.Trader("ALPHA2"), x.Trader("BETA")
	x.AwaitLogons()
	x.Exec("client member=ALPHA id=c1 manual=yes", "client-deposit member=ALPHA client=c1 asset=USD amount=1000")
	ask(alpha, buy("stranger", 1000, "399")+"|1=c2", "150=8|1=c2|103=15|58=unknown_client:*")
	ask(alpha, buy("bold", 100000, "399")+"|1=c1", "150=8|1=c1|103=3|58=margin:*")
	place(beta, buy("bid", 1000, "400"))

	x.Exec("client-fee member=ALPHA client=c1 asset=AMD amount=399000", "close-out member=ALPHA client=c1")
	for _, broker := range []member{alpha, colleague} {
		broker.Expect("35=B|148=Margin notice 1: c1*|58=kind=notice account=c1 currency=AMD value=1000.00 *")
		broker.SkipTo("150=F|1=c1|54=2|32=1000|31=400.00")
	}
	beta.Expect("150=F|11=bid|1=")
	quiet(beta)
}
