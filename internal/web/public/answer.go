// Package public serves readers who have no login, however many they are.
//
// All of them share each answer, which is rendered and compressed once. A [Gate] bounds how many are served in a
// second, and a [Live] answer or the [Bulletins] bound what is asked of the exchange on their behalf.
package public

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"mime"
	"net/http"
	"strconv"
	"strings"
	"time"
)

// A Document is something to publish. It is its own JSON.
type Document interface {
	// Table gives it as CSV, with a header row. No cell may be text that a person chose.
	Table() (file string, rows [][]string)
}

// A Format is how a reader wants a document.
type Format string

// The formats.
const (
	JSON Format = "json"
	CSV  Format = "csv"
)

// An Answer is a document, ready to be sent in each format.
type Answer[D Document] struct {
	Document D
	read     time.Time // from the exchange; zero if it never changes
	file     string
	bodies   map[Format]body
}

type body struct {
	plain, packed []byte
	tag           string
}

const (
	// settledLife is how long others may keep what never changes. It is short, since the market may be switched off.
	settledLife = time.Minute
	// writePatience ends the connection of a reader who does not read.
	writePatience = 10 * time.Second
)

func render[D Document](document D, read time.Time) (*Answer[D], error) {
	asJSON, errJSON := json.Marshal(document)
	file, rows := document.Table()
	asCSV := bytes.NewBufferString("\ufeff")
	if err := errors.Join(errJSON, csv.NewWriter(asCSV).WriteAll(rows)); err != nil {
		return nil, err
	}
	return &Answer[D]{document, read, file, map[Format]body{JSON: bodyOf(append(asJSON, '\n')), CSV: bodyOf(asCSV.Bytes())}}, nil
}

func bodyOf(plain []byte) body {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = w.Write(plain) // A buffer takes everything.
	_ = w.Close()
	hash := sha256.Sum256(plain)
	return body{plain, packed.Bytes(), fmt.Sprintf(`W/"%x"`, hash[:12])}
}

// Send answers a request, with 304 if the reader has the document already.
func (a *Answer[D]) Send(w http.ResponseWriter, r *http.Request, format Format) {
	b, h, life := a.bodies[format], w.Header(), settledLife
	if !a.read.IsZero() {
		life = Life
		h.Set("Age", seconds(time.Since(a.read)))
	}
	h.Set("Cache-Control", "public, must-revalidate, max-age="+seconds(life))
	h.Set("ETag", b.tag)
	h.Set("Vary", "Accept-Encoding")
	if known := r.Header.Get("If-None-Match"); known == "*" || strings.Contains(known, strings.TrimPrefix(b.tag, "W/")) {
		w.WriteHeader(http.StatusNotModified)
		return
	}
	h.Set("Content-Type", "application/json")
	if format == CSV {
		h.Set("Content-Type", "text/csv; charset=utf-8")
		h.Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": a.file}))
	}
	content := b.plain
	if takesGzip(r) {
		content = b.packed
		h.Set("Content-Encoding", "gzip")
	}
	h.Set("Content-Length", strconv.Itoa(len(content)))
	_ = http.NewResponseController(w).SetWriteDeadline(time.Now().Add(writePatience)) // Without one it is still sent.
	_, _ = w.Write(content)                                                           // The reader has gone.
}

func seconds(d time.Duration) string { return strconv.Itoa(int(d / time.Second)) }

func takesGzip(r *http.Request) bool {
	for coding := range strings.SplitSeq(r.Header.Get("Accept-Encoding"), ",") {
		if name, terms, err := mime.ParseMediaType(coding); err == nil && name == "gzip" {
			weight, weighed := terms["q"]
			return !weighed || strings.Trim(weight, "0.") != ""
		}
	}
	return false
}
