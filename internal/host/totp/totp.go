// Package totp is the time-based one-time codes of RFC 6238, as authenticator apps make them: six digits, from SHA-1,
// for 30 seconds each.
package totp

import (
	"crypto/rand"
	"crypto/subtle"
	"encoding/base32"
	"errors"
	"image/color"
	"strings"
	"time"

	"github.com/boombuler/barcode/qr"
	"github.com/pquerna/otp/hotp"
	"github.com/pquerna/otp/totp"
)

// Period is how long a code is shown for.
const Period = 30 * time.Second

// secretLength is what RFC 4226 recommends.
const secretLength = 20

var encoding = base32.StdEncoding.WithPadding(base32.NoPadding)

// A Secret is what an app and the exchange share.
type Secret []byte

// New returns a random secret.
func New() Secret {
	s := make(Secret, secretLength)
	rand.Read(s)
	return s
}

// Parse reads what Text wrote.
func Parse(text string) (Secret, error) {
	s, err := encoding.DecodeString(strings.ToUpper(strings.ReplaceAll(text, " ", "")))
	if err != nil || len(s) != secretLength {
		return nil, errors.New("a secret is 32 letters and digits of base32")
	}
	return s, nil
}

// Text returns the secret as a person types it into an app.
func (s Secret) Text() string { return encoding.EncodeToString(s) }

func stepOf(t time.Time) uint64 { return uint64(t.Unix() / int64(Period/time.Second)) }

func (s Secret) code(step uint64) string {
	code, _ := hotp.GenerateCode(s.Text(), step) // It fails only on bad base32.
	return code
}

// Code returns the code at a time.
func (s Secret) Code(at time.Time) string { return s.code(stepOf(at)) }

// Step returns the number of the period that a code is for, or zero if it is wrong. A phone's clock may be one period out.
func (s Secret) Step(code string, now time.Time) (found uint64) {
	code = strings.ReplaceAll(code, " ", "")
	for step := stepOf(now) - 1; step <= stepOf(now)+1; step++ {
		if subtle.ConstantTimeCompare([]byte(code), []byte(s.code(step))) == 1 {
			found = step
		}
	}
	return found
}

// URI returns the otpauth address that gives an app the secret.
func (s Secret) URI(issuer, account string) (string, error) {
	// A colon parts the two in the address.
	key, err := totp.Generate(totp.GenerateOpts{Issuer: strings.ReplaceAll(issuer, ":", " "), AccountName: account, Secret: s})
	if err != nil {
		return "", err
	}
	return key.URL(), nil
}

// QR returns the rows of a text's QR code, with 1 for dark and 0 for light, and without its margin.
func QR(text string) ([]string, error) {
	picture, err := qr.Encode(text, qr.M, qr.Auto)
	if err != nil {
		return nil, err
	}
	rows := make([]string, picture.Bounds().Dy())
	for y := range rows {
		row := []byte(strings.Repeat("0", picture.Bounds().Dx()))
		for x := range row {
			if color.GrayModel.Convert(picture.At(x, y)) == (color.Gray{}) {
				row[x] = '1'
			}
		}
		rows[y] = string(row)
	}
	return rows, nil
}
