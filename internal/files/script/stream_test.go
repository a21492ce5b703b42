package script_test

import (
	"fmt"
	"iter"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/files/script"
)

func TestStreamReadsAsParseDoes(t *testing.T) {
	long := strings.Repeat("deposit member=ALPHA currency=AMD amount=1000\n\n", 30_000)
	const doubtful = "deposit member=ALPHA currency=AMD amount=1,500\n"
	for name, source := range map[string]string{
		"nothing":              "",
		"a long script":        long + "settle",
		"a late decimal comma": doubtful + long + "band instrument=USD/AMD reference=400,25",
		"a late decimal point": doubtful + long + "band instrument=USD/AMD reference=400.25",
		"a late mistake":       long + "settel",
		"a clock that returns": "time 12:00\n" + long + "time 11:00",
	} {
		want, wantErr := script.Parse("x.day", []byte(source))
		var got []script.Line
		err := script.Stream("x.day", []byte(source), func(lines iter.Seq[script.Line]) { got = slices.Collect(lines) })
		if fmt.Sprint(err) != fmt.Sprint(wantErr) || err == nil && len(got)+len(want) > 0 && !reflect.DeepEqual(got, want) {
			t.Errorf("%s gives %d lines and %v, want %d and %v", name, len(got), err, len(want), wantErr)
		}
	}
}
