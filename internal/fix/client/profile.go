package client

import (
	"fmt"

	"github.com/luma-fx/luma/internal/files/profilefile"
	"github.com/luma-fx/luma/session"
)

// LoadProfile reads a trader's profile, as a deployment has it.
func LoadProfile(path string) (Config, error) {
	p, err := profilefile.Load(path)
	if err != nil {
		return Config{}, err
	}
	if !p.ForFIX() {
		return Config{}, fmt.Errorf("%s is a login of the admin API: give a trader's profile, from the traders folder", path)
	}
	security, err := p.TLS()
	return Config{
		Addresses: p.Addresses, Exchange: p.Exchange, Trader: session.TraderID(p.Login), Password: p.Password, TLS: security,
	}, err
}
