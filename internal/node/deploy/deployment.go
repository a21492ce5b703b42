package deploy

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"net"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"

	"github.com/luma-fx/luma/internal/files/profilefile"
	"github.com/luma-fx/luma/internal/files/settings"
	"github.com/luma-fx/luma/internal/host/certs"
	"github.com/luma-fx/luma/replication"
	"github.com/luma-fx/luma/session"
)

// A Deployment is the operator's folder, and its cluster.toml. It has the keys from which nodes are made, and need
// not be on any node's host.
type Deployment struct {
	Dir string `toml:"-"`

	Format             int    `toml:"format"`
	CompID             string `toml:"comp_id"`
	Group              string `toml:"group"`
	BasePort           int    `toml:"base_port"`
	TLS                bool   `toml:"tls"`
	AllowPlaintext     bool   `toml:"allow_plaintext,omitempty"`
	ClientCertificates bool   `toml:"client_certificates,omitempty"`
	Sites              []Site `toml:"node"`
}

// A Site is where a node is.
type Site struct {
	ID      replication.NodeID `toml:"id"`
	Host    string             `toml:"host"`
	Port    int                `toml:"port" comment:"FIX; then come HTTP and Raft."`
	Joining bool               `toml:"joining,omitempty"`
	Standby bool               `toml:"standby,omitempty"`
	Removed bool               `toml:"removed,omitempty"`
}

// FIX, HTTP and Raft are on consecutive ports.
const portsPerNode = 3

func (s Site) address(offset int) string {
	return net.JoinHostPort(s.Host, strconv.Itoa(s.Port+offset))
}

// FIX returns where traders reach the node.
func (s Site) FIX() string { return s.address(0) }

// HTTP returns where operators reach the node.
func (s Site) HTTP() string { return s.address(1) }

// Raft returns where the other nodes reach the node.
func (s Site) Raft() string { return s.address(2) }

func (s Site) loopback() bool { return s.Host == "localhost" || net.ParseIP(s.Host).IsLoopback() }

// listen returns what to bind. A host's public name may not be one of its own addresses, so that is all of them.
func (s Site) listen(offset int) string {
	if !s.loopback() {
		s.Host = ""
	}
	return s.address(offset)
}

// Load reads a deployment.
func Load(dir string) (*Deployment, error) {
	d := &Deployment{Dir: dir}
	err := settings.Load(d.path("cluster.toml"), d)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s is not a folder that 'luma init' wrote, since it has no cluster.toml", dir)
	}
	return d, err
}

func (d *Deployment) path(name ...string) string {
	return filepath.Join(append([]string{d.Dir}, name...)...)
}

// ProfileFile returns the path of the first operator's profile.
func (d *Deployment) ProfileFile() string { return d.path("operator.toml") }

// TraderFile returns the path of a trader's profile.
func (d *Deployment) TraderFile(id session.TraderID) string {
	return d.path("traders", string(id)+".toml")
}

// LoginFile returns the path of a login's profile.
func (d *Deployment) LoginFile(name string) string { return d.path("logins", name+".toml") }

// AuditKeyFile returns the path of the public key that verifies reports.
func (d *Deployment) AuditKeyFile() string { return d.path(auditPublic) }

// NodeDir returns a node's folder.
func (d *Deployment) NodeDir(id replication.NodeID) string { return d.path(fmt.Sprint("node", id)) }

// Current returns the nodes that have not been removed.
func (d *Deployment) Current() []Site {
	return slices.DeleteFunc(slices.Clone(d.Sites), func(s Site) bool { return s.Removed })
}

// IsStandby reports whether a node is a non-voter for good.
func (d *Deployment) IsStandby(id replication.NodeID) bool {
	return slices.ContainsFunc(d.Sites, func(s Site) bool { return s.ID == id && s.Standby })
}

func (d *Deployment) addresses(of func(Site) string) (all []string) {
	for _, s := range d.Current() {
		if !s.Standby { // It is far away, and is there to take over, not to serve.
			all = append(all, of(s))
		}
	}
	return all
}

