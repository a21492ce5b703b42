package deploy

import (
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/files/marketfile"
	"github.com/luma-fx/luma/internal/files/profilefile"
	"github.com/luma-fx/luma/internal/files/settings"
	"github.com/luma-fx/luma/internal/host/certs"
	"github.com/luma-fx/luma/internal/host/password"
	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/reports/auditkey"
	"github.com/luma-fx/luma/session"
)

// DefaultBasePort is the first of a deployment's hundred ports, unless it is given another.
const DefaultBasePort = 9800

// A Layout says where a deployment's first nodes are.
type Layout struct {
	Nodes    int      // 1, 3 or 5; zero means one for each host, or one
	Hosts    []string // one for each node; none means loopback
	BasePort int
}

// Options describe a new deployment.
type Options struct {
	Layout
	Market   *marketfile.File
	Edition  edition.Edition // the default is the newest
	Operator string          // the first login; the default is "operator"
	// Approver is a second operator. With one, approvals are on from the start.
	Approver string

	NoTLS              bool // for FIX and HTTP
	AllowPlaintext     bool // lets NoTLS go beyond loopback
	ClientCertificates bool // traders must show one
}

// A Credential is how a trader logs on.
type Credential struct {
	Member   session.MemberID
	Trader   session.TraderID
	Password string
}

// Init writes a new deployment into a folder that is empty or missing.
func Init(dir string, o Options) (*Deployment, []Credential, error) {
	if o.NoTLS && o.ClientCertificates {
		return nil, nil, errors.New("client certificates need TLS")
	}
	o.Operator, o.Edition = cmp.Or(o.Operator, "operator"), cmp.Or(o.Edition, edition.Newest)
	if o.Approver == o.Operator {
		return nil, nil, errors.New("the two operators need different logins")
	}
	d := &Deployment{
		Dir: dir, CompID: o.Market.CompID,
		TLS: !o.NoTLS, AllowPlaintext: o.AllowPlaintext, ClientCertificates: o.ClientCertificates,
	}
	var credentials []Credential
	err := d.create(o.Layout, d.writeKeys, func() (err error) {
		credentials, err = d.writeGenesis(o)
		return err
	})
	return d, credentials, err
}

// Successor writes a deployment with the keys and profiles of d, whose nodes are new. fill gives each its state.
// With fence, they stop the nodes of d. Without it they are a rehearsal, and never do.
func (d *Deployment) Successor(dir string, layout Layout, fence bool, fill func(*Node) error) (*Deployment, error) {
	next := *d
	next.Dir, next.Sites, layout.BasePort = dir, nil, cmp.Or(layout.BasePort, d.BasePort)
	inherit := func() (err error) {
		names := slices.Concat(d.profileFiles(), d.authorityFiles(), []string{auditPublic, auditKey})
		for _, name := range names {
			err = errors.Join(err, copyFile(d.path(name), next.path(name), settings.Secret))
		}
		if fence {
			err = errors.Join(err, next.noteReplaced(d))
		}
		return errors.Join(err, next.noteRehearsal(d, fence))
	}
	return &next, next.create(layout, inherit, func() error {
		for _, s := range next.Sites {
			n, err := LoadNode(next.NodeDir(s.ID))
			if err == nil {
				err = fill(n)
			}
			if err != nil {
				return err
			}
		}
		if fence { // A folder that cannot be written must not stand in the way of a restore.
			_ = d.noteSuccessor(&next)
		}
		return nil
	})
}

