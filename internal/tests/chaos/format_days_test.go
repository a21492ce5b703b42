//go:build unix

package chaos

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"time"

	"github.com/quickfixgo/quickfix/config"

	"github.com/luma-fx/luma/internal/host/totp"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/exchangetest"
	"github.com/luma-fx/luma/internal/web/admin"
)

// A past is an exchange that lives through a sample's days. ALPHA, BETA and GAMMA trade dollars as in every sample.
// SIGMA, ZETA and the euro have what edition 2 added.
type past struct {
	*cluster
	behind  atomic.Int64
	traders map[string]*exchangetest.Trader
}

func (p *past) now() time.Time { return time.Now().Add(-time.Duration(p.behind.Load())).Round(0) }

func (p *past) setNoon(date string) {
	at, err := time.Parse(time.RFC3339, date+"T12:00:00+04:00")
	assert.OK(p.t, err)
	p.behind.Store(int64(time.Since(at)))
}

func (p *past) open(date string) {
	p.setNoon(date)
	p.Exec("set-clock", "open date="+date, "phase trading")
}

func (p *past) settle() { p.Exec("phase post-trading", "phase closed", "settle") }

func euros(o message) message { return message(strings.Replace(string(o), "USD/AMD", "EUR/AMD", 1)) }

func (p *past) live() {
	p.traders = map[string]*exchangetest.Trader{}
	for _, name := range append([]string{"SIGMA", "ZETA"}, dealers...) {
		p.traders[name] = p.Connect(exchangetest.Session{Trader: name, Settings: map[string]string{config.CheckLatency: "N"}})
	}
	p.AwaitLogons()
	zeta := p.traders["ZETA"]

	p.tradeColdDay()
	drain(zeta)
	dropped := len(executionReports(zeta)) // with the day that goes cold
	for _, date := range []string{"2025-02-25", "2025-02-26", "2025-02-27", "2025-02-28"} {
		p.open(date)
		p.settle()
	}
	p.tradeSettledDay()
	p.open(openDay)
	p.leaveDollarOrders()
	p.tradeEuros()
	p.correct()
	p.changeTerms()
	p.addLogins()
	p.askApprovals()

	drain(zeta)
	sent := strings.Join(executionReports(zeta)[dropped:], "\n")
	assert.OK(p.t, os.WriteFile(filepath.Join(p.Dir, sentFile), []byte(sent), 0o600))
	for _, trader := range p.traders {
		trader.LogOut()
	}
	exchangetest.Eventually(p.t, func() error {
		if len(p.coldFiles()) == 0 {
			return errors.New("no day has gone cold")
		}
		return nil
	})
}

func (p *past) tradeColdDay() {
	p.Exec("dealing-group member=DELTA id=retail execution=instant max-leverage=50 instrument=EUR/AMD markup=0.20 swap-long=-0.03")
	p.open(coldDay)
	p.importCredit("CB-1")
	p.Exec("deposit member=SIGMA currency=EUR amount=5000 reference=R2")
	place(p.traders["SIGMA"], euros(sell("cold-sell", 5000, "441")))
	place(p.traders["ZETA"], euros(buy("cold-bid", 1000, "440")), euros(buy("cold-buy", 3000, "441")))
	p.Exec("account member=DELTA id=a1 group=retail", "account-deposit member=DELTA account=a1 amount=100000",
		"deal member=DELTA account=a1 id=long instrument=EUR/AMD side=buy qty=2000 sl=420",
		"deal member=DELTA account=a1 id=pending instrument=EUR/AMD side=buy qty=1000 type=limit price=430")
	p.settle()
	for _, payment := range view[admin.Clearing](p.cluster, p.Nodes[0], "clearing").Payments[1:] { // The first is voided later.
		p.Exec(fmt.Sprint("confirm payment=", payment.Reference))
	}
}

func (p *past) tradeSettledDay() {
	p.open(settledDay)
	p.Exec("deposit member=DELTA currency=USD amount=7 reference=R1")
	p.fund()
	place(p.traders["BETA"], sell("old-sell", 3000, "400.10"))
	place(p.traders["ALPHA"], buy("old-buy", 2000, "400.10"))
	p.settle()
	p.Luma("payments", "export", "--out", p.t.TempDir())
}

