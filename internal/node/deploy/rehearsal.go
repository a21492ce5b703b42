package deploy

import (
	"errors"
	"io/fs"
	"path/filepath"

	"github.com/luma-fx/luma/internal/files/settings"
)

// rehearsalFile marks a restored deployment that replaces none.
const rehearsalFile = "rehearsal.toml"

type rehearsal struct {
	Format int    `toml:"format"`
	Of     string `toml:"of" comment:"This deployment is a rehearsal. It leaves the one in that folder alone."`
}

// RehearsalOf returns the folder of the exchange that d is a rehearsal of, or "".
func (d *Deployment) RehearsalOf() (string, error) {
	var r rehearsal
	if err := settings.Load(d.path(rehearsalFile), &r); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return "", err
	}
	return r.Of, nil
}

// noteRehearsal marks d, unless it replaces a real exchange. What replaces a rehearsal is one too.
func (d *Deployment) noteRehearsal(old *Deployment, replaces bool) error {
	of, err := old.RehearsalOf()
	if err == nil && of == "" && !replaces {
		of, err = filepath.Abs(old.Dir)
	}
	if err != nil || of == "" {
		return err
	}
	return settings.Save(d.path(rehearsalFile), rehearsal{settings.Format, of}, settings.Public)
}
