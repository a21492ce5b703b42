package daybook

import (
	"bytes"
	"context"
	"errors"
	"io"
	"testing"
	"testing/synctest"

	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/reporttest"
)

func TestAReadingTellsItsProgressAndOutlastsItsAsker(t *testing.T) {
	var data bytes.Buffer
	reporttest.BusyDay(t, &data, 100)
	synctest.Test(t, func(t *testing.T) {
		l := NewLibrary(nil)
		defer l.Close()
		from, to := io.Pipe()
		v := l.volume(1)
		v.size.Store(int64(data.Len()))
		ask := func(ctx context.Context) (*Day, error) {
			return l.await(ctx, v, func() bool { return true }, func() error { return v.begin(l.ctx, from) })
		}
		ctx, leave := context.WithCancel(t.Context())
		go func() {
			_, _ = to.Write(data.Next(data.Len()/2 + 1))
			synctest.Wait()
			leave()
		}()
		_, err := ask(ctx)
		if unfinished, ok := errors.AsType[*Unfinished](err); !ok || unfinished.Percent != 50 {
			t.Errorf("halfway: %v", err)
		}
		_, err = data.WriteTo(to)
		assert.OK(t, errors.Join(err, to.Close()))
		day, err := ask(t.Context())
		assert.OK(t, err)
		assert.Equal(t, "it has trades", day.trades.count > 0, true)
	})
}
