package shamir_test

import (
	"context"
	"crypto/rand"
	"fmt"
	"io"
	"log"
	"os"
	"path/filepath"
	"strings"

	"github.com/sss/sss/shamir"
)

func Example() {
	shares, err := shamir.Split([]byte("correct horse"), 3, 5)
	if err != nil {
		log.Fatal(err)
	}
	secret, _, err := shamir.Recover(context.Background(), shares[0], shares[2], shares[4])
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s\n", secret)
	// Output: correct horse
}

func ExampleRecover() {
	shares, _ := shamir.Split([]byte("correct horse"), 3, 5)

	// Each holder sends only a trace, and holder 2 sends noise.
	noise := strings.NewReader(rand.Text() + rand.Text())
	lie, _ := shamir.NewShare(shares[1].Set(), 2, noise)
	secret, report, err := shamir.Recover(context.Background(),
		shares[0].Trace(), lie, shares[2].Trace(), shares[3].Trace(), shares[4].Trace())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s, from %s\n", secret, report.Route)
	for _, f := range report.With(shamir.Wrong) {
		fmt.Println(f.Source, "lied, under the number", f.Holder)
	}
	// Output:
	// correct horse, from traces
	// shares[1] lied, under the number 2
}

func ExampleCollector() {
	shares, _ := shamir.Split([]byte("correct horse"), 3, 5)

	c := shamir.Collector{Expect: shares[0].Set().Fingerprint}
	defer c.Clear()
	for _, s := range []shamir.Share{shares[0], shares[1].Trace(), shares[4].Trace(), shares[2].Trace()} {
		text, _ := s.MarshalText()
		found, err := shamir.Parse("mail", fmt.Appendf(nil, "Here is mine: %s. Good luck!", text))
		if err != nil {
			log.Fatal(err)
		}
		if err := c.Add(found...); err != nil {
			log.Fatal(err)
		}
		if need := c.Status().Need; need != nil {
			fmt.Println("need", need)
		}
	}
	secret, _, err := c.Recover(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	defer secret.Clear()
	if err := secret.Stream(context.Background(), os.Stdout); err != nil {
		log.Fatal(err)
	}
	// Output:
	// need 3 more traces, or 2 more whole shares
	// need 2 more traces, or the rest from holder 2 and 1 more whole share
	// need 1 more trace, or the rest from holders 2 and 5
	// correct horse
}

func ExampleScheme_SplitStream() {
	ctx := context.Background()
	dir, _ := os.MkdirTemp("", "example")
	defer os.RemoveAll(dir)

	var files []*os.File
	var dst []io.WriterAt
	for range 3 {
		f, _ := os.CreateTemp(dir, "share")
		defer f.Close()
		files, dst = append(files, f), append(dst, f)
	}
	backup := io.LimitReader(rand.Reader, 1<<20)
	set, err := shamir.Scheme{Threshold: 2, Holders: 3}.SplitStream(ctx, dst, backup, nil)
	if err != nil {
		log.Fatal(err)
	}

	c := shamir.Collector{Expect: set.Fingerprint}
	for _, f := range files[1:] {
		info, _ := f.Stat()
		found, _ := shamir.Read(f.Name(), f, info.Size())
		c.Add(found...)
	}
	path := filepath.Join(dir, "backup")
	if _, err := c.RecoverFile(ctx, path); err != nil {
		log.Fatal(err)
	}
	info, _ := os.Stat(path)
	fmt.Println(info.Size(), "bytes")
	// Output: 1048576 bytes
}
