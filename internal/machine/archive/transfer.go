package archive

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
)

// An export is the format version, then the records of the history and then the others, the checkpoint last. A record is the lengths of its
// key and value, both of those, and a CRC-32C of the four. Each number is four bytes, big-endian.

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

func appendRecord(buf []byte, k key, value []byte) []byte {
	start := len(buf)
	buf = binary.BigEndian.AppendUint32(buf, uint32(len(k)))
	buf = binary.BigEndian.AppendUint32(buf, uint32(len(value)))
	buf = append(append(buf, k...), value...)
	return binary.BigEndian.AppendUint32(buf, crc32.Checksum(buf[start:], castagnoli))
}

// Import takes in an export from further along the same log, durably.
//
// It writes over what is there. Replicas hold the same record under the same key, so an import that is cut short
// leaves what a crash leaves: the old checkpoint, and some later records.
func (a *Archive) Import(r io.Reader) error {
	head, err := readExport(r, func(k key, value []byte) error {
		if bytes.Equal(k, reachKey) && len(value) == 8 {
			a.reachTo(binary.BigEndian.Uint64(value))
		} else {
			a.put(k, value)
		}
		return a.Commit()
	})
	if err != nil {
		return err
	}
	return a.conclude(head, 0)
}

// readExport gives take each record but the last, and returns that one's value.
func readExport(r io.Reader, take func(key, []byte) error) ([]byte, error) {
	in := bufio.NewReaderSize(r, readStep)
	format, err := in.ReadByte()
	if err != nil {
		return nil, unreadable(err)
	}
	if format > Format {
		return nil, fmt.Errorf("the snapshot: %w", newerFormat([]byte{format}))
	}
	var record bytes.Buffer
	for {
		k, value, err := readRecord(in, &record)
		if err != nil {
			return nil, unreadable(err)
		}
		if k[0] == checkpointKey {
			return value, nil
		}
		if err := take(k, value); err != nil {
			return nil, err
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
