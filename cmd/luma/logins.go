package main

import (
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"time"

	"github.com/spf13/cobra"

	"github.com/luma-fx/luma/internal/files/profilefile"
	"github.com/luma-fx/luma/internal/node/deploy"
	"github.com/luma-fx/luma/internal/web/admin"
)

func init() { register(sectionAdmin, (*app).loginsCommand) }

func (a *app) loginsCommand() *cobra.Command {
	list := a.connect(&cobra.Command{
		Use: "logins", Short: "List who may use these commands and the console; add, change or remove one",
		Long: "A login is one person's. An operator runs the exchange, an auditor reads everything and changes nothing,\n" +
			"and a member sees its own figures and the public market, and manages its own clients. A trader deals in the\n" +
			"browser, a broker's client sees its own portfolio, and a currency dealer's client deals in its own account.",
		Example: examplesOf("logins"),
	}, func(l *live, _ []string) error {
		logins, err := view[[]admin.Account](l, "logins")
		if err != nil {
			return err
		}
		t := newTable("Login", "Role", "Member", "Trader or client", "Second factor", "Credentials")
		for _, login := range logins {
			var credentials []string
			for _, k := range login.Credentials {
				credentials = append(credentials, k.Name)
			}
			t.add(login.Name, login.Role, login.Member, string(login.Trader)+string(login.Client)+string(login.Holds),
				remarks(label(login.Factor, "added"), label(login.Required, "required")), remarks(credentials...))
		}
		return l.show(logins, t)
	})
	return listing(list, "login", a.addLoginCommand(), a.loginRoleCommand(), a.loginPasswordCommand(), a.recoverCommand(),
		a.factorCommand(), a.credentialsCommand(),
		a.change(&cobra.Command{
			Use: "remove NAME", Short: "End a login, unless it is the last operator's", Example: examplesOf("logins remove back-office"), Args: cobra.ExactArgs(1),
		}, func(l *live, args []string) error {
			return l.showOutcome(l.client.Act(l.ctx, http.MethodDelete, loginPath(args[0]), l.key, nil))
		}))
}

func loginPath(name string) string { return "logins/" + url.PathEscape(name) }

func roleFlags(cmd *cobra.Command) *admin.LoginRequest {
	request := new(admin.LoginRequest)
	cmd.Flags().StringVar((*string)(&request.Role), "role", "", "operator, auditor, member, trader, client or account")
	cmd.Flags().StringVar((*string)(&request.Member), "member", "", "the `MEMBER` of a login whose role is member, or the broker or currency dealer of a client")
	cmd.Flags().StringVar((*string)(&request.Trader), "trader", "", "the `TRADER` that a login whose role is trader trades as")
	cmd.Flags().StringVar((*string)(&request.Client), "client", "", "the `PORTFOLIO` of a login whose role is client")
	cmd.Flags().StringVar((*string)(&request.Holds), "account", "", "the dealing `ACCOUNT` of a login whose role is account")
	_ = cmd.MarkFlagRequired("role") // it has just been added
	return request
}

func (a *app) addLoginCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "add NAME", Short: "Add a login, and write its profile",
		Example: examplesOf("logins add central-bank --role auditor", "logins add gamma-risk --role member --member GAMMA",
			"logins add alpha-dealer --role trader --trader ALPHA", "logins add c1 --role client --member GAMMA --client c1",
			"logins add DELTA.a1 --role account --member DELTA --account a1"),
		Args: cobra.ExactArgs(1),
	}
	request, secret := roleFlags(cmd), a.passwordFlag(cmd)
	return a.connect(dryRunFlag(cmd), func(l *live, args []string) error {
		request.New = true
		return l.setPassword(loginPath(args[0]), args[0], l.profileFor(args[0]), *request, secret)
	})
}

func (a *app) loginRoleCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "set NAME", Short: "Change a login's role", Example: examplesOf("logins set back-office --role auditor"), Args: cobra.ExactArgs(1),
	}
	request := roleFlags(cmd)
	return a.change(cmd, func(l *live, args []string) error {
		return l.showOutcome(l.client.Act(l.ctx, http.MethodPost, loginPath(args[0]), l.key, request))
	})
}

