// Bench times Downside beside its peers in R, in one run, and checks that their answers agree.
// It prints the tables of docs/performance.md.
//
//	bench DATA-FOLDER DOWNSIDE-CLI
package main

import (
	"fmt"
	"os"
	"runtime"
	"slices"
	"time"
)

func main() {
	if len(os.Args) != 3 {
		fmt.Fprintln(os.Stderr, "usage: bench DATA-FOLDER DOWNSIDE-CLI")
		os.Exit(2)
	}
	b := &bench{folder: os.Args[1], program: os.Args[2]}
	fmt.Printf("%s/%s, %d cores, %s\n\n", runtime.GOOS, runtime.GOARCH, runtime.GOMAXPROCS(0), runtime.Version())
	for _, part := range []func(){b.runPeers, b.againstPeers, b.scaling} {
		if part(); b.err != nil {
			fmt.Fprintln(os.Stderr, "bench:", b.err)
			os.Exit(1)
		}
	}
}

// bench keeps its first error, after which nothing more is timed.
type bench struct {
	folder, program string
	peers           map[string][]float64
	err             error
}

func (b *bench) check(err error) bool {
	if b.err == nil {
		b.err = err
	}
	return b.err == nil
}

// seconds is the median of nine batches, after one call to warm the caches, as for the peers.
func (b *bench) seconds(work func() error) float64 {
	start := time.Now()
	if b.err != nil || !b.check(work()) {
		return 0
	}
	calls := int(50*time.Millisecond/(time.Since(start)+1)) + 1
	times := make([]float64, 9)
	for k := range times {
		start = time.Now()
		for range calls {
			b.check(work())
		}
		times[k] = time.Since(start).Seconds() / float64(calls)
	}
	slices.Sort(times)
	return times[len(times)/2]
}

func verdict(met bool) string {
	if met {
		return "met"
	}
	return "**missed**"
}
