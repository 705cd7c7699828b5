package main

import (
	"context"
	_ "embed"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"downside/app/analysis"
	"downside/app/importer"
	"downside/models/copula"
	"downside/models/dcc"
	"downside/models/forecast"
	"downside/models/garch"
	"downside/models/markov"
	"downside/models/quantile"
	"downside/models/risk"
)

//go:embed peers.R
var script string

func (b *bench) runPeers() {
	if _, err := os.Stat(filepath.Join(b.folder, "dem_gbp_daily.csv")); err != nil {
		b.check(fmt.Errorf("%w; give the folder of the test data, as in make bench DATA=folder", err))
		return
	}
	command := exec.Command("Rscript", "-", b.folder)
	command.Stdin, command.Stderr = strings.NewReader(script), os.Stderr
	output, err := command.Output()
	b.check(err)
	b.peers = map[string][]float64{}
	for line := range strings.Lines(string(output)) {
		fields := strings.Fields(line)
		for _, field := range fields[min(1, len(fields)):] {
			value, err := strconv.ParseFloat(field, 64)
			b.check(err)
			b.peers[fields[0]] = append(b.peers[fields[0]], value)
		}
	}
}

func (b *bench) load(settings importer.Settings) importer.Dataset {
	settings.Transform = "none"
	source, err := importer.Load(settings, b.folder)
	if !b.check(err) {
		return importer.Dataset{}
	}
	data, err := importer.Prepare(source, settings)
	b.check(err)
	return data
}

func (b *bench) stocks(series ...string) importer.Dataset {
	return b.load(importer.Settings{Files: []string{"dji30_daily.csv"}, Series: series, From: "1990-01-01", To: "2002-05-31"})
}

// job is one model on one data set.
type job struct {
	model forecast.Model
	data  importer.Dataset
	// horizons are forecast after the fit, with 5,000 paths. errors asks for the standard errors.
	horizons []int
	errors   bool
}

// run returns the first series' estimates if it made errors, or else its last forecast.
func (j job) run() (answer []float64, err error) {
	ctx, p := context.Background(), j.data.Panel
	w := forecast.Window{Names: p.Names, Y: p.Values, Drivers: j.data.Drivers, Frequency: p.Frequency}
	req := forecast.Request{Horizons: j.horizons, Paths: 5000, Workers: runtime.GOMAXPROCS(0), Measures: []risk.Measure{{Kind: risk.Marginal, Level: 0.05}}}
	fit, err := j.model.Fit(ctx, w, req, nil)
	if err != nil {
		return nil, err
	}
	if direct, ok := fit.(forecast.Direct); ok {
		err = direct.Forecast(ctx, w, req, func(_ int, f risk.Forecast) { answer = slices.Clone(f.Thresholds[0].Value) })
	} else if simulator, ok := fit.(forecast.Simulator); ok && j.horizons != nil {
		err = simulator.Simulate(ctx, w, req, func(int, risk.Draws) {})
	}
	if j.errors {
		for _, param := range fit.Describe(ctx, w, req).Series[0].Params {
			answer = append(answer, param.Value)
		}
	}
	return answer, err
}

func (j job) work() error {
	_, err := j.run()
	return err
}

func (b *bench) agree(peer string, j job, tolerance float64) {
	ours, err := j.run()
	theirs := b.peers[peer+".answer"]
	if b.check(err) && !slices.EqualFunc(ours, theirs, func(x, y float64) bool { return math.Abs(x-y) <= tolerance }) {
		b.check(fmt.Errorf("%s gives %v, and Downside %v", peer, theirs, ours))
	}
	if b.err == nil {
		fmt.Printf("%s agrees: the largest difference is %.1g (allowed: %g).\n", peer, floats.Distance(ours, theirs, math.Inf(1)), tolerance)
	}
}

func margins(m garch.Margin, dependence garch.Dependence) garch.Model {
	return garch.Model{Margins: garch.Margins{Margin: m}, Dependence: dependence}
}

