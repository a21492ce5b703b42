package gateway

import (
	"strings"

	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/internal/fix/codes"
	"github.com/luma-fx/luma/internal/host/certs"
	"github.com/luma-fx/luma/internal/host/password"
	"github.com/luma-fx/luma/internal/records/link"
	"github.com/luma-fx/luma/session"
)

// Credentials are a password, and the hash that it must match. For an unknown trader the hash is empty.
type Credentials struct {
	Hash, Password string
	New            string // the password to change to, if any
}

// A Proof is what the slow work on [Credentials] has shown.
type Proof struct {
	// Match is also true if the hash is that of the new password: a change whose answer was lost is asked for again.
	Match   bool
	NewHash string // if there is a change to make
}

// Credentials returns what the connection is waiting to have checked, if it is. Answer with [Conn.Authenticate].
func (c *Conn) Credentials() (Credentials, bool) {
	if c.phase == active && c.change != nil {
		return Credentials{c.access.PasswordHash, c.change.old, c.change.chosen}, true
	}
	return Credentials{c.access.PasswordHash, c.logon.password, c.logon.newPassword}, c.phase == authenticating
}

// Present says whose client certificate the connection has shown. It comes before any input.
func (c *Conn) Present(holder certs.Holder) { c.holder = &holder }

// badCertificate returns why the connection's certificate does not open a trader, or "".
func (c *Conn) badCertificate(access *link.Access) string {
	h := c.holder
	if h == nil {
		return ""
	}
	own := h.Trader == string(access.Trader)
	maker, _ := c.gateway.config.Directory.Trader(session.TraderID(h.Trader))
	switch from := max(access.CertificatesFrom, maker.CertificatesFrom); {
	case !own && h.Bound:
		return "the client certificate was made for another trader"
	case from != 0 && session.Time(h.Issued.UnixMicro()) < from:
		return "the client certificate has been revoked"
	}
	return ""
}

// renewAccess takes up changes to the trader's access, and returns why the session cannot go on, or "".
func (c *Conn) renewAccess() string {
	access, known := c.gateway.config.Directory.Trader(c.access.Trader)
	if !known || access.PasswordHash != c.access.PasswordHash && access.PasswordHash != c.newHash {
		return "the trader's password has been changed or withdrawn"
	}
	c.access = access
	c.setRate()
	return c.badCertificate(&access)
}

// A passwordChange is a UserRequest whose old password is being checked.
type passwordChange struct {
	id, username, routing, old, chosen string
	timing                             link.Timing
}

func (c *Conn) askToChangePassword(m *fix.Message) {
	own := func(tag fix.Tag) string { return strings.Clone(clip(m.Get(tag))) }
	change := &passwordChange{
		own(fix.UserRequestID), own(fix.Username), strings.Clone(c.requests.echo(m).Routing), own(fix.Password), own(fix.NewPassword),
		timing(m),
	}
	kind, _ := m.Int(fix.UserRequestType)
	switch unfit, ended := password.Check(change.chosen), c.renewAccess(); {
	case ended != "":
		c.part(ended)
	case kind != codes.ChangePassword:
		c.answerUser(change, codes.OtherUserStatus, "UserRequestType must be 3, a change of password")
	case change.username != c.route.trader:
		c.answerUser(change, codes.UnknownUser, "Username must be the session's SenderCompID")
	case unfit != nil:
		c.answerUser(change, codes.OtherUserStatus, "NewPassword: "+unfit.Error())
	default:
		c.change = change
	}
}

func (c *Conn) changePassword(proof Proof) {
	change := c.change
	c.change = nil
	switch {
	case !proof.Match:
		c.gateway.failedLogons.Add(1)
		c.log.Warn("FIX password change refused", "why", "wrong password")
		c.answerUser(change, codes.WrongPassword, "the present password is wrong")
	case proof.NewHash == "":
		c.answerUser(change, codes.PasswordChanged, "that is the password already")
	default:
		command := c.draft(link.ChangePassword)
		command.Terms.ID, command.Echo.Routing, command.Timing = change.id, change.routing, change.timing
		command.Password, command.NewHash, c.newHash = c.access.PasswordTag(), proof.NewHash, proof.NewHash
		c.propose(command)
		c.awaited = c.proposed // A second change must be checked against this one.
	}
}

func (c *Conn) answerUser(change *passwordChange, status int64, text string) {
	b := c.compose()
	b.Text(change.routing)
	b.String(fix.UserRequestID, change.id)
	b.String(fix.Username, change.username)
	b.Int(fix.UserStatus, status)
	b.String(fix.UserStatusText, text)
	c.send(fix.UserResponse)
}
