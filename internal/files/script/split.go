package script

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"github.com/luma-fx/luma/internal/core/form"
)

// A token is a key with its equals sign, a quoted value, or a plain word.
type token struct {
	text string // as it is written
	key  string
}

// nextToken returns the token that text starts with. A pattern would take most of the time of a long script.
func nextToken(text string) token {
	name := 0
	for name < len(text) && inKey(text[name], name) {
		name++
	}
	if rest := strings.TrimLeftFunc(text[name:], blank); name > 0 && strings.HasPrefix(rest, "=") {
		return token{text[:len(text)-len(rest)+1], text[:name]}
	}
	for i := 1; text[0] == '"' && i < len(text); i++ {
		switch text[i] {
		case '\\':
			i++
		case '"':
			return token{text: text[:i+1]}
		}
	}
	if end := strings.IndexFunc(text, func(r rune) bool { return blank(r) || r == ';' }); end >= 0 {
		text = text[:end]
	}
	return token{text: text}
}

func inKey(b byte, at int) bool {
	return 'a' <= b && b <= 'z' || 'A' <= b && b <= 'Z' || at > 0 && ('0' <= b && b <= '9' || b == '_' || b == '-')
}

func blank(r rune) bool {
	return r == ' ' || r == '\t' || r == '\n' || r == '\f' || r == '\r' || r > unicode.MaxASCII && unicode.Is(unicode.Zs, r)
}

// longestRun bounds a value that runs on over spaces, in bytes.
const longestRun = 100

func separator(r rune) bool { return unicode.IsSpace(r) || r == ';' }

// split returns a line's words. A value runs on to the next key, so that it may be "1 000 000,50".
func split(text string) (verb string, given []form.Argument, err error) {
	given = make([]form.Argument, 0, strings.Count(text, "="))
	for text = strings.TrimLeftFunc(text, separator); text != ""; text = strings.TrimLeftFunc(text, separator) {
		if text[0] == '#' {
			break
		}
		t := nextToken(text)
		text = text[len(t.text):]
		word := t.text
		if t.key != "" {
			word = ""
		}
		if t.text[0] == '"' {
			if word, err = strconv.Unquote(t.text); err != nil {
				return "", nil, fmt.Errorf("%.80s is not quoted properly", t.text)
			}
		}
		switch last := len(given) - 1; {
		case verb == "" && word == "":
			return "", nil, errors.New("a line starts with a command, such as order or deposit")
		case verb == "":
			verb = word
		case t.key != "":
			given = append(given, form.Argument{Key: t.key})
		case last < 0:
			given = append(given, form.Argument{Value: word})
		case given[last].Value == "":
			given[last].Value = word
		case given[last].Key != "" && !unicode.IsDigit(rune(t.text[0])) || len(given[last].Value) > longestRun:
			return "", nil, fmt.Errorf("%.80q is not key=value: put a value with spaces in double quotes", word)
		default:
			given[last].Value += " " + word
		}
	}
	return verb, given, nil
}
