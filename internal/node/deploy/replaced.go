package deploy

import (
	"context"
	"errors"
	"io/fs"
	"net/http"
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
	Group   string `toml:"group" comment:"A node of this deployment is stopped for good if it dials one of ours."`
	Members []Peer `toml:"member,omitempty" comment:"These are sought out too."`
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

// noteReplaced records that d replaces another deployment, and all that that one replaced.
func (d *Deployment) noteReplaced(old *Deployment, fence bool) error {
	r, err := loadReplaced(old.path(replacedFile))
	if err != nil {
		return err
	}
	p := predecessor{Group: old.Group}
	for _, s := range old.Current() {
		if fence {
			p.Members = append(p.Members, Peer{s.ID, s.Raft()})
		}
	}
	return settings.Save(d.path(replacedFile), replaced{settings.Format, append(r.Groups, p)}, settings.Public)
}

func (d *Deployment) giveReplaced(n *Node) error {
	if err := copyFile(d.path(replacedFile), n.Path(replacedFile), settings.Public); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}

// Serves reports whether any node of the deployment says that it has a quorum.
func (d *Deployment) Serves(ctx context.Context) (bool, error) {
	p, err := d.Profile("", "")
	if err != nil {
		return false, err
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
