package safefile

import (
	"slices"
	"sync"
)

var exposed struct {
	sync.Mutex
	paths []string
}

// Exposed returns the files that this process has committed and that other users may be able to
// read, because their file system ignores mode 0600, as FAT and exFAT do. That is no error, since
// shares travel on such drives, but a program should tell its user.
func Exposed() []string {
	exposed.Lock()
	defer exposed.Unlock()
	return slices.Clone(exposed.paths)
}

func noteExposed(files []*File) {
	exposed.Lock()
	defer exposed.Unlock()
	for _, f := range files {
		if f.exposed && !f.Public {
			exposed.paths = append(exposed.paths, f.path)
		}
	}
}
