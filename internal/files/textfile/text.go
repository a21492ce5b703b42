// Package textfile reads text as people and their programs save it: in several encodings, and with numbers and dates
// spelled in several ways. What could mean two things is refused, never guessed.
package textfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// A Limit is the size of the largest file of some kind, in MiB.
type Limit int64

// Load reads a whole file, or refuses at once one that is too large.
func Load(path string, limit Limit) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	if info, err := file.Stat(); err == nil && info.Size() > int64(limit)<<20 {
		return nil, limit.exceeded(path)
	}
	return Read(path, file, limit)
}

// Read is Load for a stream, which has a name for messages.
func Read(name string, r io.Reader, limit Limit) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(r, int64(limit)<<20+1))
	if len(data) > int(limit)<<20 {
		return nil, limit.exceeded(name)
	}
	return data, err
}

func (l Limit) exceeded(name string) error {
	return fmt.Errorf("%s: the file is larger than %d MiB, the most for one of its kind", name, l)
}

var tidy = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n", "\ufeff", "", "\u200b", "", "\x1a", "")

// Decode returns a file's text in UTF-8, with plain line ends and no byte-order mark.
func Decode(data []byte) (string, error) {
	if !slices.ContainsFunc(data, func(b byte) bool { return b > '~' || b < ' ' && b != '\n' && b != '\t' }) {
		return string(data), nil // Plain ASCII, as a script of a million lines is.
	}
	decoded, err := encodingOf(data).NewDecoder().Bytes(data)
	if err != nil {
		return "", errors.New("this is not a text file: save it as UTF-8")
	}
	text, line := tidy.Replace(string(decoded)), 1
	for i, r := range text {
		switch {
		case r == '\n':
			line++
		case r == 0:
			return "", fmt.Errorf("this is not a text file: line %d has a zero byte", line)
		case r == utf8.RuneError && !strings.HasPrefix(text[i:], string(r)):
			return "", fmt.Errorf("line %d has a byte that is not UTF-8, unlike the rest: type it again", line)
		}
	}
	return text, nil
}

func encodingOf(data []byte) encoding.Encoding {
	var zeros [2]int
	sample := data[:min(len(data), 4096)]
	for i, b := range sample {
		if b == 0 {
			zeros[i%2]++
		}
	}
	// UTF-16 has a zero beside each digit and Latin letter. A stray zero or two is something else.
	stray := len(sample) / 16
	switch {
	case bytes.HasPrefix(data, []byte{0xff, 0xfe}) || zeros[1] > 4*zeros[0]+stray:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case bytes.HasPrefix(data, []byte{0xfe, 0xff}) || zeros[0] > 4*zeros[1]+stray:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	case utf8.Valid(data) || bytes.HasPrefix(data, []byte("\ufeff")) || mostlyUTF8(data):
		return encoding.Nop
	case cyrillic(data):
		return charmap.Windows1251
	}
	return charmap.Windows1252
}

// mostlyUTF8 tells damaged UTF-8 from a code page, whose letters seldom happen to make a sequence.
func mostlyUTF8(data []byte) bool {
	lead := 0
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		data = data[size:]
		if size > 1 {
			lead++
		} else if r == utf8.RuneError {
			lead--
		}
	}
	return lead > 0
}

// cyrillic tells the two code pages in use here apart: in one whole words are above ASCII, in the other single
// letters. They agree on all that a figure or an id can hold.
func cyrillic(data []byte) bool {
	letters, paired := 0, 0
	for i, b := range data {
		if b >= 0xc0 {
			letters++
			if i > 0 && data[i-1] >= 0xc0 {
				paired++
			}
		}
	}
	return 2*paired >= letters
}
