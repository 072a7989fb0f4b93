package main

import (
	"archive/zip"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
)

// compareEditions measures editions beside age, with the same post-quantum key. Both open the same file.
func compareEditions(l *lab, out io.Writer) {
	l.writeInput()
	l.do(l.sss, "split", "-k", "3", "-n", "5", "-o", "shares", "--new-key", "lock-key")
	l.do(l.sss, "recover", "-o", "identity", "shares")

	lock := l.measure("sss lock", "edition.age", nil, l.sss, "lock", "--with", "lock-key", "-o", "edition.age", input)
	l.do(l.sss, "recover", "--unlock", "edition.age", "-o", "edition.zip", "shares")
	l.remove("edition.age")
	if l.err == nil {
		l.err = l.checkZip("edition.zip")
	}
	l.remove("edition.zip", output)

	encrypt := l.measure("age -e", "plain.age", nil, "age", "-R", "lock-key", "-o", "plain.age", input)
	decrypt := l.recovery("age -d", 0, []string{"age", "-d", "-i", "identity", "-o", output}, []string{"plain.age"})
	unlock := []string{l.sss, "recover", "--unlock", "plain.age", "-o"}
	toFile := l.recovery("sss recover --unlock", 0, append(unlock, output), []string{"shares"})
	toStream := l.measure("the same, to a stream", output, nil, append(unlock, os.DevNull, "shares")...)
	if l.err != nil {
		return
	}
	l.heading(out, "an edition, 3-of-5")
	l.besideAge(out, "sss lock", encrypt, lock, decrypt, toFile, toStream)
}

// checkZip compares the input with the file of that name in a zip.
func (l *lab) checkZip(name string) error {
	archive, err := zip.OpenReader(filepath.Join(l.dir, name))
	if err != nil {
		return err
	}
	defer archive.Close()
	packed, err := archive.Open(input)
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	unpacked, err := os.Create(filepath.Join(l.dir, output))
	if err != nil {
		return err
	}
	_, err = io.Copy(unpacked, packed)
	if err := errors.Join(err, unpacked.Close()); err != nil {
		return err
	}
	return l.checkOutput()
}
