package manual

import (
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/tests/assert"
)

const (
	index    = "docs/README.md"
	glossary = "docs/glossary.md"
)

var (
	project = os.DirFS("../../..")

	fenced  = regexp.MustCompile("(?ms)^ *```.*?^ *```$")
	code    = regexp.MustCompile("`[^`]*`|<[^>\n]*>")
	heading = regexp.MustCompile(`(?m)^#+ (.*)$`)
	link    = regexp.MustCompile(`\[([^\[\]]*)\]\(([^)]*)\)`)
	image   = regexp.MustCompile(`<img src="(.*?)"`)
)

// pages returns the text of each page, without its blocks of code.
func pages(t *testing.T) map[string]string {
	t.Helper()
	all := map[string]string{}
	for _, pattern := range []string{"*.md", "docs/*.md", "docs/*/*.md"} {
		names, _ := fs.Glob(project, pattern)
		for _, name := range names {
			text, err := fs.ReadFile(project, name)
			assert.OK(t, err)
			all[name] = fenced.ReplaceAllString(string(text), "")
		}
	}
	return all
}

// prose returns the sentences of the manual's pages that are not generated, each page on one line.
func prose(t *testing.T) map[string]string {
	t.Helper()
	all := map[string]string{}
	for name, text := range pages(t) {
		if strings.HasPrefix(name, "docs/") && name != glossary && !strings.HasPrefix(text, "<!-- Generated") {
			all[name] = strings.Join(strings.Fields(code.ReplaceAllString(heading.ReplaceAllString(text, ""), "·")), " ")
		}
	}
	return all
}

var notInAnchor = regexp.MustCompile(`[^\pL\pN _-]`)

// anchor returns what a link calls a heading, as GitHub has it.
func anchor(title string) string {
	return strings.ReplaceAll(notInAnchor.ReplaceAllString(strings.ToLower(title), ""), " ", "-")
}

// resolve returns the file and the anchor to which a page's link leads.
func resolve(page, target string) (file, fragment string) {
	file, fragment, _ = strings.Cut(target, "#")
	if file == "" {
		return page, fragment
	}
	return path.Join(path.Dir(page), file), fragment
}

func TestEveryLinkLeadsSomewhere(t *testing.T) {
	all := pages(t)
	for name, text := range all {
		for _, m := range append(link.FindAllStringSubmatch(text, -1), image.FindAllStringSubmatch(text, -1)...) {
			target := m[len(m)-1]
			if strings.HasPrefix(target, "https://") {
				continue
			}
			file, fragment := resolve(name, target)
			_, err := fs.Stat(project, file)
			named := func(h []string) bool { return anchor(h[1]) == fragment }
			if err != nil || fragment != "" && !slices.ContainsFunc(heading.FindAllStringSubmatch(all[file], -1), named) {
				t.Errorf("%s: %s leads nowhere", name, target)
			}
		}
	}
}

func TestTheIndexHasEveryPage(t *testing.T) {
	all := pages(t)
	for name := range all {
		if page, ok := strings.CutPrefix(name, "docs/"); ok && name != index && !strings.Contains(all[index], "("+page+")") {
			t.Errorf("%s lacks %s", index, page)
		}
	}
}

// The text of a link to another page does not count as a use.
func TestATermIsLinkedWhereAPageFirstUsesIt(t *testing.T) {
	terms := regexp.MustCompile(`(?m)^### (.*)$`).FindAllStringSubmatch(pages(t)[glossary], -1)
	if len(terms) == 0 {
		t.Fatal("the glossary has no terms")
	}
	for name, text := range prose(t) {
		links := link.FindAllStringSubmatchIndex(text, -1)
		for _, m := range terms {
			term, before := m[1], text
			for _, at := range links {
				if file, fragment := resolve(name, text[at[4]:at[5]]); file == glossary && fragment == anchor(term) {
					before = text[:at[0]]
					break
				}
			}
			use := regexp.MustCompile(`(?i)(^|[^\w-])` + regexp.QuoteMeta(term) + `s?([^\w-]|$)`)
			if use.MatchString(strings.ReplaceAll(link.ReplaceAllString(before, "·"), "Luma", "·")) {
				t.Errorf("%s: link the first %q to glossary.md#%s", name, term, anchor(term))
			}
		}
	}
}

func TestSessionHasOneMeaning(t *testing.T) {
	for name, text := range prose(t) {
		text = strings.ReplaceAll(link.ReplaceAllString(text, "$1"), "FIX session", "")
		for _, use := range regexp.MustCompile(`(?i).{0,30}\bsession`).FindAllString(text, -1) {
			t.Errorf("%s: %q: say FIX session, phase or sign-in", name, use)
		}
	}
}

func TestTheCodeNamesOnlyPagesThatExist(t *testing.T) {
	page := regexp.MustCompile(`docs/[\w/-]+\.(md|svg)`)
	assert.OK(t, fs.WalkDir(project, ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && (name == ".git" || entry.Name() == "node_modules") {
			return fs.SkipDir
		}
		if err != nil || !slices.Contains([]string{".go", ".yml", ".yaml", ".cfg"}, path.Ext(name)) {
			return err
		}
		text, err := fs.ReadFile(project, name)
		for _, named := range page.FindAllString(string(text), -1) {
			if _, err := fs.Stat(project, named); err != nil {
				t.Errorf("%s names %s, which does not exist", name, named)
			}
		}
		return err
	}))
}
