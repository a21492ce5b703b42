package main

import (
	"fmt"
	"net/http"
	"net/url"
	"os"
	"time"

	"github.com/spf13/cobra"

	"github.com/luma-fx/luma/internal/web/admin"
)

func (a *app) credentialsCommand() *cobra.Command {
	list := a.connect(&cobra.Command{
		Use: "credentials", Short: "List the credentials with which scripts act as your login; add or revoke one",
		Example: examplesOf("logins credentials"),
	}, func(l *live, _ []string) error {
		account, err := view[admin.Account](l, "account")
		if err != nil {
			return err
		}
		t := newTable("Credential", "Made", "")
		for _, k := range account.Credentials {
			t.add(k.Name, k.Made.Format(time.RFC3339), label(k.InUse, "in this profile"))
		}
		return l.show(append([]admin.Credential{}, account.Credentials...), t)
	})
	revoke := &cobra.Command{
		Use: "revoke NAME", Short: "End a credential at once", Args: cobra.ExactArgs(1),
		Example: examplesOf("logins credentials revoke nightly", "logins credentials revoke nightly --login back-office"),
	}
	owner := revoke.Flags().String("login", "", "the `LOGIN` whose credential it is, if not your own")
	return listing(list, "credential", a.addCredentialCommand(), a.change(revoke, func(l *live, args []string) error {
		path := credentialPath(args[0])
		if *owner != "" && *owner != l.own.Login {
			path = loginPath(*owner) + "/" + path
		}
		return l.showOutcome(l.client.Act(l.ctx, http.MethodDelete, path, l.key, nil))
	}))
}

func credentialPath(name string) string { return "credentials/" + url.PathEscape(name) }

func (a *app) addCredentialCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "add NAME", Short: "Generate a credential, which a script uses in place of the password, with no code",
		Example: examplesOf("logins credentials add nightly --out nightly.toml", "logins credentials add laptop --save"),
		Args:    cobra.ExactArgs(1),
	}
	code := codeFlag(cmd)
	out := cmd.Flags().String("out", "", "write a new profile with it to `FILE`")
	save := cmd.Flags().Bool("save", false, "put it into this profile, in place of what that holds")
	cmd.MarkFlagsMutuallyExclusive("out", "save")
	return a.connect(cmd, func(l *live, args []string) error {
		file := *out
		if _, err := os.Stat(file); err == nil {
			return usageErrorf("%s exists: name another file, or use --save for this profile", file)
		}
		if *save {
			file, _ = l.profilePath() // It has been read.
		}
		return l.personally(*code, func(s standing) error {
			issued, err := l.client.Issue(l.ctx, credentialPath(args[0]), l.key, nil)
			if !tookEffect(&issued.Outcome, err) {
				return l.showOutcome(&issued.Outcome, err)
			}
			return l.showCredential(args[0], issued.Secret, file, *save && !s.byCredential)
		})
	})
}

// showCredential writes a new credential into a profile, or else prints it. If it displaces the password, that is
// printed, since the profile may have been the only place that had it.
func (l *live) showCredential(name, secret, file string, displaces bool) error {
	shown := map[string]string{"login": l.own.Login, "credential": name, "profile": file}
	t := newTable("Login", "Credential", "Secret")
	if file == "" {
		shown["secret"] = secret
		t.add(l.own.Login, name, secret)
		return l.show(shown, t)
	}
	profile := *l.own
	profile.Password = secret
	if err := profile.Save(file); err != nil {
		return fmt.Errorf("the credential %s is %s, but the profile could not be written: %w", name, secret, err)
	}
	t = newTable("Login", "Credential", "Profile", label(displaces, "Password"))
	t.add(l.own.Login, name, file, label(displaces, l.own.Password))
	if displaces {
		shown["password"] = l.own.Password
		l.notef("The profile no longer holds the password. Keep that safe: the console asks for it.")
	}
	return l.show(shown, t)
}
