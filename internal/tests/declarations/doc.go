// Package declarations has only tests. They walk the catalog, so each command and event is held to all that the rest of
// the exchange expects of it.
package declarations
