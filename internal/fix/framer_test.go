package fix

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
)

// sealed frames a body, written with bars, by plain arithmetic that shares nothing with the Builder.
func sealed(lengthFormat, body string) string {
	text := strings.ReplaceAll(fmt.Sprintf("8=FIX.4.4|9="+lengthFormat+"|%s", len(body), body), "|", "\x01")
	sum := 0
	for _, b := range []byte(text) {
		sum += int(b)
	}
	return fmt.Sprintf("%s10=%03d\x01", text, sum%256)
}

func framed(body string) string { return sealed("%d", body) }

const (
	header    = "49=ALPHA|56=LUMA|34=2|52=20261221-07:30:00.123|"
	orderBody = "11=a1|55=USD/AMD|54=1|60=20261221-07:30:00|38=1000|40=2|44=387.50|"
)

var (
	heartbeat = framed("35=0|" + header)
	order     = framed("35=D|" + header + orderBody)
)

// cut returns the frames of a stream that arrives in pieces of the given size, and the errors between them.
func cut(stream string, piece int) (frames []string, errs []error) {
	var f Framer
	for chunk := range slices.Chunk([]byte(stream), piece) {
		f.Add(chunk)
		for frame, err := f.Next(); frame != nil || err != nil; frame, err = f.Next() {
			if err != nil {
				errs = append(errs, err)
			} else {
				frames = append(frames, string(frame))
			}
		}
	}
	return frames, errs
}

func TestFramerTakesAnySplit(t *testing.T) {
	want := []string{
		heartbeat,
		sealed("%08d", "35=0|"+header),
		framed(fmt.Sprintf("35=5|%s354=%d|355=%s|", header, len(heartbeat), heartbeat)),
		framed("35=5|" + header + "58=" + strings.Repeat("\xff", 3000) + "|"),
		order,
	}
	for piece := 1; piece < 200; piece++ {
		if got, errs := cut(strings.Join(want, ""), piece); !slices.Equal(got, want) || errs != nil {
			t.Fatalf("in pieces of %d: got %q, %v", piece, got, errs)
		}
	}
}

func TestFramerSkipsGarbledInput(t *testing.T) {
	quoting := framed(fmt.Sprintf("35=5|%s354=%d|355=%s|", header, len(order), order))
	for name, rubbish := range map[string]string{
		"noise":                       "GET / HTTP/1.1\r\n",
		"half a start":                "8=FI",
		"wrong checksum":              order[:len(order)-4] + "999\x01",
		"short checksum":              order[:len(order)-4] + "0\x01",
		"short length":                strings.Replace(order, "9=1", "9=0", 1),
		"long length":                 strings.Replace(order, "9=1", "9=91", 1),
		"length a little long":        strings.Replace(order, "9=11", "9=13", 1),
		"long length, quoting a good": strings.Replace(quoting, "9=", "9=9", 1),
		"no length":                   "8=FIX.4.4\x0135=0\x01",
		"empty length":                "8=FIX.4.4\x019=\x01",
		"negative length":             "8=FIX.4.4\x019=-5\x01",
		"endless zeros":               "8=FIX.4.4\x019=" + strings.Repeat("0", 100),
		"bad message quoting a good":  strings.Replace(quoting, "35=5", "35=3", 1),
	} {
		for _, piece := range []int{1, 7, 1000} {
			got, errs := cut(heartbeat+rubbish+heartbeat, piece)
			if !slices.Equal(got, []string{heartbeat, heartbeat}) || len(errs) == 0 || !errors.Is(errs[0], ErrGarbled) {
				t.Errorf("%s, in pieces of %d: got %q, %v", name, piece, got, errs)
			}
		}
	}
}

func TestFramerSizeLimit(t *testing.T) {
	padded := func(n int) string { return framed("35=5|" + header + "58=" + strings.Repeat("x", n) + "|") }
	room := MaxSize - (len(padded(20000)) - 20000)
	if got, errs := cut(padded(room), 4096); len(got) != 1 || len(got[0]) != MaxSize {
		t.Errorf("a message of exactly MaxSize: %d frames, %v", len(got), errs)
	}
	if _, errs := cut(padded(room + 1)[:20], 20); len(errs) == 0 || !errors.Is(errs[0], ErrTooLarge) {
		t.Errorf("one byte more must be refused on its BodyLength alone: %v", errs)
	}
}

func TestFramerFill(t *testing.T) {
	var f Framer
	r := iotest.DataErrReader(strings.NewReader(order))
	if err := f.Fill(r); err != nil || f.Buffered() != len(order) {
		t.Fatalf("Fill: %v, with %d bytes", err, f.Buffered())
	}
	if frame, _ := f.Next(); string(frame) != order {
		t.Errorf("got %q", frame)
	}
	if err := f.Fill(r); !errors.Is(err, io.EOF) {
		t.Errorf("at the end: %v", err)
	}
}
