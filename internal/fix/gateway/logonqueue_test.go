package gateway

import (
	"context"
	"crypto/tls"
	"net"
	"net/netip"
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/host/password"
)

func TestAFullLogonQueueEvictsFromTheBusiestAddress(t *testing.T) {
	l := newLogonQueue(3)
	var evicted []int
	for i, address := range []string{"192.0.2.1", "192.0.2.2", "192.0.2.2", "192.0.2.2", "192.0.2.3"} {
		l.enter(netip.MustParseAddr(address), func(error) { evicted = append(evicted, i) })
	}
	if len(evicted) != 2 || evicted[0] != 1 || evicted[1] != 2 {
		t.Errorf("evicted %v, want 1 and 2", evicted)
	}
}

func TestAPasswordWaitsForAFreeHasher(t *testing.T) {
	l, right := newLogonQueue(1), Credentials{Hash: password.Hash("right"), Password: "right"}
	v := l.enter(netip.MustParseAddr("192.0.2.1"), nil)
	for range cap(l.hashers) {
		l.hashers <- struct{}{}
	}
	ctx, cancel := context.WithTimeout(t.Context(), time.Second/10)
	defer cancel()
	if v.check(ctx, right).Match {
		t.Error("a password was checked while every hasher was busy")
	}
	<-l.hashers
	if !v.check(t.Context(), right).Match {
		t.Error("the right password was refused")
	}
}

func TestOnlyAGeneratedOrAProvenLongPasswordSkipsTheQueue(t *testing.T) {
	l, generated, chosen := newLogonQueue(1), password.New(), "a long password that somebody chose"
	v := l.enter(netip.MustParseAddr("192.0.2.1"), nil)
	long, short := Credentials{Hash: password.Hash(chosen), Password: chosen}, Credentials{Hash: password.Hash("short"), Password: "short"}
	if !v.check(t.Context(), long).Match || !v.check(t.Context(), short).Match {
		t.Fatal("a right password was refused")
	}
	v.origin.turn <- struct{}{} // a crowd from the same address is ahead
	for c, want := range map[Credentials]bool{
		long: true, short: false, {Hash: long.Hash, Password: password.New()}: false, {Hash: short.Hash, Password: chosen}: false,
		{Hash: password.Hash(generated), Password: generated}: true, {Hash: password.Hash(generated), Password: password.New()}: false,
		{Hash: password.Hash(chosen), Password: chosen}: false, // under a hash that it has not yet matched
	} {
		ctx, cancel := context.WithTimeout(t.Context(), time.Millisecond)
		if v.check(ctx, c).Match != want {
			t.Errorf("%+v got in: %t", c, !want)
		}
		cancel()
	}
}

func TestPlainTextStaysOnLoopbackUnlessAllowed(t *testing.T) {
	secure := ServerConfig{TLS: new(tls.Config)}
	for _, c := range []struct {
		config ServerConfig
		ip     net.IP
		want   bool
	}{
		{ServerConfig{}, net.IPv4(127, 0, 0, 1), true},
		{ServerConfig{}, net.IPv6loopback, true},
		{ServerConfig{}, nil, false},
		{ServerConfig{}, net.IPv4zero, false},
		{ServerConfig{}, net.IPv4(192, 0, 2, 1), false},
		{ServerConfig{AllowPlaintext: true}, net.IPv4zero, true},
		{secure, net.IPv4zero, true},
	} {
		if got := c.config.mayListenOn(c.ip); got != c.want {
			t.Errorf("%+v on %v: %t", c.config, c.ip, got)
		}
	}
}
