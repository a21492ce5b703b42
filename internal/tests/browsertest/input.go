package browsertest

import (
	"os"
	"path/filepath"
	"strings"
	"unicode/utf8"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/luma-fx/luma/internal/tests/exchangetest"
)

// Click presses the first button, link, tab or summary with these words or this aria-label. It waits for one to be
// visible and enabled. While a dialog is open, only that is looked in.
func (b *Browser) Click(label string) {
	b.t.Helper()
	b.clickAt(call("aimAtLabel", label))
}

// ClickOn presses the first visible element that a CSS selector matches.
func (b *Browser) ClickOn(selector string) {
	b.t.Helper()
	b.clickAt(call("aimAtSelector", selector))
}

// ClickInRow presses a button or link in the first row of a table that has a phrase.
func (b *Browser) ClickInRow(phrase, label string) {
	b.t.Helper()
	b.clickAt(call("aimInRow", phrase, label))
}

// clickAt tries again if the page moved between the aim and the click, which the probe then holds back.
func (b *Browser) clickAt(aim string) {
	b.t.Helper()
	for range 10 {
		at := await[[2]float64](b, aim)
		b.Do(chromedp.MouseClickXY(at[0], at[1]))
		if missed, _ := chromedp.Run(b.ctx, chromedp.Evaluate[bool](call("missed"))); !missed { // An error means that it navigated.
			return
		}
	}
	b.t.Fatalf("%s: it does not keep still", aim)
}

// Fill types into fields, given as a name or label and then a value.
func (b *Browser) Fill(fields ...string) {
	b.t.Helper()
	b.fill("", fields)
}

// Submit fills in fields of the form that has a button, and presses that.
func (b *Browser) Submit(button string, fields ...string) {
	b.t.Helper()
	b.fill(button, fields)
	if len(fields) == 0 {
		b.Click(button)
		return
	}
	b.clickAt(call("aimInForm", button))
}

func (b *Browser) fill(button string, fields []string) {
	b.t.Helper()
	for i := 0; i < len(fields); i += 2 {
		if await[bool](b, call("enter", button, fields[i], fields[i+1])) {
			b.Type(kb.Backspace + fields[i+1])
			Eval[bool](b, call("closeList"))
		}
	}
}

// Type presses a key for each character.
func (b *Browser) Type(text string) {
	b.t.Helper()
	for _, r := range text {
		b.strike(r, 0)
	}
}

// strike sends a key's character with its going down, as a keyboard does. Sent apart, as chromedp sends it, the character
// would arrive even where a script has prevented the key's default.
func (b *Browser) strike(r rune, held chromedp.Modifier) {
	b.t.Helper()
	events := kb.Encode(r)
	down, up := events[0], events[len(events)-1]
	if len(events) == 3 && held&^kb.ModifierShift == 0 {
		down.Text, down.UnmodifiedText = events[1].Text, events[1].UnmodifiedText
	}
	for _, event := range []*input.DispatchKeyEventParams{down, up} {
		event.Modifiers |= int64(held)
		if _, err := chromedp.Call(b.ctx, input.DispatchKeyEvent, *event); err != nil {
			b.t.Fatal(err)
		}
	}
}

var modifiers = map[string]chromedp.Modifier{"Alt": kb.ModifierAlt, "Ctrl": kb.ModifierCtrl, "Shift": kb.ModifierShift}

// Press presses keys, named as KeyboardEvent.key names them: "Tab", "Escape", "F2", "b", "Shift+Tab", "Alt+b".
func (b *Browser) Press(keys ...string) {
	b.t.Helper()
	for _, key := range keys {
		var held chromedp.Modifier
		for name, rest, _ := strings.Cut(key, "+"); modifiers[name] != 0; name, rest, _ = strings.Cut(key, "+") {
			held, key = held|modifiers[name], rest
		}
		b.strike(b.character(key), held)
	}
}

func (b *Browser) character(key string) rune {
	b.t.Helper()
	if utf8.RuneCountInString(key) == 1 {
		return []rune(key)[0]
	}
	if key == "Enter" { // Several characters have that name.
		return '\r'
	}
	for r, known := range kb.Keys {
		if known.Key == key {
			return r
		}
	}
	b.t.Fatalf("there is no key %q", key)
	return 0
}

// TabTo presses Tab until the focus is on something with these words, label or name.
func (b *Browser) TabTo(label string) {
	b.t.Helper()
	for range 200 {
		if Eval[bool](b, call("focusIsOn", label)) {
			return
		}
		b.Press("Tab")
	}
	b.t.Fatalf("the Tab key does not reach %q in:\n%s", label, b.Text())
}

// Upload chooses a file in a field.
func (b *Browser) Upload(field, fileName, content string) {
	b.t.Helper()
	await[bool](b, call("upload", field, fileName, []byte(content)))
}

// Download clicks as Click does, and returns the content of the file that is saved.
func (b *Browser) Download(label string) string {
	b.t.Helper()
	dir := b.t.TempDir()
	if _, err := chromedp.CallBrowser(b.ctx, browser.SetDownloadBehavior, browser.SetDownloadBehaviorParams{Behavior: "allow", DownloadPath: dir}); err != nil {
		b.t.Fatal(err)
	}
	b.Click(label)
	var content []byte
	exchangetest.Eventually(b.t, func() (err error) {
		files, _ := os.ReadDir(dir)
		if len(files) != 1 || strings.HasSuffix(files[0].Name(), ".crdownload") || strings.HasPrefix(files[0].Name(), ".") {
			return &os.PathError{Op: "download", Path: label, Err: os.ErrNotExist}
		}
		content, err = os.ReadFile(filepath.Join(dir, files[0].Name()))
		return err
	})
	return string(content)
}
