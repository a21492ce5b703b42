// Package publicapi has only tests. They look at the public packages as a Go program outside the module does.
package publicapi
