package main

import (
	"context"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/sss/sss/tracerepair"
)

func studyCommands() []*cobra.Command {
	return []*cobra.Command{planCommand(), simulateCommand(), boundsCommand(), figureCommand()}
}

const fieldHelp = `A field P,M,T is GF(P^(M*T)) over its subfield GF(P^M), of up to 65536 elements.
The paper uses 2,2,2 for GF(16), 5,1,2 for GF(25) and 2,4,3 for GF(4096).`

// A fieldFlag is the value of --field.
type fieldFlag string

func (f *fieldFlag) add(cmd *cobra.Command, byDefault, help string) {
	cmd.Flags().StringVar((*string)(f), "field", byDefault, help)
	cmd.RegisterFlagCompletionFunc("field", cobra.FixedCompletions([]cobra.Completion{
		cobra.CompletionWithDesc("2,2,2", "GF(16)/GF(4)"),
		cobra.CompletionWithDesc("5,1,2", "GF(25)/GF(5)"),
		cobra.CompletionWithDesc("2,4,3", "GF(4096)/GF(16)"),
	}, cobra.ShellCompDirectiveNoFileComp))
}

func (f fieldFlag) field() (*tracerepair.Field, error) {
	var pmt [3]int
	words := strings.Split(string(f), ",")
	for i, word := range words {
		n, err := strconv.Atoi(strings.TrimSpace(word))
		if err != nil || len(words) != len(pmt) {
			return nil, usagef("--field takes three numbers P,M,T, for GF(P^(M*T)) over GF(P^M): try --field 5,1,2")
		}
		pmt[i] = n
	}
	field, err := tracerepair.NewField(pmt[0], pmt[1], pmt[2])
	return field, usage(err)
}

// code returns the field's full-length code of dimension k.
func (f fieldFlag) code(k int) (*tracerepair.Code, error) {
	field, err := f.field()
	if err != nil {
		return nil, err
	}
	code, err := tracerepair.NewCode(field, k, 0)
	return code, usage(err)
}

// A studyTable is a result that can be read, or be given to a program.
type studyTable interface {
	Text() string
	Data() any
}

func printTable(ctx context.Context, t studyTable, asJSON bool) error {
	if asJSON {
		return output("").writeJSON(ctx, t.Data())
	}
	return output("").writeAll(ctx, []byte(t.Text()))
}

// A studyChart is a studyTable that can also be plotted.
type studyChart interface {
	studyTable
	CSV() string
	SVG() string
}

// chartFlags choose the forms in which a chart is written.
type chartFlags struct {
	json, csv bool
	svg       output
}

func (c *chartFlags) add(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.BoolVar(&c.json, "json", false, "print the numbers as JSON")
	flags.BoolVar(&c.csv, "csv", false, "print the numbers as CSV")
	flags.StringVar((*string)(&c.svg), "svg", "", "also draw the chart in this new `FILE` (- to print it)")
	cmd.MarkFlagsMutuallyExclusive("json", "csv")
	cmd.MarkFlagFilename("svg", "svg")
}

// vet fails before the work, if writing would fail after it.
func (c *chartFlags) vet(cmd *cobra.Command) error {
	switch {
	case c.svg == "" && cmd.Flags().Changed("svg"):
		return usagef("--svg takes the name of a new file, or - for standard output")
	case c.svg == "-" && (c.json || c.csv):
		return usagef("the picture and the numbers cannot both go to standard output: give --svg a file")
	}
	return c.svg.check()
}

func (c *chartFlags) write(ctx context.Context, chart studyChart) (err error) {
	if c.csv {
		err = output("").writeAll(ctx, []byte(chart.CSV()))
	} else if c.svg != "-" {
		err = printTable(ctx, chart, c.json)
	}
	if c.svg == "" {
		return err
	}
	return both(err, c.svg.writeAll(ctx, []byte(chart.SVG())))
}
