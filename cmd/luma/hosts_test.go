//go:build hosts

package main

import (
	"testing"

	"github.com/luma-fx/luma/internal/tests/exchangetest"
)

func TestTheManualOnSeparateHosts(t *testing.T) {
	exchangetest.Hosts(t, 7)
	runManual(t, true)
}
