package deploy

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"github.com/luma-fx/luma/internal/files/settings"
	"github.com/luma-fx/luma/replication"
)

// A Node is a node's folder, and the settings in its node.toml.
type Node struct {
	Dir string `toml:"-"`

	Format  int                `toml:"format"`
	ID      replication.NodeID `toml:"id" comment:"An id belongs to one disk, and is never used again."`
	Group   string             `toml:"group" comment:"Nodes of different deployments refuse each other."`
	Join    bool               `toml:"join,omitempty" comment:"This node was added to a running exchange."`
	Standby bool               `toml:"standby,omitempty" comment:"It keeps a copy at a second site, and does not vote."`
	Cold    string             `toml:"cold,omitempty" comment:"The folder of old days, if not cold/ in this one."`
	// WebAddress is needed only where the host and the HTTP port that the other settings give will not do.
	WebAddress string `toml:"web_address,omitempty" comment:"Where browsers reach this node, such as https://fx1.example.org."`

	FIX  Listener `toml:"fix"`
	HTTP Listener `toml:"http"`
	Raft Raft     `toml:"raft"`
}

// A Listener is where a node serves traders or operators.
type Listener struct {
	Listen string `toml:"listen"`
	TLS    bool   `toml:"tls"`
	// ClientCA is a file in the node's folder. If it is set, each client must show a certificate that it has signed.
	ClientCA string `toml:"client_ca,omitempty"`
	// AllowPlaintext lets a listener without TLS go beyond loopback.
	AllowPlaintext bool `toml:"allow_plaintext,omitempty"`
}

// Raft is how a node meets the others. That is always over mutual TLS.
type Raft struct {
	Listen            string            `toml:"listen"`
	CheckpointEntries uint64            `toml:"checkpoint_entries,omitempty"`
	MinFreeMiB        uint64            `toml:"min_free_mib,omitempty"`
	ElectionMS        uint32            `toml:"election_ms,omitempty"`
	HeartbeatMS       uint32            `toml:"heartbeat_ms,omitempty"`
	Routes            map[string]string `toml:"routes,omitempty" comment:"What to dial in place of a member's address."`
	Members           []Peer            `toml:"member" comment:"The founders, for good; on a node that joined later, itself."`
}

// A Peer is a node as the others reach it.
type Peer struct {
	ID      replication.NodeID `toml:"id"`
	Address string             `toml:"address"`
}

// The files in a node's folder.
const (
	nodeFile    = "node.toml"
	genesisFile = "genesis"
	auditKey    = "audit.key"
)

// LoadNode reads a node's settings.
func LoadNode(dir string) (*Node, error) {
	n := &Node{Dir: dir}
	err := settings.Load(n.Path(nodeFile), n)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s is not a node's folder, since it has no %s: 'luma init' writes one for each node", dir, nodeFile)
	}
	if err == nil && n.ID == 0 {
		return nil, fmt.Errorf("%s has no id, so it is empty or cut short: put back a good copy", n.Path(nodeFile))
	}
	if err == nil && n.WebAddress != "" && originOf(n.WebAddress) == "" {
		return nil, fmt.Errorf("%s: web_address is a scheme, a host and perhaps a port, such as https://fx1.example.org:9802, not %.80q",
			n.Path(nodeFile), n.WebAddress)
	}
	return n, err
}

// Save writes the node's settings.
func (n *Node) Save() error { return settings.Save(n.Path(nodeFile), n, settings.Public) }

// Path returns the path of something in the node's folder.
func (n *Node) Path(name ...string) string { return filepath.Join(append([]string{n.Dir}, name...)...) }

// ArchiveDir returns the folder of the node's state and history.
func (n *Node) ArchiveDir() string { return n.Path("data", "archive") }

// ColdDir returns the folder of the days that have left the archive.
func (n *Node) ColdDir() string {
	if filepath.IsAbs(n.Cold) {
		return n.Cold
	}
	return n.Path(cmp.Or(n.Cold, "cold"))
}

// ReportDir returns the folder of the reports that were last asked for.
func (n *Node) ReportDir() string { return n.Path("data", "reports") }

// AuditKeyFile returns the file of the key that signs reports.
func (n *Node) AuditKeyFile() string { return n.Path(auditKey) }

// Genesis returns the command that founds the exchange, or nil if this node is not to found it.
func (n *Node) Genesis() ([]byte, error) {
	command, err := os.ReadFile(n.Path(genesisFile))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	return command, err
}

// Replication returns the node's settings for its replica.
func (n *Node) Replication() replication.Config {
	c := replication.Config{
		ID: n.ID, Group: n.Group, Join: n.Join, Members: map[replication.NodeID]string{},
		Dir: n.Path("data", "raft"), StampFile: n.Path("started"),
		Listen: n.Raft.Listen, Routes: n.Raft.Routes,
		CheckpointEntries: n.Raft.CheckpointEntries, MinFreeBytes: n.Raft.MinFreeMiB << 20,
		Election:  time.Duration(n.Raft.ElectionMS) * time.Millisecond,
		Heartbeat: time.Duration(n.Raft.HeartbeatMS) * time.Millisecond,
		TLS:       &replication.TLS{CAFile: n.Path("ca.pem"), CertFile: n.Path("node.pem"), KeyFile: n.Path("node.key")},
	}
	for _, peer := range n.Raft.Members {
		c.Members[peer.ID] = peer.Address
	}
	return c
}
