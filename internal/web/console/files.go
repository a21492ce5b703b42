package console

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"embed"
	"fmt"
	"io/fs"
	"net/http"
	"strings"
	"sync"
	"time"
)

//go:embed assets
var assets embed.FS

// A file is ready to be sent. A page has some dozens, so a browser that has one already is told so by its tag.
type file struct {
	plain, packed []byte
	tag           string
}

// files has each by its path. One is prepared when it is first asked for.
var files = func() map[string]func() file {
	all := map[string]func() file{}
	_ = fs.WalkDir(assets, "assets", func(name string, entry fs.DirEntry, _ error) error { // They are in memory.
		if !entry.IsDir() {
			all[strings.TrimPrefix(name, "assets/")] = sync.OnceValue(func() file { return prepare(name) })
		}
		return nil
	})
	return all
}()

func prepare(name string) file {
	plain, _ := assets.ReadFile(name) // Nothing here leaves memory, so nothing fails.
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = w.Write(plain)
	_ = w.Close()
	sum := sha256.Sum256(plain)
	return file{plain, packed.Bytes(), fmt.Sprintf(`W/"%x"`, sum[:12])}
}

func serveFile(w http.ResponseWriter, r *http.Request) {
	name := strings.TrimPrefix(r.URL.Path, "/")
	if strings.HasSuffix(r.URL.Path, "/") {
		name += "index.html"
	} else if files[name+"/index.html"] != nil { // Its links start from the folder.
		http.Redirect(w, r, "/"+name+"/", http.StatusMovedPermanently)
		return
	}
	prepared := files[name]
	if prepared == nil || r.Method != http.MethodGet && r.Method != http.MethodHead {
		http.NotFound(w, r)
		return
	}
	f := prepared()
	w.Header().Set("ETag", f.tag)
	w.Header().Set("Vary", "Accept-Encoding")
	content := f.plain
	if strings.Contains(r.Header.Get("Accept-Encoding"), "gzip") {
		w.Header().Set("Content-Encoding", "gzip")
		content = f.packed
	}
	http.ServeContent(w, r, name, time.Time{}, bytes.NewReader(content))
}
