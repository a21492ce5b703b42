package gateway_test

import (
	"crypto/ed25519"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"fmt"
	"net"
	"strings"
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/fix/gateway"
	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/records/link"
)

// selfSigned returns a certificate for loopback, and a pool that trusts it.
func selfSigned(t *testing.T) ([]tls.Certificate, *x509.CertPool) {
	public, private, _ := ed25519.GenerateKey(nil)
	template := &x509.Certificate{NotAfter: time.Now().Add(time.Hour), IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)}}
	der, err := x509.CreateCertificate(rand.Reader, template, template, public, private)
	if err != nil {
		t.Fatal(err)
	}
	leaf, err := x509.ParseCertificate(der)
	if err != nil {
		t.Fatal(err)
	}
	pool := x509.NewCertPool()
	pool.AddCert(leaf)
	return []tls.Certificate{{Certificate: [][]byte{der}, PrivateKey: private}}, pool
}

// tryLogon reports whether a Logon is accepted. Without a config it is sent in plain text.
func (x *exchange) tryLogon(config *tls.Config) (*client, bool) {
	c := x.dial(alpha)
	if config != nil {
		config.ServerName = "127.0.0.1"
		c = x.clientOn(tls.Client(c.Conn, config), alpha)
	}
	_, _ = c.Write(c.compose("A", greeting).wire()) // a failure shows in the answer
	answer, _ := c.receive()
	return c, answer.get("35") == "A"
}

func TestTLS(t *testing.T) {
	t.Parallel()
	certificate, roots := selfSigned(t)
	x := open(t, setup{tls: &tls.Config{Certificates: certificate}})
	if _, ok := x.tryLogon(nil); ok {
		t.Error("plain text got in")
	}
	c, ok := x.tryLogon(&tls.Config{RootCAs: roots})
	if !ok {
		t.Fatal("TLS did not get in")
	}
	time.Sleep(time.Second / 4) // the gateway's reads time out meanwhile, which must not spoil the stream
	c.place("a1")
	c.send("5", "")
	c.expect("35=5")
	c.expectEnd()
}

func TestClientCertificates(t *testing.T) {
	t.Parallel()
	certificate, roots := selfSigned(t)
	trusted, members := selfSigned(t)
	unknown, _ := selfSigned(t)
	x := open(t, setup{tls: &tls.Config{Certificates: certificate, ClientAuth: tls.RequireAndVerifyClientCert, ClientCAs: members}})
	for i, shown := range [][]tls.Certificate{nil, unknown, trusted} {
		if _, ok := x.tryLogon(&tls.Config{RootCAs: roots, Certificates: shown}); ok != (i == 2) {
			t.Errorf("client %d got in: %t", i, ok)
		}
	}
}

func TestAStalledHandshakeIsCut(t *testing.T) {
	t.Parallel()
	certificate, _ := selfSigned(t)
	x := open(t, setup{tls: &tls.Config{Certificates: certificate}, limits: gateway.Limits{LogonTimeout: time.Millisecond}})
	x.dial(alpha).expectEnd()
}

func TestAWrongPasswordIsSlowSilentAndNeverLogged(t *testing.T) {
	t.Parallel()
	x := open(t, setup{})
	began := time.Now()
	var wrong []*client
	for i := range 50 {
		c := x.dial(alpha)
		if i == 0 {
			c.trader = "NOBODY"
		}
		c.send("A", fmt.Sprintf("98=0|108=0|554=mistyped-%d|", i))
		wrong = append(wrong, c)
	}
	c := x.logon(alpha, 1)
	wrong[1].expectEnd()
	if time.Since(began) < time.Second {
		t.Errorf("a wrong password was refused after %v", time.Since(began))
	}
	for _, c := range wrong {
		c.expectEnd()
	}
	c.place("a1")
	x.logon(alpha, c.next).expectNothing()
	if n := x.gateway.Stats().FailedLogons; n != 50 {
		t.Errorf("%d logons failed, want 50", n)
	}

	for _, first := range []message{"8=FIX.4.4|9=5|" + greeting, c.compose("0", greeting), c.compose("A", greeting+"999=x|")} {
		c := x.dial(alpha)
		c.write(first)
		_, _ = c.receive() // by its answer, if any, the refusal has been logged
	}
	logged := x.logged.String()
	if strings.Contains(logged, secret) || strings.Contains(logged, "mistyped") || !strings.Contains(logged, "wrong password") {
		t.Errorf("the log is:\n%s", logged)
	}
}

