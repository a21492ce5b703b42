package replication

import (
	"crypto/ed25519"
	"crypto/x509"
	"encoding/pem"
	"io"
	"log/slog"
	"math/big"
	"net"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/tests/assert"
)

// A transcript collects a node's log.
type transcript struct {
	mu   sync.Mutex
	text strings.Builder
}

func record(n *node) *transcript {
	tr := new(transcript)
	n.config.Logger = slog.New(slog.NewTextHandler(tr, nil))
	return tr
}

func (tr *transcript) Write(p []byte) (int, error) {
	tr.mu.Lock()
	defer tr.mu.Unlock()
	return tr.text.Write(p)
}

func (tr *transcript) await(t *testing.T, text string) {
	t.Helper()
	eventually(t, text, func() bool {
		tr.mu.Lock()
		defer tr.mu.Unlock()
		return strings.Contains(tr.text.String(), text)
	})
}

// selfSigned writes a certificate for loopback that is its own authority.
func selfSigned(t *testing.T) *TLS {
	public, private, err := ed25519.GenerateKey(nil)
	assert.OK(t, err)
	template := &x509.Certificate{
		SerialNumber: big.NewInt(1),
		NotAfter:     time.Now().Add(time.Hour),
		IPAddresses:  []net.IP{net.IPv4(127, 0, 0, 1)},
	}
	certificate, err := x509.CreateCertificate(nil, template, template, public, private)
	assert.OK(t, err)
	key, err := x509.MarshalPKCS8PrivateKey(private)
	assert.OK(t, err)
	write := func(kind string, der []byte) string {
		path := filepath.Join(t.TempDir(), "file.pem")
		assert.OK(t, os.WriteFile(path, pem.EncodeToMemory(&pem.Block{Type: kind, Bytes: der}), 0o600))
		return path
	}
	certFile := write("CERTIFICATE", certificate)
	return &TLS{CAFile: certFile, CertFile: certFile, KeyFile: write("PRIVATE KEY", key)}
}

func TestOnlyPeersOfTheGroupAreHeard(t *testing.T) {
	t.Parallel()
	trusted := selfSigned(t)
	for warning, estrange := range map[string]func(*Config){
		"tls:": func(c *Config) { // it trusts the others, and they must not trust it
			c.TLS = selfSigned(t)
			c.TLS.CAFile = trusted.CAFile
		},
		"is of group": func(c *Config) { c.Group = "another" },
	} {
		nodes := plan(t, 1, 2, 3)
		for _, n := range nodes {
			n.config.TLS = trusted
		}
		estrange(&nodes[2].config)
		log := record(nodes[0])
		assert.OK(t, nodes[2].launch())
		start(nodes[:2]...)
		nodes[0].commit("a")
		nodes[1].holds("a")
		log.await(t, warning)
		if nodes[0].roster.knows(3) || nodes[2].Status().Applied > 0 {
			t.Errorf("%s the stranger took part", warning)
		}
	}
}

// proxy forwards connections from one address to another.
func proxy(t *testing.T, from, to string) {
	l, err := net.Listen("tcp", from)
	assert.OK(t, err)
	t.Cleanup(func() { l.Close() })
	pipe := func(dst, src net.Conn) {
		_, _ = io.Copy(dst, src)
		dst.Close()
	}
	go func() {
		for in, err := l.Accept(); err == nil; in, err = l.Accept() {
			out, err := net.Dial("tcp", to)
			if err != nil {
				in.Close()
				continue
			}
			go pipe(in, out)
			go pipe(out, in)
		}
	}()
}

func TestListenAndRoutesGoThroughProxies(t *testing.T) {
	t.Parallel()
	nodes := plan(t, 1, 2)
	for _, n := range nodes {
		n.config.Listen = freeAddress(t)
	}
	proxy(t, nodes[0].address(), nodes[0].config.Listen)
	nodes[0].config.Routes = map[string]string{nodes[1].address(): nodes[1].config.Listen}
	start(nodes...)
	nodes[0].commit("a")
	nodes[1].holds("a")
}

func TestNoiseOnThePortIsDropped(t *testing.T) {
	t.Parallel()
	n := plan(t, 1)[0]
	log := record(n)
	start(n)
	conn, err := net.Dial("tcp", n.address())
	assert.OK(t, err)
	defer conn.Close()
	_, err = io.WriteString(conn, "GET / HTTP/1.1\r\n\r\n")
	assert.OK(t, err)
	log.await(t, "another protocol")
	n.commit("a")
}
