package publicapi

import (
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"iter"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/tests/assert"
)

const module = "github.com/luma-fx/luma/"

var publicPackages = []string{"clearing", "examples", "matching", "participants", "replication", "session", "settlement"}

// A surface is the public packages of a source tree, and the internal types that can be reached through them.
type surface struct {
	public   []*types.Package
	internal []*types.Named
	lookUp   types.Importer
}

func load(t *testing.T, root string) *surface {
	t.Helper()
	args := []string{"-C", root, "list", "-export", "-deps", "-f", "{{.ImportPath}}={{.Export}}"}
	for _, name := range publicPackages {
		args = append(args, module+name)
	}
	listing, err := exec.Command("go", args...).Output()
	assert.OK(t, err)
	s := &surface{lookUp: importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) {
		_, rest, _ := strings.Cut("\n"+string(listing), "\n"+path+"=")
		file, _, _ := strings.Cut(rest, "\n")
		return os.Open(file)
	})}
	for _, name := range publicPackages {
		p, err := s.lookUp.Import(module + name)
		assert.OK(t, err)
		s.public = append(s.public, p)
	}
	seen := map[types.Type]bool{}
	for o := range s.exported() {
		s.walk(o.Type(), seen)
	}
	return s
}

func (s *surface) exported() iter.Seq[types.Object] {
	var all []types.Object
	for _, p := range s.public {
		all = append(all, exportedBy(p)...)
	}
	return slices.Values(all)
}

func exportedBy(p *types.Package) (all []types.Object) {
	for _, name := range p.Scope().Names() {
		if token.IsExported(name) {
			all = append(all, p.Scope().Lookup(name))
		}
	}
	return all
}

func (s *surface) walk(t types.Type, seen map[types.Type]bool) {
	t = types.Unalias(t)
	if seen[t] {
		return
	}
	seen[t] = true
	switch t := t.(type) {
	case *types.Named:
		if p := t.Obj().Pkg(); p == nil || !strings.HasPrefix(p.Path(), module) {
			return
		} else if strings.Contains(p.Path(), "/internal/") {
			s.internal = append(s.internal, t)
		}
		for _, member := range members(t) {
			s.walk(member.Type(), seen)
		}
		if _, isStruct := t.Underlying().(*types.Struct); !isStruct {
			s.walk(t.Underlying(), seen)
		}
	case *types.Signature:
		for _, list := range []*types.Tuple{t.Params(), t.Results()} {
			for v := range list.Variables() {
				s.walk(v.Type(), seen)
			}
		}
	case interface{ Elem() types.Type }:
		s.walk(t.Elem(), seen)
	}
}

// members returns a type's exported fields and methods. Code is left out: it takes what no outside program can have.
func members(t *types.Named) (all []types.Object) {
	if fields, ok := t.Underlying().(*types.Struct); ok {
		for f := range fields.Fields() {
			all = append(all, f)
		}
	}
	for m := range t.Methods() {
		all = append(all, m)
	}
	if methods, ok := t.Underlying().(*types.Interface); ok {
		for m := range methods.Methods() {
			all = append(all, m)
		}
	}
	return slices.DeleteFunc(all, func(o types.Object) bool { return !o.Exported() || o.Name() == "Code" })
}
