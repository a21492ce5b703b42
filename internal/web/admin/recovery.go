package admin

import (
	"context"
	"crypto/sha256"
	"fmt"
	"net/http"
	"time"

	"github.com/luma-fx/luma/internal/host/certs"
	"github.com/luma-fx/luma/internal/machine/venue"
)

// A Recovery gives an operator a new password on the strength of the deployment's key, without any login.
type Recovery struct {
	Login     string    `json:"login"`
	Password  string    `json:"password"`
	Nonce     Key       `json:"nonce"`
	Time      time.Time `json:"time"`
	Signature []byte    `json:"signature"`
}

// recoveryLife is how far a recovery's time may be from the node's. So one that never arrived cannot be kept for later.
const recoveryLife = 5 * time.Minute

func (r *Recovery) text() []byte {
	return fmt.Appendf(nil, "luma recovery\n%q\n%q\n%q\n%d", r.Login, r.Password, r.Nonce, r.Time.Unix())
}

// NewRecovery returns a recovery that the deployment's authority has signed.
func NewRecovery(authority certs.Pair, login, password string, at time.Time) (r Recovery, err error) {
	r = Recovery{Login: login, Password: password, Nonce: NewKey(), Time: at}
	r.Signature, err = authority.SignText(r.text())
	return r, err
}

// Recover sends a recovery.
func (c *Client) Recover(ctx context.Context, r Recovery) (*Outcome, error) {
	return c.Act(ctx, http.MethodPost, "recovery", r.Nonce, r)
}

func (c *call) recoverLogin() (any, error) {
	// Anybody can send this, so it is kept small.
	c.r.Body = http.MaxBytesReader(c.w, c.r.Body, 4<<10)
	var r Recovery
	if err := c.decode(&r); err != nil {
		return nil, err
	}
	switch signed, err := certs.Signed(c.AuthorityFile, r.text(), r.Signature); {
	case err != nil:
		return nil, err
	case !signed:
		return nil, failure(http.StatusUnauthorized, "the request is not signed with this deployment's key")
	case time.Since(r.Time).Abs() > recoveryLife:
		return nil, failure(http.StatusUnauthorized, "the request's time is more than %s from this node's: check the clocks", recoveryLife)
	case r.Password == "":
		return nil, badRequest("give the new password")
	}
	if l, _ := c.Venue.Login(r.Login); l.Role != venue.Operator {
		return nil, failure(http.StatusConflict, "there is no operator %.80q: any other login is an operator's to reset", r.Login)
	}
	// The key follows from what was signed, so a replay is a repeat, and does nothing.
	c.login = venue.Login{Name: venue.Keyholder, Role: venue.Operator}
	c.r.Header.Set(KeyHeader, fmt.Sprintf("%x", sha256.Sum256([]byte(r.Nonce))))
	c.Log.Warn("the deployment's key is used to reset a password", "login", r.Login, "from", c.r.RemoteAddr)
	return c.changeLogin(r.Login, LoginRequest{Password: r.Password})
}
