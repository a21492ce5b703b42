package accountstatement_test

import (
	"strings"
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/reports/accountstatement"
	"github.com/luma-fx/luma/internal/reports/auditkey"
	"github.com/luma-fx/luma/internal/tests/assert"
)

func sample() *accountstatement.Statement {
	return &accountstatement.Statement{
		Format: accountstatement.Format, Dealer: "DELTA", Account: "a1", Currency: "AMD", Opening: "10.00", Closing: "75.50",
		Lines: []accountstatement.Line{
			{Kind: "deposit", Entry: 4, Change: "100.00", Balance: "110.00", Text: "<Ա> & \"b\""},
			{Kind: "margin-call"},
			{Kind: "swap", Entry: 5, Change: "-34.50", Balance: "75.50"},
		},
	}
}

func signed(t *testing.T, s *accountstatement.Statement, key auditkey.Private) string {
	t.Helper()
	file, err := accountstatement.Sign(s, key)
	assert.OK(t, err)
	return string(file)
}

func TestAStatementHoldsUnderItsKeyAndThoseAroundIt(t *testing.T) {
	first := auditkey.New()
	second := first.Next(time.Unix(0, 0), auditkey.Day{})
	for name, c := range map[string]struct {
		signer, known auditkey.Private
		retired       bool
	}{"the same": {first, first, false}, "a later one signs": {second, first, false}, "an earlier one has signed": {first, second, true}} {
		file := strings.ReplaceAll(signed(t, sample(), c.signer), "\n", "\r\n") // as mail may leave it
		s, retired, err := accountstatement.Verify([]byte(file), c.known.Public())
		assert.OK(t, err)
		assert.Equal(t, name+": the text", s.Lines[0].Text, sample().Lines[0].Text)
		assert.Equal(t, name+": retired", retired != nil, c.retired)
	}
}

func TestAForgedStatementIsRefused(t *testing.T) {
	key := auditkey.New()
	good := signed(t, sample(), key)
	spoilt := func(spoil func(*accountstatement.Statement)) string {
		s := sample()
		spoil(s)
		return signed(t, s, key)
	}
	for file, want := range map[string]string{
		strings.Replace(good, "-34.50", "-30.50", 1):                           "the signature does not hold",
		signed(t, sample(), auditkey.New()):                                    "the signature does not hold",
		strings.Replace(good, "{", `{"statement":{"closing_balance":"9"},`, 1): "changed since the exchange signed it",
		strings.Replace(good, "{", `{"closing_balance":"9",`, 1):               "changed since the exchange signed it",
		good[:len(good)/2]: "not a signed statement",
		spoilt(func(s *accountstatement.Statement) { s.Lines[2].Entry = 6 }):                   "entry 6 follows entry 4",
		spoilt(func(s *accountstatement.Statement) { s.Lines = s.Lines[1:] }):                  "entry 5 leaves a balance of -24.50",
		spoilt(func(s *accountstatement.Statement) { s.Lines = s.Lines[:2] }):                  "not to the closing balance",
		spoilt(func(s *accountstatement.Statement) { s.Format = accountstatement.Format + 1 }): "this release reads up to",
	} {
		if _, _, err := accountstatement.Verify([]byte(file), key.Public()); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
