package deploy

import (
	"crypto/tls"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/luma-fx/luma/internal/files/settings"
	"github.com/luma-fx/luma/replication"
)

// replacedFile lists the deployments that a restored one replaces. It is apart from the other settings, so that the
// first release can still run a node that was restored at its edition.
const replacedFile = "replaced.toml"

type replaced struct {
	Format int           `toml:"format"`
	Groups []predecessor `toml:"group"`
}

type predecessor struct {
	Group       string `toml:"group" comment:"A node of this deployment is stopped for good on any contact."`
	Certificate string `toml:"certificate,omitempty,multiline" comment:"From its authority, which this deployment may drop."`
	Key         string `toml:"key,omitempty,multiline"`
	Members     []Peer `toml:"member,omitempty" comment:"These are sought out."`
}

func loadReplaced(path string) (r replaced, err error) {
	if err = settings.Load(path, &r); errors.Is(err, fs.ErrNotExist) {
		err = nil
	}
	return r, err
}

// Replaces returns the groups whose nodes this one must stop.
func (n *Node) Replaces() (all []replication.Predecessor, err error) {
	r, err := loadReplaced(n.Path(replacedFile))
	for _, g := range r.Groups {
		p := replication.Predecessor{Group: g.Group, Members: map[replication.NodeID]string{}}
		for _, m := range g.Members {
			p.Members[m.ID] = m.Address
		}
		if g.Certificate != "" {
			shown, err := tls.X509KeyPair([]byte(g.Certificate), []byte(g.Key))
			if err != nil {
				return nil, fmt.Errorf("%s: %w", n.Path(replacedFile), err)
			}
			p.Certificate = &shown
		}
		all = append(all, p)
	}
	return all, err
}

// noteReplaced records that d replaces another deployment, all that that one replaced, and its earlier successors.
func (d *Deployment) noteReplaced(old *Deployment) error {
	r, err := loadReplaced(old.path(replacedFile))
	if err != nil {
		return err
	}
	lineage, err := old.withSuccessors()
	if err != nil {
		return err
	}
	for _, other := range lineage {
		authority, err := other.Authority()
		if err != nil {
			return err
		}
		shown, err := authority.Issue("luma successor")
		if err != nil {
			return err
		}
		p := predecessor{Group: other.Group, Certificate: string(shown.Certificate), Key: string(shown.Key)}
		for _, s := range other.Current() {
			p.Members = append(p.Members, Peer{s.ID, s.Raft()})
		}
		r.Groups = append(r.Groups, p)
	}
	return settings.Save(d.path(replacedFile), replaced{settings.Format, r.Groups}, settings.Secret)
}

// successorsDir has a file for each deployment that was restored from this one to replace it.
const successorsDir = "successors"

// A successor is such a deployment as it was written, and where.
type successor struct {
	Folder string `toml:"folder"`
	Deployment
}

func (d *Deployment) noteSuccessor(next *Deployment) error {
	folder, err := filepath.Abs(next.Dir)
	if err != nil {
		return err
	}
	return settings.Save(d.path(successorsDir, next.Group+".toml"), successor{folder, *next}, settings.Public)
}

// withSuccessors returns d first. Where a successor's folder is still in its place, that has its present nodes, keys
// and successors. Any other goes by the keys that it was given.
func (d *Deployment) withSuccessors() ([]successor, error) {
	all := []successor{{d.Dir, *d}}
	names, _ := fs.Glob(os.DirFS(d.Dir), successorsDir+"/*.toml") // The pattern is well formed.
	for _, name := range names {
		noted := successor{Deployment: Deployment{Dir: d.Dir}}
		if err := settings.Load(d.path(name), &noted); err != nil {
			return nil, err
		}
		next, err := Load(noted.Folder)
		if err == nil {
			_, err = next.Authority()
		}
		line := []successor{noted}
		if err == nil && next.Group == noted.Group {
			if line, err = next.withSuccessors(); err != nil {
				return nil, err
			}
		}
		all = append(all, line...)
	}
	return all, nil
}

func (d *Deployment) giveReplaced(n *Node) error {
	if err := copyFile(d.path(replacedFile), n.Path(replacedFile), settings.Secret); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}