func TestAWrongPasswordIsNamedWhereNumbersStartAfresh(t *testing.T) {
	t.Parallel()
	x := open(t, setup{})
	running := x.logon(alpha, 1)
	known, unknown, watcher := x.dial(alpha), x.dial("NOBODY"), x.dial(alpha)
	watcher.target = compID + gateway.FeedSuffix
	known.send("A", "98=0|108=0|141=Y|554=mistyped|")
	unknown.send("A", "98=0|108=0|141=Y|554=mistyped|")
	watcher.send("A", "98=0|108=0|554=mistyped|")
	for _, c := range []*client{known, unknown, watcher} {
		c.expect(message("35=5|34=1|56=" + c.trader + "|58=unknown trader or wrong password"))
		c.expectEnd()
	}
	if n := running.expectNothing().get("34"); n != "2" {
		t.Errorf("the running session's next number is %s, want 2", n)
	}
}

func TestIdleAwaitingLogonDoNotKeepATraderOut(t *testing.T) {
	t.Parallel()
	x := open(t, setup{limits: gateway.Limits{AwaitingLogon: 4}})
	early := x.logon(beta, 1)
	var idle []*client
	for range 20 {
		idle = append(idle, x.dial(""))
	}
	x.logon(alpha, 1).place("a1")
	for _, c := range idle[:17] {
		c.expectEnd()
	}
	early.expectNothing()
}

func (x *exchange) changePassword(to string) {
	x.t.Helper()
	x.do(venue.Action{SetTrader: &venue.SetTrader{Access: link.Access{Trader: alpha, PasswordHash: cheapHash(to)}}})
}

// greeted returns a connection with no socket, whose password is yet to be checked.
func (x *exchange) greeted(fields string) *protocol {
	p := &protocol{client: &client{x: x, trader: alpha, next: 1}, conn: x.gateway.Connect(connID, x.now().UnixMicro())}
	x.t.Cleanup(func() { p.conn.Hangup("the test is over") })
	p.feed(p.compose("A", fields).wire())
	return p
}

func TestALogonThatANewPasswordOvertakesIsRefused(t *testing.T) {
	t.Parallel()
	x := open(t, setup{})
	thief := x.greeted(greeting + "141=Y|")
	thief.conn.Authenticate(gateway.Proof{Match: true}) // as a node that lags would
	x.changePassword("new")
	owner := x.dial(alpha)
	owner.send("A", "98=0|108=0|554=new|")
	owner.expect("35=A")

	x.must(x.Propose(thief.conn.Proposals()...))
	x.must(x.Propose(thief.feed(thief.compose("D", buy("stolen")).wire())...))
	if said, open := thief.conn.Output(0); len(said) > 0 || open || x.openOrders() != 0 {
		t.Fatalf("the old password was answered with %q, and placed %d orders", said, x.openOrders())
	}
	owner.place("own")
	x.wantNumbers(3, 3)
}

func TestAPasswordThatChangesDuringItsCheckIsCheckedAgain(t *testing.T) {
	t.Parallel()
	for given, right := range map[string]bool{secret: false, "new": true} {
		x := open(t, setup{})
		p := x.greeted("98=0|108=0|554=" + given + "|")
		x.changePassword("new")
		for checks := range 2 {
			credentials, asked := p.conn.Credentials()
			if !asked {
				t.Fatalf("%q was judged after %d checks", given, checks)
			}
			p.conn.Authenticate(gateway.Proof{Match: credentials.Hash == cheapHash(credentials.Password)})
		}
		if p.conn.Authenticated() != right {
			t.Errorf("%q: authenticated is %v", given, !right)
		}
	}
}

func TestANewPasswordEndsTheSession(t *testing.T) {
	t.Parallel()
	x := open(t, setup{})
	c := x.logon(alpha, 1)
	x.changePassword("new")
	c.expectParting("58=the password has been changed")
	old, renewed := x.dial(alpha), x.dial(alpha)
	old.next, renewed.next = 2, 2
	old.send("A", greeting)
	old.expectEnd()
	renewed.send("A", "98=0|108=0|554=new|")
	renewed.expect("35=A")
}

func TestATraderTouchesOnlyItsOwn(t *testing.T) {
	t.Parallel()
	x := open(t, setup{})
	a, b := x.logon(alpha, 1), x.logon(beta, 1)
	number := a.place("a1").get("37")
	b.send("F", "41=a1|37="+number+"|11=c1|55=USD/AMD|54=1|60=20261221-08:00:00|")
	b.expect("35=9|58=unknown_order")
	b.send("G", "41=a1|37="+number+"|"+buy("c2"))
	b.expect("35=9|58=unknown_order")
	b.send("H", "11=a1|37="+number+"|55=USD/AMD|54=1|")
	b.expect("35=8|39=8|44=")
	b.send("q", "11=c3|530=7|60=20261221-08:00:00|")
	b.expect("35=r|533=0")
	b.trader = alpha
	b.send("D", buy("a2"))
	b.expect("35=3|373=9")
	a.expectNothing()
	if x.openOrders() != 1 {
		t.Errorf("%d orders are open, want 1", x.openOrders())
	}
}
