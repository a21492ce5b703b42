package certs

import (
	"crypto/tls"
	"errors"
	"net"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/tests/assert"
)

func handshake(t *testing.T, client, server *tls.Config) (ofClient, ofServer error) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	assert.OK(t, err)
	defer listener.Close()
	near, err := net.Dial("tcp", listener.Addr().String())
	assert.OK(t, err)
	defer near.Close()
	far, err := listener.Accept()
	assert.OK(t, err)
	defer far.Close()
	deadline := time.Now().Add(time.Minute)
	assert.OK(t, errors.Join(near.SetDeadline(deadline), far.SetDeadline(deadline)))
	served := make(chan error)
	go func() { served <- tls.Server(far, server).Handshake() }()
	return tls.Client(near, client).Handshake(), <-served
}

func TestAuthoritiesFollowTheirFile(t *testing.T) {
	old, err := NewAuthority("old")
	assert.OK(t, err)
	next, err := NewAuthority("next")
	assert.OK(t, err)
	pair, err := old.Issue("node", "a.example")
	assert.OK(t, err)
	own, err := tls.X509KeyPair(pair.Certificate, pair.Key)
	assert.OK(t, err)
	showing := func(host string) *tls.Config {
		return &tls.Config{
			Certificates: []tls.Certificate{own}, ServerName: host, InsecureSkipVerify: true,
			GetClientCertificate: func(*tls.CertificateRequestInfo) (*tls.Certificate, error) { return &own, nil },
		}
	}
	file := filepath.Join(t.TempDir(), "ca.pem")
	assert.OK(t, os.WriteFile(file, next.Certificate, 0o600))
	a, err := LoadAuthorities(file)
	assert.OK(t, err)
	server := showing("")
	a.CheckClients(server)

	for i, step := range []struct {
		text             []byte
		host             string
		dials, isDialled bool
	}{
		{next.Certificate, "a.example", false, false},
		{Join(next.Certificate, old.Certificate), "a.example", true, true},
		{nil, "a.example", true, true}, // as while it is copied
		{old.Certificate, "b.example", false, true},
		{next.Certificate, "a.example", false, false},
	} {
		assert.OK(t, os.WriteFile(file, step.text, 0o600))
		client := showing(step.host)
		client.VerifyConnection = a.VerifyServer
		dialling, _ := handshake(t, client, showing(""))
		_, dialled := handshake(t, showing(step.host), server)
		for err, want := range map[*error]bool{&dialling: step.dials, &dialled: step.isDialled} {
			if _, distrusted := errors.AsType[*tls.CertificateVerificationError](*err); (*err == nil) != want || distrusted == want {
				t.Errorf("step %d: %v", i, *err)
			}
		}
	}
}
