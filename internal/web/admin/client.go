package admin

import (
	"bytes"
	"cmp"
	"context"
	"crypto/rand"
	"crypto/tls"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptrace"
	"regexp"
	"strings"
	"sync/atomic"
	"time"

	"github.com/luma-fx/luma/internal/files/profilefile"
	"github.com/luma-fx/luma/session"
)

// How a request fails, besides an [Error].
var (
	ErrUnavailable = errors.New("no node can serve")
	// ErrUnknown is a change that was sent and not answered. Repeat it under the same key.
	ErrUnknown = errors.New("the outcome is unknown")
)

// DefaultPatience outlasts any failover.
const DefaultPatience = 10 * time.Second

// A Client finds a working node by itself. It is safe for concurrent use.
type Client struct {
	// Patience is how long it goes on trying the nodes. Zero means DefaultPatience.
	Patience time.Duration
	// DryRun makes every change a dry run.
	DryRun bool
	// Warn, if set, is told of each query parameter that a node has passed over.
	Warn func(text string)
	// Code is a one-time code to go with the password. It serves for one request.
	Code string

	profile *profilefile.Profile
	scheme  string
	http    *http.Client
	last    atomic.Int64 // which address answered last
}

// NewClient returns a client for a login's profile.
func NewClient(p *profilefile.Profile) (*Client, error) {
	if p.ForFIX() {
		return nil, fmt.Errorf("this is the profile of the trader %s, which serves 'luma trader' alone", p.Login)
	}
	security, err := p.TLS()
	c := &Client{profile: p, scheme: "http", http: &http.Client{Transport: &http.Transport{
		DialContext: (&net.Dialer{Timeout: time.Second}).DialContext, TLSClientConfig: security,
		TLSHandshakeTimeout: 2 * time.Second, ResponseHeaderTimeout: 2*patience + time.Second,
	}}}
	if security != nil {
		c.scheme = "https"
	}
	return c, err
}

// Close lets the client's connections go.
func (c *Client) Close() { c.http.CloseIdleConnections() }

// A Key makes a change take effect once, however often it is sent.
type Key string

// NewKey returns a key that has not been used.
func NewKey() Key { return Key(rand.Text()) }

const longestKey = 128

var plainKey = regexp.MustCompile(`^[!-~]([ -~]*[!-~])?$`)

// Check returns why a key would not reach a node as it is, or nil.
func (k Key) Check() error {
	if len(k) > longestKey || !plainKey.MatchString(string(k)) {
		return fmt.Errorf("a key has 1 to %d printable ASCII characters, with no space at either end", longestKey)
	}
	return nil
}

// Get asks for a view, such as "status" or "orders?member=ALPHA".
func Get[T any](ctx context.Context, c *Client, path string) (view T, err error) {
	err = c.do(ctx, http.MethodGet, path, "", nil, decodeInto(&view))
	return view, err
}

// Download streams an answer. If a node fails part of the way, read is called again with another's.
func (c *Client) Download(ctx context.Context, path string, read func(io.Reader) error) error {
	return c.do(ctx, http.MethodGet, path, "", nil, read)
}

// Act makes a change. An empty key stands for a new one.
func (c *Client) Act(ctx context.Context, method, path string, key Key, request any) (*Outcome, error) {
	if c.DryRun {
		return c.TryAct(ctx, method, path, request)
	}
	outcome, key := new(Outcome), cmp.Or(key, NewKey())
	if err := key.Check(); err != nil {
		return outcome, err
	}
	return outcome, c.do(ctx, method, path, key, request, decodeInto(outcome))
}

// Command gives the exchange a command. An empty key stands for a new one.
func (c *Client) Command(ctx context.Context, key Key, command session.Command) (*Outcome, error) {
	if refused, err := c.unreadable(ctx, command); refused != nil || err != nil {
		return refused, err
	}
	return c.Act(ctx, http.MethodPost, "commands", key, encoded(command))
}

func encoded(command session.Command) CommandRequest {
	return CommandRequest{Encoded: new(session.Codec).AppendCommand(nil, command)}
}

// Uses returns what those of the references that have been used stand for.
func (c *Client) Uses(ctx context.Context, request ReferenceRequest) (uses map[string]Use, err error) {
	err = c.do(ctx, http.MethodPost, "references", "", request, decodeInto(&uses))
	return uses, err
}

