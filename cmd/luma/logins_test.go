package main

import (
	"os"
	"strconv"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/luma-fx/luma/internal/host/totp"
)

func TestLogins(t *testing.T) {
	t.Parallel()
	params := scriptsIn("testdata/logins")
	params.Cmds["typed"] = positive(scriptTyped)
	testscript.Run(t, params)
}

// scriptTyped is `typed FILE LINE...`: it writes lines, for standard input. The line +N stands for the code of $SECRET,
// N periods from now.
func scriptTyped(ts *testscript.TestScript, args []string) {
	secret, err := totp.Parse(ts.Getenv("SECRET"))
	ts.Check(err)
	text := ""
	for _, line := range args[1:] {
		if periods, err := strconv.Atoi(line); err == nil && line[0] == '+' {
			line = secret.Code(time.Now().Add(time.Duration(periods) * totp.Period))
		}
		text += line + "\n"
	}
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(text), 0o600))
}
