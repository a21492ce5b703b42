package archive

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"

	"github.com/cockroachdb/pebble"
)

// An export is the format version, then every record in key order, the checkpoint last. A record is the lengths of its
// key and value, both of those, and a CRC-32C of the four. Each number is four bytes, big-endian.

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// An Export is the archive as it was at one moment.
type Export struct{ history, rest *pebble.Snapshot }

// Export captures the archive, which must have just been saved. The writer may carry on while it is written out.
func (a *Archive) Export() *Export {
	return &Export{a.history.db.NewSnapshot(), a.rest.db.NewSnapshot()}
}

// WriteTo streams the export.
func (e *Export) WriteTo(w io.Writer) (written int64, err error) {
	buf := []byte{Format}
	for _, view := range []*pebble.Snapshot{e.history, e.rest} {
		it := view.NewIter(&pebble.IterOptions{LowerBound: key{historyKey}})
		for it.First(); it.Valid() && err == nil; it.Next() {
			if buf = appendRecord(buf, it.Key(), it.Value()); len(buf) >= readStep || it.Key()[0] == checkpointKey {
				var n int
				n, err = w.Write(buf)
				buf, written = buf[:0], written+int64(n)
			}
		}
		err = errors.Join(err, it.Close())
	}
	return written, err
}

func appendRecord(buf []byte, k key, value []byte) []byte {
	start := len(buf)
	buf = binary.BigEndian.AppendUint32(buf, uint32(len(k)))
	buf = binary.BigEndian.AppendUint32(buf, uint32(len(value)))
	buf = append(append(buf, k...), value...)
	return binary.BigEndian.AppendUint32(buf, crc32.Checksum(buf[start:], castagnoli))
}

// Close releases the export.
func (e *Export) Close() error { return errors.Join(e.history.Close(), e.rest.Close()) }

// Import takes in an export from further along the same log, durably.
//
// It writes over what is there. Replicas hold the same record under the same key, so an import that is cut short
// leaves what a crash leaves: the old checkpoint, and some later records.
func (a *Archive) Import(r io.Reader) error {
	in := bufio.NewReaderSize(r, readStep)
	format, err := in.ReadByte()
	if err != nil {
		return unreadable(err)
	}
	if format > Format {
		return fmt.Errorf("the snapshot: %w", newerFormat([]byte{format}))
	}
	var record bytes.Buffer
	for {
		k, value, err := readRecord(in, &record)
		if err != nil {
			return unreadable(err)
		}
		if k[0] == checkpointKey {
			return a.conclude(value, 0)
		}
		a.put(k, value)
		if err := a.Commit(); err != nil {
			return err
		}
	}
}

func unreadable(err error) error {
	if errors.Is(err, io.EOF) {
		return errors.New("the snapshot is cut short")
	}
	return fmt.Errorf("reading a snapshot: %w", err)
}

func readRecord(in io.Reader, buf *bytes.Buffer) (k key, value []byte, err error) {
	buf.Reset()
	if _, err = io.CopyN(buf, in, 8); err != nil {
		return nil, nil, err
	}
	keyEnd := 8 + int64(binary.BigEndian.Uint32(buf.Bytes()))
	end := keyEnd + int64(binary.BigEndian.Uint32(buf.Bytes()[4:]))
	if _, err = io.CopyN(buf, in, end-8+4); err != nil {
		return nil, nil, err
	}
	record := buf.Bytes()
	if keyEnd == 8 || record[8] == historyKey && keyEnd <= int64(8+stretchKey) || crc32.Checksum(record[:end], castagnoli) != binary.BigEndian.Uint32(record[end:]) {
		return nil, nil, errors.New("a record is damaged")
	}
	return record[8:keyEnd], record[keyEnd:end], nil
}