func (a *app) loginPasswordCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "password [NAME]", Short: "Give a login, your own by default, a new password, and write its profile",
		Example: examplesOf("logins password", "logins password central-bank"), Args: cobra.MaximumNArgs(1),
	}
	secret, code := a.passwordFlag(cmd), codeFlag(cmd)
	return a.connect(dryRunFlag(cmd), func(l *live, args []string) error {
		if name := optionalArg(args); name != "" && name != l.own.Login {
			return l.setPassword(loginPath(name), name, l.profileFor(name), admin.LoginRequest{}, secret)
		}
		return l.personally(*code, func(s standing) error {
			// A profile that holds a credential goes on working as it is.
			return l.setPassword("password", l.own.Login, label(!s.byCredential, l.profileFor(l.own.Login)), admin.LoginRequest{}, secret)
		})
	})
}

func (a *app) recoverCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "recover NAME", Short: "Give an operator who has lost its password a new one, with the deployment's key",
		Long: "Give an operator a new password, without logging in. Its second factor and its credentials are taken away.\n" +
			"The request is signed with ca.key, in the folder that 'luma init' wrote, and is recorded in the journal.\n" +
			"While approvals are on, that operator can neither ask nor approve for the next 24 hours.",
		Example: examplesOf("logins recover operator --from exchange"), Args: cobra.ExactArgs(1),
	}
	from := cmd.Flags().String("from", "", "the deployment's `DIR` (default: the one that the profile is in)")
	secret := a.passwordFlag(cmd)
	var d *deploy.Deployment
	// The profile may be what was lost.
	profile := func() (_ *profilefile.Profile, err error) {
		if d, err = a.deploymentIn(*from); err != nil {
			return nil, err
		}
		return d.Profile("", "")
	}
	return a.connectAs(profile, cmd, func(l *live, args []string) error {
		authority, err := d.Authority()
		if err != nil {
			return fmt.Errorf("the deployment's key: %w", err)
		}
		chosen, err := secret()
		if err != nil {
			return err
		}
		recovery, err := admin.NewRecovery(authority, args[0], chosen, time.Now())
		if err != nil {
			return err
		}
		o, err := l.client.Recover(l.ctx, recovery)
		return l.showPassword(o, err, args[0], chosen, profileIn(d, args[0]))
	})
}

func (l *live) setPassword(path, name, file string, request admin.LoginRequest, secret func() (string, error)) (err error) {
	if request.Password, err = secret(); err != nil {
		return err
	}
	o, err := l.client.Act(l.ctx, http.MethodPost, path, l.key, request)
	return l.showPassword(o, err, name, request.Password, file)
}

// showPassword says what came of giving a login a password.
func (l *live) showPassword(o *admin.Outcome, err error, name, secret, file string) error {
	if errors.Is(err, admin.ErrUnknown) && !l.typed {
		l.notef("If it did take effect, the password is now %s", secret)
	}
	if !tookEffect(o, err) {
		return l.showUndone(o, err)
	}
	return l.showLogin(name, secret, file)
}

// showLogin prints a login's new password, and writes its profile if a file is named.
func (l *live) showLogin(name, secret, file string) error {
	profile := *l.own
	profile.Login, profile.Password = name, secret
	if file != "" {
		if err := profile.Save(file); err != nil {
			l.notef("The profile could not be written: %v", err)
			file = ""
		}
	}
	t := newTable("Login", "Password", "Profile")
	shown := label(!l.typed, secret)
	t.add(name, shown, file)
	return l.show(map[string]string{"login": name, "password": shown, "profile": file}, t)
}

// profileFor returns where a login's profile belongs, or "" if the deployment's folder is not at hand.
func (l *live) profileFor(name string) string {
	if name == l.own.Login {
		path, _ := l.profilePath() // it has been read
		return path
	}
	d, err := l.deployment()
	if err != nil {
		return ""
	}
	return profileIn(d, name)
}

func profileIn(d *deploy.Deployment, name string) string {
	if first, err := profilefile.Load(d.ProfileFile()); err == nil && first.Login == name {
		return d.ProfileFile()
	}
	return d.LoginFile(name)
}
