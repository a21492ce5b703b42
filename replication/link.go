package replication

import (
	"bufio"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
	"net"
	"slices"
	"time"

	"github.com/lni/dragonboat/v4/raftpb"
)

// A frame is a header and a payload. The header holds the kind, the payload's length and checksum, and its own
// checksum.
type frameKind byte

const (
	cardFrame frameKind = iota + 1
	messagesFrame
	chunkFrame
	questionFrame
	answerFrame
	lastFrame
)

const (
	headerSize   = 13
	maxCardSize  = 1 << 20
	maxFrameSize = 256 << 20 // dragonboat sends up to 64 MiB of entries in a message, and as much again around it
	keptBuffer   = 4 << 20
	writeTimeout = 5 * time.Second
)

var (
	castagnoli  = crc32.MakeTable(crc32.Castagnoli)
	errBadFrame = errors.New("the peer sent a damaged frame, or speaks another protocol")
)

// A link carries frames over a connection, with one write each.
type link struct {
	conn    net.Conn
	raw     net.Conn    // under any TLS, so that closing it never waits for the peer
	release func() bool // undoes the closing of raw when the transport stops
	ear     ear         // under reader
	reader  *bufio.Reader
	in, out []byte
}

// send writes a frame of at most size bytes, which fill puts in place and counts.
func (l *link) send(kind frameKind, size int, fill func([]byte) (int, error)) error {
	frame := slices.Grow(l.out[:0], headerSize+size)[:headerSize+size]
	if cap(frame) <= keptBuffer {
		l.out = frame
	}
	n, err := fill(frame[headerSize:])
	if err != nil {
		return err
	}
	frame = frame[:headerSize+n]
	frame[0] = byte(kind)
	binary.BigEndian.PutUint32(frame[1:], uint32(n))
	binary.BigEndian.PutUint32(frame[5:], crc32.Checksum(frame[headerSize:], castagnoli))
	binary.BigEndian.PutUint32(frame[9:], crc32.Checksum(frame[:9], castagnoli))
	if err := l.conn.SetWriteDeadline(time.Now().Add(writeTimeout)); err != nil {
		return err
	}
	_, err = l.conn.Write(frame)
	return err
}

// receive returns the next frame, valid until the next call.
func (l *link) receive(limit uint32) (frameKind, []byte, error) {
	header, err := l.reader.Peek(headerSize)
	if err != nil {
		return 0, nil, err
	}
	kind, n, sum := frameKind(header[0]), binary.BigEndian.Uint32(header[1:]), binary.BigEndian.Uint32(header[5:])
	if n > limit || binary.BigEndian.Uint32(header[9:]) != crc32.Checksum(header[:9], castagnoli) {
		return 0, nil, errBadFrame
	}
	frame := slices.Grow(l.in[:0], headerSize+int(n))[:headerSize+n]
	if cap(frame) <= keptBuffer {
		l.in = frame
	}
	if _, err := io.ReadFull(l.reader, frame); err != nil {
		return 0, nil, err
	}
	if crc32.Checksum(frame[headerSize:], castagnoli) != sum {
		return 0, nil, errBadFrame
	}
	return kind, frame[headerSize:], nil
}

func (l *link) sendBytes(kind frameKind, payload []byte) error {
	return l.send(kind, len(payload), func(b []byte) (int, error) { return copy(b, payload), nil })
}

func (l *link) receiveCard() (card, error) {
	kind, payload, err := l.receive(maxCardSize)
	if err != nil {
		return card{}, err
	}
	if kind != cardFrame {
		return card{}, errBadFrame
	}
	return readCard(payload)
}

// SendChunk sends part of a snapshot.
func (l *link) SendChunk(chunk raftpb.Chunk) error {
	return l.send(chunkFrame, chunk.Size(), chunk.MarshalTo)
}

// abort hangs up, and discards what has not been sent.
func (l *link) abort() {
	if conn, ok := l.raw.(*net.TCPConn); ok {
		_ = conn.SetLinger(0)
	}
	l.Close()
}

// Close hangs up.
func (l *link) Close() {
	l.release()
	_ = l.raw.Close()
}
