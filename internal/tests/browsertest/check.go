package browsertest

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"runtime"

	"github.com/chromedp/chromedp"

	"github.com/luma-fx/luma/internal/tests/needtest"
)

const phoneWidth, phoneHeight = 390, 844

var screenshots = flag.String("screenshots", "", "save a picture of each page in this `folder`")

// Check fails the test if axe-core finds anything serious in the page as it stands, or if it scrolls sideways, on a
// desktop or on a phone, or if a list clips its choice on a desktop. With -screenshots it saves NAME.png and
// NAME-phone.png.
func (b *Browser) Check(name string) {
	b.t.Helper()
	for _, fault := range b.Faults(name) {
		b.t.Errorf("%s: %s", name, fault)
	}
}

// Faults returns what Check would fail on.
func (b *Browser) Faults(name string) []string {
	b.t.Helper()
	b.loadAxe()
	b.Screenshot(name)
	faults := Eval[[]string](b, call("faults"))
	b.Phone()
	b.Screenshot(name + "-phone")
	for _, fault := range Eval[[]string](b, call("faults")) {
		faults = append(faults, "on a phone: "+fault)
	}
	b.Desktop()
	return faults
}

// Phone makes the window as narrow as a phone's.
func (b *Browser) Phone() {
	b.t.Helper()
	b.resize(phoneWidth, phoneHeight)
}

// Desktop gives the window its first size.
func (b *Browser) Desktop() {
	b.t.Helper()
	b.resize(width, height)
}

func (b *Browser) resize(w, h int64) {
	b.t.Helper()
	b.Do(chromedp.EmulateViewport(w, h))
	b.Until(fmt.Sprintf("innerWidth === %d", w))
	Eval[bool](b, call("painted"))
}

// Screenshot saves NAME.png, if -screenshots names a folder.
func (b *Browser) Screenshot(name string) {
	b.t.Helper()
	if *screenshots == "" {
		return
	}
	picture, err := chromedp.Run(b.ctx, chromedp.FullScreenshot(100))
	if err == nil {
		err = os.MkdirAll(*screenshots, 0o755)
	}
	if err == nil {
		err = os.WriteFile(filepath.Join(*screenshots, name+".png"), picture, 0o644)
	}
	if err != nil {
		b.t.Fatalf("no screenshot of %s: %v", name, err)
	}
}

func (b *Browser) loadAxe() {
	b.t.Helper()
	if Eval[bool](b, `"axe" in window`) {
		return
	}
	_, here, _, _ := runtime.Caller(0)
	source, err := os.ReadFile(filepath.Join(filepath.Dir(here), "../../../.ci/js/node_modules/axe-core/axe.min.js"))
	if err != nil {
		needtest.Missing(b.t, "axe-core is not installed: run npm ci in .ci/js")
	}
	Eval[bool](b, string(source)+"\n;true")
}
