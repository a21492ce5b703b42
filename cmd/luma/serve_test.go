package main

import (
	"errors"
	"testing"

	"github.com/luma-fx/luma/internal/tests/assert"
)

func TestANodeStopsWithOneLine(t *testing.T) {
	for _, ending := range []string{"", "\n"} {
		fault := errors.Join(errors.New("47.sst is missing"), errors.New("46.sst is missing"+ending))
		assert.Equal(t, "line", lastLine(fault).Error(), "47.sst is missing; 46.sst is missing")
	}
}
