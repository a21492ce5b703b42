package main

import (
	"cmp"
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/luma-fx/luma/internal/files/profilefile"
	"github.com/luma-fx/luma/internal/fix/client"
)

func (t *terminal) passwordCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "password",
		Short:   "Change the trader's password, and save it in the profile",
		Long:    "Change the trader's password, and save it in the profile. An engine that is logged on is logged out.",
		Example: "  luma trader password\n  luma trader password --password-stdin",
		Args:    cobra.NoArgs,
	}
	secret := t.passwordFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		chosen, err := secret()
		if err != nil {
			return err
		}
		shown := cmp.Or(label(!t.typed, chosen), "the one that you gave")
		err = t.logOn(cmd.Context(), client.Handlers{}, func(ctx context.Context, c *client.Client) error {
			return ifUnknown(c.ChangePassword(ctx, chosen), "the password may now be %s", shown)
		})
		if err != nil {
			return err
		}
		path, _ := t.profilePath() // It has just been used.
		profile, err := profilefile.Load(path)
		if err == nil {
			profile.Password = chosen
			err = profile.Save(path)
		}
		if err != nil {
			return fmt.Errorf("the password is now %s, but the profile could not be written: %w", shown, err)
		}
		if t.json {
			return t.printJSON(map[string]string{"profile": path})
		}
		_, err = fmt.Fprintf(t.stdout, "The new password is in %s.\n", path)
		return err
	}
	return cmd
}
