package certify

import (
	"cmp"
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"strings"
	"time"

	"github.com/luma-fx/luma/internal/fix"
)

const (
	garbled = "The engine sent bytes that are not a FIX message. " +
		"Check its BodyLength (9) and CheckSum (10), and that it does not use TLS with --no-tls."
	marketData  = "A market-data session is served, but takes no part in the steps: they need TargetCompID " + compID + "."
	startAfresh = "The sandbox starts from 1 in each run: empty the engine's store of sequence numbers and messages."
)

// clockSkew is how far from its own clock a node lets a SendingTime be.
const clockSkew = 2 * time.Minute

// explainLogon returns why a node will hang up on a Logon, or "". The node itself tells a stranger nothing.
func explainLogon(e *event, i Invitation) string {
	for _, f := range []struct {
		name string
		tag  fix.Tag
		want string
	}{
		{"BeginString", fix.BeginString, fix.Version},
		{"TargetCompID", fix.TargetCompID, i.Target},
		{"SenderCompID", fix.SenderCompID, string(i.Sender)},
	} {
		if got := e.Get(f.tag); got != f.want {
			return fmt.Sprintf("The Logon's %s (%d) is %q: set it to %s.", f.name, f.tag, got, f.want)
		}
	}
	switch sent, dated := e.Time(fix.SendingTime); {
	case !e.Has(fix.Password):
		return "The Logon has no Password (554): add it."
	case e.Get(fix.Password) != i.Password:
		return "The Logon's Password (554) is wrong: send this run's, or give the engine's with --password-stdin."
	case dated && time.Since(time.UnixMicro(sent)).Abs() > clockSkew:
		return "The Logon's SendingTime (52) is more than two minutes from this machine's clock: send UTC, and check the clock."
	}
	return ""
}

func explainHandshake(err error) string {
	if _, plain := errors.AsType[tls.RecordHeaderError](err); plain {
		return "The engine connected without TLS: turn it on, or run with --no-tls."
	}
	if op, ok := errors.AsType[*net.OpError](err); ok {
		err = op.Err // without the engine's port, which differs in each try
	}
	return fmt.Sprintf("The TLS handshake failed (%v): the engine must trust this run's %s, and speak TLS 1.2 or later.", err, caName)
}

// isAboutNumbers reports whether a Logout complains of a sequence number, as far as its free text tells.
func isAboutNumbers(e *event) bool { return strings.Contains(strings.ToLower(e.Get(fix.Text)), "seq") }

func describeReject(e *event) string {
	text := "message " + e.Get(fix.RefSeqNum)
	if e.Has(fix.RefMsgType) {
		text += " (35=" + e.Get(fix.RefMsgType) + ")"
	}
	if e.Has(fix.RefTagID) {
		text += " for tag " + e.Get(fix.RefTagID)
	}
	return text + ": " + cmp.Or(e.Get(fix.Text), "no reason was given")
}
