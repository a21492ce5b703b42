package report

import (
	"archive/zip"
	"bufio"
	"cmp"
	"compress/flate"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"hash"
	"hash/crc32"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
)

// A folder is an [Output] on disk. It hashes each file as it is written.
type folder struct {
	path  string
	files map[string]File
	parts []*part
}

type hashedFile struct {
	File
	in   *folder
	disk *os.File
	hash hash.Hash
}

func (f *folder) File(name string) (io.WriteCloser, error) {
	// Where letter case does not tell names apart, two members' files could be one.
	disk, err := os.OpenFile(filepath.Join(f.path, name), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o644)
	if err != nil {
		return nil, err
	}
	if f.files == nil {
		f.files = map[string]File{}
	}
	return &hashedFile{File{Name: name}, f, disk, sha256.New()}, nil
}

func (h *hashedFile) Write(p []byte) (int, error) {
	h.hash.Write(p)
	h.Size += int64(len(p))
	return h.disk.Write(p)
}

func (h *hashedFile) Close() error {
	h.SHA256 = hex.EncodeToString(h.hash.Sum(nil))
	h.in.files[h.Name] = h.File
	return h.disk.Close()
}

func (f *folder) list() []File {
	return slices.SortedFunc(maps.Values(f.files), func(a, b File) int { return cmp.Compare(a.Name, b.Name) })
}

// A part of the workbook is compressed into a file of its own: sheets grow side by side, and a zip takes one at a time.
type part struct {
	header   *zip.FileHeader
	disk     *os.File
	buffer   *bufio.Writer
	deflater *flate.Writer
}

func (f *folder) Part(name string) (io.WriteCloser, error) {
	disk, err := os.CreateTemp(f.path, "part")
	if err != nil {
		return nil, err
	}
	p := &part{header: partHeader(name), disk: disk, buffer: bufio.NewWriterSize(disk, 1<<16)}
	p.deflater, _ = flate.NewWriter(p.buffer, flate.BestSpeed) // It fails only for an unknown level.
	f.parts = append(f.parts, p)
	return p, nil
}

func (p *part) Write(data []byte) (int, error) {
	p.header.CRC32 = crc32.Update(p.header.CRC32, crc32.IEEETable, data)
	p.header.UncompressedSize64 += uint64(len(data))
	return p.deflater.Write(data)
}

func (p *part) Close() error {
	err := errors.Join(p.deflater.Close(), p.buffer.Flush())
	size, errSize := p.disk.Seek(0, io.SeekCurrent)
	p.header.CompressedSize64, p.deflater, p.buffer = uint64(size), nil, nil
	return errors.Join(err, errSize, p.disk.Close())
}

func (p *part) copyTo(archive *zip.Writer) error {
	to, err := archive.CreateRaw(p.header)
	if err != nil {
		return err
	}
	from, err := os.Open(p.disk.Name())
	if err != nil {
		return err
	}
	_, err = io.Copy(to, from)
	return errors.Join(err, from.Close(), os.Remove(from.Name()))
}

func (f *folder) zipWorkbook(name string) error {
	w, err := f.File(name)
	if err != nil {
		return err
	}
	defer w.Close()
	archive := zip.NewWriter(w)
	slices.SortFunc(f.parts, func(a, b *part) int { return cmp.Compare(a.header.Name, b.header.Name) })
	for _, p := range f.parts {
		if err := p.copyTo(archive); err != nil {
			return err
		}
	}
	return errors.Join(archive.Close(), w.Close())
}
