package main

import (
	"fmt"
	"net/http"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/luma-fx/luma/internal/host/totp"
	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/web/admin"
)

func (a *app) factorCommand() *cobra.Command {
	remove := &cobra.Command{Use: "remove", Short: "Remove your own second factor", Example: examplesOf("logins factor remove")}
	code := codeFlag(remove)
	return parent("factor", "Add, remove, reset or require a second factor",
		a.addFactorCommand(),
		a.change(remove, func(l *live, _ []string) error {
			return l.personally(*code, func(standing) error {
				return l.showOutcome(l.client.Act(l.ctx, http.MethodDelete, "factor", l.key, nil))
			})
		}),
		a.change(&cobra.Command{
			Use: "reset NAME", Short: "Take a lost second factor from another login, and end its sign-ins",
			Example: examplesOf("logins factor reset alpha-dealer"), Args: cobra.ExactArgs(1),
		}, func(l *live, args []string) error {
			return l.showOutcome(l.client.Act(l.ctx, http.MethodDelete, loginPath(args[0])+"/factor", l.key, nil))
		}),
		a.requirementCommand("require", "Require a second factor: without one, a password can only add it", true),
		a.requirementCommand("waive", "Stop requiring a second factor", false),
		a.connect(&cobra.Command{
			Use: "required", Short: "List the roles that must have a second factor", Example: examplesOf("logins factor required"),
		}, func(l *live, _ []string) error {
			required, err := view[admin.FactorRoles](l, "factor/required")
			if err != nil {
				return err
			}
			t := newTable("Role", "Second factor")
			for _, role := range venue.Roles {
				t.add(role, map[bool]string{true: "required", false: "optional"}[slices.Contains(required.Roles, role)])
			}
			return l.show(required, t)
		}))
}

func (a *app) requirementCommand(verb, short string, required bool) *cobra.Command {
	line := "logins factor " + verb
	cmd := &cobra.Command{
		Use: verb + " [NAME]", Short: short, Args: cobra.MaximumNArgs(1),
		Example: examplesOf(line+" alpha-dealer", line+" --role operator,trader", line+" --everyone"),
	}
	roles := cmd.Flags().StringSlice("role", nil, "for every login with one of these `ROLES`, present or future")
	everyone := cmd.Flags().Bool("everyone", false, "for every role")
	cmd.MarkFlagsMutuallyExclusive("role", "everyone")
	return a.change(cmd, func(l *live, args []string) error {
		request := admin.Requirement{Login: optionalArg(args), Required: &required}
		for _, role := range *roles {
			request.Roles = append(request.Roles, venue.Role(role))
		}
		if *everyone {
			request.Roles = venue.Roles
		}
		if (request.Login == "") == (len(request.Roles) == 0) {
			return usageErrorf("give a login's name, or --role, or --everyone")
		}
		return l.showOutcome(l.client.Act(l.ctx, http.MethodPost, "factor/required", l.key, request))
	})
}

func (a *app) addFactorCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "add", Short: "Add a second factor to your own login, and keep this profile working",
		Long: "Show a secret for an authenticator app, and ask for the app's code. From then on the password needs a code\n" +
			"wherever it is used. So a profile that holds the password gets a generated credential in its place.",
		Example: examplesOf("logins factor add"),
	}
	code := codeFlag(cmd)
	given := cmd.Flags().String("secret", "", "the `SECRET` of a hardware token, as 32 characters of base32 (default: make one up)")
	return a.connect(cmd, func(l *live, _ []string) error {
		s, err := l.standing()
		if err != nil {
			return err
		}
		secret, err := l.offerSecret(*given)
		if err != nil {
			return err
		}
		request := admin.FactorRequest{Secret: secret.Text()}
		if request.Code, err = l.prompt("The code that the app shows for the new secret", false); err != nil {
			return err
		}
		if !s.byCredential {
			request.Credential = freeName("profile", s.Credentials)
		}
		done, err := l.inPerson(s, *code)
		if err != nil {
			return err
		}
		defer done()
		issued, err := l.client.Issue(l.ctx, "factor", l.key, request)
		if !tookEffect(&issued.Outcome, err) || s.byCredential {
			return l.showOutcome(&issued.Outcome, err)
		}
		l.notef("%s now has a second factor.", l.own.Login)
		path, _ := l.profilePath() // It has been read.
		return l.showCredential(request.Credential, issued.Secret, path, true)
	})
}

func freeName(name string, taken []admin.Credential) string {
	free := name
	for n := 2; slices.ContainsFunc(taken, func(k admin.Credential) bool { return k.Name == free }); n++ {
		free = fmt.Sprint(name, "-", n)
	}
	return free
}

func (l *live) offerSecret(given string) (totp.Secret, error) {
	if given != "" {
		secret, err := totp.Parse(given)
		if err != nil {
			return nil, usageErrorf("--secret: %v", err)
		}
		return secret, nil
	}
	secret := totp.New()
	uri, err := secret.URI("Luma", l.own.Login)
	if err != nil {
		return nil, err
	}
	if rows, err := totp.QR(uri); err == nil && l.mayAsk() {
		l.notef("%s", blocks(rows))
	}
	l.notef("Give your authenticator app this secret: %s", secret.Text())
	return secret, nil
}

// blocks draws a QR code in black on white, two rows to a line, whatever the terminal's own colours.
func blocks(rows []string) string {
	const margin = 4
	dark := func(x, y int) (bit int) {
		if min(x, y) >= 0 && max(x, y) < len(rows) {
			bit = int(rows[y][x] - '0')
		}
		return bit
	}
	var out strings.Builder
	for y := -margin; y < len(rows)+margin; y += 2 {
		out.WriteString("\x1b[30;107m")
		for x := -margin; x < len(rows)+margin; x++ {
			out.WriteString([]string{" ", "▀", "▄", "█"}[dark(x, y)+2*dark(x, y+1)])
		}
		out.WriteString("\x1b[0m\n")
	}
	return out.String()
}
