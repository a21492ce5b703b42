package session

import (
	"cmp"

	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/wire"
)

// A Command is something that the exchange is asked to do: a pointer to one of this package's command types.
// The exchange keeps no part of it.
type Command interface {
	declared() *catalog.Entry
	// code lists the fields as they are stored. New ones go at the end, behind [wire.Coder.Added].
	code(*wire.Coder)
	// apply checks first and changes afterwards, so a refusal leaves everything as it was.
	apply(*Exchange) *Rejected
}

// A command has those of these methods that it needs.
type (
	// keys lists what its verbs take. Signed reports quote the lines, so that of a given command never changes.
	keyed interface{ keys(*form.Form) }
	// variant returns the field in which the presets of its verbs differ.
	varied interface{ variant() any }
	// summary stands in for a line, where no line can give the command.
	summed interface{ summary() string }
	// owner returns the member that it is about. An event may have one too.
	owned interface{ owner() MemberID }
	// account returns the dealing account that it is about.
	held interface{ account() string }
)

// declareCommand enters a command in the catalog.
func declareCommand[T any, P interface {
	*T
	Command
}](d catalog.Command) *catalog.Entry {
	for _, v := range d.Verbs {
		v.Name = cmp.Or(v.Name, d.Name)
		if v.Preset == nil {
			v.Preset = new(T)
		}
	}
	d.Code = func(c any, w *wire.Coder) { c.(P).code(w) }
	d.Keys = func(c any, f *form.Form) {
		if k, ok := c.(keyed); ok {
			k.keys(f)
		}
	}
	d.Variant, d.Summary, d.Owner = optional(varied.variant), optional(summed.summary), ownerOf
	d.Account = optional(held.account)
	return &catalog.Commands.Add(new(T), &d).Entry
}

// optional calls a method on a value that has it, and gives zero for any other.
func optional[I, R any](method func(I) R) func(any) R {
	return func(v any) (result R) {
		if has, ok := v.(I); ok {
			return method(has)
		}
		return result
	}
}

func ownerOf(v any) string {
	if o, ok := v.(owned); ok {
		return string(o.owner())
	}
	return ""
}