// create writes keys, then the founders' folders, then their state. If a step fails, nothing is left.
func (d *Deployment) create(l Layout, keys, state func() error) (err error) {
	d.Format, d.Group, d.BasePort = settings.Format, rand.Text(), cmp.Or(l.BasePort, DefaultBasePort)
	if err := d.placeFounders(l); err != nil {
		return err
	}
	if entries, err := os.ReadDir(d.Dir); len(entries) > 0 {
		return fmt.Errorf("%s is not empty, and nothing in it is overwritten: name a new folder", d.Dir)
	} else if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	defer func() {
		if entries, _ := os.ReadDir(d.Dir); err != nil {
			for _, entry := range entries {
				err = errors.Join(err, os.RemoveAll(d.path(entry.Name())))
			}
		}
	}()
	if err := keys(); err != nil {
		return err
	}
	for _, s := range d.Sites {
		if err := d.writeNode(s, d.Sites); err != nil {
			return err
		}
	}
	if err := state(); err != nil {
		return err
	}
	return d.save()
}

func (d *Deployment) placeFounders(l Layout) error {
	nodes := cmp.Or(l.Nodes, len(l.Hosts), 1)
	switch {
	case nodes != 1 && nodes != 3 && nodes != 5:
		return fmt.Errorf("an exchange has 1, 3 or 5 nodes, not %d", nodes)
	case len(l.Hosts) == 0:
		l.Hosts = slices.Repeat([]string{"127.0.0.1"}, nodes)
	case len(l.Hosts) != nodes:
		return fmt.Errorf("there are %d nodes and %d hosts: name one for each", nodes, len(l.Hosts))
	}
	for _, host := range l.Hosts {
		if _, err := d.place(host, 0); err != nil {
			return err
		}
	}
	return nil
}

func (d *Deployment) writeKeys() error {
	for _, name := range d.authorities() {
		pair, err := certs.NewAuthority(d.CompID + " " + name)
		if err == nil {
			err = writePair(d.path(name), pair)
		}
		if err != nil {
			return err
		}
	}
	return writeAuditKey(d.Dir, auditkey.New())
}

// writeGenesis makes up the passwords. Profiles get them, and the nodes only their hashes.
func (d *Deployment) writeGenesis(o Options) (credentials []Credential, err error) {
	file := o.Market
	g := venue.Genesis{
		CompID: file.CompID, Market: file.Market, Access: slices.Clone(file.Access), Edition: o.Edition, Approvals: o.Approver != "",
	}
	hashes := map[session.TraderID]string{}
	for _, m := range file.Market.Members {
		for _, id := range m.Traders {
			c := Credential{m.ID, id, password.New()}
			credentials, hashes[id] = append(credentials, c), password.Hash(c.Password)
			if err := d.SaveTrader(id, c.Password); err != nil {
				return nil, err
			}
		}
	}
	for i := range g.Access {
		g.Access[i].PasswordHash = hashes[g.Access[i].Trader]
	}
	profiles := map[string]*profilefile.Profile{}
	for _, operator := range []struct{ name, file string }{{o.Operator, d.ProfileFile()}, {o.Approver, d.LoginFile(o.Approver)}} {
		if operator.name == "" {
			continue
		}
		secret := password.New()
		if profiles[operator.file], err = d.Profile(operator.name, secret); err != nil {
			return nil, err
		}
		g.Logins = append(g.Logins, venue.Login{Name: operator.name, Role: venue.Operator, PasswordHash: password.Hash(secret)})
	}
	command, err := g.Command()
	if err != nil { // A name that is no login's must not become a file's.
		return nil, err
	}
	for _, s := range d.Sites {
		err = errors.Join(err, settings.Write(filepath.Join(d.NodeDir(s.ID), genesisFile), command, settings.Secret))
	}
	for file, profile := range profiles {
		err = errors.Join(err, profile.Save(file))
	}
	return credentials, err
}

// SaveTrader writes a trader's profile.
func (d *Deployment) SaveTrader(id session.TraderID, password string) error {
	return d.SaveTraderAs(id, password, d.TraderFile(id))
}

// SaveTraderAs is SaveTrader, to another file.
func (d *Deployment) SaveTraderAs(id session.TraderID, password, file string) error {
	p, err := d.TraderProfile(id, password)
	if err != nil {
		return err
	}
	return p.Save(file)
}
