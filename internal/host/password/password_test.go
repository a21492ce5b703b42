package password

import (
	"strings"
	"testing"
)

func TestOnlyThePasswordMatches(t *testing.T) {
	secret := New()
	hash := Hash(secret)
	if strings.Contains(hash, secret) || hash == Hash(secret) {
		t.Errorf("%s shows the password, or is not salted", hash)
	}
	if !Matches(hash, secret) {
		t.Error("the password does not match its hash")
	}
	if Matches(hash, secret+"x") || Matches(hash, "") {
		t.Error("another password matches")
	}
	for _, broken := range []string{"", secret, prefix + "m=8,t=0,p=1$AA$AA", prefix + "m=8,t=1,p=1$AA$", hash + "!"} {
		if Matches(broken, secret) {
			t.Errorf("the hash %q matches", broken)
		}
	}
}
