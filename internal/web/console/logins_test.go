package console_test

import (
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/luma-fx/luma/examples"
	"github.com/luma-fx/luma/internal/files/profilefile"
	"github.com/luma-fx/luma/internal/host/totp"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/browsertest"
	"github.com/luma-fx/luma/internal/tests/exchangetest"
)

const chosenPassword = "a password of my own"

func shownSecret(b *browsertest.Browser) string {
	b.Until(`document.querySelector(".secret") !== null`)
	return browsertest.Eval[string](b, `document.querySelector(".secret").textContent`)
}

func offeredFactor(t *testing.T, b *browsertest.Browser) totp.Secret {
	t.Helper()
	factor, err := totp.Parse(shownSecret(b))
	assert.OK(t, err)
	return factor
}

func TestALoginLooksAfterItself(t *testing.T) {
	b := browsertest.New(t)
	x := exchangetest.Start(t, exchangetest.Options{Market: string(examples.Market)})
	x.Luma("logins", "add", "clerk", "--role", "member", "--member", "GAMMA")
	file := filepath.Join(x.Dir, "logins", "clerk.toml")
	profile, err := profilefile.Load(file)
	assert.OK(t, err)
	b.Open("https://" + x.Nodes[0].HTTP + "/#account")
	b.LogIn(file)

	b.Click("Generate a credential")
	b.Submit("Confirm", "password", "not my password", "name", "nightly")
	b.Shows("The login or the password is wrong.")
	b.Submit("Confirm", "password", profile.Password)
	script := *profile
	script.Password = shownSecret(b)
	b.Check("account-credential")
	b.Click("I have saved it")
	scriptFile := filepath.Join(t.TempDir(), "script.toml")
	assert.OK(t, script.Save(scriptFile))
	x.Luma("status", "--profile", scriptFile)

	b.Click("Add a second factor")
	factor := offeredFactor(t, b)
	b.Fill("password", profile.Password)
	b.ClickOn("input[name=keeps]")
	b.Submit("Turn it on", "fresh", chosenPassword, "again", chosenPassword, "confirm", factor.Code(time.Now().Add(-time.Hour)))
	b.Shows("The code is wrong.")
	b.Check("account-enrol")
	b.Submit("Turn it on", "confirm", factor.Code(time.Now()))
	b.Shows("Move to another phone", "profile", "nightly")
	x.Luma("status", "--profile", file)
	b.Check("account")

	b.ClickInRow("nightly", "Revoke")
	b.Shows("Revoke the credential nightly")
	b.Click("Revoke")
	b.Gone("nightly")
	if _, err := x.Try("", "status", "--profile", scriptFile); err == nil {
		t.Error("a revoked credential works")
	}

	b.LogOut()
	b.Submit("Log in", "login", "clerk", "password", chosenPassword)
	b.Shows("Enter the code from your authenticator app.")
	b.Check("login-code")
	b.Type(factor.Code(time.Now().Add(totp.Period)))
	b.Press("Enter")
	b.Shows("clerk · GAMMA")
	b.Language("hy")
	b.Visit("account", "Երկրորդ գործոն")
	b.Check("account-hy")
}

func TestTheOperatorKeepsLogins(t *testing.T) {
	b := browsertest.New(t)
	x := exchangetest.Start(t, exchangetest.Options{Market: string(examples.Market)})
	b.Open("https://" + x.Nodes[0].HTTP + "/#logins")
	b.LogIn(x.Profile)

	b.Click("Add a login")
	b.Submit("Continue", "name", "operator", "trader", "ALPHA")
	b.Until(`document.querySelector("dialog [name=name]").ariaInvalid === "true"`)
	b.Submit("Continue", "name", "guest", "role", "client", "member", "GAMMA", "client", "nobody")
	b.Until(`document.querySelector("dialog [name=client]").ariaInvalid === "true"`)
	b.Check("logins-add")
	b.Submit("Continue", "role", "member", "member", "GAMMA")
	b.Shows("Add the login guest with the role member", "It sees the figures of GAMMA")
	b.Screenshot("logins-confirm")
	b.Click("Add the login")
	password := shownSecret(b)
	b.Click("I have noted it")

	b.Click("Require of everyone")
	b.Shows("would lock its own profile out")
	b.ClickInRow("guest", "Manage")
	b.Check("logins-manage")
	b.Click("Require a second factor")
	b.Shows("Require a second factor of guest")
	b.Click("Require")
	b.Shows("required, not yet added")
	b.Check("logins")

	b.LogOut()
	b.Submit("Log in", "login", "guest", "password", password)
	offeredFactor(t, b)
	b.Reload()
	factor := offeredFactor(t, b)
	b.Hides("Market")
	b.Check("login-enrol")
	b.Submit("Turn it on", "password", password, "confirm", factor.Code(time.Now()))
	b.Shows("guest · GAMMA")

	b.Visit("account")
	b.Click("Change the password")
	b.Submit("Confirm", "password", password, "fresh", chosenPassword, "again", "another", "code", factor.Code(time.Now().Add(totp.Period)))
	b.Shows("The two differ.")
	b.Submit("Confirm", "again", chosenPassword)
	b.Shows("The password is changed.")
	b.LogOut()

	b.LogIn(x.Profile)
	b.Visit("logins")
	for _, steps := range [][2]string{{"Reset the second factor", "Reset the second factor"}, {"Remove the login", "Remove"}} {
		b.ClickInRow("guest", "Manage")
		b.Click(steps[0])
		b.Shows("Its sessions")
		b.Click(steps[1])
		b.Gone("Its sessions")
	}
	b.Gone("GAMMA")
	assert.Equal(t, "guest is listed", strings.Contains(x.Luma("logins"), "guest"), false)
	b.Language("ru")
	b.Shows("Второй фактор по ролям")
	b.Check("logins-ru")
}