func (p *past) leaveDollarOrders() {
	p.Exec("client member=GAMMA id=c1",
		"client-deposit member=GAMMA client=c1 asset=USD amount=5000", "client-fee member=GAMMA client=c1 asset=AMD amount=1000")
	p.fund()
	p.Luma("deposit", "DELTA", "AMD", "1234.56", "--key", "kept")
	beta := p.traders["BETA"]
	place(p.traders["ALPHA"], buy("bid", 2000, "399"), sell("ask", 2000, "402"))
	place(beta, sell("amended", 1000, "401"), sell("iceberg", 2000, "401")+"|111=1000")
	place(p.traders["GAMMA"], sell("client", 1000, "401")+"|1=c1", "35=D|11=stop|55=USD/AMD|54=2|38=1000|40=4|99=399|44=399")
	beta.Send("35=G|11=larger|41=amended|55=USD/AMD|54=2|38=2000|40=2|44=401") // to the back of the queue
	beta.Await(1, "150=5")
}

// tradeEuros makes trades 3 and 4, and leaves an order with booking tags open.
func (p *past) tradeEuros() {
	p.Exec("deposit member=ZETA currency=AMD amount=9000000", "deposit member=SIGMA currency=EUR amount=9000")
	place(p.traders["ZETA"], euros(buy("tagged", 6000, "442"))+"|50=desk|526=ticket-7|453=1|448=anna|447=D|452=11")
	place(p.traders["SIGMA"], euros(sell("slip", 1000, "442")), euros(sell("stands", 2000, "442")), euros(sell("offer", 1000, "443")))
}

func (p *past) correct() {
	p.Exec("bust trade=3 reason=slip",
		"deposit member=ZETA currency=EUR amount=50 reference=R3", "reverse-deposit member=ZETA currency=EUR amount=50 reference=R3 reason=twice",
		"reverse-deposit member=SIGMA currency=EUR amount=5000 reference=R2 reason=recalled", "repay claim=C000001 amount=1000",
		"void payment=P20250224-000001 reason=unwanted stopped=yes", `fail payment=P20250303-000005 note="account closed"`)
}

func (p *past) changeTerms() {
	p.Exec("thresholds close-minutes=7 spoof-times=9", "public on", "broker-terms member=GAMMA cutoff=14:00:00",
		"future member=GAMMA asset=USDH7 price=100 size=10 currency=AMD", "client member=GAMMA id=c2",
		"client-deposit member=GAMMA client=c2 asset=AMD amount=5000000", "client-future member=GAMMA client=c2 asset=USDH7 contracts=3 price=98")
	p.Luma("traders", "set", "SIGMA", "--custom-tags")
}

func (p *past) addLogins() {
	p.Luma("logins", "add", "second", "--role", "operator")
	p.Luma("logins", "add", "sigma-desk", "--role", "trader", "--trader", "SIGMA")
	p.Luma("logins", "add", "GAMMA.c1", "--role", "client", "--member", "GAMMA", "--client", "c1")
	p.Luma("dealing", "login", "DELTA", "a1")

	// Adding a factor puts a credential in the profile.
	_, err := p.Try(auditorPassword+"\n", "logins", "add", "auditor", "--role", "auditor", "--password-stdin")
	assert.OK(p.t, err)
	secret, err := totp.Parse(auditorFactor)
	assert.OK(p.t, err)
	_, err = p.Try(secret.Code(time.Now())+"\n", "logins", "factor", "add", "--secret", auditorFactor, "--profile", loginFile(p.Dir, "auditor"))
	assert.OK(p.t, err)
}

// askApprovals leaves one request approved, and one waiting.
func (p *past) askApprovals() {
	p.Luma("approvals", "on")
	p.approve(p.Dir, "deposit", "ZETA", "USD", "11")
	_, err := p.Try("", "deposit", "ZETA", "USD", "12", "--key", "waiting")
	assert.Fails(p.t, err, "exit status 7")
}
