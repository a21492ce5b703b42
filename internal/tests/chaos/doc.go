// Package chaos has only tests. They run real luma processes with quickfixgo traders, and kill, freeze, partition,
// replace, damage and restore them. docs/testing.md says what each shows.
package chaos
