package admin

import (
	"cmp"
	"context"
	"net/http"
	"slices"
	"time"

	"github.com/luma-fx/luma/internal/host/password"
	"github.com/luma-fx/luma/internal/host/totp"
	"github.com/luma-fx/luma/internal/machine/venue"
)

const needsPassword = "It needs basic authentication with the password, and the code if the login has a second factor."

var _ = declare(
	Route{Method: "GET", Path: "account", Roles: anyone, Does: "Describe the login's own second factor and credentials",
		Answer: Account{}, answer: (*call).account},
	Route{Method: "POST", Path: "factor/new", Roles: anyone, Does: "Make a secret for an authenticator app; nothing is stored",
		Answer: FactorOffer{}, answer: (*call).offerFactor},
	Route{Method: "POST", Path: "factor", Roles: anyone, Does: "Add or replace the login's second factor",
		Notes: needsPassword,
		Body:  FactorRequest{}, Answer: Issued{}, answer: (*call).addFactor},
	Route{Method: "DELETE", Path: "factor", Roles: anyone, Does: "Remove the login's second factor",
		Notes:  needsPassword,
		Answer: Outcome{}, answer: (*call).removeFactor},
	Route{Method: "POST", Path: "credentials/{credential}", Roles: anyone, Does: "Generate a credential for a script",
		Notes:  needsPassword,
		Answer: Issued{}, answer: (*call).addCredential},
	Route{Method: "DELETE", Path: "credentials/{credential}", Roles: anyone, Does: "Revoke one of the login's credentials",
		Answer: Outcome{}, answer: (*call).revokeCredential},
)

// An Account is a login, with what opens it besides its password.
type Account struct {
	Login
	Factor bool `json:"factor,omitempty"`
	// Required says that it must have a second factor, and RequiredByName that this is not only for its role.
	Required       bool         `json:"required,omitempty"`
	RequiredByName bool         `json:"required_by_name,omitempty"`
	Credentials    []Credential `json:"credentials,omitempty"`
}

// A Credential is one that a script uses in place of the password.
type Credential struct {
	Name string    `json:"name"`
	Made time.Time `json:"made"`
	// InUse says that the request came with it.
	InUse bool `json:"in_use,omitempty"`
}

func accountOf(a venue.Account) Account {
	shown := Account{loginOf(a.Login), len(a.Factor) > 0, a.Obliged, a.Singled, nil}
	for _, k := range a.Credentials {
		shown.Credentials = append(shown.Credentials, Credential{Name: k.Name, Made: timeOf(k.Made)})
	}
	return shown
}

func (c *call) account() (any, error) {
	shown, used := accountOf(c.proof.account), c.proof.account.CredentialOf(c.proof.secret)
	if i := slices.IndexFunc(shown.Credentials, func(k Credential) bool { return k.Name == used }); i >= 0 {
		shown.Credentials[i].InUse = true
	}
	return shown, nil
}

// A FactorOffer is a new secret, in the forms that authenticator apps take.
type FactorOffer struct {
	Secret string   `json:"secret"`
	URI    string   `json:"uri"`
	QR     []string `json:"qr"` // its rows, with 1 for dark
}

func (c *call) offerFactor() (any, error) {
	secret := totp.New()
	uri, err := secret.URI(cmp.Or(c.standingData().Name, "Luma"), c.login.Name)
	if err != nil {
		return nil, err
	}
	rows, err := totp.QR(uri)
	return FactorOffer{secret.Text(), uri, rows}, err
}

// A FactorRequest adds a second factor.
type FactorRequest struct {
	Secret     string `json:"secret" doc:"the secret that the authenticator app was given"`
	Code       string `json:"code,omitempty" doc:"the app's code, which shows that it has the secret; a dry run needs none"`
	Credential string `json:"credential,omitempty" doc:"the name of a credential to generate in the same step, whose secret is in the answer"`
	Password   string `json:"password,omitempty" doc:"a new password; the present one, which must be a generated one, then becomes that credential"`
}

