package gateway_test

import (
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/fix/gateway"

	"github.com/luma-fx/luma/internal/fix"
)

// FuzzSession plays a line of input as each message of a logged-on trader, through to the venue.
// Nothing that a trader sends may become a command that stops a replica, or draw an answer that is not framed right.
func FuzzSession(f *testing.F) {
	const about = "55=USD/AMD|54=1|60=20261221-08:00:00|"
	f.Add("D|" + buy("a") + "111=1000|59=0|1=c|\nG|41=a|" + buy("b") + "\nH|11=b|55=USD/AMD|54=1|\nF|41=b|11=c|" + about)
	f.Add("D|11=a|" + about + "38=99999999999999999999|40=4|44=-0.000000001|99=400|453=1|448=BETA|452=17|\n2|7=1|16=0|")
	f.Add("q|11=q|530=1|" + about + "\nAF|584=s|585=7|\nBB|909=b|\nx|320=x|559=4|\ng|335=g|263=0|")
	f.Add("AY|902=w|895=4|903=3|60=20261221-08:00:00|15=AMD|53=10.5|\n4|123=Y|36=9|\n1|112=t|\nA|98=0|108=1|141=Y|\n5|")
	f.Fuzz(func(t *testing.T, input string) {
		x := open(t, setup{})
		p := x.greeted(greeting)
		p.conn.Authenticate(gateway.Proof{Match: true})
		x.must(x.Propose(p.conn.Proposals()...))
		for line := range strings.SplitSeq(input, "\n") {
			msgType, fields, _ := strings.Cut(line, "|")
			x.must(x.Propose(p.feed(p.compose(msgType, fields).wire())...))
		}
		for data, _ := p.conn.Output(0); len(data) > 0; data, _ = p.conn.Output(0) {
			var framer fix.Framer
			for framer.Add(data); framer.Buffered() > 0; {
				frame, err := framer.Next()
				if err != nil || new(fix.Message).Parse(frame) != nil {
					t.Fatalf("the answers are garbled: %q", data)
				}
			}
		}
	})
}
