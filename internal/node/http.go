package node

import (
	"crypto/tls"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"time"

	"golang.org/x/net/netutil"

	"github.com/luma-fx/luma/internal/web/admin"
	"github.com/luma-fx/luma/internal/web/console"
)

const maxHTTPConnections = 512

func (n *Node) listenHTTP() (net.Listener, error) {
	l := n.settings.HTTP
	security, _, err := n.security(l)
	if err != nil {
		return nil, err
	}
	address, err := net.ResolveTCPAddr("tcp", l.Listen)
	if err != nil {
		return nil, fmt.Errorf("HTTP address: %w", err)
	}
	if security == nil && !l.AllowPlaintext && !address.IP.IsLoopback() {
		return nil, fmt.Errorf("HTTP on %s would send passwords in the clear: use TLS, or set allow_plaintext", l.Listen)
	}
	tcp, err := net.ListenTCP("tcp", address)
	if err != nil {
		return nil, fmt.Errorf("HTTP address: %w (is this node running already?)", err)
	}
	listener := netutil.LimitListener(tcp, maxHTTPConnections)
	if security != nil {
		listener = tls.NewListener(listener, security)
	}
	return listener, nil
}

func (n *Node) serveHTTP(listener net.Listener, metrics http.Handler) {
	mux := http.NewServeMux()
	mux.Handle("/", console.Handler())
	mux.Handle(admin.Prefix, n.admin)
	mux.Handle("GET /metrics", metrics)
	mux.Handle("GET /healthz", probe(func() bool { return n.Err() == nil }, "this node has stopped"))
	mux.Handle("GET /readyz", probe(func() bool { return n.Ready() && n.Serving() }, "this node has no quorum, or is catching up"))
	n.http = &http.Server{
		Handler:           mux,
		ReadHeaderTimeout: 10 * time.Second, ReadTimeout: time.Minute, IdleTimeout: time.Minute, MaxHeaderBytes: 16 << 10,
		ErrorLog: slog.NewLogLogger(n.log.Handler(), slog.LevelDebug),
	}
	n.background.Go(func() { _ = n.http.Serve(listener) }) // it ends with Close
}

func probe(well func() bool, otherwise string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		if !well() {
			http.Error(w, otherwise, http.StatusServiceUnavailable)
			return
		}
		fmt.Fprintln(w, "ok")
	}
}