// Profile returns a profile of the admin API.
func (d *Deployment) Profile(login, password string) (*profilefile.Profile, error) {
	ca, err := d.trusted()
	return &profilefile.Profile{Addresses: d.addresses(Site.HTTP), Login: login, Password: password, CA: ca}, err
}

// trusted returns the authorities for a profile, which has none without TLS.
func (d *Deployment) trusted() (string, error) {
	if !d.TLS {
		return "", nil
	}
	ca, err := os.ReadFile(d.path("ca.pem"))
	return string(ca), err
}

// TraderProfile returns a trader's profile, with a new certificate if the nodes ask for one.
func (d *Deployment) TraderProfile(id session.TraderID, password string) (*profilefile.Profile, error) {
	p, err := d.Profile(string(id), password)
	if err != nil {
		return nil, err
	}
	p.Addresses, p.Exchange = d.addresses(Site.FIX), d.CompID
	if !d.ClientCertificates {
		return p, nil
	}
	// Traders have an authority of their own: a certificate from the nodes' would get into Raft.
	authority, err := readPair(d.path("traders-ca"))
	if err != nil {
		return nil, err
	}
	own, err := authority.IssueTrader(string(id))
	p.Certificate, p.Key = string(own.Certificate), string(own.Key)
	return p, err
}

