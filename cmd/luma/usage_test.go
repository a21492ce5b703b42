package main

import (
	"strings"
	"testing"
)

func TestMistakesEndWithTheUsageStatus(t *testing.T) {
	for line, want := range map[string]string{
		"rnu":                              "Did you mean this?\n\trun",
		"--no-such-flag":                   "unknown flag: --no-such-flag\nSee 'luma --help'.",
		"run":                              "Usage: luma run SCRIPT [flags]\nSee 'luma run --help'.",
		"run a.day b.day":                  "Usage: luma run SCRIPT",
		"run --market":                     "flag needs an argument: --market",
		"deposit ALPHA AMD":                "amount",
		"deposit ALPHA AMD 1 2":            "Usage: luma deposit MEMBER",
		"deposit ALPHA AMD 1 --key=":       "--key has 1 to 100",
		"deposit ALPHA AMD 1 --key=բանալի": "--key has 1 to 100",
		"balances ALPHA --member BETA":     "give MEMBER once",
		"day opne":                         `unknown command "opne"`,
		"logins remvoe x":                  `unknown command "remvoe"`,
		"help nope":                        `unknown command "nope"`,
		"help run nope":                    `unknown command "run nope"`,
		"completion nope":                  `unknown command "nope"`,
	} {
		var stdout, stderr strings.Builder
		status := run(t.Context(), strings.Fields(line), nil, &stdout, &stderr)
		if status != exitUsage || stdout.Len() > 0 || !strings.Contains(stderr.String(), want) {
			t.Errorf("luma %s: status %d, output %q, error %q; want status 2 and %q", line, status, &stdout, &stderr, want)
		}
	}
}

func TestHelpAndCompletionSucceed(t *testing.T) {
	for line, want := range map[string]string{
		"help":            exitHelp,
		"--help":          exitHelp,
		"help run":        "luma run SCRIPT",
		"completion":      "powershell",
		"completion bash": "__start_luma",
		"completion zsh":  "#compdef luma",
		"completion fish": "complete -c luma",
		"__complete ru":   "run\t",
	} {
		var stdout, stderr strings.Builder
		status := run(t.Context(), strings.Fields(line), nil, &stdout, &stderr)
		if status != exitOK || !strings.Contains(stdout.String(), want) {
			t.Errorf("luma %s: status %d, error %q; want status 0 and %q in\n%s", line, status, &stderr, want, &stdout)
		}
	}
}
