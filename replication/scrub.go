package replication

import (
	"bytes"
	"crypto/md5"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/lni/dragonboat/v4/raftpb"
)

// The layout of dragonboat's snapshot file: a header, blocks that each end in a checksum, and a tail.
const (
	snapshotHeaderSize = 1024
	snapshotBlockSize  = 2<<20 + crc32.Size
	snapshotTailSize   = 16
	snapshotMagic      = "\x3f\x5b\xcb\xf1\xfa\xba\x81\x9f"
)

var errChecksum = errors.New("fails its checksum")

// scrub checks dragonboat's own files before it starts. It meets damage in them with a panic, often in a goroutine of
// its own, and keeps its checks private.
func scrub(dir string) error {
	return filepath.WalkDir(dir, func(path string, e fs.DirEntry, err error) error {
		if err != nil {
			return nil // what dragonboat needs and cannot list, it reports itself
		}
		switch name, ext := e.Name(), filepath.Ext(path); {
		case e.IsDir() && (ext == ".receiving" || ext == ".generating"):
			return filepath.SkipDir // unfinished, and about to be deleted
		case ext == ".gbsnap":
			err = scrubSnapshot(path)
		case name == "dragonboat.ds", name == "NODEHOST.ID", name == "snapshot.metadata", name == "dragonboat.snapshot.message":
			err = scrubFlag(path)
		}
		if err != nil {
			return logFault(fmt.Sprintf("%s: %v", path, err))
		}
		return nil
	})
}

// scrubFlag checks a small file that starts with half of its content's MD5.
func scrubFlag(path string) error {
	data, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	const half = md5.Size / 2
	if sum := md5.Sum(data[min(half, len(data)):]); !bytes.HasPrefix(data, sum[half:]) {
		return errChecksum
	}
	return nil
}

func scrubSnapshot(path string) error {
	f, err := os.Open(path)
	if err != nil {
		return err
	}
	defer f.Close()
	info, err := f.Stat()
	if err != nil {
		return err
	}
	buffer := make([]byte, snapshotBlockSize)
	check := func(size int64, sound func([]byte) bool) {
		if err == nil {
			_, err = io.ReadFull(f, buffer[:size])
		}
		if err == nil && !sound(buffer[:size]) {
			err = errChecksum
		}
	}
	body := info.Size() - snapshotHeaderSize - snapshotTailSize
	check(snapshotHeaderSize, soundHeader)
	for left := body; left > 0; left -= snapshotBlockSize {
		check(min(left, snapshotBlockSize), func(block []byte) bool {
			end := len(block) - crc32.Size
			return end > 0 && bytes.Equal(block[end:], ieee(block[:end]))
		})
	}
	check(snapshotTailSize, func(tail []byte) bool {
		return binary.LittleEndian.Uint64(tail) == uint64(body) && string(tail[8:]) == snapshotMagic
	})
	return err
}

// soundHeader writes a header again from its fields, and compares. One that was received has its checksum behind it,
// and one that was written here has it among the fields.
func soundHeader(block []byte) bool {
	size := binary.LittleEndian.Uint64(block)
	var h raftpb.SnapshotHeader
	if size > snapshotHeaderSize-8 || catchPanic(func() error { return h.Unmarshal(block[8 : 8+size]) }) != nil {
		return false
	}
	local := h.HeaderChecksum != nil
	h.HeaderChecksum = nil
	sum := ieee(raftpb.MustMarshal(&h))
	if local {
		h.HeaderChecksum, sum = sum, nil
	}
	want := make([]byte, snapshotHeaderSize)
	binary.LittleEndian.PutUint64(want, uint64(h.Size()))
	copy(want[8:], append(raftpb.MustMarshal(&h), sum...))
	return bytes.Equal(block, want)
}

func ieee(data []byte) []byte { return binary.BigEndian.AppendUint32(nil, crc32.ChecksumIEEE(data)) }