var hostName = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9_.-]{0,252}$`)

// place gives the next node its id and ports. Port zero means the next three of the deployment's hundred.
func (d *Deployment) place(host string, port int) (Site, error) {
	s := Site{ID: replication.NodeID(len(d.Sites) + 1), Host: host, Port: port}
	if port == 0 {
		s.Port = d.BasePort + 1 + len(d.Sites)%(99/portsPerNode)*portsPerNode
	}
	switch {
	case s.Port < 1 || s.Port+portsPerNode > 1<<16:
		return s, fmt.Errorf("node %d would have the ports from %d on, which are not all valid", s.ID, s.Port)
	case net.ParseIP(host) == nil && !hostName.MatchString(host):
		return s, fmt.Errorf("%q is not a host's name or address", host)
	case !d.TLS && !d.AllowPlaintext && !s.loopback():
		return s, fmt.Errorf("without TLS, passwords would cross the network to %s in the clear: "+
			"use TLS, or say --allow-plaintext", host)
	}
	for _, other := range d.Current() {
		if other.Host == host && s.Port < other.Port+portsPerNode && other.Port < s.Port+portsPerNode {
			return s, fmt.Errorf("node %d has the ports %d to %d of %s", other.ID, other.Port, other.Port+portsPerNode-1, host)
		}
	}
	d.Sites = append(d.Sites, s)
	return s, nil
}

// writeNode writes a node's folder, apart from its genesis or data.
func (d *Deployment) writeNode(s Site, members []Site) error {
	n := &Node{
		Dir: d.NodeDir(s.ID), Format: settings.Format, ID: s.ID, Group: d.Group, Join: s.Joining, Standby: s.Standby,
		FIX:  Listener{Listen: s.listen(0), TLS: d.TLS, AllowPlaintext: d.AllowPlaintext},
		HTTP: Listener{Listen: s.listen(1), TLS: d.TLS, AllowPlaintext: d.AllowPlaintext},
		Raft: Raft{Listen: s.listen(2)},
	}
	for _, m := range members {
		n.Raft.Members = append(n.Raft.Members, Peer{m.ID, m.Raft()})
	}
	err := errors.Join(
		d.certify(s),
		copyFile(d.path("ca.pem"), n.Path("ca.pem"), settings.Public),
		d.giveAuditKey(n), d.giveReplaced(n))
	if d.ClientCertificates {
		n.FIX.ClientCA = "traders-ca.pem"
		err = errors.Join(err, copyFile(d.path(n.FIX.ClientCA), n.Path(n.FIX.ClientCA), settings.Public))
	}
	return errors.Join(err, n.Save())
}

// Authority returns the key that makes nodes. It is on no node, so it also proves who may reset an operator's password.
func (d *Deployment) Authority() (certs.Pair, error) { return readPair(d.path("ca")) }

func (d *Deployment) certify(s Site) error {
	hosts := slices.Compact([]string{s.Host, "127.0.0.1", "localhost"})
	if n, err := LoadNode(d.NodeDir(s.ID)); err == nil && n.WebAddress != "" {
		hosts = append(hosts, n.webHost())
	}
	authority, err := d.Authority()
	if err != nil {
		return err
	}
	pair, err := authority.Issue(fmt.Sprint("luma node ", s.ID), hosts...)
	if err != nil {
		return err
	}
	return writePair(filepath.Join(d.NodeDir(s.ID), "node"), pair)
}

// Renew writes a new certificate and key into the folder of each node, and of each trader's profile that has one.
func (d *Deployment) Renew() error {
	for _, s := range d.Current() {
		if err := d.certify(s); err != nil {
			return err
		}
	}
	return d.updateProfiles(true)
}

// AddNode writes the folder of a node that is to join, as a voter or as a standby. If such a one is joining already, it
// returns that. No host means loopback, in a deployment that is on loopback.
func (d *Deployment) AddNode(host string, port int, standby bool) (Site, error) {
	if i := slices.IndexFunc(d.Sites, func(s Site) bool { return s.Joining && s.Standby == standby && !s.Removed }); i >= 0 {
		s := d.Sites[i]
		if cmp.Or(host, s.Host) != s.Host || cmp.Or(port, s.Port) != s.Port {
			return s, fmt.Errorf("node %d, at %s, is still joining: let it finish, or remove it", s.ID, s.FIX())
		}
		return s, nil
	}
	if host == "" && slices.ContainsFunc(d.Current(), func(s Site) bool { return !s.loopback() }) {
		return Site{}, errors.New("the other nodes could not reach one on loopback: name its host with --host")
	}
	s, err := d.place(cmp.Or(host, "127.0.0.1"), port)
	if err != nil {
		return s, err
	}
	s.Joining, s.Standby = true, standby
	d.Sites[len(d.Sites)-1] = s
	if err := d.writeNode(s, []Site{s}); err != nil {
		return s, err
	}
	return s, d.save()
}

// Joined notes that a node has caught up, and is a standby or a voter.
func (d *Deployment) Joined(id replication.NodeID, standby bool) error {
	return d.change(id, func(s *Site) { s.Joining, s.Standby = false, standby })
}

// Removed notes that a node has left for good.
func (d *Deployment) Removed(id replication.NodeID) error {
	return d.change(id, func(s *Site) { s.Removed = true })
}

func (d *Deployment) change(id replication.NodeID, edit func(*Site)) error {
	if i := slices.IndexFunc(d.Sites, func(s Site) bool { return s.ID == id }); i >= 0 {
		edit(&d.Sites[i])
	}
	return d.save()
}

func (d *Deployment) save() error {
	return errors.Join(settings.Save(d.path("cluster.toml"), d, settings.Public), d.updateProfiles(false))
}

// profileFiles returns the profiles in the deployment's folder, relative to it.
func (d *Deployment) profileFiles() (names []string) {
	for _, pattern := range []string{"operator.toml", "logins/*.toml", "traders/*.toml"} {
		found, _ := fs.Glob(os.DirFS(d.Dir), pattern) // the patterns are well formed
		names = append(names, found...)
	}
	return names
}

// Profiles returns those in the folder that can be read.
func (d *Deployment) Profiles() (all []*profilefile.Profile) {
	for _, name := range d.profileFiles() {
		if p, err := profilefile.Load(d.path(name)); err == nil {
			all = append(all, p)
		}
	}
	return all
}

// updateProfiles gives the profiles in the folder the nodes' present addresses and authorities.
func (d *Deployment) updateProfiles(renew bool) error {
	for _, name := range d.profileFiles() {
		p, err := profilefile.Load(d.path(name))
		switch {
		case err != nil:
		case !p.ForFIX():
			p, err = d.Profile(p.Login, p.Password)
		case renew:
			p, err = d.TraderProfile(session.TraderID(p.Login), p.Password)
		default:
			p.Addresses = d.addresses(Site.FIX)
			p.CA, err = d.trusted()
		}
		if err == nil {
			err = p.Save(d.path(name))
		}
		if err != nil {
			return err
		}
	}
	return nil
}
