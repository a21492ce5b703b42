package letters

import (
	"crypto/sha256"
	"fmt"
	"strconv"
	"strings"
	"testing"
	"unicode"

	"github.com/luma-fx/luma/internal/tests/assert"
)

// Stored keys were made with this mapping, so the digest is never updated.
func TestTheMappingNeverChanges(t *testing.T) {
	digest := sha256.New()
	for r := range rune(unicode.MaxRune + 1) {
		digest.Write([]byte(string([]rune{Capital(r), fold(r)}) + TrimSpace(string(r)) + Quote(string(r))))
	}
	assert.Equal(t, "digest", fmt.Sprintf("%.8x", digest.Sum(nil)), "f84c96eaf0fcd0f1")
}

func TestTheMappingIsThatOfUnicode15(t *testing.T) {
	if unicode.Version != "15.0.0" {
		t.Skip("this Go has Unicode", unicode.Version)
	}
	for r := range rune(unicode.MaxRune + 1) {
		if Capital(r) != unicode.ToUpper(r) || fold(r) != fold(unicode.SimpleFold(r)) || !strings.EqualFold(string(r), string(fold(r))) {
			t.Fatalf("%U has the capital %U, and folds to %U", r, Capital(r), fold(r))
		}
		if s := string(r); Quote(s) != strconv.Quote(s) {
			t.Fatalf("%U is quoted as %s", r, Quote(s))
		}
	}
	const broken = "ft\xffա\xc3"
	assert.Equal(t, "what is not UTF-8", ToUpper(broken), strings.ToUpper(broken))
	assert.Equal(t, "quoted", Quote(broken), strconv.Quote(broken))
	assert.Equal(t, "equal", EqualFold(broken, "FT\xfeԱ\ufffd"), true)
	assert.Equal(t, "unequal", EqualFold("ı", "I"), false)
}

func TestSprintfSaysWhatFmtSaysToday(t *testing.T) {
	type id string
	const format = "%q %.3q %s %v %d %q"
	args := []any{"a\n\"ա", id("աբգդ"), id("x"), "y", 7, []string{"z"}}
	assert.Equal(t, "text", Sprintf(format, args...), fmt.Sprintf(format, args...))
}