func (b *bench) againstPeers() {
	returns, three := b.load(importer.Settings{Files: []string{"dem_gbp_daily.csv"}}), b.stocks("AA", "CAT", "DIS")
	demeaned, alcoa, thirty := b.load(importer.Settings{Files: []string{"dem_gbp_daily.csv"}}), b.stocks("AA"), b.stocks()
	growth := b.load(importer.Settings{Files: []string{"oecd_gdp_quarterly.csv"}, Series: []string{"USA"}, DriverFiles: []string{"oecd_nfci_quarterly.csv"}})
	if b.err != nil {
		return
	}
	floats.AddConst(-stat.Mean(demeaned.Panel.Values[0], nil), demeaned.Panel.Values[0])
	normal := garch.Margin{Shocks: "normal"}
	withErrors := job{model: margins(normal, nil), data: returns, errors: true}
	zeroMean := job{model: margins(garch.Margin{Shocks: "normal", Mean: garch.Mean{Spec: garch.Orders{Zero: true}}}, nil), data: demeaned, errors: true}
	regression := job{model: quantile.Model{}, data: growth, horizons: []int{1}}
	b.agree("fGarch", withErrors, 1e-4)
	b.agree("tseries", zeroMean, 1e-3) // it leaves out the first row, and starts the variance in another way
	b.agree("quantreg", regression, 1e-6)

	skewed := margins(garch.Margin{Mean: garch.Mean{Spec: garch.Orders{AR: 1}}, Asymmetric: true, Shocks: "skew-t"}, nil)
	student := margins(normal, dcc.Model{Dynamics: dcc.Dynamic, Law: dcc.Student})
	coupled := margins(garch.Margin{Shocks: "t"}, copula.Model{Family: "t", OwnCDFs: true})
	plain, unit := job{model: withErrors.model, data: returns}, b.peers["fGarch.time"][0]
	fmt.Printf("\nOne fGarch fit takes %.1f ms.\n\n| Work | Downside | Peer | Peer's time | Times as fast | Target | |\n|---|--:|---|--:|--:|--:|---|\n", 1000*unit)
	for _, row := range []struct {
		work, peer      string
		seconds, target float64
		run             func() error
	}{
		{"GARCH(1,1) fit", "fGarch", unit, 200, plain.work},
		{"the same", "tseries", b.peers["tseries.time"][0], 5, plain.work},
		{"the same with standard errors", "fGarch", unit, 0, withErrors.work},
		{"five quantile regressions", "quantreg", b.peers["quantreg.time"][0], 0, regression.work},
		// Debian lacks the other peers. Their times were measured in fGarch fits.
		{"AR(1) GJR skew-t with standard errors", "rugarch†", 26 * unit, 300, job{model: skewed, data: alcoa, errors: true}.work},
		{"two-step Student DCC, 3 series", "rmgarch†", 31 * unit, 100, job{model: student, data: three}.work},
		{"the same, 30 series", "rmgarch†", 420 * unit, 50, job{model: student, data: thirty}.work},
		{"t copula, fit and 5,000 paths of 4 steps", "rmgarch†", 90 * unit, 100, job{model: coupled, data: three, horizons: []int{4}}.work},
		{"two-regime GARCH fit", "MSGARCH†", 18 * unit, 20, job{model: markov.Model{}, data: returns}.work},
		{"1,000-day backtest, a refit every 50", "rugarch†", 600 * unit, 400, analyse(fmt.Sprintf(rolling, alcoa.Panel.Rows()-1000), alcoa)},
	} {
		ours := b.seconds(row.run)
		target := "– |"
		if row.target > 0 {
			target = fmt.Sprintf("%.0f | %s", row.target, verdict(row.seconds/ours >= row.target))
		}
		fmt.Printf("| %s | %.3g ms | %s | %.5g ms | %.0f | %s |\n", row.work, 1000*ours, row.peer, math.Round(1e4*row.seconds)/10, row.seconds/ours, target)
	}
}

const rolling = `backtest = { first_origin = %d, refit_every = 50 }
model = [{ mean = "ar(1)", variance = "gjr", shocks = "skew-t" }]`

func analyse(file string, data importer.Dataset) func() error {
	return func() error {
		spec, err := analysis.Parse([]byte(file))
		if err == nil {
			_, err = analysis.Run(context.Background(), spec, data, analysis.RunOptions{})
		}
		return err
	}
}
