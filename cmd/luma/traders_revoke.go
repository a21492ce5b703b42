package main

import (
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/luma-fx/luma/internal/files/profilefile"
	"github.com/luma-fx/luma/internal/web/admin"
)

func (a *app) revokeCommand() *cobra.Command {
	return a.connect(dryRunFlag(&cobra.Command{
		Use: "revoke TRADER", Short: "Revoke a trader's client certificates, and write it a new one",
		Long: "Revoke every client certificate that a trader has been given, which ends the FIX sessions that they opened.\n" +
			"The trader's profile in the deployment's folder gets a new one.",
		Example: examplesOf("traders revoke ALPHA"), Args: cobra.ExactArgs(1),
	}), func(l *live, args []string) error {
		t, err := l.findTrader(args[0])
		if err != nil {
			return err
		}
		d, missing := l.deployment()
		if missing == nil && !d.ClientCertificates {
			l.notef("This deployment issues no client certificates. To shut a trader out, use 'luma traders password'.")
		}
		request := admin.TraderRequest{CertificatesFrom: time.Now()}
		if o, err := l.setTrader(t.ID, request); !tookEffect(o, err) {
			return l.showUndone(o, err)
		}
		revoked := fmt.Sprintf("The certificates of %s are revoked", t.ID)
		if missing != nil || !d.ClientCertificates {
			return l.show(map[string]any{"trader": t.ID}, newTable(revoked+". No new one was written."))
		}
		old, err := profilefile.Load(d.TraderFile(t.ID))
		if err == nil {
			err = d.SaveTrader(t.ID, old.Password)
		}
		if err != nil {
			return fmt.Errorf("%s, but no new one was written ('luma traders password' writes one): %w", revoked, err)
		}
		return l.show(map[string]any{"trader": t.ID, "profile": d.TraderFile(t.ID)},
			newTable(revoked+". Its new one is in "+d.TraderFile(t.ID)))
	})
}
