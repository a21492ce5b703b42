package dialect

import (
	"bytes"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/luma-fx/luma/internal/fix"
)

// Dictionary returns a QuickFIX data dictionary of what the exchange takes and sends.
func Dictionary() []byte {
	w := writer{used: map[fix.Tag]bool{}}
	header, trailer := fix.Envelope()
	w.line(0, `<?xml version="1.0" encoding="UTF-8"?>`)
	w.line(0, `<fix type="FIX" major="4" minor="4" servicepack="0">`)
	w.parts(1, "header", "", header)
	w.line(1, "<messages>")
	for code, name := range pairs(messageNames) {
		kind, category := fix.MsgType(code), "app"
		if kind.Admin() {
			category = "admin"
		}
		w.parts(2, "message", fmt.Sprintf(` name=%q msgtype=%q msgcat=%q`, name, code, category), outline(kind))
	}
	w.line(1, "</messages>")
	w.parts(1, "trailer", "", trailer)
	w.line(1, "<components/>")
	w.line(1, "<fields>")
	for _, tag := range slices.Sorted(maps.Keys(w.used)) {
		w.define(tag)
	}
	w.line(1, "</fields>")
	w.line(0, "</fix>")
	return w.Bytes()
}

func outline(kind fix.MsgType) []fix.Part {
	switch {
	case slices.Contains(bothWays, kind):
		return fix.Body(kind)
	case tables[kind] != nil:
		return keep(fix.Body(kind), func(tag fix.Tag) bool { return UseOf(kind, tag) != Refused })
	case inquiries[kind] != "":
		return keep(fix.Body(kind), func(tag fix.Tag) bool { return slices.Contains(tagsOf(inquiries[kind]), tag) })
	}
	return fix.Outline(sends[kind])
}

func keep(parts []fix.Part, wanted func(fix.Tag) bool) (kept []fix.Part) {
	for _, p := range parts {
		if wanted(p.Tag) {
			p.Entry = keep(p.Entry, wanted)
			kept = append(kept, p)
		}
	}
	return kept
}

// A writer writes XML whose every name and value is plain, and notes the fields that it has named.
type writer struct {
	bytes.Buffer
	used map[fix.Tag]bool
}

func (w *writer) line(depth int, format string, args ...any) {
	fmt.Fprintf(w, strings.Repeat(" ", depth)+format+"\n", args...)
}

func (w *writer) parts(depth int, element, attributes string, parts []fix.Part) {
	w.line(depth, "<%s%s>", element, attributes)
	for _, p := range parts {
		w.used[p.Tag] = true
		required := "N"
		if p.Required {
			required = "Y"
		}
		if named := fmt.Sprintf(` name=%q required=%q`, fields[p.Tag].name, required); p.Entry != nil {
			w.parts(depth+1, "group", named, p.Entry)
		} else {
			w.line(depth+1, "<field%s/>", named)
		}
	}
	w.line(depth, "</%s>", element)
}

func (w *writer) define(tag fix.Tag) {
	start := fmt.Sprintf(`<field number="%d" name=%q type=%q`, tag, fields[tag].name, fields[tag].kind)
	values := valueNames[tag]
	if tag == fix.MsgTypeTag {
		values = messageNames
	}
	if values == "" {
		w.line(2, "%s/>", start)
		return
	}
	w.line(2, "%s>", start)
	for value, name := range pairs(values) {
		w.line(3, `<value enum=%q description=%q/>`, value, name)
	}
	w.line(2, "</field>")
}
