package node

import (
	"crypto/tls"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"time"

	"github.com/luma-fx/luma/internal/web/admin"
	"github.com/luma-fx/luma/internal/web/console"
	"github.com/luma-fx/luma/internal/web/door"
)

// httpConnections leaves each of 500 members room for all the streams of a login, and for its requests.
var httpConnections = door.Sizes{door.Strangers: 1024, door.Clients: 2048, door.Insiders: 4096}

func (n *Node) listenHTTP() (net.Listener, error) {
	l := n.settings.HTTP
	security, _, err := n.security(l, "h2", "http/1.1") // With HTTP/2 all of a browser's tabs share one connection.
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
	listener := door.Listen(tcp, httpConnections)
	if security != nil {
		listener = tls.NewListener(listener, security)
	}
	return listener, nil
}

func (n *Node) serveHTTP(listener net.Listener, metrics http.Handler) {
	mux := http.NewServeMux()
	mux.Handle("/", console.Handler(n.origins))
	mux.Handle(admin.Prefix, n.admin)
	mux.Handle("GET /metrics", metrics)
	mux.Handle("GET /healthz", probe(func() bool { return n.Err() == nil }, "this node has stopped"))
	mux.Handle("GET /readyz", probe(func() bool { return n.Ready() && n.Serving() }, "this node has no quorum, or is catching up"))
	n.http = &http.Server{
		Handler:           mux,
		ReadHeaderTimeout: 10 * time.Second, ReadTimeout: time.Minute, IdleTimeout: time.Minute, MaxHeaderBytes: 16 << 10,
		ConnContext: door.Context, HTTP2: &http.HTTP2Config{MaxConcurrentStreams: 32},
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
