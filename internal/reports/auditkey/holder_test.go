package auditkey

import (
	"crypto/ed25519"
	"log/slog"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/tests/assert"
)

func flipped(p Private) Private {
	seed := p.Key.Seed()
	seed[7] ^= 1
	return Private{ed25519.NewKeyFromSeed(seed), p.Changes}
}

func TestANodeSignsOnlyWithAKeyThatIsVouchedFor(t *testing.T) {
	dir := t.TempDir()
	private, public := filepath.Join(dir, "audit.key"), filepath.Join(dir, "audit.pub")
	put := func(file string, data []byte) { assert.OK(t, os.WriteFile(file, data, 0o600)) }
	start := func(key Private) (*Holder, error) {
		put(private, key.File())
		return Hold(private, public, slog.New(slog.DiscardHandler))
	}
	first := New()
	second := first.Next(time.Now(), Day{})
	third := second.Next(time.Now(), Day{})

	h, err := start(first) // as in a folder of the first release
	assert.OK(t, err)
	for i, step := range []struct {
		file []byte
		want Private
	}{
		{flipped(first).File(), first}, {flipped(second).File(), first}, {nil, first},
		{New().Next(time.Now(), Day{}).File(), first}, {third.File(), third}, {second.File(), third},
	} {
		put(private, step.file)
		if !h.Current().Key.Equal(step.want.Key) {
			t.Errorf("step %d leaves the wrong key in use", i)
		}
	}

	_, err = start(flipped(first))
	assert.Fails(t, err, "is not the key of")
	_, err = start(flipped(second))
	assert.Fails(t, err, "was altered")
	_, err = start(second) // before audit.pub has been copied
	assert.OK(t, err)
	put(public, third.Public().File())
	_, err = start(second)
	assert.Fails(t, err, "is not the key of")
	_, err = start(Private{Key: third.Key})
	assert.Fails(t, err, "is not the key of")
}
