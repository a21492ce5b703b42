package watch

import (
	"errors"
	"testing"
	"testing/synctest"
	"time"

	"github.com/luma-fx/luma/internal/tests/assert"
)

func TestQuestionsTakeAQuarterOfACore(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var p pace
		readings := 0
		read := func() (time.Duration, error) {
			readings++
			time.Sleep(time.Second)
			return time.Second, nil
		}
		start := time.Now()
		for range 10 {
			assert.OK(t, p.keep(time.Now(), read))
		}
		assert.Equal(t, "ten questions in a row", time.Since(start), 37*time.Second)

		asked := time.Now()
		for range 10 {
			assert.OK(t, p.keep(asked, read))
		}
		assert.Equal(t, "the readings, after ten more at once", readings, 11)

		asked = time.Now()
		assert.Fails(t, p.keep(asked, func() (time.Duration, error) { return 0, errors.New("damaged") }), "damaged")
		assert.OK(t, p.keep(asked, read))
		assert.Equal(t, "the readings, since one that failed is not shared", readings, 12)
	})
}
