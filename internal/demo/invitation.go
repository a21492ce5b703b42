package demo

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"os"
	"path/filepath"

	"github.com/luma-fx/luma/internal/files/profilefile"
	"github.com/luma-fx/luma/internal/host/password"
	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/web/admin"
	"github.com/luma-fx/luma/session"
)

// An Invitation tells a visitor how to reach a live market.
type Invitation struct {
	Console  string `json:"console"`
	Public   string `json:"public"`
	Operator Login  `json:"operator"`
	Trader   Login  `json:"trader"` // over FIX
	Exchange string `json:"comp_id"`
	Users    []User `json:"logins"`
}

// A Login is a visitor's credentials, and the profile that holds them.
type Login struct {
	Name      string   `json:"login"`
	Password  string   `json:"password"`
	Addresses []string `json:"addresses"`
	Profile   string   `json:"profile"`
}

// A User is a login of the console.
type User struct {
	Kind string     `json:"kind"`
	Role venue.Role `json:"role"`
	Sees string     `json:"sees"`
	Login
}

var users = []struct {
	kind, name, sees string
	terms            admin.LoginRequest
}{
	{"approver", "approver", "the same, as a second operator", admin.LoginRequest{Role: venue.Operator}},
	{"supervisor", "supervisor", "an alert, and every trade with both sides", admin.LoginRequest{Role: venue.Auditor}},
	{"dealer", "dealer", "GUEST's terminal", admin.LoginRequest{Role: venue.TraderRole, Trader: session.TraderID(guestID)}},
	{"clerk", "clerk", "ALPHA's records and statements", admin.LoginRequest{Role: venue.Member, Member: "ALPHA"}},
	{"broker", "broker", "GAMMA's clients", admin.LoginRequest{Role: venue.Member, Member: brokerID}},
	{"client", "client", "a portfolio with a margin notice", admin.LoginRequest{Role: venue.ClientRole, Member: brokerID, Client: strained}},
	{"desk", "desk", "DELTA's dealing accounts and covers", admin.LoginRequest{Role: venue.Member, Member: dealerID}},
	{"retail", "retail", "a leveraged account at DELTA", admin.LoginRequest{Role: venue.AccountRole, Member: dealerID, Holds: reckless}},
}

// invitation adds a login for each kind of user.
func (x *exchange) invitation(ctx context.Context) (Invitation, error) {
	operator, badOperator := readLogin(x.ProfileFile())
	guest, badGuest := readLogin(x.TraderFile(session.TraderID(guestID)))
	console := "http://" + x.Sites[0].HTTP() + "/"
	i := Invitation{
		Console: console, Public: console + "public", Operator: operator, Trader: guest, Exchange: x.CompID,
		Users: []User{{"operator", venue.Operator, "the day, its schedule and the payments", operator}},
	}
	for _, u := range users {
		login, err := x.addLogin(ctx, u.name, u.terms)
		if err != nil {
			return i, err
		}
		i.Users = append(i.Users, User{u.kind, u.terms.Role, u.sees, login})
	}
	return i, errors.Join(badOperator, badGuest)
}

// addLogin gives a new login a password and a profile.
func (x *exchange) addLogin(ctx context.Context, name string, terms admin.LoginRequest) (Login, error) {
	terms.Password = password.New()
	if err := accepted(x.client.Act(ctx, http.MethodPost, "logins/"+name, "", terms)); err != nil {
		return Login{}, fmt.Errorf("the login %s: %w", name, err)
	}
	path := x.LoginFile(name)
	profile, err := x.Profile(name, terms.Password)
	if err == nil {
		err = errors.Join(os.MkdirAll(filepath.Dir(path), 0o700), profile.Save(path))
	}
	if err != nil {
		return Login{}, err
	}
	return readLogin(path)
}

func readLogin(path string) (Login, error) {
	p, err := profilefile.Load(path)
	if err != nil {
		return Login{}, err
	}
	return Login{Name: p.Login, Password: p.Password, Addresses: p.Addresses, Profile: path}, nil
}
