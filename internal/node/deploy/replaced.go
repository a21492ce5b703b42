package deploy

import (
	"context"
	"errors"
	"io/fs"
	"net/http"
	"os"
	"slices"
	"sync"
	"time"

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
	Group   string `toml:"group" comment:"A node of this deployment is stopped for good on any contact."`
	Members []Peer `toml:"member,omitempty" comment:"These are sought out."`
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
		p := predecessor{Group: other.Group}
		for _, s := range other.Current() {
			p.Members = append(p.Members, Peer{s.ID, s.Raft()})
		}
		r.Groups = append(r.Groups, p)
	}
	return settings.Save(d.path(replacedFile), replaced{settings.Format, r.Groups}, settings.Public)
}

// successorsDir has the cluster.toml of each deployment that was restored from this one to replace it.
const successorsDir = "successors"

func (d *Deployment) withSuccessors() ([]*Deployment, error) {
	all := []*Deployment{d}
	names, _ := fs.Glob(os.DirFS(d.Dir), successorsDir+"/*.toml") // The pattern is well formed.
	for _, name := range names {
		next := new(Deployment)
		if err := settings.Load(d.path(name), next); err != nil {
			return nil, err
		}
		all = append(all, next)
	}
	return all, nil
}

func (d *Deployment) giveReplaced(n *Node) error {
	if err := copyFile(d.path(replacedFile), n.Path(replacedFile), settings.Public); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}

// Serves reports whether any node of the deployment, or of one that has replaced it, says that it has a quorum.
func (d *Deployment) Serves(ctx context.Context) (bool, error) {
	p, err := d.Profile("", "")
	if err != nil {
		return false, err
	}
	lineage, err := d.withSuccessors()
	if err != nil {
		return false, err
	}
	for _, next := range lineage[1:] {
		p.Addresses = append(p.Addresses, next.addresses(Site.HTTP)...)
	}
	security, err := p.TLS()
	if err != nil {
		return false, err
	}
	scheme := map[bool]string{false: "http://", true: "https://"}[d.TLS]
	client := &http.Client{Timeout: 2 * time.Second, Transport: &http.Transport{TLSClientConfig: security, DisableKeepAlives: true}}
	ready := make([]bool, len(p.Addresses))
	var asking sync.WaitGroup
	for i, address := range p.Addresses {
		asking.Go(func() {
			request, err := http.NewRequestWithContext(ctx, http.MethodGet, scheme+address+"/readyz", http.NoBody)
			if err != nil {
				return
			}
			if response, err := client.Do(request); err == nil {
				ready[i] = response.StatusCode == http.StatusOK
				response.Body.Close()
			}
		})
	}
	asking.Wait()
	return slices.Contains(ready, true), nil
}
