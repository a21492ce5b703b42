package main

import (
	"errors"
	"fmt"
	"net/http"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/luma-fx/luma/internal/web/admin"
)

// codeFlag adds --code, for a command that a script's credential cannot give.
func codeFlag(cmd *cobra.Command) *string {
	return cmd.Flags().String("code", "", "the present second factor's `CODE` (default: ask, if the login has one)")
}

// A standing is how the profile's own login is protected.
type standing struct {
	admin.Account
	// byCredential says that the profile holds a script's credential, and not the password.
	byCredential bool
}

func (l *live) standing() (standing, error) {
	account, err := view[admin.Account](l, "account")
	switch answer, _ := errors.AsType[*admin.Error](err); {
	case answer != nil && answer.Field == admin.CodeField:
		return standing{Account: admin.Account{Factor: true}}, nil
	case answer != nil && answer.Status == http.StatusNotFound: // The first release has only passwords.
		return standing{}, nil
	}
	return standing{account, slices.ContainsFunc(account.Credentials, func(k admin.Credential) bool { return k.InUse })}, err
}

// inPerson has the next request go with the password and a code, and asks for whichever it lacks.
// The function that it returns must be called afterwards.
func (l *live) inPerson(s standing, code string) (done func(), err error) {
	profile := *l.own
	if s.byCredential {
		if profile.Password, err = l.prompt("The password of "+profile.Login, true); err != nil {
			return nil, err
		}
	}
	if s.Factor && code == "" {
		if code, err = l.prompt("The present second factor's code", false); err != nil {
			return nil, err
		}
	}
	client, err := admin.NewClient(&profile)
	if err != nil {
		return nil, err
	}
	client.Patience, client.DryRun, client.Code = l.client.Patience, l.client.DryRun, code
	l.client = client
	return client.Close, nil
}

// personally runs a change that needs the password itself.
func (l *live) personally(code string, change func(standing) error) error {
	s, err := l.standing()
	if err != nil {
		return err
	}
	done, err := l.inPerson(s, code)
	if err != nil {
		return err
	}
	defer done()
	return change(s)
}

// prompt reads one line of standard input, and no more than that.
func (l *live) prompt(what string, hidden bool) (string, error) {
	in, _ := l.stdin.(*os.File)
	atTerminal := in != nil && term.IsTerminal(int(in.Fd()))
	if atTerminal {
		fmt.Fprintf(l.stderr, "%s: ", what)
		if before, err := term.GetState(int(in.Fd())); err == nil {
			defer func() { _ = term.Restore(int(in.Fd()), before) }() // An interrupt must not leave the echo off.
		}
	}
	answer := make(chan string, 1)
	go func() {
		var line []byte
		if atTerminal && hidden {
			line, _ = term.ReadPassword(int(in.Fd())) // What fails gives nothing.
			l.notef("")
		} else {
			for b := make([]byte, 1); len(line) < 1<<10; line = append(line, b[0]) {
				if n, _ := l.stdin.Read(b); n == 0 || b[0] == '\n' {
					break
				}
			}
		}
		answer <- strings.TrimRight(string(line), "\r")
	}()
	select {
	case <-l.ctx.Done():
		return "", l.ctx.Err()
	case line := <-answer:
		if line == "" {
			return "", usageErrorf("%s is needed: give it as a line of standard input", strings.ToLower(what[:1])+what[1:])
		}
		return line, nil
	}
}