// Issued is an outcome, with the secret of the credential that it made. That is never shown again.
type Issued struct {
	Outcome
	Secret string `json:"secret,omitempty"`
}

// Issue makes a change that may generate a credential.
func (c *Client) Issue(ctx context.Context, path string, key Key, request any) (issued Issued, err error) {
	err = c.do(ctx, http.MethodPost, path, cmp.Or(key, NewKey()), request, decodeInto(&issued))
	return issued, err
}

// inPerson returns an error unless the call came with the password, and the code if the login has a second factor.
// So neither a script nor a browser that was left open can take a login over.
func (c *call) inPerson() error {
	switch c.proof.by {
	case byCredential:
		return errCredential
	case bySession:
		return badRequest("send the present password with this request")
	default:
		return nil
	}
}

func (c *call) addFactor() (any, error) {
	var request FactorRequest
	if err := cmp.Or(c.inPerson(), c.decode(&request)); err != nil {
		return nil, err
	}
	secret, err := totp.Parse(request.Secret)
	if err != nil {
		return nil, badField("secret", "%v", err)
	}
	change := &venue.Security{
		Kind: venue.AddFactor, Login: c.login.Name, Factor: secret, Step: secret.Step(request.Code, time.Now()), Credential: request.Credential,
	}
	if change.Step == 0 && (!c.isDryRun() || request.Code != "") {
		return nil, badField("code", "the code is not that of the new secret: check the app, and the phone's clock")
	}
	if request.Password == "" {
		return c.stayingIn(func() (any, error) { return c.issue(change) })
	}
	switch {
	case request.Credential == "" || !password.Generated(c.proof.secret):
		return nil, badField("password", "a new password goes with a credential's name, and only if the present one was generated")
	case request.Password == c.proof.secret || c.proof.account.CredentialOf(request.Password) != "":
		return nil, badField("password", "the new password must differ from the present one, and from every credential")
	}
	change.Hash = venue.HashToken(c.proof.secret)
	if change.PasswordHash, err = c.hash(request.Password); err != nil {
		return nil, err
	}
	return c.stayingIn(func() (any, error) { return c.act(venue.Action{Security: change}) })
}

// issue makes a change, and generates the credential that it names, if any.
func (c *call) issue(change *venue.Security) (any, error) {
	secret := password.New()
	change.Hash = venue.HashToken(secret)
	answer, err := c.act(venue.Action{Security: change})
	o, _ := answer.(Outcome)
	if err != nil || o.DryRun || o.Refusal() != nil || change.Credential == "" {
		return answer, err
	}
	if account, _ := c.Venue.Account(c.login.Name); account.CredentialOf(secret) == "" {
		return nil, failure(http.StatusConflict,
			"an earlier attempt made the credential %s, and its secret is not kept: revoke it, and add it again", change.Credential)
	}
	return Issued{o, secret}, nil
}

func (c *call) removeFactor() (any, error) {
	if err := c.inPerson(); err != nil {
		return nil, err
	}
	return c.stayingIn(func() (any, error) {
		return c.act(venue.Action{Security: &venue.Security{Kind: venue.RemoveFactor, Login: c.login.Name}})
	})
}

func (c *call) addCredential() (any, error) {
	if err := c.inPerson(); err != nil {
		return nil, err
	}
	return c.issue(&venue.Security{Kind: venue.AddCredential, Login: c.login.Name, Credential: c.r.PathValue("credential")})
}

// revokeCredential serves a login for its own, and an operator for the login in the path.
func (c *call) revokeCredential() (any, error) {
	login := cmp.Or(c.r.PathValue("name"), c.login.Name)
	return c.act(venue.Action{Security: &venue.Security{Kind: venue.RevokeCredential, Login: login, Credential: c.r.PathValue("credential")}})
}
