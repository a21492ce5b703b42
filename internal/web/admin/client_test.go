package admin_test

import (
	"errors"
	"io"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/files/profilefile"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/web/admin"
	"github.com/luma-fx/luma/session"
)

// Each of these is a node, as a client may find it.
func answering(status int, body string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		w.WriteHeader(status)
		_, _ = io.WriteString(w, body)
	}
}

func dying(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) }

func dyingHalfway(w http.ResponseWriter, _ *http.Request) {
	_, _ = io.WriteString(w, `{"events":`)
	w.(http.Flusher).Flush()
	panic(http.ErrAbortHandler)
}

var (
	working  = answering(200, `{"events":[]}`)
	alone    = answering(503, `{"error":"no quorum"}`)
	timedOut = answering(504, `{"error":"not known yet"}`)
	denying  = answering(401, `{"error":"wrong password"}`)
)

// mocks returns a client of some nodes, which tries each once, and the keys that they were sent.
func mocks(t *testing.T, nodes ...http.HandlerFunc) (*admin.Client, func() []string) {
	var mu sync.Mutex
	var keys []string
	profile := &profilefile.Profile{Login: "operator"}
	for _, handle := range nodes {
		server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			mu.Lock()
			keys = append(keys, r.Header.Get(admin.KeyHeader))
			mu.Unlock()
			handle(w, r)
		}))
		t.Cleanup(server.Close)
		profile.Addresses = append(profile.Addresses, server.Listener.Addr().String())
	}
	client := clientOf(t, profile)
	client.Patience = time.Nanosecond
	return client, func() []string {
		mu.Lock()
		defer mu.Unlock()
		return slices.Clone(keys)
	}
}

func TestClientRepeatsAChangeUnderOneKey(t *testing.T) {
	client, keys := mocks(t, alone, dying, timedOut, dyingHalfway, working)
	_, err := client.Command(t.Context(), "", &session.Settle{})
	assert.OK(t, err)
	if sent := keys(); len(sent) != 5 || sent[0] == "" || len(slices.Compact(sent)) != 1 {
		t.Errorf("keys %q, want one key five times", keys())
	}
	_, err = client.Command(t.Context(), "", &session.Settle{})
	assert.OK(t, err)
	if sent := keys(); len(sent) != 6 || sent[5] == sent[0] {
		t.Errorf("keys %q, want one more, new, to the node that worked", sent)
	}
}

func TestClientSaysWhetherAChangeMayHaveHappened(t *testing.T) {
	for name, c := range map[string]struct {
		nodes   []http.HandlerFunc
		unknown bool
	}{
		"no quorum":           {[]http.HandlerFunc{alone, alone}, false},
		"denied":              {[]http.HandlerFunc{alone, denying}, false},
		"timed out":           {[]http.HandlerFunc{timedOut, alone}, true},
		"died":                {[]http.HandlerFunc{dying, alone}, true},
		"died in its answer":  {[]http.HandlerFunc{dyingHalfway}, true},
		"denied the repeat":   {[]http.HandlerFunc{timedOut, denying}, true}, // the change may be of the password
		"answered in garbage": {[]http.HandlerFunc{answering(200, "<html>")}, true},
	} {
		client, _ := mocks(t, c.nodes...)
		if _, err := client.Command(t.Context(), "", &session.Settle{}); err == nil || errors.Is(err, admin.ErrUnknown) != c.unknown {
			t.Errorf("%s: %v, want unknown to be %t", name, err, c.unknown)
		}
	}
}

func TestClientNamesEachNodesFault(t *testing.T) {
	client, _ := mocks(t, alone, timedOut)
	_, err := admin.Get[admin.Status](t.Context(), client, "status")
	if !errors.Is(err, admin.ErrUnavailable) || !strings.Contains(err.Error(), "no quorum; 127.0.0.1") {
		t.Errorf("error %v, want ErrUnavailable with each node's answer", err)
	}
}

func TestClientSendsNoKeyThatCannotTravel(t *testing.T) {
	client, keys := mocks(t, working)
	for _, key := range []admin.Key{"a\nb", " padded ", admin.Key(strings.Repeat("k", 129))} {
		if _, err := client.Command(t.Context(), key, &session.Settle{}); err == nil || errors.Is(err, admin.ErrUnavailable) {
			t.Errorf("key %q: error %v, want one about the key", key, err)
		}
	}
	if sent := keys(); len(sent) > 0 {
		t.Errorf("sent %q", sent)
	}
}

func TestDownloadStartsAgainOnAnotherNode(t *testing.T) {
	client, _ := mocks(t, dyingHalfway, answering(200, "whole"))
	var got []byte
	assert.OK(t, client.Download(t.Context(), "backup", func(r io.Reader) (err error) {
		got, err = io.ReadAll(r)
		return err
	}))
	if string(got) != "whole" {
		t.Errorf("got %q", got)
	}
}
