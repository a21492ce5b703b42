package console_test

import (
	"compress/gzip"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/web/console"
)

func fetch(address string, headers ...string) *httptest.ResponseRecorder {
	w, r := httptest.NewRecorder(), httptest.NewRequest(http.MethodGet, address, nil)
	for i := 0; i < len(headers); i += 2 {
		r.Header.Set(headers[i], headers[i+1])
	}
	console.Handler(func(string) []string {
		return []string{"https://fx1:9802", "https://fx2:9805", "https://[fd00::3]:9808"}
	}).ServeHTTP(w, r)
	return w
}

func TestAFileIsSentPackedAndOnlyOnce(t *testing.T) {
	plain, packed := fetch("/main.js"), fetch("/main.js", "Accept-Encoding", "br, gzip")
	r, err := gzip.NewReader(packed.Body)
	assert.OK(t, err)
	unpacked, err := io.ReadAll(r)
	assert.OK(t, err)
	assert.Equal(t, "content", string(unpacked), plain.Body.String())
	assert.Equal(t, "status with its tag", fetch("/main.js", "If-None-Match", plain.Header().Get("ETag")).Code, http.StatusNotModified)
	assert.Equal(t, "status with another's", fetch("/start.js", "If-None-Match", plain.Header().Get("ETag")).Code, http.StatusOK)
	assert.Equal(t, "status of a folder", fetch("/kit/").Code, http.StatusNotFound)
}

func TestAPageMayOnlyProbeTheOtherNodes(t *testing.T) {
	const want = "connect-src 'self' https://fx2:9805/api/v1/session/probe https://*:9808/api/v1/session/probe;"
	if policy := fetch("https://fx1:9802/").Header().Get("Content-Security-Policy"); !strings.Contains(policy, want) {
		t.Errorf("the policy is %s", policy)
	}
}
