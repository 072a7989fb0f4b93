package main

import (
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// compareLocking measures locked files beside age, which encrypts to a key here and so spends
// nothing on scrypt.
func compareLocking(l *lab, out io.Writer) {
	l.writeInput()
	l.do("age-keygen", "-o", "key")
	public, err := exec.CommandContext(l.ctx, "age-keygen", "-y", filepath.Join(l.dir, "key")).Output()
	if err != nil {
		l.err = err
		return
	}
	encrypt := l.measure("age -e", "plain.age", nil, "age", "-r", strings.TrimSpace(string(public)), "-o", "plain.age", input)
	decrypt := l.recovery("age -d", 0, []string{"age", "-d", "-i", "key", "-o", output}, []string{"plain.age"})
	l.remove("plain.age")
	lock := l.measure("sss split --lock", "shares", nil, l.sss, "split", "-k", "3", "-n", "5", "--lock", "shares/locked.age", "-o", "shares", input)
	unlock := []string{l.sss, "recover", "--unlock", "shares/locked.age", "-o"}
	toFile := l.recovery("sss recover --unlock", 0, append(unlock, output), []string{"shares"})
	toStream := l.measure("the same, to a stream", output, nil, append(unlock, os.DevNull, "shares")...)
	if l.err != nil {
		return
	}
	l.heading(out, "locked, 3-of-5")
	l.besideAge(out, "split --lock", encrypt, lock, decrypt, toFile, toStream)
}

// besideAge prints the table for one way of locking.
func (l *lab) besideAge(out io.Writer, locking string, encrypt, lock, decrypt, toFile, toStream result) {
	fmt.Fprint(out, "| | median | range | rate | peak memory | times age's |\n|---|--:|--:|--:|--:|--:|\n")
	row := func(name string, r, peer result) {
		fmt.Fprintf(out, "| %s | %s | %.2f |\n", name, l.cells(r), r.median().Seconds()/peer.median().Seconds())
	}
	row("age -e", encrypt, encrypt)
	row(locking, lock, encrypt)
	row("age -d", decrypt, decrypt)
	row("recover --unlock", toFile, decrypt)
	row("the same, to "+os.DevNull, toStream, decrypt)
}
