package certify

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"strconv"

	"github.com/luma-fx/luma/internal/files/settings"
	"github.com/luma-fx/luma/internal/fix/dialect"

	"github.com/luma-fx/luma/internal/files/profilefile"
)

// A Sandbox is a running exchange that waits for an engine.
type Sandbox struct {
	Invitation Invitation

	options  Options
	scratch  string
	exchange exchange
	relay    *relay
}

// portOffsets are those of a deployment's nodes, from its base, so that an engine's configuration serves for both.
var portOffsets = [nodeCount]int{1, 4, 7}

// Start returns once the engine can log on and trade.
func Start(ctx context.Context, o Options) (_ *Sandbox, err error) {
	bind := o.Host
	if o.Host != "localhost" && !net.ParseIP(o.Host).IsLoopback() {
		if o.NoTLS {
			return nil, fmt.Errorf("without TLS, the password would cross the network to %s in the clear: use TLS", o.Host)
		}
		bind = "" // A host's public name may not be one of its own addresses.
	}
	s := &Sandbox{options: o, relay: newRelay()}
	s.Invitation = Invitation{Sender: o.Trader, Target: compID, Password: o.Password}
	defer func() {
		if err != nil {
			err = errors.Join(err, s.Close())
		}
	}()
	for _, offset := range portOffsets {
		port := strconv.Itoa(o.BasePort + offset)
		if err := s.relay.listen(net.JoinHostPort(bind, port)); err != nil {
			return nil, fmt.Errorf("%w: stop what has the port, or give another --base-port", err)
		}
		s.Invitation.Addresses = append(s.Invitation.Addresses, net.JoinHostPort(o.Host, port))
	}
	if s.scratch, err = os.MkdirTemp("", "luma-certify-"); err != nil {
		return nil, err
	}
	if err := s.exchange.start(ctx, filepath.Join(s.scratch, "exchange"), o.Trader, o.Password); err != nil {
		return nil, err
	}
	security, err := s.writeFiles()
	if err != nil {
		return nil, err
	}
	s.relay.serve(s.exchange.addresses(), security)
	return s, nil
}

// writeFiles writes what the engine needs, and returns the TLS settings that go with it, if any.
func (s *Sandbox) writeFiles() (security *tls.Config, err error) {
	dir, i := s.options.Dir, &s.Invitation
	if dir == "" {
		dir = s.scratch
	}
	profile := profilefile.Profile{Addresses: i.Addresses, Exchange: i.Target, Login: string(i.Sender), Password: i.Password}
	if !s.options.NoTLS {
		authority, err := authorityIn(dir)
		if err != nil {
			return nil, err
		}
		if security, err = serverSecurity(authority, s.options.Host); err != nil {
			return nil, err
		}
		i.CA, profile.CA = filepath.Join(dir, caName), string(authority.Certificate)
	}
	// One that is there may be the member's own, and is what should be certified.
	if dictionary := filepath.Join(dir, "FIX44.xml"); !exists(dictionary) {
		if err := settings.Write(dictionary, dialect.Dictionary(), settings.Public); err != nil {
			return nil, err
		}
	}
	i.Profile = filepath.Join(dir, "certify.toml")
	return security, profile.Save(i.Profile)
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

// Close stops everything, and removes all but the files in the Dir that was given.
func (s *Sandbox) Close() error {
	s.relay.close()
	return errors.Join(s.exchange.close(), os.RemoveAll(s.scratch))
}
