package deploy

import (
	"context"
	"crypto/tls"
	"errors"
	"net/http"
	"slices"
	"sync"
	"time"

	"github.com/luma-fx/luma/internal/files/profilefile"
)

// A Sighting is what answers at the addresses of a deployment, and of those that have replaced it.
type Sighting struct {
	Serves bool // some node says that it has a quorum
	// Stranger is an address whose certificate the deployment's folder does not vouch for.
	Stranger string
	// Successors are the folders of the deployments that have replaced it.
	Successors []string
}

// Look asks every node.
func (d *Deployment) Look(ctx context.Context) (s Sighting, err error) {
	lineage, err := d.withSuccessors()
	if err != nil {
		return s, err
	}
	p := new(profilefile.Profile)
	for i, member := range lineage {
		trusted, err := member.trusted()
		if err != nil {
			return s, err
		}
		p.Addresses, p.CA = append(p.Addresses, member.addresses(Site.HTTP)...), p.CA+trusted
		if i > 0 {
			s.Successors = append(s.Successors, member.Folder)
		}
	}
	security, err := p.TLS()
	if err != nil {
		return s, err
	}
	scheme := map[bool]string{false: "http://", true: "https://"}[d.TLS]
	client := &http.Client{Timeout: 2 * time.Second, Transport: &http.Transport{TLSClientConfig: security, DisableKeepAlives: true}}
	var mu sync.Mutex
	var asking sync.WaitGroup
	for _, address := range p.Addresses {
		asking.Go(func() {
			request, err := http.NewRequestWithContext(ctx, http.MethodGet, scheme+address+"/readyz", http.NoBody)
			if err != nil {
				return
			}
			response, err := client.Do(request)
			mu.Lock()
			defer mu.Unlock()
			if err == nil {
				s.Serves = s.Serves || response.StatusCode == http.StatusOK
				response.Body.Close()
			} else if _, untrusted := errors.AsType[*tls.CertificateVerificationError](err); untrusted {
				s.Stranger = address
			}
		})
	}
	asking.Wait()
	return s, nil
}

// SharedAddress returns an address at which the profiles of next would reach d or one of its successors, or "".
func (d *Deployment) SharedAddress(next *Deployment) string {
	lineage, _ := d.withSuccessors() // Look and Apart tell of an error.
	for _, member := range lineage {
		for _, a := range member.Current() {
			if slices.ContainsFunc(next.Sites, func(b Site) bool {
				return a.Port == b.Port && (a.Host == b.Host || a.loopback() && b.loopback())
			}) {
				return a.HTTP()
			}
		}
	}
	return ""
}

// Apart returns a layout that shares no address with d or its successors. It chooses the ports, unless they are given.
func (d *Deployment) Apart(l Layout) (Layout, error) {
	lineage, err := d.withSuccessors()
	if err != nil {
		return l, err
	}
	if l.BasePort == 0 {
		for _, member := range lineage {
			l.BasePort = max(l.BasePort, member.BasePort+100)
		}
	}
	planned := Deployment{BasePort: l.BasePort, TLS: d.TLS, AllowPlaintext: d.AllowPlaintext}
	if err := planned.placeFounders(l); err != nil {
		return l, err
	}
	if address := d.SharedAddress(&planned); address != "" {
		return l, errors.New("the rehearsal's profiles would reach the real exchange, at " + address + ": give another --base-port")
	}
	return l, nil
}
