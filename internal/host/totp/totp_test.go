package totp_test

import (
	"strings"
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/host/totp"
	"github.com/luma-fx/luma/internal/tests/assert"
)

var sample = totp.Secret("12345678901234567890")

func TestCodesAreThoseOfRFC6238(t *testing.T) {
	// The last six digits of appendix B's.
	for second, want := range map[int64]string{59: "287082", 1111111109: "081804", 1234567890: "005924", 20000000000: "353130"} {
		assert.Equal(t, "code", sample.Code(time.Unix(second, 0)), want)
	}
}

func TestClockMayBeOnePeriodOut(t *testing.T) {
	for periods, want := range map[int64]uint64{-2: 0, -1: 37037036, 0: 37037036, 1: 37037036, 2: 0} {
		assert.Equal(t, "step", sample.Step("081 804", time.Unix(1111111109+30*periods, 0)), want)
	}
	assert.Equal(t, "step of no code", sample.Step("", time.Unix(1111111109, 0)), 0)
}

func TestSecretReachesAnApp(t *testing.T) {
	uri, err := sample.URI("FX: Yerevan", "anna@bank")
	assert.OK(t, err)
	assert.Equal(t, "address", uri,
		"otpauth://totp/FX%20%20Yerevan:anna@bank?algorithm=SHA1&digits=6&issuer=FX%20%20Yerevan&period=30&secret=GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ")
	rows, err := totp.QR(uri)
	assert.OK(t, err)
	assert.Equal(t, "the finder's top", rows[0][:8]+" "+rows[1][:8], "11111110 10000010")
	parsed, err := totp.Parse(strings.ToLower(sample.Text()))
	assert.OK(t, err)
	assert.Equal(t, "secret", string(parsed), string(sample))
	if _, err := totp.Parse("GEZDGNBV"); err == nil {
		t.Error("a short secret was taken")
	}
}
