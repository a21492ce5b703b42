package form

import "testing"

func TestQuotingDoesNotDependOnUnicodesEdition(t *testing.T) {
	for value, want := range map[string]string{
		"Բանկ": "Բանկ", "a b": `"a b"`, "\"\\\n\xff": `"\"\\\n\xff"`, "a\u00a0b": `"a\u00a0b"`,
		"\U0001FAFF": "\U0001FAFF", // a place that a later edition may fill
	} {
		if got := Quote(value); got != want {
			t.Errorf("%q is written %s, want %s", value, got, want)
		}
	}
}
