package publicapi

import (
	"cmp"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"path/filepath"
	"regexp"
	"slices"
	"testing"

	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/exchangetest"
)

// comments returns the doc comment of each type of the public packages, by its package and name.
func comments(t *testing.T) map[string]string {
	all := map[string]string{}
	for _, name := range publicPackages {
		paths, _ := filepath.Glob(filepath.Join(exchangetest.Root(t), name, "*.go"))
		for _, path := range paths {
			file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.ParseComments)
			assert.OK(t, err)
			for _, d := range file.Decls {
				if group, ok := d.(*ast.GenDecl); ok && group.Tok == token.TYPE {
					for _, spec := range group.Specs {
						spec := spec.(*ast.TypeSpec)
						all[name+"."+spec.Name.Name] = cmp.Or(spec.Doc, group.Doc).Text()
					}
				}
			}
		}
	}
	return all
}

// An alias hides its fields from the package's documentation, so its comment must name them.
func TestAllThatThePublicPackagesNeedHasAPublicName(t *testing.T) {
	s, docs := load(t, exchangetest.Root(t)), comments(t)
	for _, named := range s.internal {
		var doc string
		values := map[string]bool{}
		for o := range s.exported() {
			switch o := o.(type) {
			case *types.TypeName:
				if types.Identical(o.Type(), named) {
					doc += docs[o.Pkg().Name()+"."+o.Name()]
				}
			case *types.Const:
				if types.Identical(o.Type(), named) {
					values[o.Val().String()] = true
				}
			}
		}
		if doc == "" {
			t.Errorf("%s has no public name", named)
		}
		for _, member := range members(named) {
			if _, field := member.(*types.Var); field && !regexp.MustCompile(`\b`+member.Name()+`\b`).MatchString(doc) {
				t.Errorf("the comment on the public name of %s does not mention its field %s", named, member.Name())
			}
		}
		home, err := s.lookUp.Import(named.Obj().Pkg().Path())
		assert.OK(t, err)
		for _, o := range exportedBy(home) {
			if c, ok := o.(*types.Const); ok && types.Identical(c.Type(), named) && !values[c.Val().String()] {
				t.Errorf("%s has no public name", c)
			}
		}
	}
}

// apidiff stops at an alias of an internal type, though programs use its fields and methods.
func TestInternalTypesKeepWhatTheReleaseShowedOfThem(t *testing.T) {
	describe := func(s *surface) (lines []string) {
		for _, named := range s.internal {
			name := types.TypeString(named, (*types.Package).Name)
			if _, isStruct := named.Underlying().(*types.Struct); !isStruct {
				lines = append(lines, name+" is "+types.TypeString(named.Underlying(), (*types.Package).Name))
			}
			for _, member := range members(named) {
				lines = append(lines, name+"."+member.Name()+" "+types.TypeString(member.Type(), (*types.Package).Name))
			}
		}
		return lines
	}
	released, now := describe(load(t, exchangetest.ReleaseSource(t))), describe(load(t, exchangetest.Root(t)))
	assert.Equal(t, "the release's walk reached a schedule", slices.Contains(released, "calendar.Schedule.Open calendar.Clock"), true)
	for _, line := range released {
		if !slices.Contains(now, line) {
			t.Errorf("gone or changed since the release: %s", line)
		}
	}
}
