//go:build unix

package chaos

import (
	"encoding/json"
	"path/filepath"
	"strings"

	"github.com/luma-fx/luma/internal/files/profilefile"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/exchangetest"
	"github.com/luma-fx/luma/internal/web/admin"
)

// What a sample's writer and its readers share.
const (
	sentFile        = "ZETA.fix" // its execution reports, as they were first sent
	auditorPassword = "opens only the sample"
	auditorFactor   = "SAMPLESAMPLESAMPLESAMPLESAMPLE22"
)

func loginFile(dir, login string) string { return filepath.Join(dir, "logins", login+".toml") }

// as returns the exchange as it is to a login whose profile is in a deployment's or a sample's folder.
func (c *cluster) as(dir, login string) *exchangetest.Exchange {
	c.t.Helper()
	profile, err := profilefile.Load(loginFile(dir, login))
	assert.OK(c.t, err)
	profile.Addresses = []string{c.Nodes[0].HTTP}
	x := *c.Exchange
	x.Profile = filepath.Join(c.t.TempDir(), "profile.toml")
	assert.OK(c.t, profile.Save(x.Profile))
	return &x
}

func (c *cluster) coldFiles() []string {
	files, err := filepath.Glob(filepath.Join(c.Nodes[0].Dir, "cold", "*.journal.gz"))
	assert.OK(c.t, err)
	return files
}

// importCredit imports a notification of ZETA's one credit. Its UETR is the same under any reference.
func (c *cluster) importCredit(reference string, flags ...string) string {
	c.t.Helper()
	out, err := c.Try(`<Document xmlns="urn:iso:std:iso:20022:tech:xsd:camt.054.001.08"><BkToCstmrDbtCdtNtfctn><Ntfctn>
<Acct><Id><Othr><Id>900000000001</Id></Othr></Id></Acct>
<Ntry><Amt Ccy="AMD">2000000.00</Amt><CdtDbtInd>CRDT</CdtDbtInd><Sts><Cd>BOOK</Cd></Sts><AcctSvcrRef>`+reference+`</AcctSvcrRef>
<NtryDtls><TxDtls><Refs><UETR>8a562c67-ca16-48ba-b074-65581be6f011</UETR></Refs>
<RltdPties><DbtrAcct><Id><Othr><Id>900060000001</Id></Othr></Id></DbtrAcct></RltdPties></TxDtls></NtryDtls></Ntry>
</Ntfctn></BkToCstmrDbtCdtNtfctn></Document>`, append([]string{"import", "deposits", "-"}, flags...)...)
	assert.OK(c.t, err)
	return out
}

// approve gives a command, and has the second operator approve it.
func (c *cluster) approve(dir string, command ...string) {
	c.t.Helper()
	_, err := c.Try("", command...)
	assert.Fails(c.t, err, "exit status 7")
	c.as(dir, "second").Luma("approvals", "approve", view[admin.Approvals](c, c.Nodes[0], "approvals").Waiting[0].ID)
}

// expect checks some fields of what a route answers under a key, which is an object or a list of them.
func (c *cluster) expect(path, key, fields string, want ...string) {
	c.t.Helper()
	answer := view[json.RawMessage](c, c.Nodes[0], path)
	if key != "" {
		answer = view[map[string]json.RawMessage](c, c.Nodes[0], path)[key]
	}
	if !strings.HasPrefix(string(answer), "[") {
		answer = json.RawMessage("[" + string(answer) + "]")
	}
	var items []map[string]json.RawMessage
	assert.OK(c.t, json.Unmarshal(answer, &items))
	var got []string
	for _, item := range items {
		r := row{}
		for name, value := range item {
			r[name] = strings.ReplaceAll(string(value), `"`, "")
		}
		got = append(got, strings.TrimSpace(r.pick(fields)))
	}
	expectLines(c.t, path+" "+key, got, want)
}
