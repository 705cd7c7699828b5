package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"

	"downside/app/importer"
)

func (b *bench) scaling() {
	oecd := filepath.Join(b.folder, "oecd_gdp_quarterly.csv")
	growth, three := b.load(importer.Settings{Files: []string{filepath.Base(oecd)}}), b.stocks("AA", "CAT", "DIS")
	scratch, err := os.MkdirTemp("", "downside-bench")
	if !b.check(err) {
		return
	}
	defer func() { b.check(os.RemoveAll(scratch)) }()
	fmt.Print("\n| Work | Measured | Target | |\n|---|--:|--:|---|\n")

	process := func(arguments ...string) float64 {
		return b.seconds(func() error { return exec.Command(b.program, arguments...).Run() })
	}
	whole, unit := process("run", oecd), b.peers["fGarch.time"][0]
	fmt.Printf("| the default OECD analysis, whole process | %.0f ms, %.1f fGarch fits | 10 fits | %s |\n", 1000*whole, whole/unit, verdict(whole <= 10*unit))
	whole = process("run", oecd, "-o", filepath.Join(scratch, "out.xlsx"))
	fmt.Printf("| the same with its workbook | %.0f ms, %.1f fGarch fits | – | |\n", 1000*whole, whole/unit)

	backtest := analyse(`backtest.first_origin = "1983Q4"`+"\n"+`model = [{ mean = "ar(1)", shocks = "t" }]`, growth)
	gain := b.gainFromTwoCores(backtest)
	fmt.Printf("| two cores against one, on a backtest | %.2f× | 1.8× | %s |\n", gain, verdict(gain >= 1.8))

	// A rolling window keeps the work at each origin the same.
	sized := func(origins, paths int) string {
		return fmt.Sprintf("backtest = { first_origin = %d, window = 1000, refit_every = 1 }\nsimulation.paths = %d\nmodel = [{}]\n", three.Panel.Rows()-origins, paths)
	}
	base := b.seconds(analyse(sized(200, 5000), three))
	for _, c := range [][2]string{{"origins", sized(2000, 5000)}, {"paths", sized(200, 50000)}} {
		growth := b.seconds(analyse(c[1], three)) / base
		fmt.Printf("| time for ten times the %s | %.1f× | 11× | %s |\n", c[0], growth, verdict(growth <= 11))
	}
	few, many := b.megabytes(scratch, sized(200, 50000)), b.megabytes(scratch, sized(2000, 50000))
	fmt.Printf("| peak memory at 200 and 2,000 origins | %.0f and %.0f MB | flat | %s |\n", few, many, verdict(many < 1.5*few))
}

// gainFromTwoCores is the median of fifteen pairs of runs. Pairs cancel a drift in the machine's speed.
func (b *bench) gainFromTwoCores(work func() error) float64 {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	on := func(cores int) float64 {
		runtime.GOMAXPROCS(cores)
		start := time.Now()
		b.check(work())
		return time.Since(start).Seconds()
	}
	gains := make([]float64, 15)
	for k := range gains {
		gains[k] = on(1) / on(2)
	}
	slices.Sort(gains)
	return gains[len(gains)/2]
}

// megabytes is the peak memory of the program on an analysis of the three stocks, as GNU time reports it.
func (b *bench) megabytes(scratch, file string) float64 {
	data, err := filepath.Abs(filepath.Join(b.folder, "dji30_daily.csv"))
	b.check(err)
	path, report := filepath.Join(scratch, "stocks.toml"), filepath.Join(scratch, "memory")
	file += fmt.Sprintf(`data = { files = ['%s'], series = ["AA", "CAT", "DIS"], from = "1990-01-01", to = "2002-05-31" }`, data)
	b.check(os.WriteFile(path, []byte(file), 0o600))
	b.check(exec.Command("time", "-f", "%M", "-o", report, b.program, "run", path).Run())
	content, err := os.ReadFile(report)
	b.check(err)
	kilobytes, err := strconv.ParseFloat(strings.TrimSpace(string(content)), 64)
	b.check(err)
	return kilobytes / 1024
}
