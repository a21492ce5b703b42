package deploy

import (
	"testing"

	"github.com/luma-fx/luma/internal/tests/assert"
)

func TestOriginIsWrittenAsABrowserWritesIt(t *testing.T) {
	for address, want := range map[string]string{
		"https://FX1.example:443/": "https://fx1.example", "http://[::1]:9802": "http://[::1]:9802", "https://10.0.0.1:80": "https://10.0.0.1:80",
		"fx1.example:9802": "", "https://fx1.example/console": "", "ftp://fx1.example": "", "https://a;b": "", "https://u@a": "", "https://": "",
	} {
		assert.Equal(t, address, originOf(address), want)
	}
	n := Node{ID: 2, HTTP: Listener{Listen: ":8443", TLS: true}, Raft: Raft{Members: []Peer{{1, "fx1:9803"}, {2, "fx2:9806"}}}}
	assert.Equal(t, "its own", n.Origin(), "https://fx2:8443")
	assert.Equal(t, "another's", n.LikelyOrigin("fx1:9803"), "https://fx1:9802")
	n.WebAddress = "https://two.example/"
	assert.Equal(t, "as it is set", n.Origin(), "https://two.example")
}
