package password

import (
	"runtime"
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

func TestOnlyAGeneratedPasswordHasAQuickHash(t *testing.T) {
	secret := New()
	if hash := Hash(secret); len(secret) != 26 || !Generated(secret) || !MatchesAtOnce(hash, secret) || MatchesAtOnce(hash, New()) {
		t.Errorf("the generated %s has the hash %s", secret, hash)
	}
	for _, chosen := range []string{"correct horse battery staple", "CORRECTHORSEBATTERYSTAPLES", strings.Repeat("A", 26), secret + "A"} {
		hash := Hash(chosen)
		if !strings.HasPrefix(hash, prefix+"m=19456,t=2,") || MatchesAtOnce(hash, chosen) || !Matches(hash, chosen) {
			t.Errorf("the chosen %q has the hash %s", chosen, hash)
		}
	}
}

// The slow hash shows in its memory, which unlike its time can be counted.
func TestEveryRefusalPaysForASlowHash(t *testing.T) {
	secret := New()
	allocated := func(hash, password string) uint64 {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		Matches(hash, password)
		runtime.ReadMemStats(&after)
		return (after.TotalAlloc - before.TotalAlloc) / (memoryKiB << 10)
	}
	for name, hash := range map[string]string{"quick": Hash(secret), "slow": Hash("a chosen password"), "missing": ""} {
		if hashes := allocated(hash, New()); hashes != 1 {
			t.Errorf("a refusal under a %s hash cost %d slow ones", name, hashes)
		}
	}
	if hashes := allocated(Hash(secret), secret); hashes != 0 {
		t.Errorf("a generated password cost %d slow hashes", hashes)
	}
}
