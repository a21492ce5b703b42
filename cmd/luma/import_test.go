package main

import (
	"path/filepath"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

func TestImports(t *testing.T) {
	t.Parallel()
	examples, err := filepath.Abs("../../examples")
	if err != nil {
		t.Fatal(err)
	}
	bank := filepath.Join(examples, "../internal/files/bankfile/testdata")
	params := scriptsIn("testdata/imports")
	setUp := params.Setup
	params.Setup = func(env *testscript.Env) error {
		env.Setenv("EXAMPLES", examples)
		env.Setenv("BANK", bank)
		return setUp(env)
	}
	testscript.Run(t, params)
}
