// Package chaos has only tests. They run real luma processes with quickfixgo traders, and kill, freeze, partition,
// replace, damage and restore them. docs/internals/testing.md says how to run them.
package chaos
