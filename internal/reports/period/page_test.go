package period

import (
	"context"
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/exchangetest"
	"github.com/luma-fx/luma/internal/tests/needtest"
	"github.com/luma-fx/luma/internal/tests/reporttest"
)

var keep = flag.String("keep", "", "a new folder in which to leave a simulated month's signed days and report, to look at")

// faults lists what a reader would miss: a mark or a label outside its picture, and anything wider than A4 landscape.
const faults = `[
	...[...document.querySelectorAll("svg text, svg rect, svg circle")].filter(e => {
		const own = e.getBoundingClientRect(), picture = e.ownerSVGElement.getBoundingClientRect();
		return own.left < picture.left - 1 || own.right > picture.right + 1 || own.top < picture.top - 1 || own.bottom > picture.bottom + 1;
	}).map(e => e.outerHTML),
	...[...document.querySelectorAll("section")].filter(e => e.scrollWidth > e.clientWidth).map(e => e.firstChild.textContent),
	...performance.getEntriesByType("resource").map(e => e.name),
].join("\n")`

func TestThePageFitsAndLoadsNothing(t *testing.T) {
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(needtest.Program(t, "chromium")), chromedp.NoSandbox,
		chromedp.WindowSize(1032, 700), chromedp.Flag("hide-scrollbars", true), chromedp.WSURLReadTimeout(exchangetest.Patience),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND"))
	m := variedMonth(t, 2)
	days := signed(t, reporttest.JournalsFrom(t, edition.First, m.script.String()))
	w := write(t, december, m.rates.String(), days)
	if *keep != "" {
		assert.OK(t, os.CopyFS(*keep, os.DirFS(days)))
		assert.OK(t, os.CopyFS(filepath.Join(*keep, "2026-12"), os.DirFS(w.dir)))
	}
	// The page is laid out as it is for printing.
	printed := filepath.Join(t.TempDir(), "printed.html")
	assert.OK(t, os.WriteFile(printed, []byte(strings.ReplaceAll(w.read("period.html"), "@media print", "@media all")), 0o644))

	ctx, stopAllocator := chromedp.NewExecAllocator(context.Background(), options...)
	defer stopAllocator()
	ctx, stop := chromedp.NewContext(ctx)
	defer stop()
	assert.OK(t, chromedp.Do(ctx, chromedp.Navigate("file://"+printed)))
	found, err := chromedp.Run(ctx, chromedp.Evaluate[string](faults))
	assert.OK(t, err)
	assert.Equal(t, "what does not fit", found, "")
	pictures, err := chromedp.Run(ctx, chromedp.Evaluate[int](`document.querySelectorAll("figure svg").length`))
	assert.OK(t, err)
	assert.Equal(t, "charts: two of the market, five of each instrument that traded, and the shares", pictures, 2+5*3+1)
}
