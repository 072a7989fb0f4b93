package handout

import (
	"fmt"
	"path/filepath"

	"github.com/sss/sss/internal/input/checksums"
	"github.com/sss/sss/internal/input/unwrap"
)

// addChecksums finishes a kit, with the checksums of all files that the bundle has for its folder.
func (b *Bundle) addChecksums(folder string) error {
	var entries []checksums.Entry
	for _, f := range b.Files {
		if filepath.Dir(f.Path) != filepath.Clean(folder) {
			continue
		}
		sum, err := b.sumOf(f)
		if err != nil {
			return fmt.Errorf("nothing was written, since %s could not be read: %w", filepath.Base(f.Path), err)
		}
		entries = append(entries, checksums.Entry{Name: filepath.Base(f.Path), Sum: sum})
	}
	b.addPublic(filepath.Join(folder, unwrap.ChecksumsName), checksums.Format(entries))
	return nil
}

// sumOf reads a file that is copied into every kit only once.
func (b *Bundle) sumOf(f File) (checksums.Sum, error) {
	if f.CopyOf != nil && f.CopyOf == b.summed {
		return b.sum, nil
	}
	sum, err := checksums.Of(f.reader())
	if err == nil && f.CopyOf != nil {
		b.summed = f.CopyOf
		b.sum = sum
	}
	return sum, err
}
