package archive

import (
	"io"
	"path/filepath"

	"github.com/cockroachdb/pebble/vfs"
)

// Lock keeps the archive in a folder from being opened, and fails if it is open.
func Lock(dir string) (io.Closer, error) { return vfs.Default.Lock(filepath.Join(dir, "LOCK")) }

// Room measures the disk that a folder is on, or would be made on.
func Room(dir string) (free, size uint64) {
	for ; ; dir = filepath.Dir(dir) {
		if usage, err := vfs.Default.GetDiskUsage(dir); err == nil || dir == filepath.Dir(dir) {
			return usage.AvailBytes, usage.TotalBytes
		}
	}
}
