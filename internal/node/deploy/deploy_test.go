package deploy

import (
	"bytes"
	"crypto/x509"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/files/marketfile"
	"github.com/luma-fx/luma/internal/files/profilefile"
	"github.com/luma-fx/luma/internal/host/certs"
	"github.com/luma-fx/luma/internal/tests/assert"
)

func initIn(t *testing.T, dir string, o Options) (*Deployment, []Credential, error) {
	var err error
	o.Market, err = marketfile.Parse("market.toml", []byte("[[instrument]]\nsymbol='USD/AMD'\ntick='0.01'\n[[member]]\nid='ALPHA'"))
	assert.OK(t, err)
	return Init(dir, o)
}

func deployment(t *testing.T, o Options) *Deployment {
	t.Helper()
	d, _, err := initIn(t, t.TempDir(), o)
	assert.OK(t, err)
	return d
}

func profile(t *testing.T, path string) *profilefile.Profile {
	t.Helper()
	p, err := profilefile.Load(path)
	assert.OK(t, err)
	return p
}

// files returns what a folder holds, by relative name.
func files(t *testing.T, dir string) map[string][]byte {
	t.Helper()
	all := map[string][]byte{}
	assert.OK(t, fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			all[name], err = os.ReadFile(filepath.Join(dir, name))
		}
		return err
	}))
	return all
}

func TestSecretsAreForTheirOwnerAlone(t *testing.T) {
	d := deployment(t, Options{ClientCertificates: true})
	passwords := []string{profile(t, d.ProfileFile()).Password, profile(t, d.TraderFile("ALPHA")).Password}
	authority := files(t, d.Dir)["ca.key"]
	var secrets []string
	for name, data := range files(t, d.Dir) {
		holds := func(text string) bool { return bytes.Contains(data, []byte(text)) }
		password := slices.ContainsFunc(passwords, holds)
		if strings.HasPrefix(name, "node1/") && (password || holds(string(authority))) {
			t.Errorf("%s gives a node a password or the authority's key", name)
		}
		if !password && !holds("PRIVATE KEY") && !holds("argon2") {
			continue
		}
		secrets = append(secrets, name)
		info, err := os.Stat(d.path(name))
		assert.OK(t, err)
		if info.Mode().Perm() != 0o600 {
			t.Errorf("%s has mode %v", name, info.Mode())
		}
	}
	slices.Sort(secrets)
	want := "audit.key ca.key node1/audit.key node1/genesis node1/node.key operator.toml traders-ca.key traders/ALPHA.toml"
	if got := strings.Join(secrets, " "); got != want {
		t.Errorf("secrets in %s, want %s", got, want)
	}
}

func TestInitOverwritesNothing(t *testing.T) {
	d := deployment(t, Options{})
	before := files(t, d.Dir)
	_, _, err := initIn(t, d.Dir, Options{})
	assert.Fails(t, err, "is not empty")
	for name, data := range before {
		if now, _ := os.ReadFile(d.path(name)); !bytes.Equal(now, data) {
			t.Errorf("%s has changed", name)
		}
	}
}

func TestBadLayoutWritesNothing(t *testing.T) {
	for want, o := range map[string]Options{
		"1, 3 or 5 nodes, not 2":       {Layout: Layout{Nodes: 2}},
		"1, 3 or 5 nodes, not -1":      {Layout: Layout{Nodes: -1}},
		"3 nodes and 1 hosts":          {Layout: Layout{Nodes: 3, Hosts: []string{"a.example"}}},
		`"a.example:80" is not a host`: {Layout: Layout{Hosts: []string{"a.example:80"}}},
		`"" is not a host`:             {Layout: Layout{Hosts: []string{""}}},
		`example/x" is not a host`:     {Layout: Layout{Hosts: []string{strings.Repeat("a", 40) + ".example/x"}}},
		"not all valid":                {Layout: Layout{BasePort: 65533}},
		"--allow-plaintext":            {Layout: Layout{Hosts: []string{"a.example"}}, NoTLS: true},
		"client certificates need TLS": {NoTLS: true, ClientCertificates: true},
		"a login has 1 to 64":          {Operator: "two words"},
	} {
		dir := t.TempDir()
		_, _, err := initIn(t, dir, o)
		assert.Fails(t, err, want)
		if len(files(t, dir)) > 0 {
			t.Errorf("%s: files were left", want)
		}
	}
}

