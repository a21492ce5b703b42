package deploy

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/luma-fx/luma/internal/files/settings"
	"github.com/luma-fx/luma/internal/host/certs"
	"github.com/luma-fx/luma/replication"
)

// An authority changes in three steps: TrustNext, IssueFromNext and DropOld. Meanwhile the new one is in NAME-next.key
// and NAME-next.pem, and NAME.pem has both, first the one whose key is NAME.key. The files alone say how far the change
// has come, so a step that was cut short can be repeated.
const (
	nodesCA    = "ca"
	tradersCA  = "traders-ca"
	nextSuffix = "-next"
)

// authorities returns their names. That of the nodes is last, so its files tell when a step is complete.
func (d *Deployment) authorities() []string {
	if d.ClientCertificates {
		return []string{tradersCA, nodesCA}
	}
	return []string{nodesCA}
}

// authorityFiles returns those that the folder must have, and those of a change that is under way.
func (d *Deployment) authorityFiles() (names []string) {
	for _, name := range d.authorities() {
		names = append(names, name+".pem", name+".key")
		if d.hasNext(name) {
			names = append(names, name+nextSuffix+".pem", name+nextSuffix+".key")
		}
	}
	return names
}

func (d *Deployment) hasNext(name string) bool {
	_, err := os.Stat(d.path(name + nextSuffix + ".pem"))
	return !errors.Is(err, fs.ErrNotExist)
}

// ErrOutOfTurn is a step of a change of authority whose previous step is not done.
var ErrOutOfTurn = errors.New("the previous step is not done")

func outOfTurn(format string, args ...any) error {
	return fmt.Errorf("%w: %s", ErrOutOfTurn, fmt.Sprintf(format, args...))
}

// TrustNext makes new authorities, unless a change is under way, and has nodes and profiles trust the old and the new.
func (d *Deployment) TrustNext() error {
	for _, name := range d.authorities() {
		if !d.hasNext(name) {
			pair, err := certs.NewAuthority(fmt.Sprint(d.CompID, " ", name, " ", time.Now().UTC().Format(time.DateTime)))
			if err == nil {
				err = writePair(d.path(name+nextSuffix), pair)
			}
			if err != nil {
				return err
			}
		}
		present, following, err := d.pairs(name)
		if err == nil {
			err = settings.Write(d.path(name+".pem"), certs.Join(present.Certificate, following.Certificate), settings.Public)
		}
		if err != nil {
			return err
		}
	}
	return d.spreadAuthorities()
}

// IssueFromNext has the new authorities sign, and renews every certificate, if the live nodes trust them.
func (d *Deployment) IssueFromNext(live map[replication.NodeID]certs.Trust) error {
	signers := map[string]certs.Pair{}
	for _, name := range d.authorities() {
		if !d.hasNext(name) {
			return outOfTurn("run 'luma certificates rotate trust'")
		}
		present, following, err := d.pairs(name)
		if err != nil {
			return err
		}
		if err := d.checkTrusted(name, following, live); err != nil {
			return err
		}
		signers[name] = certs.Pair{Certificate: certs.Join(following.Certificate, present.Certificate), Key: following.Key}
	}
	for _, name := range d.authorities() {
		if err := writePair(d.path(name), signers[name]); err != nil {
			return err
		}
	}
	return d.Renew()
}

// DropOld leaves the new authorities alone, if the live nodes have their certificates from them. With no change under
// way, it only writes the present ones again.
func (d *Deployment) DropOld(live map[replication.NodeID]certs.Trust) error {
	changing := slices.DeleteFunc(d.authorities(), func(name string) bool { return !d.hasNext(name) })
	for _, name := range changing {
		if err := d.checkIssued(name, live); err != nil {
			return err
		}
	}
	for _, name := range changing {
		if err := copyFile(d.path(name+nextSuffix+".pem"), d.path(name+".pem"), settings.Public); err != nil {
			return err
		}
		if err := errors.Join(os.Remove(d.path(name+nextSuffix+".pem")), os.Remove(d.path(name+nextSuffix+".key"))); err != nil {
			return err
		}
	}
	return d.spreadAuthorities()
}

func (d *Deployment) pairs(name string) (present, following certs.Pair, err error) {
	if present, err = readPair(d.path(name)); err == nil {
		following, err = readPair(d.path(name + nextSuffix))
	}
	if err == nil && len(certs.Fingerprints(following.Certificate)) != 1 {
		err = fmt.Errorf("%s must hold one certificate", d.path(name+nextSuffix+".pem"))
	}
	return present, following, err
}

// trustedBy returns the authorities of one name that a node goes by.
func trustedBy(t certs.Trust, name string) []string {
	if name == tradersCA {
		return t.Traders
	}
	return t.Nodes
}

func (d *Deployment) checkTrusted(name string, following certs.Pair, live map[replication.NodeID]certs.Trust) error {
	for _, s := range d.Current() {
		trusted := trustedBy(live[s.ID], name) // none if it is down, or asks traders for no certificate
		if trusted != nil && !slices.Contains(trusted, certs.Fingerprints(following.Certificate)[0]) {
			return outOfTurn("node %d does not trust the new authority: copy %s to its host", s.ID, filepath.Join(d.NodeDir(s.ID), name+".pem"))
		}
	}
	return nil
}

func (d *Deployment) checkIssued(name string, live map[replication.NodeID]certs.Trust) error {
	present, following, err := d.pairs(name)
	if err != nil {
		return err
	}
	if !bytes.Equal(present.Key, following.Key) {
		return outOfTurn("run 'luma certificates rotate issue'")
	}
	for _, s := range d.Current() {
		if t, up := live[s.ID]; up && name == nodesCA && t.Issuer != certs.Fingerprints(following.Certificate)[0] {
			return outOfTurn("node %d shows its old certificate: copy node.key and then node.pem from %s to its host", s.ID, d.NodeDir(s.ID))
		}
	}
	return nil
}

// Behind returns the live nodes that go by other authorities than the deployment's folder has.
func (d *Deployment) Behind(live map[replication.NodeID]certs.Trust) (ids []replication.NodeID, err error) {
	for _, name := range d.authorities() {
		text, err := os.ReadFile(d.path(name + ".pem"))
		if err != nil {
			return nil, err
		}
		want := certs.Fingerprints(text)
		for id, t := range live {
			has := slices.Sorted(slices.Values(trustedBy(t, name)))
			if has != nil && !slices.Equal(has, slices.Sorted(slices.Values(want))) || name == nodesCA && (want == nil || t.Issuer != want[0]) {
				ids = append(ids, id)
			}
		}
	}
	slices.Sort(ids)
	return slices.Compact(ids), nil
}

func (d *Deployment) spreadAuthorities() (err error) {
	for _, s := range d.Current() {
		for _, name := range d.authorities() {
			err = errors.Join(err, copyFile(d.path(name+".pem"), filepath.Join(d.NodeDir(s.ID), name+".pem"), settings.Public))
		}
	}
	return errors.Join(err, d.updateProfiles(false))
}
