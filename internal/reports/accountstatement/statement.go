// Package accountstatement is the history of a dealing account as its client may know it, and the statement of it that
// the exchange signs. Whoever has the exchange's public key can check one without trusting the dealer.
package accountstatement

import (
	"bytes"
	"crypto/ed25519"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"github.com/luma-fx/luma/internal/reports/auditkey"
	"github.com/luma-fx/luma/session"
)

// Format is the version of the file that this release writes.
const Format = 1

// A Statement is an account's history over some days of the market's calendar.
type Statement struct {
	Format   int               `json:"format"`
	Exchange string            `json:"exchange"`
	Dealer   session.MemberID  `json:"dealer"`
	Name     string            `json:"dealer_name,omitempty"`
	Account  session.AccountID `json:"account"`
	Currency session.Currency  `json:"currency"`
	From     string            `json:"from"`
	To       string            `json:"to"`
	Timezone string            `json:"timezone"`
	Issued   time.Time         `json:"issued" doc:"it has nothing that happened later"`
	Opening  session.Figure    `json:"opening_balance"`
	Closing  session.Figure    `json:"closing_balance"`
	Lines    []Line            `json:"lines" doc:"oldest first"`
}

// Signed is a statement's file.
type Signed struct {
	Statement Statement      `json:"statement"`
	Changes   auditkey.Chain `json:"key_changes,omitempty"`
	Signature string         `json:"signature"`
}

// envelope is Signed with the statement as it is written, so that one of a later release can still be checked.
type envelope struct {
	Statement json.RawMessage `json:"statement"`
	Changes   auditkey.Chain  `json:"key_changes,omitempty"`
	Signature string          `json:"signature"`
}

// signedText cannot pass for anything else that the key signs.
func signedText(statement []byte) []byte {
	return append([]byte("luma account statement\n"), statement...)
}

// Sign returns a statement's file.
func Sign(s *Statement, key auditkey.Private) ([]byte, error) {
	text, err := json.Marshal(s)
	if err != nil {
		return nil, err
	}
	file, err := json.MarshalIndent(envelope{text, key.Changes, hex.EncodeToString(ed25519.Sign(key.Key, signedText(text)))}, "", "  ")
	return append(file, '\n'), err
}

// Verify returns the statement in a file that the exchange has signed, and whose entries add up. It also returns the
// change that has retired the key which signed it, if there is one.
func Verify(file []byte, key auditkey.Public) (s *Statement, retired *auditkey.Change, err error) {
	var e envelope
	var compact bytes.Buffer
	if json.Compact(&compact, file) != nil || json.Unmarshal(compact.Bytes(), &e) != nil || e.Signature == "" {
		return nil, nil, errors.New("it is not a signed statement of a dealing account")
	}
	// A second statement under the same name would be the one that a person reads, and not the one that is checked.
	if again, err := json.Marshal(e); err != nil || !bytes.Equal(again, compact.Bytes()) {
		return nil, nil, errors.New("the file has been changed since the exchange signed it: something was added or rearranged, " +
			"so do not rely on it, and download the statement again")
	}
	signer, err := key.Signer(e.Changes)
	if err != nil {
		return nil, nil, err
	}
	if signature, err := hex.DecodeString(e.Signature); err != nil || !ed25519.Verify(signer, signedText(e.Statement), signature) {
		return nil, nil, errors.New("the signature does not hold: the statement has been changed, or the key is another exchange's")
	}
	if err := json.Unmarshal(e.Statement, &s); err != nil || s == nil {
		return nil, nil, errors.Join(errors.New("the statement cannot be read"), err)
	}
	if s.Format > Format {
		return nil, nil, fmt.Errorf("it has format %d, and this release reads up to %d", s.Format, Format)
	}
	if len(key.Changes) > len(e.Changes) {
		retired = &key.Changes[len(e.Changes)]
	}
	return s, retired, s.Check()
}

// Check returns the first entry that is out of its place, or does not lead from one balance to the next.
func (s *Statement) Check() error {
	balance, err := s.Opening.In(s.Currency)
	var last *Line
	for i := range s.Lines {
		l := &s.Lines[i]
		if l.Entry == 0 {
			continue
		}
		change, errChange := l.Change.In(s.Currency)
		err, balance = errors.Join(err, errChange), balance+change
		switch {
		case last != nil && l.Entry != last.Entry+1:
			return fmt.Errorf("entry %d follows entry %d", l.Entry, last.Entry)
		case l.Balance != figure(balance, s.Currency):
			return fmt.Errorf("entry %d leaves a balance of %s, and not %s", l.Entry, figure(balance, s.Currency), l.Balance)
		}
		last = l
	}
	if err == nil && s.Closing != figure(balance, s.Currency) {
		return fmt.Errorf("the entries come to %s, and not to the closing balance, %s", figure(balance, s.Currency), s.Closing)
	}
	return err
}
