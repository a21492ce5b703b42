package node_test

import (
	"bufio"
	"io"
	"net"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/files/profilefile"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/web/admin"
)

// stream opens the operator's stream on node 1, over a connection of its own, and reads up to its snapshot.
func (d deployment) stream() io.Reader {
	d.t.Helper()
	profile, err := profilefile.Load(d.ProfileFile())
	assert.OK(d.t, err)
	client := http.Client{Timeout: time.Minute, Transport: &http.Transport{TLSClientConfig: d.security.Clone(), ForceAttemptHTTP2: true}}
	request, err := http.NewRequestWithContext(d.t.Context(), http.MethodGet, "https://"+d.Sites[0].HTTP()+admin.Prefix+"stream", nil)
	assert.OK(d.t, err)
	request.SetBasicAuth(profile.Login, profile.Password)
	for {
		response, err := client.Do(request)
		assert.OK(d.t, err)
		d.t.Cleanup(func() { response.Body.Close() })
		if response.StatusCode == http.StatusServiceUnavailable {
			time.Sleep(50 * time.Millisecond)
			continue
		}
		if response.ProtoMajor != 2 {
			d.t.Errorf("the node speaks %s", response.Proto)
		}
		body := bufio.NewReader(response.Body)
		for line := ""; line != "event: snapshot\n"; {
			line, err = body.ReadString('\n')
			assert.OK(d.t, err)
		}
		return body
	}
}

func streamEndsWith(t *testing.T, stream io.Reader, want string) {
	t.Helper()
	rest, err := io.ReadAll(stream)
	if !strings.Contains(string(rest), "event: end\ndata: {\"status\":503,\"error\":\""+want) {
		t.Errorf("the stream ended with %v after: %s", err, rest)
	}
}

func TestAStreamOutlastsACrowdAndEndsWithItsNode(t *testing.T) {
	d := deployed(t, 1)
	n := d.start(1)
	before := d.stream()
	var crowd []net.Conn
	for range 1100 {
		c, err := net.Dial("tcp", d.Sites[0].HTTP())
		assert.OK(t, err)
		crowd = append(crowd, c)
	}
	after := d.stream()
	for _, c := range crowd {
		c.Close()
	}
	assert.OK(t, n.Close())
	streamEndsWith(t, before, "this node is stopping")
	streamEndsWith(t, after, "this node is stopping")
}

func TestAStreamEndsWithItsQuorum(t *testing.T) {
	d := deployed(t, 3)
	first, second := d.start(1), d.start(2)
	defer first.Close()
	stream := d.stream()
	assert.OK(t, second.Close())
	streamEndsWith(t, stream, "node 1 has no quorum")
}
