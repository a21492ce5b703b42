package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/luma-fx/luma/internal/files/marketfile"
	"github.com/luma-fx/luma/internal/node/deploy"
	"github.com/luma-fx/luma/session"
)

func init() { register(sectionCluster, (*app).initCommand) }

// written is what 'luma init' and 'luma restore' print.
type written struct {
	CompID   string          `json:"comp_id"`
	Profile  string          `json:"profile"`
	AuditKey string          `json:"audit_key"`
	Approver string          `json:"approver_profile,omitempty"`
	Nodes    []writtenNode   `json:"nodes"`
	Traders  []writtenTrader `json:"traders,omitempty"`
}

type writtenNode struct {
	Dir  string `json:"dir"`
	FIX  string `json:"fix"`
	HTTP string `json:"http"`
}

type writtenTrader struct {
	Member   session.MemberID `json:"member,omitempty"`
	CompID   session.TraderID `json:"comp_id"`
	Password string           `json:"password"`
	Profile  string           `json:"profile,omitempty"`
}

func (a *app) initCommand() *cobra.Command {
	var o deploy.Options
	var marketPath, approver string
	var approvals bool
	cmd := &cobra.Command{
		Use:   "init DIR",
		Short: "Write a deployment: a folder for each node, certificates, keys and credentials",
		Example: examplesOf("init exchange --market market.toml", "init exchange --nodes 3 --base-port 9900",
			"init exchange --hosts fx1.example,fx2.example,fx3.example --operator duty-1 --approvals --approver duty-2"),
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			switch {
			case approvals && approver == "", !approvals && cmd.Flags().Changed("approver"):
				return usageErrorf("--approver names the second operator, and goes with --approvals")
			case approvals:
				o.Approver = approver
			}
			if o.Market, err = loadMarket(marketPath); err != nil {
				return err
			}
			d, credentials, err := deploy.Init(args[0], o)
			if err != nil {
				return err
			}
			a.warnOf(&o.Market.Market)
			return a.showDeployment(d, credentials, label(approvals, d.LoginFile(approver)))
		},
	}
	marketFlag(cmd, &marketPath)
	editionFlag(cmd, &o.Edition, "start at edition `N`, which an older release may need")
	layoutFlags(cmd, &o.Layout, deploy.DefaultBasePort)
	flags := cmd.Flags()
	flags.StringVar(&o.Operator, "operator", "operator", "the first operator's login")
	flags.BoolVar(&approvals, "approvals", false, "add a second operator, and make one approve what the other asks for")
	flags.StringVar(&approver, "approver", "approver", "the second operator's login")
	flags.BoolVar(&o.NoTLS, "no-tls", false, "plain text for FIX and HTTP, on loopback")
	flags.BoolVar(&o.AllowPlaintext, "allow-plaintext", false, "let --no-tls go beyond loopback")
	flags.BoolVar(&o.ClientCertificates, "client-certificates", false, "have traders show a certificate, besides their password")
	return cmd
}

func (a *app) warnOf(m *session.Market) {
	for _, warning := range marketfile.Warnings(m) {
		a.notef("Warning: %s.", warning)
	}
}

func layoutFlags(cmd *cobra.Command, l *deploy.Layout, basePort int) {
	cmd.Flags().IntVar(&l.Nodes, "nodes", 0, "1, 3 or 5 (default: one for each host, or 1)")
	cmd.Flags().StringSliceVar(&l.Hosts, "hosts", nil, "a name or address for each node (default: all on loopback)")
	cmd.Flags().IntVar(&l.BasePort, "base-port", basePort, "use the ports from `P` to P+99")
}

func (a *app) showDeployment(d *deploy.Deployment, credentials []deploy.Credential, approver string) error {
	w := written{CompID: d.CompID, Profile: d.ProfileFile(), AuditKey: d.AuditKeyFile(), Approver: approver}
	nodes, traders := newTable("Start each node", "FIX", "Console and API"), newTable("Member", "Trader", "Profile, with its password")
	for _, s := range d.Current() {
		w.Nodes = append(w.Nodes, writtenNode{d.NodeDir(s.ID), s.FIX(), s.HTTP()})
		nodes.add("luma serve "+d.NodeDir(s.ID), s.FIX(), "http"+label(d.TLS, "s")+"://"+s.HTTP())
	}
	for _, c := range credentials {
		w.Traders = append(w.Traders, writtenTrader{c.Member, c.Trader, c.Password, d.TraderFile(c.Trader)})
		traders.add(c.Member, c.Trader, d.TraderFile(c.Trader))
	}
	if a.json {
		return a.printJSON(w)
	}
	_, err := fmt.Fprintf(a.stdout, "%s\n%sOperate it with:  export LUMA_PROFILE=%s\n%sAuditors get:     %s\n",
		nodes, label(credentials != nil, traders.String()+"\n"), w.Profile,
		label(approver != "", "Second operator:  "+approver+" (hand it over, and keep no copy)\n"), w.AuditKey)
	return err
}
