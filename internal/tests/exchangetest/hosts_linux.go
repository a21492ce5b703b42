package exchangetest

import (
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/tests/assert"
)

// Hub is the test's own address among [Hosts].
const Hub = "10.77.0.254"

// Hosts makes the hosts fx1.example and so on, each in a network namespace of that name, on one bridge with the test.
// The process must have network and mount namespaces of its own, as under 'make hosts', and they end with it.
func Hosts(t testing.TB, count int) {
	t.Helper()
	interfaces, err := net.Interfaces()
	assert.OK(t, err)
	for _, i := range interfaces {
		if i.Flags&net.FlagUp != 0 {
			t.Fatalf("%s is up, so this network is not the test's own: run 'make hosts'", i.Name)
		}
	}
	names, script := "127.0.0.1 localhost\n", []string{
		"mount -t tmpfs none /run", "ip link set lo up", "ip link add hub type bridge", "ip addr add " + Hub + "/24 dev hub", "ip link set hub up",
	}
	for n := 1; n <= count; n++ {
		host, address := Host(n), fmt.Sprint("10.77.0.", n)
		names += address + " " + host + "\n"
		script = append(script, "ip netns add "+host, fmt.Sprintf("ip link add port%d type veth peer name eth0 netns %s", n, host),
			fmt.Sprintf("ip link set port%d master hub up", n), "ip -n "+host+" link set lo up",
			"ip -n "+host+" addr add "+address+"/24 dev eth0", "ip -n "+host+" link set eth0 up")
	}
	file := filepath.Join(t.TempDir(), "hosts")
	assert.OK(t, os.WriteFile(file, []byte(names), 0o600))
	shell(t, strings.Join(append(script, "mount --bind "+file+" /etc/hosts"), "\n"))
}

// Host returns the name of the nth host, from 1.
func Host(n int) string { return fmt.Sprintf("fx%d.example", n) }

// Plug connects a host to the others, or has all of its packets dropped.
func Plug(t testing.TB, n int, in bool) {
	t.Helper()
	shell(t, fmt.Sprintf("ip link set port%d %s", n, map[bool]string{true: "master hub", false: "nomaster"}[in]))
}

// OnHost returns a program that runs another on the nth host.
func OnHost(t testing.TB, n int, program string) string {
	t.Helper()
	script := filepath.Join(t.TempDir(), "on-host")
	assert.OK(t, os.WriteFile(script, fmt.Appendf(nil, "#!/bin/sh\nexec ip netns exec %s '%s' \"$@\"\n", Host(n), program), 0o700))
	return script
}

func shell(t testing.TB, script string) {
	t.Helper()
	if out, err := exec.Command("sh", "-ec", script).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
}
