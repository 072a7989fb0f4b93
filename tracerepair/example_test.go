package tracerepair_test

import (
	"context"
	"fmt"
	"log"

	"github.com/sss/sss/tracerepair"
)

// The paper's example: five of fifteen helpers lie, and 30 bits repair a symbol
// for which whole symbols would take 48.
func Example() {
	ctx := context.Background()
	field, err := tracerepair.NewField(2, 2, 2)
	if err != nil {
		log.Fatal(err)
	}
	code, err := tracerepair.NewCode(field, 2, 0)
	if err != nil {
		log.Fatal(err)
	}
	symbols, lost, err := code.Encode([]tracerepair.Elem{11, 6}) // 11 + 6x
	if err != nil {
		log.Fatal(err)
	}
	traces, err := code.Traces(symbols)
	if err != nil {
		log.Fatal(err)
	}
	for _, liar := range []int{0, 3, 4, 9, 14} {
		traces[liar] = field.Add(traces[liar], 1)
	}

	decoder, err := code.Decoder(ctx, tracerepair.Best)
	if err != nil {
		log.Fatal(err)
	}
	result, err := decoder.Decode(ctx, traces, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("lost", lost, "repaired", result.Symbol, "liars", result.Liars)
	fmt.Println(len(traces)*field.TraceBits(), "bits, not", (code.K()+2*len(result.Liars))*field.SymbolBits())
	// Output:
	// lost 11 repaired 11 liars [0 3 4 9 14]
	// 30 bits, not 48
}

func ExampleField_Table() {
	field, err := tracerepair.NewField(2, 4, 3)
	if err != nil {
		log.Fatal(err)
	}
	rows, err := field.Table(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	for _, r := range rows[4:6] {
		fmt.Printf("k=%d: %d ≤ d ≤ %d; printed bound %d (%s); %s corrects %d\n",
			r.K, r.Proven(), r.Lightest, r.CharacterSumPaper, r.PaperVerdict, r.Method, r.Decodable)
	}
	// Output:
	// k=5: 3583 ≤ d ≤ 3583; printed bound 3360 (holds); gs corrects 1679
	// k=6: 3071 ≤ d ≤ 3071; printed bound 3304 (false); gs corrects 1651
}

// Seven helpers in GF(25) repair the node at 20.
func ExampleNewShortCode() {
	field, err := tracerepair.NewField(5, 1, 2)
	if err != nil {
		log.Fatal(err)
	}
	code, err := tracerepair.NewShortCode(field, 3, 20, []tracerepair.Elem{0, 1, 2, 3, 5, 8, 13})
	if err != nil {
		log.Fatal(err)
	}
	symbols, lost, err := code.Encode([]tracerepair.Elem{4, 17, 9})
	if err != nil {
		log.Fatal(err)
	}
	traces, err := code.Traces(symbols)
	if err != nil {
		log.Fatal(err)
	}
	repaired, err := code.Repair(traces)
	fmt.Println(repaired == lost, err)
	// Output: true <nil>
}
