package main

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/files/profilefile"
	"github.com/luma-fx/luma/internal/tests/assert"
)

// A node of the same release knows every parameter that a command sends, so this one stands in for an earlier one.
func TestANodesWarningIsShownApartFromTheResult(t *testing.T) {
	node := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Warning", `299 - "GET days has no parameter \"colour\""`)
		fmt.Fprint(w, "[]")
	}))
	defer node.Close()
	path := filepath.Join(t.TempDir(), "profile.toml")
	assert.OK(t, (&profilefile.Profile{Addresses: []string{node.Listener.Addr().String()}, Login: "operator"}).Save(path))
	var out, notes strings.Builder
	run(t.Context(), []string{"days", "--json", "--profile", path}, nil, &out, &notes)
	assert.Equal(t, "the result", out.String(), "[]\n")
	assert.Equal(t, "the notes", notes.String(), "warning: GET days has no parameter \"colour\"\n")
}
