// Package examples holds a market to try the exchange on, and day scripts for it.
package examples

import _ "embed" // for Market

// Market is market.toml, which `luma init` and `luma demo` use unless they are given another.
//
//go:embed market.toml
var Market []byte
