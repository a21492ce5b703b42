// Package e2e holds the tests that trade with the real program from other people's FIX engines.
package e2e
