// Command pack makes an archive of a folder, and prints its line for SHA256SUMS.
//
//	pack ARCHIVE FOLDER SECONDS
//
// ARCHIVE ends in .zip or .tar.gz. Its bytes depend only on the files' names, their
// contents, whether they are executable, and the time in SECONDS since 1970. That
// cannot be had from whichever tar, gzip and zip a machine has.
package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"log"
	"os"
	"path"
	"path/filepath"
	"strconv"
	"strings"
	"time"
)

func main() {
	log.SetFlags(0)
	if len(os.Args) != 4 {
		log.Fatal("usage: pack ARCHIVE FOLDER SECONDS")
	}
	name, folder := os.Args[1], os.Args[2]
	seconds, err := strconv.ParseInt(os.Args[3], 10, 64)
	if err != nil {
		log.Fatal("pack: ", err)
	}
	archive, err := pack(name, os.DirFS(folder), filepath.Base(folder), time.Unix(seconds, 0).UTC())
	if err == nil {
		err = os.WriteFile(name, archive, 0o644)
	}
	if err != nil {
		log.Fatal("pack: ", err)
	}
	fmt.Printf("%x  %s\n", sha256.Sum256(archive), filepath.Base(name))
}

// pack returns an archive, of the kind that name has, with the files under top.
func pack(name string, files fs.FS, top string, when time.Time) ([]byte, error) {
	entries, err := list(files, top)
	if err != nil {
		return nil, err
	}
	var archive bytes.Buffer
	switch {
	case strings.HasSuffix(name, ".zip"):
		err = writeZip(&archive, entries, when)
	case strings.HasSuffix(name, ".tar.gz"):
		err = writeTarGz(&archive, entries, when)
	default:
		err = fmt.Errorf("%s ends in neither .zip nor .tar.gz", name)
	}
	return archive.Bytes(), err
}

type entry struct {
	name string // of a folder, with a final slash
	mode fs.FileMode
	data []byte
}

// list returns the files in lexical order.
func list(files fs.FS, top string) (entries []entry, err error) {
	err = fs.WalkDir(files, ".", func(name string, _ fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		info, err := fs.Stat(files, name)
		if err != nil {
			return err
		}
		e := entry{name: path.Join(top, name), mode: 0o644}
		if info.Mode()&0o100 != 0 {
			e.mode = 0o755
		}
		if info.IsDir() {
			e.name, e.mode = e.name+"/", fs.ModeDir|0o755
		} else {
			e.data, err = fs.ReadFile(files, name)
		}
		entries = append(entries, e)
		return err
	})
	return entries, err
}

func writeZip(w io.Writer, entries []entry, when time.Time) error {
	archive := zip.NewWriter(w)
	for _, e := range entries {
		header := &zip.FileHeader{Name: e.name, Method: zip.Deflate, Modified: when}
		header.SetMode(e.mode)
		f, err := archive.CreateHeader(header)
		if err != nil {
			return err
		}
		if _, err := f.Write(e.data); err != nil {
			return err
		}
	}
	return archive.Close()
}

func writeTarGz(w io.Writer, entries []entry, when time.Time) error {
	compressed := gzip.NewWriter(w)
	archive := tar.NewWriter(compressed)
	for _, e := range entries {
		header := &tar.Header{Name: e.name, Mode: int64(e.mode.Perm()), Size: int64(len(e.data)), ModTime: when}
		if err := archive.WriteHeader(header); err != nil {
			return err
		}
		if _, err := archive.Write(e.data); err != nil {
			return err
		}
	}
	return errors.Join(archive.Close(), compressed.Close())
}
