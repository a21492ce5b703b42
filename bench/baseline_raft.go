package main

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"log"
	"net"
	"os"
	"strconv"
	"time"

	"github.com/lni/dragonboat/v4"
	"github.com/lni/dragonboat/v4/config"
	"github.com/lni/dragonboat/v4/logger"
	"github.com/lni/dragonboat/v4/statemachine"

	"github.com/luma-fx/luma/internal/host/ports"
	"github.com/luma-fx/luma/internal/node"
)

const (
	commandBytes, entriesInFlight = 64, 2
	smallEntry                    = 256 // commands
	// fullEntry makes the entries as large as Luma's, with as many commands in flight as its load has.
	fullEntry = window / entriesInFlight
)

// A counter is the least state machine.
type counter struct{ commands uint64 }

func (c *counter) Update(e statemachine.Entry) (statemachine.Result, error) {
	c.commands += uint64(len(e.Cmd) / commandBytes)
	return statemachine.Result{Value: c.commands}, nil
}

func (c *counter) Lookup(any) (any, error) { return c.commands, nil }

func (c *counter) SaveSnapshot(w io.Writer, _ statemachine.ISnapshotFileCollection, _ <-chan struct{}) error {
	return binary.Write(w, binary.BigEndian, c.commands)
}

func (c *counter) RecoverFromSnapshot(r io.Reader, _ []statemachine.SnapshotFile, _ <-chan struct{}) error {
	return binary.Read(r, binary.BigEndian, &c.commands)
}

func (c *counter) Close() error { return nil }

// serveRaft is one node of bare dragonboat, with Luma's own timing and workers. It takes its folder, its number,
// and every node's address.
func serveRaft(args []string) error {
	node.SpareProcessors()
	log.SetOutput(io.Discard)
	for _, name := range []string{"raft", "rsm", "transport", "grpc", "dragonboat", "logdb", "config", "raftpb", "pebblekv", "registry", "settings"} {
		logger.GetLogger(name).SetLevel(logger.CRITICAL)
	}
	id, _ := strconv.ParseUint(args[1], 10, 64) // The benchmark wrote it.
	peers := map[uint64]string{}
	for i, address := range args[2:] {
		peers[uint64(i+1)] = address
	}
	store := config.GetTinyMemLogDBConfig()
	store.Shards = 1
	host, err := dragonboat.NewNodeHost(config.NodeHostConfig{
		NodeHostDir: args[0], RaftAddress: peers[id], RTTMillisecond: 5,
		Expert: config.ExpertConfig{
			LogDB: store, Engine: config.EngineConfig{ExecShards: 1, CommitShards: 1, ApplyShards: 1, SnapshotShards: 1, CloseShards: 1},
		},
	})
	if err != nil {
		return err
	}
	err = host.StartReplica(peers, false, func(_, _ uint64) statemachine.IStateMachine { return new(counter) },
		config.Config{ShardID: 1, ReplicaID: id, ElectionRTT: 20, HeartbeatRTT: 2, PreVote: true, CheckQuorum: true})
	if err != nil {
		return err
	}
	return answer(func(question string, n int) (float64, error) {
		switch question {
		case "throughput":
			return raftThroughput(host, n, smallEntry)
		case "batched":
			return raftThroughput(host, n, fullEntry)
		case "latency":
			return medianOf(n, func() error { return commit(host, make([]byte, commandBytes)) })
		case "listen":
			return commitFromSocket(host)
		}
		leader, _, _, err := host.GetLeaderID(1)
		return float64(leader), err
	})
}

// commit proposes an entry until it is committed. A change of leader in mid-run may drop one.
func commit(host *dragonboat.NodeHost, entry []byte) (err error) {
	for range 100 {
		ctx, cancel := context.WithTimeout(context.Background(), time.Second)
		_, err = host.SyncPropose(ctx, host.GetNoOPSession(1), entry)
		cancel()
		if err == nil {
			break
		}
		time.Sleep(10 * time.Millisecond)
	}
	return err
}

func raftThroughput(host *dragonboat.NodeHost, commands, entryCommands int) (float64, error) {
	each, start, done := commands/entryCommands/entriesInFlight, time.Now(), make(chan error)
	for range entriesInFlight {
		go func() {
			var err error
			for entry, n := make([]byte, entryCommands*commandBytes), 0; n < each && err == nil; n++ {
				err = commit(host, entry)
			}
			done <- err
		}()
	}
	var err error
	for range entriesInFlight {
		err = errors.Join(err, <-done)
	}
	return float64(each*entryCommands*entriesInFlight) / time.Since(start).Seconds(), err
}

// commitFromSocket returns a port, where one client has each command committed and then gets it back.
// No gateway on dragonboat could do less.
func commitFromSocket(host *dragonboat.NodeHost) (float64, error) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return 0, err
	}
	go func() {
		defer listener.Close()
		conn, err := listener.Accept()
		for command := make([]byte, commandBytes); err == nil; {
			if _, err = io.ReadFull(conn, command); err == nil && commit(host, command) == nil {
				_, err = conn.Write(command)
			}
		}
	}()
	return float64(listener.Addr().(*net.TCPAddr).Port), nil
}

// socketLatency returns the median nanoseconds of a commit for another process.
func (b *bench) socketLatency(g raftGroup, commits int) (float64, error) {
	port, err := b.askLeader(g, "listen", 0)
	if err != nil {
		return 0, err
	}
	conn, err := net.Dial("tcp", fmt.Sprint("127.0.0.1:", port))
	if err != nil {
		return 0, err
	}
	defer conn.Close()
	if err := conn.SetDeadline(time.Now().Add(patience)); err != nil {
		return 0, err
	}
	command := make([]byte, commandBytes)
	return medianOf(commits, func() (err error) {
		if _, err = conn.Write(command); err == nil {
			_, err = io.ReadFull(conn, command)
		}
		return err
	})
}

// medianOf returns the median nanoseconds that something takes.
func medianOf(times int, do func() error) (float64, error) {
	var took samples
	for range times {
		start := time.Now()
		if err := do(); err != nil {
			return 0, err
		}
		took.add(float64(time.Since(start)))
	}
	return took.median(), nil
}

// A raftGroup is the processes of bare dragonboat.
type raftGroup []*child

func (b *bench) startRaft(nodes int) (g raftGroup, err error) {
	port, err := ports.Base()
	var addresses []string
	for i := range nodes {
		addresses = append(addresses, fmt.Sprint("127.0.0.1:", port+1+i))
	}
	for i := 0; i < nodes && err == nil; i++ {
		var dir string
		var c *child
		if dir, err = os.MkdirTemp(b.dir, "raft"); err == nil {
			c, err = b.startBaseline("raft", append([]string{dir, strconv.Itoa(i + 1)}, addresses...)...)
		}
		if err == nil {
			g = append(g, c)
			_, err = c.ask("leader", 0) // Once it answers, it has its port.
		}
	}
	return g, err
}

func (g raftGroup) stop() {
	for _, c := range g {
		kill(c.Cmd)
	}
}

// askLeader has the leader run a measurement, so that no proposal is forwarded.
func (b *bench) askLeader(g raftGroup, question string, n int) (figure float64, err error) {
	var leader float64
	waited := b.await("dragonboat's leader", func() bool {
		leader, err = g[0].ask("leader", 0)
		return leader > 0 || err != nil
	})
	if err = errors.Join(err, waited); err != nil {
		return 0, err
	}
	return g[int(leader)-1].ask(question, n)
}
