package main

import (
	"errors"
	"net/http"
	"net/url"

	"github.com/spf13/cobra"

	"github.com/luma-fx/luma/internal/files/profilefile"
	"github.com/luma-fx/luma/internal/web/admin"
)

func init() { register(sectionAdmin, (*app).loginsCommand) }

func (a *app) loginsCommand() *cobra.Command {
	list := a.connect(&cobra.Command{
		Use: "logins", Short: "List who may use these commands and the console; add, change or remove one",
		Long: "A login is one person's. An operator runs the exchange, an auditor reads everything and changes nothing,\n" +
			"and a member sees its own figures and the public market, and manages its own clients.",
		Example: examplesOf("logins"),
	}, func(l *live, _ []string) error {
		logins, err := view[[]admin.Login](l, "logins")
		if err != nil {
			return err
		}
		t := newTable("Login", "Role", "Member")
		for _, login := range logins {
			t.add(login.Name, login.Role, login.Member)
		}
		return l.show(logins, t)
	})
	return listing(list, "login", a.addLoginCommand(), a.loginRoleCommand(), a.loginPasswordCommand(),
		a.change(&cobra.Command{
			Use: "remove NAME", Short: "End a login", Example: examplesOf("logins remove back-office"), Args: cobra.ExactArgs(1),
		}, func(l *live, args []string) error {
			return l.showOutcome(l.client.Act(l.ctx, http.MethodDelete, loginPath(args[0]), l.key, nil))
		}))
}

func loginPath(name string) string { return "logins/" + url.PathEscape(name) }

func roleFlags(cmd *cobra.Command) *admin.LoginRequest {
	request := new(admin.LoginRequest)
	cmd.Flags().StringVar((*string)(&request.Role), "role", "", "operator, auditor or member")
	cmd.Flags().StringVar((*string)(&request.Member), "member", "", "the `MEMBER` of a login whose role is member")
	_ = cmd.MarkFlagRequired("role") // it has just been added
	return request
}

func (a *app) addLoginCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "add NAME", Short: "Add a login, and write its profile",
		Example: examplesOf("logins add central-bank --role auditor", "logins add gamma-risk --role member --member GAMMA"),
		Args:    cobra.ExactArgs(1),
	}
	request, secret := roleFlags(cmd), a.passwordFlag(cmd)
	return a.connect(cmd, func(l *live, args []string) error {
		request.New = true
		return l.setPassword(loginPath(args[0]), args[0], *request, secret)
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
	secret := a.passwordFlag(cmd)
	return a.connect(cmd, func(l *live, args []string) error {
		if name := optionalArg(args); name != "" && name != l.own.Login {
			return l.setPassword(loginPath(name), name, admin.LoginRequest{}, secret)
		}
		return l.setPassword("password", l.own.Login, admin.LoginRequest{}, secret)
	})
}

func (l *live) setPassword(path, name string, request admin.LoginRequest, secret func() (string, error)) (err error) {
	if request.Password, err = secret(); err != nil {
		return err
	}
	if err := refusal(l.client.Act(l.ctx, http.MethodPost, path, l.key, request)); err != nil {
		if errors.Is(err, admin.ErrUnknown) && !l.typed {
			l.notef("If it did take effect, the password is now %s", request.Password)
		}
		return err
	}
	profile := *l.own
	profile.Login, profile.Password = name, request.Password
	file := l.profileFor(name)
	if file != "" {
		if err := profile.Save(file); err != nil {
			l.notef("The profile could not be written: %v", err)
			file = ""
		}
	}
	t := newTable("Login", "Password", "Profile")
	shown := label(!l.typed, request.Password)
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
	if first, err := profilefile.Load(d.ProfileFile()); err == nil && first.Login == name {
		return d.ProfileFile()
	}
	return d.LoginFile(name)
}
