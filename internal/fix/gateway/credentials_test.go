package gateway_test

import (
	"crypto/tls"
	"strings"
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/host/certs"
	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/records/link"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/session"
)

const chosen = "a password of its own"

func (x *exchange) greet(number int, fields string) *client {
	c := x.dial(alpha)
	c.next = number
	c.send("A", "98=0|108=0|"+fields)
	return c
}

func TestAUserRequestChangesThePassword(t *testing.T) {
	t.Parallel()
	x := open(t, setup{})
	c := x.logon(alpha, 1)
	for fields, want := range map[string]message{
		"924=3|553=TW|554=wrong|925=" + chosen:            "926=4",
		"924=3|553=BETA|554=" + secret + "|925=" + chosen: "926=3",
		"924=3|553=TW|554=" + secret + "|925=short":       "926=6",
		"924=4|553=TW|554=" + secret + "|925=" + chosen:   "926=6",
	} {
		c.send("BE", "923=u|"+fields+"|")
		c.expect("35=BF|923=u|" + want)
	}
	c.send("BE", "923=u1|924=3|553=TW|554="+secret+"|925=for a moment only|")
	c.send("BE", "923=u2|924=3|553=TW|554=for a moment only|925="+chosen+"|")
	c.expectAll("35=BF|923=u1|926=5", "35=BF|923=u2|926=5")
	x.pass(2 * time.Second)
	c.place("a1")
	c.place("a2")
	x.greet(c.next, "554="+secret+"|").expectEnd()
	x.greet(c.next, "554="+chosen+"|").expect("35=A")
	assert.Equal(t, "the log has the password", strings.Contains(x.logged.String(), chosen), false)
}

func TestALogonChangesThePassword(t *testing.T) {
	t.Parallel()
	x := open(t, setup{})
	x.greet(1, "554="+secret+"|925=short|").expect("35=5|58=NewPassword: a password has 12")
	x.greet(1, "554=wrong|925="+chosen+"|").expectEnd()
	c := x.greet(1, "553=anything|554="+secret+"|925="+chosen+"|")
	c.expect("35=A")
	x.pass(2 * time.Second)
	c.place("a1")
	c.place("a2")
	x.greet(4, "554="+secret+"|925="+chosen+"|").expect("35=A") // as if the first answer had been lost
	x.greet(5, "554="+secret+"|").expectEnd()
	x.greet(5, "554="+chosen+"|").expect("35=A")
}

func TestALogonAsksForCancelOnDisconnect(t *testing.T) {
	t.Parallel()
	x := open(t, setup{access: link.Access{Grace: time.Second}})
	x.greet(1, "95=22|96=cancel_on_disconnect=1|554="+secret+"|").expect("35=5|58=RawData must be")
	terminal := x.dial(alpha)
	terminal.send("A", "57=TERMINAL|"+greeting+"95=22|96=cancel_on_disconnect=Y|")
	terminal.expect("35=5|58=RawData: cancel on disconnect is not")
	for _, asked := range []message{"95=22|96=cancel_on_disconnect=Y|", ""} {
		c := x.greet(int(x.state().NextIn), string(asked)+"554="+secret+"|")
		c.expect(message("35=A|96=" + asked.get("96")))
		c.place("order" + asked.get("95"))
		c.vanish()
		x.pass(2 * time.Second)
		assert.Equal(t, "the order is cancelled", x.openOrders() == 0, asked != "")
	}
}

func TestACertificateOpensItsOwnTraderUntilItIsRevoked(t *testing.T) {
	t.Parallel()
	certificate, roots := selfSigned(t)
	authority, err := certs.NewAuthority("traders")
	assert.OK(t, err)
	members, err := certs.Pool(authority.Certificate)
	assert.OK(t, err)
	x := open(t, setup{tls: &tls.Config{Certificates: certificate, ClientAuth: tls.RequireAndVerifyClientCert, ClientCAs: members}})
	holding := func(pair certs.Pair, err error) *tls.Config {
		assert.OK(t, err)
		own, err := tls.X509KeyPair(pair.Certificate, pair.Key)
		assert.OK(t, err)
		return &tls.Config{RootCAs: roots, Certificates: []tls.Certificate{own}}
	}
	opens := func(what string, config *tls.Config, want bool) *client {
		t.Helper()
		x.do(venue.Action{ResetSequence: alpha})
		c, ok := x.tryLogon(config)
		assert.Equal(t, what, ok, want)
		return c
	}
	revoke := func(id session.TraderID) {
		access := link.Access{Trader: id, CertificatesFrom: session.Time(time.Now().UnixMicro() + 1)}
		x.do(venue.Action{SetTrader: &venue.SetTrader{Access: access}})
	}
	own, old, shared := holding(authority.IssueTrader(alpha)), holding(authority.Issue(alpha)), holding(authority.Issue(beta))
	opens("another trader's", holding(authority.IssueTrader(beta)), false)
	opens("its own of edition 1", old, true)
	opens("another's of edition 1", shared, true)
	revoke(beta)
	opens("another's that is revoked", shared, false)
	x.do(venue.Action{SetTrader: &venue.SetTrader{Member: "BETA", Access: link.Access{Trader: "GONE", PasswordHash: cheapHash(secret)}}})
	gone := holding(authority.Issue("GONE"))
	revoke("GONE")
	x.do(venue.Action{Command: &session.RemoveTrader{Trader: "GONE"}})
	opens("a removed trader's that was revoked", gone, false)

	c := opens("its own", own, true)
	c.expectNothing()
	revoke(alpha)
	x.pass(time.Second)
	c.expectParting("58=the client certificate has been revoked")
	opens("its own, revoked", own, false)
	opens("its own of edition 1, revoked", old, false)
	opens("a new one", holding(authority.IssueTrader(alpha)), true)
}
