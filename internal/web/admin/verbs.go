package admin

import (
	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/files/script"
)

// A Verb is a script's line that a login may give, as its declaration describes it.
type Verb struct {
	Verb        string          `json:"verb"`
	Does        string          `json:"does"`
	Consequence string          `json:"consequence,omitempty"`
	Edition     edition.Edition `json:"edition"` // the first that has it
	Keys        []form.Key      `json:"keys"`
	Console     catalog.Button  `json:"console,omitzero"`
}

func (c *call) verbs() (any, error) {
	all := []Verb{}
	for _, v := range script.Verbs() {
		if v.Command != nil && v.Command.OpenTo(c.login.Actor()) {
			all = append(all, Verb{v.Name, v.Does, v.Consequence, v.Command.Since, append([]form.Key{}, v.Keys()...), v.Console})
		}
	}
	return all, nil
}
