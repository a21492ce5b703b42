package e2e

import (
	"path/filepath"
	"testing"
)

const settling = "phase post-trading\nphase closed\nsettle"

func TestADayThatABankBooksFromIsAudited(t *testing.T) {
	x := startTrading(t, 3)
	alpha, beta := x.Trader("ALPHA"), x.Trader("BETA")
	x.AwaitLogons()
	ask(alpha, "35=AD|568=live|569=0|263=1", "35=AQ|748=0|750=0")
	place(alpha, buy("a1", 10000, "400")+"|526=ticket|50=desk|453=1|448=dealer|447=D|452=11")
	place(beta, sell("b1", 7000, "400"))
	alpha.Expect("150=F|15=USD|75=20261221|64=20261221|526=ticket|57=desk|448=dealer", "35=AE|568=live|527=1|32=7000")
	ask(alpha, "35=G|41=a1|11=a2|55=USD/AMD|54=1|40=2|38=7000|44=400", "150=5|39=2|151=0")
	ask(alpha, "35=BB|909=b", "15=AMD|899=97200000.00|900=97200000.00", "15=EUR", "15=USD")
	ask(alpha, message("35=BE|923=u|924=3|553=ALPHA|925=a password of its own|554="+x.TraderProfile("ALPHA").Password), "926=5")

	x.Exec(settling)
	alpha.Send("35=H|11=a1|55=USD/AMD|54=1")
	alpha.SkipTo("150=I|39=2|11=a2|14=7000")
	reports := filepath.Join(t.TempDir(), "reports")
	x.Luma("report", today, "--out", reports)
	x.Luma("audit", "verify", reports, "--key", filepath.Join(x.Dir, "audit.pub"))
}
