// Package simulation holds the seeded simulation of a three-node exchange, and nothing but that test.
//
// The gateway's protocol, the venue, its archive, and the stream's sender and sequencer are the real ones. The log,
// the network, the disks, the clocks, the traders, a dealer and the operator are simulated, on one goroutine and from one seed.
package simulation
