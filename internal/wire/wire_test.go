package wire_test

import (
	"bytes"
	"encoding/hex"
	"errors"
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/wire"
)

// A record has a field of every sort.
type record struct {
	Small  uint8
	Signed int32
	Large  uint64
	Colour uint8
	On     bool
	Text   string
	Data   []byte
	Hash   [2]byte
	Wide   struct {
		Hi int64
		Lo uint64
	}
	List  []int64
	Inner *record
}

func (r *record) Code(c *wire.Coder) {
	wire.Uint(c, &r.Small)
	wire.Int(c, &r.Signed)
	wire.Uint(c, &r.Large)
	wire.Enum(c, &r.Colour, 2)
	wire.Bool(c, &r.On)
	wire.String(c, &r.Text)
	wire.Bytes(c, &r.Data)
	wire.Fixed(c, r.Hash[:])
	wire.Wide(c, &r.Wide)
	wire.Slice(c, &r.List, wire.Int)
	wire.Maybe(c, &r.Inner, wire.Framed)
}

func write(r *record) []byte {
	c := wire.Writer(nil)
	wire.Framed(&c, r)
	return c.Buffer()
}

func read(data []byte) (*record, error) {
	c, r := wire.Reader(data), new(record)
	wire.Framed(&c, r)
	return r, c.Finish()
}

func sample() *record {
	r := &record{
		Small: 255, Signed: math.MinInt32, Large: math.MaxUint64, Colour: 2, On: true, Text: "դ", Data: []byte{7},
		Hash: [2]byte{8, 9}, List: []int64{-1, 64},
	}
	r.Wide.Hi, r.Wide.Lo = -2, 3
	return r
}

// Stored data outlives the code, so the bytes themselves are pinned.
func TestTheEncodingNeverChanges(t *testing.T) {
	const want = "21" + "ff01" + "ffffffff0f" + "ffffffffffffffffff01" + "02" + "01" + "02d5a4" + "0107" + "0809" + "0303" +
		"02018001" + "00"
	if got := hex.EncodeToString(write(sample())); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestFramesOfEveryLengthReadBack(t *testing.T) {
	for _, around := range []int{0, 1 << 7, 1 << 14} {
		for n := max(around-80, 0); n < around+5; n++ {
			r := sample()
			r.Inner = sample()
			r.Inner.Text = strings.Repeat("x", n)
			if got, err := read(write(r)); err != nil || !reflect.DeepEqual(got, r) {
				t.Fatalf("with %d bytes of text: got %+v, %v", n, got, err)
			}
		}
	}
}

func TestMalformedDataIsRefused(t *testing.T) {
	whole := write(sample())
	for n := range whole {
		if _, err := read(whole[:n]); !errors.Is(err, wire.ErrMalformed) {
			t.Errorf("the first %d bytes: got %v", n, err)
		}
	}
	huge := []byte{0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0x7f}
	for name, c := range map[string]struct {
		data []byte
		read func(*wire.Coder)
	}{
		"bytes left over":     {[]byte{1, 1}, func(c *wire.Coder) { wire.Bool(c, new(bool)) }},
		"bytes left in frame": {[]byte{1, 1}, func(c *wire.Coder) { c.End(c.Begin()) }},
		"a third truth":       {[]byte{2}, func(c *wire.Coder) { wire.Bool(c, new(bool)) }},
		"an enum too high":    {[]byte{3}, func(c *wire.Coder) { wire.Enum(c, new(uint8), 2) }},
		"256 in a byte":       {[]byte{0x80, 2}, func(c *wire.Coder) { wire.Uint(c, new(uint8)) }},
		"too large for 32":    {huge, func(c *wire.Coder) { wire.Int(c, new(int32)) }},
		"too large for 64":    {append(bytes.Repeat([]byte{0xff}, 10), 1), func(c *wire.Coder) { wire.Uint(c, new(uint64)) }},
		"a huge string":       {huge, func(c *wire.Coder) { wire.String(c, new(string)) }},
		"a huge list":         {huge, func(c *wire.Coder) { wire.Slice(c, new([]int), wire.Int) }},
	} {
		r := wire.Reader(c.data)
		c.read(&r)
		if !errors.Is(r.Finish(), wire.ErrMalformed) {
			t.Errorf("%s: got %v", name, r.Err())
		}
	}
}

func TestTheFirstFailureSticks(t *testing.T) {
	c, first, n := wire.Reader([]byte{2, 4}), errors.New("first"), 9
	c.Fail(first)
	wire.Int(&c, &n)
	if n != 0 || !errors.Is(c.Finish(), first) {
		t.Errorf("got %d, %v", n, c.Err())
	}
}

func TestAFieldCanBeAddedToAFrame(t *testing.T) {
	for data, want := range map[string][3]int{"\x01\x02\x06": {1, 0, 3}, "\x02\x02\x04\x06": {1, 2, 3}} {
		var got [3]int
		c := wire.Reader([]byte(data))
		f := c.Begin()
		wire.Int(&c, &got[0])
		if c.More() {
			wire.Int(&c, &got[1])
		}
		c.End(f)
		wire.Int(&c, &got[2])
		if c.Finish() != nil || got != want {
			t.Errorf("%q: got %v, %v", data, got, c.Err())
		}
	}
}

func TestAStringIsACopyAndAViewIsNot(t *testing.T) {
	data := []byte("\x01a\x01a")
	var copied, viewed string
	c := wire.Reader(data)
	wire.String(&c, &copied)
	wire.View(&c, &viewed)
	data[1], data[3] = 'b', 'b'
	if copied != "a" || viewed != "b" {
		t.Errorf("got %q and %q", copied, viewed)
	}
}

func FuzzRead(f *testing.F) {
	f.Add(write(&record{Inner: sample()}))
	f.Fuzz(func(t *testing.T, data []byte) {
		r, err := read(data)
		if err != nil {
			return
		}
		if again, err := read(write(r)); err != nil || !reflect.DeepEqual(again, r) {
			t.Fatalf("%+v was read back as %+v, %v", r, again, err)
		}
	})
}
