package shamir_test

import (
	"context"
	"fmt"
	"log"

	"github.com/sss/sss/shamir"
)

func ExampleParseRule() {
	scheme, names, err := shamir.ParseRule("(spouse and 1 of (ada, bob)) or (lawyer and ada and bob)")
	if err != nil {
		log.Fatal(err)
	}
	shares, err := scheme.Split([]byte("correct horse"))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(names)

	ada, bob, lawyer := shares[1], shares[2], shares[3]
	_, report, _ := shamir.Recover(context.Background(), ada, bob)
	fmt.Println("still needed:", report.Need.SharesFrom)

	secret, _, err := shamir.Recover(context.Background(), ada, bob, lawyer)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s\n", secret)
	// Output:
	// [spouse ada bob lawyer]
	// still needed: [[1] [4]]
	// correct horse
}