func TestNodesListenOnLoopbackUnlessGivenAHost(t *testing.T) {
	d := deployment(t, Options{Layout: Layout{BasePort: 20000, Hosts: []string{"127.0.0.1", "b.example", "2001:db8::1"}}})
	for i, want := range []string{"127.0.0.1:20001 127.0.0.1:20002 127.0.0.1:20003", ":20004 :20005 :20006", ":20007 :20008 :20009"} {
		site := d.Sites[i]
		n, err := LoadNode(d.NodeDir(site.ID))
		assert.OK(t, err)
		if got := n.FIX.Listen + " " + n.HTTP.Listen + " " + n.Raft.Listen; got != want {
			t.Errorf("node %d listens on %s, want %s", n.ID, got, want)
		}
		own, err := certs.Load(n.Path("node.pem"), n.Path("node.key"))
		assert.OK(t, err)
		assert.OK(t, own.Current().Leaf.VerifyHostname(site.Host))
	}
	addresses(t, d, "127.0.0.1:20002 b.example:20005 [2001:db8::1]:20008", "127.0.0.1:20001 b.example:20004 [2001:db8::1]:20007")
}

func addresses(t *testing.T, d *Deployment, http, fix string) {
	t.Helper()
	for path, want := range map[string]string{d.ProfileFile(): http, d.TraderFile("ALPHA"): fix} {
		if got := strings.Join(profile(t, path).Addresses, " "); got != want {
			t.Errorf("%s has %s, want %s", path, got, want)
		}
	}
}

func TestTradersCertificateIsNoNodes(t *testing.T) {
	d := deployment(t, Options{ClientCertificates: true})
	config, err := profile(t, d.TraderFile("ALPHA")).TLS()
	assert.OK(t, err)
	for authority, trusted := range map[string]bool{"traders-ca.pem": true, "ca.pem": false} {
		pool, err := certs.LoadPool(d.path("node1", authority))
		assert.OK(t, err)
		_, err = config.Certificates[0].Leaf.Verify(x509.VerifyOptions{Roots: pool, KeyUsages: []x509.ExtKeyUsage{x509.ExtKeyUsageClientAuth}})
		if (err == nil) != trusted {
			t.Errorf("%s: %v, want trusted to be %t", authority, err, trusted)
		}
	}
}

func TestProfilesFollowTheNodes(t *testing.T) {
	d := deployment(t, Options{Layout: Layout{BasePort: 20000}})
	password := profile(t, d.ProfileFile()).Password
	for range 2 { // An addition that was interrupted is taken up again.
		var err error
		d, err = Load(d.Dir)
		assert.OK(t, err)
		site, err := d.AddNode("127.0.0.1", 0, false)
		assert.OK(t, err)
		if site.ID != 2 {
			t.Fatalf("node %d, want 2", site.ID)
		}
	}
	n, err := LoadNode(d.NodeDir(2))
	assert.OK(t, err)
	if genesis, err := n.Genesis(); !n.Join || genesis != nil || err != nil {
		t.Errorf("a node that joins could found an exchange: %+v (%v)", n, err)
	}
	assert.OK(t, errors.Join(d.Joined(2, false), d.Removed(1)))
	addresses(t, d, "127.0.0.1:20005", "127.0.0.1:20004")
	if site, err := d.AddNode("127.0.0.1", 0, false); err != nil || site.ID != 3 {
		t.Errorf("node %d (%v), want an id that has not been used", site.ID, err)
	}
	if profile(t, d.ProfileFile()).Password != password {
		t.Error("the password has changed")
	}
}

func TestNodeIsNotAddedWhereItCannotWork(t *testing.T) {
	d := deployment(t, Options{Layout: Layout{BasePort: 20000, Hosts: []string{"a.example"}}})
	_, err := d.AddNode("a.example", 20003, false)
	assert.Fails(t, err, "node 1 has the ports 20001 to 20003")
	_, err = d.AddNode("", 0, false)
	assert.Fails(t, err, "--host")
	_, err = d.AddNode("b.example", 20001, false)
	assert.OK(t, err)
	_, err = d.AddNode("c.example", 0, false)
	assert.Fails(t, err, "node 2, at b.example:20001, is still joining")
}

func TestFailedRestoreLeavesNothing(t *testing.T) {
	dir := t.TempDir()
	_, err := deployment(t, Options{}).Successor(dir, Layout{}, true, func(*Node) error { return errors.New("a bad backup") })
	assert.Fails(t, err, "a bad backup")
	if len(files(t, dir)) > 0 {
		t.Error("files were left")
	}
}

func TestSettingsAreReadStrictly(t *testing.T) {
	dir := t.TempDir()
	_, err := LoadNode(dir)
	assert.Fails(t, err, "is not a node's folder")
	for text, want := range map[string]string{
		"[raft]\nlisen = 'x'":        `unknown key "raft.lisen"`,
		"format = 2\nnovelty = true": "format version 2, and this release reads up to 1",
		"format = 1\nid = 'one'":     "node.toml:2:",
		"":                           "node.toml has no id",
		"format = 1\n\n[fix":         "node.toml:3:",
	} {
		assert.OK(t, os.WriteFile(filepath.Join(dir, nodeFile), []byte(text), 0o600))
		_, err := LoadNode(dir)
		assert.Fails(t, err, want)
	}
}
