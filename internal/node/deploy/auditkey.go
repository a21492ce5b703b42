package deploy

import (
	"errors"
	"path/filepath"

	"github.com/luma-fx/luma/internal/files/settings"
	"github.com/luma-fx/luma/internal/reports/auditkey"
)

const auditPublic = "audit.pub"

// AuditPublicFile returns the file against which the node checks its audit key.
func (n *Node) AuditPublicFile() string { return n.Path(auditPublic) }

// AuditKey returns the key that signs reports.
func (d *Deployment) AuditKey() (auditkey.Private, error) {
	return auditkey.LoadChecked(d.path(auditKey), d.AuditKeyFile())
}

// SetAuditKey writes a key into the deployment's folder, and then into each node's.
func (d *Deployment) SetAuditKey(key auditkey.Private) error {
	if err := writeAuditKey(d.Dir, key); err != nil {
		return err
	}
	var err error
	for _, s := range d.Current() {
		err = errors.Join(err, writeAuditKey(d.NodeDir(s.ID), key))
	}
	return err
}

func (d *Deployment) giveAuditKey(n *Node) error {
	key, err := d.AuditKey()
	if err != nil {
		return err
	}
	return writeAuditKey(n.Dir, key)
}

// writeAuditKey writes the private key first. That holds its own chain, so it is good beside the earlier public key.
func writeAuditKey(dir string, key auditkey.Private) error {
	if err := settings.Write(filepath.Join(dir, auditKey), key.File(), settings.Secret); err != nil {
		return err
	}
	return settings.Write(filepath.Join(dir, auditPublic), key.Public().File(), settings.Public)
}
