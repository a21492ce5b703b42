// Package manual has only tests, of the manual's links and words. Those that run its commands are in cmd/luma.
package manual