func decodeInto(v any) func(io.Reader) error {
	return func(r io.Reader) error { return json.NewDecoder(r).Decode(v) }
}

// do tries the nodes in turn, until one gives an answer that no other would better.
func (c *Client) do(ctx context.Context, method, path string, key Key, request any, read func(io.Reader) error) error {
	body, err := json.Marshal(request)
	if err != nil {
		return err
	}
	addresses, deadline := c.profile.Addresses, time.Now().Add(cmp.Or(c.Patience, DefaultPatience))
	faults, unknown := make([]string, len(addresses)), false
	for {
		first := int(c.last.Load())
		for n := range addresses {
			i := (first + n) % len(addresses)
			taken, err := c.tryPaced(ctx, method, c.scheme+"://"+addresses[i]+Prefix+path, key, body, read)
			unknown = unknown || taken && key != ""
			if final(err) {
				// A repeat that fails says nothing of the first attempt, which may have changed the password.
				c.last.Store(int64(i))
				if err != nil && unknown {
					return fmt.Errorf("%w (%s: %w)", ErrUnknown, addresses[i], err)
				}
				return err
			}
			faults[i] = fmt.Sprintf("%s: %v", addresses[i], err)
		}
		select {
		case <-time.After(50 * time.Millisecond):
		case <-ctx.Done():
		}
		switch {
		case ctx.Err() == nil && time.Now().Before(deadline):
		case unknown:
			return fmt.Errorf("%w (%s)", ErrUnknown, strings.Join(faults, "; "))
		default:
			return fmt.Errorf("%w (%s)", ErrUnavailable, strings.Join(faults, "; "))
		}
	}
}

// A lapse is a failure of one node or of the way to it.
type lapse struct{ error }

func final(err error) bool {
	_, passing := errors.AsType[lapse](err)
	return !passing
}

// tryPaced is try, for as long as the node says that the login is too fast. That uses up no patience: the node is well.
func (c *Client) tryPaced(ctx context.Context, method, url string, key Key, body []byte, read func(io.Reader) error) (bool, error) {
	for {
		taken, err := c.try(ctx, method, url, key, body, read)
		if e, ok := errors.AsType[*Error](err); !ok || e.Status != http.StatusTooManyRequests {
			return taken, err
		}
		select {
		case <-time.After(longestPause):
		case <-ctx.Done():
			return false, err
		}
	}
}

// noRoute is the message of an [Error] from a node whose release lacks a route.
const noRoute = "404 Not Found"

// try asks one node. It also reports whether that may have taken the request in.
func (c *Client) try(ctx context.Context, method, url string, key Key, body []byte, read func(io.Reader) error) (bool, error) {
	var connected atomic.Bool
	ctx = httptrace.WithClientTrace(ctx, &httptrace.ClientTrace{GotConn: func(httptrace.GotConnInfo) { connected.Store(true) }})
	if method == http.MethodGet {
		body = nil
	}
	request, err := http.NewRequestWithContext(ctx, method, url, bytes.NewReader(body))
	if err != nil {
		return false, err
	}
	request.SetBasicAuth(c.profile.Login, c.profile.Password)
	if c.Code != "" {
		request.Header.Set(CodeHeader, c.Code)
	}
	if key != "" {
		request.Header.Set(KeyHeader, string(key))
	}
	response, err := c.http.Do(request)
	if _, distrusted := errors.AsType[*tls.CertificateVerificationError](err); distrusted && len(c.profile.Addresses) == 1 {
		return false, err
	} else if err != nil {
		return connected.Load(), lapse{errors.Unwrap(err)}
	}
	defer response.Body.Close()
	for _, text := range warningsIn(response.Header) {
		if c.Warn != nil {
			c.Warn(text)
		}
	}
	if response.StatusCode == http.StatusOK {
		return true, read(lapsing{response.Body})
	}
	e := &Error{Status: response.StatusCode, Message: response.Status}
	_ = json.NewDecoder(response.Body).Decode(e) // The status will do, if there is no more.
	if e.Status == http.StatusServiceUnavailable || e.Status == http.StatusGatewayTimeout {
		return e.Status == http.StatusGatewayTimeout, lapse{e}
	}
	return e.Status >= http.StatusInternalServerError, e
}

// lapsing marks the errors of a body as its node's, and not its reader's.
type lapsing struct{ io.Reader }

func (l lapsing) Read(p []byte) (int, error) {
	n, err := l.Reader.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		err = lapse{err}
	}
	return n, err
}
